import { firstEndingFrom, firstStartingFrom, type Range } from "../source/edits.js";
import type { Node } from "../syntax/node.js";
import type { Placement } from "../syntax/placement.js";
import type { Shapes } from "../syntax/shape.js";
import type { Tree } from "../syntax/tree.js";
import { columnAfter, type Style } from "./style.js";

/** Follows each line break inside a string while text is moved about, so that no indentation is added there. */
export const PINNED = "\0";

export function pin(text: string): string {
  return text.replace(/\r\n|[\r\n]/g, `$&${PINNED}`);
}

export function unpin(text: string): string {
  return text.includes(PINNED) ? text.replaceAll(PINNED, "") : text;
}

/** To search a longer text at each level of a tree would take quadratic time. */
const LONG = 200;

/** The tree that is being rewritten, with its language's tables and its style. */
export class PrintContext {
  readonly shapes: Shapes;
  readonly placement: Placement;
  private line: Range = { start: 0, end: -1 };
  private indent = "";
  private verbatim: readonly Node[] | undefined;

  constructor(
    readonly tree: Tree,
    readonly style: Style,
  ) {
    this.shapes = tree.language.shapes;
    this.placement = tree.language.placement;
  }

  /** Source text, with the line breaks inside strings pinned. */
  slice(start: number, end: number): string {
    const { text } = this.tree;
    const plain = text.slice(start, end);
    if (plain.length < LONG && !plain.includes("\n") && !plain.includes("\r")) return plain;
    const strings = (this.verbatim ??= this.outermostStrings());
    let result = "";
    let copied = start;
    for (let index = firstEndingFrom(strings, start + 1); ; index++) {
      const string = strings[index];
      if (!string || string.start >= end) return result + text.slice(copied, end);
      const from = Math.max(string.start, start);
      result += text.slice(copied, from);
      copied = Math.min(string.end, end);
      result += pin(text.slice(from, copied));
    }
  }

  commentsIn({ start, end }: Range): readonly Node[] {
    if (end - start < 1) return [];
    const comments = this.tree.nodesOfKind("comment");
    if (comments.length === 0) return comments;
    const from = firstStartingFrom(comments, start);
    return comments.slice(from, firstStartingFrom(comments, end));
  }

  indentAt(offset: number): string {
    const { lines } = this.tree;
    // The next question is mostly about the same line.
    if (offset < this.line.start || offset > this.line.end) {
      this.line = lines.rangeOf(lines.lineAt(offset));
      this.indent = lines.indentAt(offset);
    }
    return this.indent;
  }

  /** The columns of one step of indentation. */
  stepWidth(): number {
    const step = this.style.indentStep();
    return columnAfter(step, 0, step.length, 0, this.style.tabWidth());
  }

  onOneLine(start: number, end: number): boolean {
    return this.tree.lines.lineAt(start) === this.tree.lines.lineAt(end);
  }

  startsLine(offset: number): boolean {
    const { lines } = this.tree;
    return lines.rangeOf(lines.lineAt(offset)).start + this.indentAt(offset).length === offset;
  }

  /** What ends a line that is added at a place. */
  breakAt(place: Node): string {
    return this.placement.continuationAt(place) + this.style.lineEnd();
  }

  /** Moves all lines but the first from one indentation to another. Blank lines and those further left stay. */
  reindent(text: string, from: string, to: string): string {
    if (from === to) return text;
    const { unindented } = this.placement;
    return text.replace(/(?<=[\r\n])[^\r\n]+/g, (line, offset: number) => {
      const isBlank = line.trim() === "" && offset + line.length < text.length;
      const stays = isBlank || line.startsWith(PINNED) || !line.startsWith(from) || unindented?.test(line);
      return stays ? line : to + line.slice(from.length);
    });
  }

  private outermostStrings(): Node[] {
    const strings = this.placement.verbatimKinds.flatMap((kind) => this.tree.nodesOfKind(kind));
    let covered = 0;
    return strings.filter(
      ({ start, end }) => start >= covered && !this.onOneLine(start, end) && (covered = end),
    );
  }
}
