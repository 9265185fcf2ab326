import { semanticsOf } from "../../semantics/index.js";
import { type Edit, firstStartingFrom, type Range } from "../../source/edits.js";
import type { Tree } from "../../syntax/tree.js";
import type { PrintContext } from "../print-context.js";
import { breakPointsOf } from "./break-points.js";
import { type Indentation, indentationsOf } from "./indentation.js";
import { type LogicalLine, type Token } from "./logical-line.js";
import { NO_ORIGINS, type Origins } from "./origins.js";
import { overflowIn } from "./overflow.js";
import { bestLayout } from "./search.js";
import { backslashesOn, editsFor } from "./white-space.js";

/** In a logical line of more tokens, such as a table, only the lines that are too long may break. */
const MOST_TOKENS_SEARCHED = 300;

export interface Past {
  readonly origins?: Origins;
  /** The old text of the logical line, and perhaps more. */
  readonly oldRange: Range;
  readonly isFixAligned: boolean;
}

/** The edits that realign a logical line of the merged text, and break what has become too long. */
export function reflowLine(
  before: PrintContext,
  context: PrintContext,
  line: LogicalLine,
  { origins, oldRange, isFixAligned }: Past,
): Edit[] {
  const { placement, style, tree } = context;
  const { tokens } = line;
  const [first, last] = [tokens[0] as Token, tokens.at(-1) as Token];
  const isContinued = placement.continuationAt(last.node) !== "";
  const least = style.tightestLimitFor(0);
  const isShort = !isContinued && last.lineHead === first && tokens.every((each) => each.endColumn <= least);
  if (isShort || tokens.some(({ node }) => node.kind === "ERROR")) return [];

  const { originOf, oldTokenAt } = origins?.within(tree, line) ?? NO_ORIGINS;
  const tokenAt = (offset: number) => {
    const token = tokens[firstStartingFrom(tokens, offset)];
    return token?.start === offset ? token : undefined;
  };
  const indentations = indentationsOf(context, tokens, { originOf, oldTokenAt, tokenAt, isFixAligned });
  const { directiveMarks } = tree.language.layout;
  const isDirective = ({ start }: Token) => directiveMarks.some((mark) => tree.text.startsWith(mark, start));
  for (const head of indentations.keys()) {
    if (isDirective(head) && !isContinued)
      indentations.set(head, { reference: head, from: "line", offset: 0 });
  }

  const overflow = overflowIn(style, tokens, originOf, isContinued ? " \\".length : 0);
  const stays = ([head, { reference, from, offset }]: [Token, Indentation]) =>
    head.column === (from === "token" ? reference : reference.lineHead).column + offset;
  if (
    !isContinued &&
    [...indentations].every(stays) &&
    !tokens.some((token) => overflow(token, token.endColumn))
  )
    return [];
  const problem = { tokens, indentations, overflow, breaks: new Map(), groups: new Map() };
  let steps = bestLayout(context, problem);
  if (steps.at(-1)?.cost) {
    const tooLong = new Set(
      steps.filter(({ token, end }) => overflow(token, end) > 0).map(({ token }) => token.lineHead),
    );
    const directive = tokens.find(isDirective)?.start ?? Infinity;
    const isInDirective = ({ start, node }: Token) =>
      start >= directive && placement.continuationAt(node) === "";
    const points = breakPointsOf(context, {
      tokens,
      indentations,
      tokenAt,
      mayBreakBefore: (token) =>
        (tokens.length <= MOST_TOKENS_SEARCHED || tooLong.has(token.lineHead)) &&
        !tree.memo(governedLines).has(tree.lines.lineAt(token.start)) &&
        !isInDirective(token),
      originOf,
    });
    steps = bestLayout(context, { ...problem, ...points });
  }
  const { lines } = before.tree;
  const backslashes = isContinued
    ? backslashesOn(before, lines.lineAt(oldRange.start), lines.lastLineOf(oldRange))
    : undefined;
  return editsFor(context, steps, backslashes, originOf, (old) => before.indentAt(old.start));
}

/** The lines that a comment such as `# noqa` is about. A break would take code away from it. */
function governedLines(tree: Tree): Set<number> {
  const comments = semanticsOf(tree.language)
    .directivesIn(tree)
    .filter(({ node }) => node.kind === "comment");
  return new Set(comments.map(({ governs }) => tree.lines.lineAt(governs.start)));
}
