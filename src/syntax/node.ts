import { firstEndingFrom, type Range } from "../source/edits.js";
import { BYTES_PER_TOKEN, countAllocated } from "./memory.js";

/** It is not frozen, and has had an item, so that V8 stores it as it does every other list of children. */
const NONE: readonly Node[] = [{} as Node].slice(1);

const COUNTED_TOGETHER = 1024;
let made = 0;

/** The kind of a leaf that stands for code which an excerpt in place leaves out. */
export const UNREAD = "unread";

/**
 * A node of a syntax tree, as plain data: no native tree stands behind it.
 * Only a language's reader changes nodes, while it builds the tree.
 * Trees can be tens of thousands deep (`a + b + ...`), so walk them with `walk`, not by recursion.
 */
export class Node implements Range {
  // These are only declared, since V8 would otherwise set each twice.
  declare parent: Node | undefined;
  /** In source order, with punctuation, keywords and comments. */
  declare children: readonly Node[];
  /** The whole text that the offsets refer to. */
  declare source: string;
  /** The grammar's name for it; for punctuation and keywords, their text. `ERROR` is unparsed code. */
  declare kind: string;
  /** False for punctuation and keywords. */
  declare named: boolean;
  declare start: number;
  declare end: number;
  /** The grammar's name for its place in the parent, such as `left` or `body`. */
  declare field: string | undefined;

  constructor(source: string, kind: string, named: boolean, start: number, end: number, field?: string) {
    this.parent = undefined;
    this.children = NONE;
    this.source = source;
    this.kind = kind;
    this.named = named;
    this.start = start;
    this.end = end;
    this.field = field;
    if ((made = (made + 1) % COUNTED_TOGETHER) === 0) countAllocated(COUNTED_TOGETHER * BYTES_PER_TOKEN);
  }

  get text(): string {
    return this.source.slice(this.start, this.end);
  }

  /** Comments and line continuations: they may stand anywhere and mean nothing. */
  get isTrivia(): boolean {
    return this.kind === "comment" || this.kind === "line_continuation";
  }

  /** The children that are neither punctuation, keywords nor trivia. */
  get namedChildren(): Node[] {
    return this.children.filter(isCode);
  }

  /** The first child in a field. */
  child(field: string): Node | undefined {
    for (const child of this.children) if (child.field === field) return child;
    return undefined;
  }

  childrenIn(field: string): Node[] {
    return this.children.filter((child) => child.field === field);
  }

  /** Makes `children` this node's own, and returns this node. */
  adopt(children: readonly Node[]): this {
    this.children = children;
    for (const child of children) child.parent = this;
    return this;
  }

  /** The nearest ancestor that passes `test`. */
  ancestor(test: (node: Node) => boolean): Node | undefined {
    let node = this.parent;
    while (node && !test(node)) node = node.parent;
    return node;
  }

  /** The smallest node below this one, or this one, that covers a range. */
  descendantAt({ start, end }: Range): Node {
    const covering = ({ children }: Node) => {
      const child = children[firstEndingFrom(children, start + 1)];
      return child && child.start <= start && end <= child.end ? child : undefined;
    };
    let found = covering(this);
    for (let next = found; next; next = covering(next)) found = next;
    return found ?? this;
  }
}

const isCode = (node: Node) => node.named && !node.isTrivia;

/** Visits `root` and its descendants in source order, parents first. Returning `false` skips a node's children. */
export function walk(root: Node, visit: (node: Node) => unknown, depth = 0): void {
  if (depth === MAX_RECURSION) return walkDeep(root, visit);
  if (visit(root) === false) return;
  const { children } = root;
  for (let index = 0; index < children.length; index++) walk(children[index] as Node, visit, depth + 1);
}

/** Recursion is faster, but a visit may begin a walk of its own. */
const MAX_RECURSION = 40;

function walkDeep(root: Node, visit: (node: Node) => unknown): void {
  const pending = [root];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (visit(node) === false) continue;
    for (let index = node.children.length - 1; index >= 0; index--)
      pending.push(node.children[index] as Node);
  }
}

/**
 * Like `walk`, for the nodes that touch one of some sorted ranges. `visit` learns whether a node lies inside one, as far as
 * the first that it touches tells.
 */
export function walkNear(
  root: Node,
  ranges: readonly Range[],
  visit: (node: Node, isInside: boolean) => unknown,
): void {
  const visitInside = (node: Node) => visit(node, true);
  let index = 0;
  walk(root, (node) => {
    // No node begins before one that was visited earlier.
    while (index < ranges.length && (ranges[index] as Range).end < node.start) index++;
    if (index === ranges.length) return false;
    const { start, end } = ranges[index] as Range;
    if (start > node.end) return false;
    if (node.start < start || node.end > end) return visit(node, false);
    walk(node, visitInside);
    return false;
  });
}
