import { firstEndingFrom, firstStartingFrom, type Range } from "../../source/edits.js";
import type { Node } from "../../syntax/node.js";
import { holdsStatement } from "../../syntax/placement.js";
import { endOf, isLeaf } from "../../syntax/shape.js";
import type { PrintContext } from "../print-context.js";
import { columnAfter } from "../style.js";

/** A leaf, a comment or a whole string, and where it stands. Columns count from 0. */
export interface Token extends Range {
  readonly node: Node;
  readonly startsLine: boolean;
  readonly column: number;
  /** Where it ends, or its first line does if it has several. */
  readonly endColumn: number;
  /** Where its last line ends, if it has several. */
  readonly lastColumn: number | undefined;
  /** The first token of its line. */
  lineHead: Token;
  /** The innermost bracket that is open before it. For a closing bracket that is its own opening one. */
  readonly opener: Token | undefined;
  next: Token | undefined;
}

/** A line on which a statement or a block begins or ends, and the continuation lines after it. */
export interface LogicalLine extends Range {
  readonly tokens: readonly Token[];
}

export const isOpener = ({ node }: Token) => node.kind === "(" || node.kind === "[" || node.kind === "{";
export const isCloser = ({ node }: Token) => node.kind === ")" || node.kind === "]" || node.kind === "}";
export const isComment = ({ node }: Token) => node.kind === "comment";

/** Whether a bracket has nothing after it on its line but a comment. */
export function hangs({ next }: Token): boolean {
  return !next || next.startsLine || (isComment(next) && (next.next?.startsLine ?? true));
}

/** The logical lines that hold or touch a range, in order. */
export function logicalLinesIn(context: PrintContext, range: Range): LogicalLine[] {
  const isSameLine = (left: Node, right: Node) => context.onOneLine(endOf(left), right.start);
  let leaf = leafAt(context, range.start);
  for (let step; leaf && (step = neighbourOf(context, leaf, -1)); leaf = step.leaf)
    if (step.isApart && !isSameLine(step.leaf, leaf)) break;
  const lines: LogicalLine[] = [];
  let leaves: Node[] = [];
  while (leaf) {
    leaves.push(leaf);
    const step = neighbourOf(context, leaf, 1);
    if (!step || (step.isApart && !isSameLine(leaf, step.leaf))) {
      for (const tokens of cutAtLineEnds(context, measured(context, leaves)))
        lines.push({ start: tokens[0]?.start ?? 0, end: tokens.at(-1)?.end ?? 0, tokens });
      if (!step || step.leaf.start > range.end) break;
      leaves = [];
    }
    leaf = step.leaf;
  }
  return lines;
}

const isAtom = ({ shapes, placement }: PrintContext, node: Node) =>
  node.children.length === 0 || isLeaf(shapes, node) || placement.verbatimKinds.includes(node.kind);
const isVisible = (node: Node) => endOf(node) > node.start && node.kind !== "line_continuation";

/** The child that holds an offset, else the next one, else the last. */
export function childAt({ children }: Node, offset: number): Node | undefined {
  return children[firstEndingFrom(children, offset + 1)] ?? children.at(-1);
}

function leafAt(context: PrintContext, offset: number): Node | undefined {
  let node = context.tree.root;
  while (!isAtom(context, node)) node = childAt(node, offset) as Node;
  if (!node.parent) return undefined;
  return isVisible(node) ? node : (neighbourOf(context, node, -1) ?? neighbourOf(context, node, 1))?.leaf;
}

/** The next or the previous leaf. The two are apart if a statement begins or ends between them. */
function neighbourOf(
  context: PrintContext,
  leaf: Node,
  step: 1 | -1,
): { leaf: Node; isApart: boolean } | undefined {
  const isStatement = (node: Node) => node.named && holdsStatement(context.placement.roleOf(node));
  let isApart = false;
  for (let node = leaf; node.parent;) {
    const { start } = node;
    const siblings = node.parent.children;
    const index = siblings.indexOf(node, siblings.length > 8 ? firstStartingFrom(siblings, start) : 0);
    const sibling: Node | undefined = siblings[index + step];
    isApart ||= isStatement(node);
    node = sibling ?? node.parent;
    if (!sibling) continue;
    for (; ; node = node.children.at(step > 0 ? 0 : -1) as Node) {
      isApart ||= isStatement(node);
      if (isAtom(context, node)) break;
    }
    if (isVisible(node)) return { leaf: node, isApart };
  }
  return undefined;
}

function measured({ tree, style }: PrintContext, leaves: readonly Node[]): Token[] {
  const { text, lines } = tree;
  const tabWidth = style.tabWidth();
  const tokens: Token[] = [];
  let opener: Token | undefined;
  let [at, column, lineEnd] = [0, 0, -1];
  const goToLineOf = (offset: number) => {
    ({ start: at, end: lineEnd } = lines.rangeOf(lines.lineAt(offset)));
    column = 0;
  };
  const advance = (to: number) => {
    column = columnAfter(text, at, to, column, tabWidth);
    at = to;
    return column;
  };
  for (const node of leaves) {
    const [previous, start, end] = [tokens.at(-1), node.start, endOf(node)];
    const startsLine = start > lineEnd;
    if (startsLine) goToLineOf(start);
    const [first, endColumn] = [advance(start), advance(Math.min(end, lineEnd))];
    const spansLines = end > lineEnd;
    if (spansLines) goToLineOf(end);
    const token: Token = {
      node,
      start,
      end,
      startsLine,
      column: first,
      endColumn,
      lastColumn: spansLines ? advance(end) : undefined,
      lineHead: previous?.lineHead as Token,
      opener,
      next: undefined,
    };
    if (startsLine) token.lineHead = token;
    if (previous) previous.next = token;
    if (isOpener(token)) opener = token;
    else if (isCloser(token)) opener = opener?.opener;
    tokens.push(token);
  }
  return tokens;
}

/** Where a line end outside brackets ends a statement, it also parts a head from a comment above or below it. */
function cutAtLineEnds({ tree }: PrintContext, tokens: Token[]): Token[][] {
  if (!tree.language.layout.bracketableAround) return [tokens];
  const parts: Token[][] = [];
  tokens.forEach((token, index) => {
    const gap = () => tree.text.slice(tokens[index - 1]?.end, token.start);
    if (index === 0 || (token.startsLine && !token.opener && !gap().includes("\\"))) parts.push([]);
    parts.at(-1)?.push(token);
  });
  return parts;
}
