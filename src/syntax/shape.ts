import { Node } from "./node.js";

export type Family = "expression" | "statement" | "literal" | "number" | "string" | "type";

/** For a language in which a type is several siblings, like `const char *`. */
export interface Types {
  /** The kind of a type that is one node. */
  readonly kind: string;
  /** Whether a node stands where the core of a type does. */
  isSlot(node: Node): boolean;
  isPart(node: Node): boolean;
  /** Whether a node only groups a type's tokens with others, so that two trees are compared without it. */
  isFlattened(node: Node): boolean;
  /** Whether a node holds a part of the type beside it, as the `*p` of `char *p` does. */
  hidesPart(node: Node): boolean;
  /** Whether a pattern's declaration has a `*` before the hole for its name. */
  showsStar(pattern: Node): boolean;
  /** The parts of a declaration, with the stars that a pattern's declarator lacks moved from the name to the type. */
  withStarsInType(pattern: Node, declaration: Node): Node[][];
}

/** A language's account of which differences between two trees mean something. */
export interface Shapes {
  /** Kinds that are one construct in different places, such as a tuple and a tuple that is assigned to. The first names them all. */
  readonly synonyms: readonly (readonly string[])[];
  /** What a leaf stands for, where that is not just its text: a string's value, whatever its quotes. */
  valueOf(leaf: Node): string | undefined;
  /** Tells apart names of one kind that can never mean the same, like a C tag and a type. */
  nameSpaceOf(leaf: Node): string | undefined;
  /** A node's children, corrected where the grammar cuts a token up or joins two. */
  childrenOf(node: Node): readonly Node[];
  /** The child of a node that changes nothing, such as brackets. */
  wrapped(node: Node): Node | undefined;
  /** Whether a child's own children count as the parent's, like the statement after a C label. */
  isSpliced(child: Node, parent: Node): boolean;
  /** The kind of a list of statements that has no tokens of its own. It is spliced too, except for matching. */
  readonly bareBlock?: string;
  /** A comma of a list or the like: it is layout, and follows the items. */
  isSeparator(token: Node, parent: Node): boolean;
  /** A token that could be left out, like a tuple's brackets or the last `;` of a macro. */
  isOptional(token: Node, parent: Node): boolean;
  /** Whether a pattern matches though it leaves this part out, like `async` or a return annotation. */
  mayGoUnmentioned(part: Node, parent: Node): boolean;
  /** Whether a pattern of this kind matches though it leaves out the last parts, like an `else`. */
  isOpenEnded(kind: string): boolean;
  readonly types?: Types;
  /** Whether two nodes of one kind and one text are the same code wherever they stand. In C, that depends on typedefs. */
  readonly isContextFree?: boolean;
  isOfFamily(node: Node, family: Family): boolean;
  /** Whether evaluating this node itself, apart from its children, may have a side effect. */
  hasEffect(node: Node): boolean;
}

const labels = new WeakMap<Shapes, Map<string, readonly string[]>>();

export function synonymsOf(shapes: Shapes, kind: string): readonly string[] | undefined {
  let table = labels.get(shapes);
  if (!table) {
    table = new Map(shapes.synonyms.flatMap((group) => group.map((each) => [each, group] as const)));
    labels.set(shapes, table);
  }
  return table.get(kind);
}

export function sameKind(shapes: Shapes, a: Node, b: Node): boolean {
  return a.kind === b.kind || (synonymsOf(shapes, a.kind)?.includes(b.kind) ?? false);
}

export function isLeaf(shapes: Shapes, node: Node): boolean {
  return shapes.childrenOf(node).length === 0;
}

/** Leaves are compared without their kinds: the name of a field may become that of a variable. */
export function sameLeaf(shapes: Shapes, a: Node, b: Node): boolean {
  return (shapes.valueOf(a) ?? a.text) === (shapes.valueOf(b) ?? b.text);
}

export function unwrap(shapes: Shapes, node: Node): Node {
  for (let inner = shapes.wrapped(node); inner; inner = shapes.wrapped(node)) node = inner;
  return node;
}

export function isSplicedInto(shapes: Shapes, child: Node, parent: Node): boolean {
  return child.children.length > 0 && (child.kind === shapes.bareBlock || shapes.isSpliced(child, parent));
}

