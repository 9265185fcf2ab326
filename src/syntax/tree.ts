import { applyEdits, type Edit } from "../source/edits.js";
import { Lines } from "../source/lines.js";
import type { Earlier, Hints, Language } from "./language.js";
import { checkRoomForTree } from "./memory.js";
import { type Node, walk } from "./node.js";

/** A parsed text, with indexes that are built when first asked for. */
export class Tree {
  readonly root: Node;
  readonly unparsed: readonly Node[];
  readonly notice: string | undefined;
  readonly copied: ReadonlyMap<Node, Node> | undefined;
  /** An excerpt was asked something that only the whole text can answer, so what was found in it does not count. */
  needsWhole = false;
  private lineIndex: Lines | undefined;
  private kindIndex: Map<string, Node[]> | undefined;
  private memos: Map<unknown, unknown> | undefined;

  constructor(
    readonly language: Language,
    readonly text: string,
    readonly hints?: Hints,
    earlier?: Earlier,
  ) {
    checkRoomForTree(text);
    const reading = language.read(text, hints, earlier);
    this.root = reading.root;
    this.unparsed = reading.unparsed;
    this.notice = reading.notice;
    this.copied = reading.copied;
  }

  edited(edits: readonly Edit[]): Tree {
    return new Tree(this.language, applyEdits(this.text, edits), this.hints, { reading: this, edits });
  }

  get isExcerpt(): boolean {
    return this.hints?.whole !== undefined;
  }

  /** Whether it is an excerpt with the offsets of the whole text. */
  get isInPlace(): boolean {
    return this.hints?.wantsItem !== undefined;
  }

  /** Whether it is in place, and each function is read in full or not at all. */
  get hasWholeFunctions(): boolean {
    return this.isInPlace && this.hints?.leavesOut !== "statements";
  }

  /** Call this before a question about all of the file. If it is true, any answer will do. */
  askForWhole(): boolean {
    return (this.needsWhole = this.isExcerpt);
  }

  /** The text of the whole file, also if this is the tree of an excerpt. */
  get wholeText(): string {
    return this.hints?.whole ?? this.text;
  }

  get lines(): Lines {
    return (this.lineIndex ??= new Lines(this.text));
  }

  /**
   * What a function makes of this tree, made once. A `WeakMap` will not do: V8's quick collections keep its values,
   * and so would copy each tree into the old generation after its file is done.
   */
  memo<T>(make: (tree: Tree) => T): T {
    const memos = (this.memos ??= new Map());
    if (!memos.has(make)) memos.set(make, make(this));
    return memos.get(make) as T;
  }

  /** The named nodes of a kind, in source order. One walk serves every kind. */
  nodesOfKind(kind: string): readonly Node[] {
    if (!this.kindIndex) {
      const index = (this.kindIndex = new Map<string, Node[]>());
      walk(this.root, (node) => {
        if (!node.named) return;
        const same = index.get(node.kind);
        if (same) same.push(node);
        else index.set(node.kind, [node]);
      });
    }
    return this.kindIndex.get(kind) ?? [];
  }
}
