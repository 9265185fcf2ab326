import type { Placement } from "../syntax/placement.js";

/*
 * A gap is the layout between two tokens: white space, line continuations, comments, and a list's separator.
 */

const LINE_BREAK = /[ \t]*\\?(?:\r\n|[\r\n])/g;

/** Most gaps are. */
export const isPlain = (gap: string) => gap === "" || gap === " ";

/** The gap with each comment written as `c`s, so that what is in comments is never taken for layout. */
function blanked(gap: string, { comment }: Placement): string {
  return gap.includes("#") || gap.includes("/")
    ? gap.replace(comment, (found) => "c".repeat(found.length))
    : gap;
}

export function hasComment(gap: string, placement: Placement): boolean {
  return blanked(gap, placement).includes("c");
}

export function hasBreak(gap: string, placement: Placement): boolean {
  return !isPlain(gap) && /[\r\n]/.test(blanked(gap, placement));
}

/** Whether a gap has a line break that no backslash undoes. */
export function endsLine(gap: string, placement: Placement): boolean {
  return !isPlain(gap) && /(?<![\\\r])(?:\r\n|[\r\n])/.test(blanked(gap, placement));
}

/** A gap up to its last comment or separator. */
export function withoutSpaceAtEnd(gap: string, placement: Placement): string {
  return gap.slice(0, blanked(gap, placement).replace(/[\s\\]+$/, "").length);
}

export function endsInComment(gap: string, placement: Placement): boolean {
  const last = [...gap.matchAll(placement.comment)].at(-1);
  return !!last && placement.runsToLineEnd(last[0]) && last.index + last[0].length === gap.length;
}

/** The indentation of a gap's last line. */
export function indentOf(gap: string): string {
  return /^[ \t]*/.exec(gap.slice(Math.max(gap.lastIndexOf("\n"), gap.lastIndexOf("\r")) + 1))?.[0] ?? "";
}

/** A gap cut at its first and last line break. Without one, all of it is `head`. */
export interface GapLines {
  readonly head: string;
  readonly firstBreak: string;
  /** The whole lines that follow the first break, with their own breaks. */
  readonly middle: string;
  readonly tail: string;
  /** All before the last break. */
  readonly body: string;
}

export function linesOf(gap: string, placement: Placement): GapLines {
  const breaks = [...blanked(gap, placement).matchAll(LINE_BREAK)];
  const [first] = breaks;
  const last = breaks.at(-1);
  if (!first || !last) return { head: gap, firstBreak: "", middle: "", tail: "", body: gap };
  const end = last.index + last[0].length;
  return {
    head: gap.slice(0, first.index),
    firstBreak: first[0],
    middle: gap.slice(first.index + first[0].length, end),
    tail: gap.slice(end),
    body: gap.slice(0, last.index),
  };
}

export function hasComma(gap: string, placement: Placement): boolean {
  return !isPlain(gap) && blanked(gap, placement).includes(",");
}

export function withoutSeparator(gap: string, placement: Placement): string {
  const at = blanked(gap, placement).search(/[,;]/);
  if (at < 0) return gap;
  const rest = gap.slice(0, at) + gap.slice(at + 1);
  return /^[ \t]*$/.test(rest) ? "" : withoutSeparator(rest, placement);
}

export function withComma(gap: string, placement: Placement): string {
  return hasComma(gap, placement) ? gap : `,${gap}`;
}

const blankLinesAtStart = (lines: string) => /^(?:[ \t]*\\?(?:\r\n|[\r\n]))*/.exec(lines)?.[0] ?? "";

function blankLinesAtEnd(lines: string): string {
  const all = lines.split(/(?<=\n|\r(?!\n))/);
  return all.slice(all.findLastIndex((line) => !/^[\s\\]*$/.test(line)) + 1).join("");
}

/** What is on either side of the code between two gaps. */
export interface Neighbours {
  /** `start`: the gap begins a line, at the start of a file. `edge`: nothing of this node is there. */
  readonly left: "item" | "opener" | "edge" | "start";
  readonly right: "item" | "closer" | "edge";
}

/** The gap that remains when the code between two gaps goes. Its lines go with it; all comments stay. */
export function closeUp(
  before: string,
  after: string,
  { left, right }: Neighbours,
  placement: Placement,
): string {
  const first = linesOf(before, placement);
  const second = linesOf(withoutSeparator(after, placement), placement);
  const startedLine = first.firstBreak !== "" || left === "start";
  const trailing = second.head.trim();
  const rest = second.middle + second.tail;
  // The separator that counts is the one before the next token: a list may end without one.
  const kept = right !== "item" && !hasComma(after, placement) ? withoutSeparator(before, placement) : before;
  if (startedLine && second.firstBreak) {
    if (trailing) return kept + trailing + second.firstBreak + rest;
    const above = kept.slice(0, kept.length - (first.firstBreak ? first.tail : kept).length);
    const [blanksAbove, blanksBelow] = [blankLinesAtEnd(first.middle), blankLinesAtStart(second.middle)];
    const opens = left !== "item" && first.middle === blanksAbove;
    const closes = right !== "item" && second.middle === blanksBelow;
    // Blank lines that would meet do not add up, and none is left at the start or the end of a block.
    if (opens || (!closes && blanksAbove.length >= blanksBelow.length))
      return above + rest.slice(blanksBelow.length);
    return above.slice(0, above.length - blanksAbove.length) + rest;
  }
  if (startedLine) {
    const { body } = linesOf(kept, placement);
    if (trailing) return kept + second.head.trimStart();
    const isClosedInPlace = right === "closer" && (after !== "" || endsInComment(body, placement));
    return right === "item" || isClosedInPlace ? kept : withoutSpaceAtEnd(body, placement);
  }
  const own = withoutSeparator(before, placement).trimEnd();
  if (left === "edge") return own + (second.head + second.firstBreak + rest).trimStart();
  if (hasComment(after, placement)) return own + after;
  if (left === "opener" && right !== "edge" && !(before === " " && second.firstBreak)) return before;
  return own + after;
}