/** The nearest ancestor among whose `tokensOf` a node, or its own tokens, stand. */
export function containerOf(shapes: Shapes, node: Node): Node | undefined {
  let outer = node.parent;
  while (outer?.parent && isSplicedInto(shapes, outer, outer.parent)) outer = outer.parent;
  return outer;
}

function collect(
  shapes: Shapes,
  node: Node,
  into: Node[],
  purpose: "printing" | "matching" | "comparing",
): Node[] {
  for (const child of shapes.childrenOf(node)) {
    if (!child.named) {
      if (!shapes.isSeparator(child, node) && (purpose === "printing" || !shapes.isOptional(child, node)))
        into.push(child);
    } else if (!child.isTrivia) {
      const isSpliced =
        ((child.children.length > 0 && isSplicedInto(shapes, child, node)) ||
          (purpose === "comparing" && shapes.types?.isFlattened(child))) &&
        !(purpose === "matching" && child.kind === shapes.bareBlock) &&
        !(purpose === "comparing" && shapes.wrapped(child));
      if (isSpliced) collect(shapes, child, into, purpose);
      else into.push(child);
    }
  }
  return into;
}

/** The children that are printed one by one. All that lies between them is layout. */
export function tokensOf(shapes: Shapes, node: Node): Node[] {
  return collect(shapes, node, [], "printing");
}

/** The children that a pattern must account for. */
export function partsOf(shapes: Shapes, node: Node): Node[] {
  return collect(shapes, node, [], "matching");
}

/**
 * The first pair of nodes at which two trees stop meaning the same. `onDifference` may ask to go on past it.
 * `onSame` may return `false` to leave out what is below two nodes, and `isKnownSame` spares looking at them.
 */
export function compareCode(
  shapes: Shapes,
  a: Node,
  b: Node,
  onDifference: (a: Node, b: Node) => boolean,
  onSame?: (a: Node, b: Node) => unknown,
  isKnownSame?: (a: Node, b: Node) => boolean,
): void {
  const pending = [a, b];
  while (pending.length > 0) {
    const right = unwrap(shapes, pending.pop() as Node);
    const left = unwrap(shapes, pending.pop() as Node);
    if (left.kind === right.kind && isKnownSame?.(left, right)) continue;
    const { length } = pending;
    let same: boolean;
    // A file is no leaf, even when it is empty.
    // A string that is read as code in an annotation is the same string elsewhere.
    const isText =
      left.kind === "string_content" &&
      right.kind === left.kind &&
      isLeaf(shapes, left) !== isLeaf(shapes, right);
    if (isText || (right.parent && isLeaf(shapes, left) && isLeaf(shapes, right))) {
      same = sameLeaf(shapes, left, right) && (left.kind === "ERROR") === (right.kind === "ERROR");
    } else {
      const lefts = collect(shapes, left, [], "comparing");
      const rights = collect(shapes, right, [], "comparing");
      same = sameKind(shapes, left, right) && lefts.length === rights.length;
      for (let at = lefts.length - 1; same && at >= 0; at--)
        pending.push(lefts[at] as Node, rights[at] as Node);
    }
    if (same && onSame?.(left, right) === false) pending.length = length;
    else if (!same && !onDifference(left, right)) return;
  }
}

export function sameCode(shapes: Shapes, a: Node, b: Node): boolean {
  let same = true;
  compareCode(shapes, a, b, () => (same = false));
  return same;
}

/** Where a node ends, without the line end that the grammar counts to a directive or a decorator. */
export function endOf({ source, start, end, kind }: Node): number {
  while (kind !== "string_content" && end > start && (source[end - 1] === "\n" || source[end - 1] === "\r"))
    end--;
  return end;
}

/** A node that is in no text yet: a leaf with its own text. */
export function leafOf(kind: string, text: string, named = false): Node {
  return new Node(text, kind, named, 0, text.length);
}

/** A node that is in no text yet, like `model` but for its children, which keep their own parents. */
export function nodeLike(model: Node, children: readonly Node[], kind = model.kind): Node {
  const node = new Node(model.source, kind, model.named, model.start, model.end, model.field);
  node.parent = model.parent;
  node.children = children;
  return node;
}
