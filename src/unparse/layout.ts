import { endOf } from "../syntax/shape.js";
import {
  closeUp,
  endsLine,
  hasBreak,
  hasComma,
  hasComment,
  indentOf,
  linesOf,
  type Neighbours,
  withComma,
  withoutSeparator,
  withoutSpaceAtEnd,
} from "./gap.js";
import { countElements, type Frame, isStatement, type Item, type Assembly } from "./item.js";
import type { PrintContext } from "./print-context.js";

/** The gap before each item, and after the last. The source's own layout is kept wherever it still has a place. */
export function layOut(context: PrintContext, items: readonly Item[], assembly: Assembly): string[] {
  const gaps = [...items.map((item) => item.lead), ""];
  const inherited = new Set<number>();
  gaps[0] = "";
  if (assembly.frame) inherit(context, items, assembly, assembly.frame, gaps, inherited);
  // An item that began a line still does, since the line before may be full.
  const isInBrackets = () => /^[([{]$/.test(items[0]?.printed.head ?? "");
  items.forEach(({ ownIndent, role }, index) => {
    const follows = role === "element" && items[index - 1]?.role === "element";
    if (follows && ownIndent !== undefined && isInBrackets() && gaps[index] === ", " && !inherited.has(index))
      gaps[index] = context.breakAt(assembly.place) + ownIndent;
  });
  placeCommas(context, items, assembly, gaps, inherited);
  breakLines(context, items, assembly, gaps);
  return gaps;
}

const isListed = (item: Item | undefined) => item?.role === "element" || isStatement(item);

function inherit(
  context: PrintContext,
  items: readonly Item[],
  { used, claimed, place, model }: Assembly,
  frame: Frame,
  gaps: string[],
  inherited: Set<number>,
): void {
  const { placement } = context;
  const { tokens } = frame;

  /** The source's gap before a token, without the comments that have moved with their code. */
  function sourceGap(index: number): string {
    const previous = tokens[index - 1];
    const start = previous ? endOf(previous) : frame.start;
    const end = tokens[index]?.start ?? frame.end;
    let gap = "";
    let copied = start;
    for (const comment of used || claimed?.size ? context.commentsIn({ start, end }) : []) {
      if (!used?.has(comment) && !claimed?.has(comment)) used?.add(comment);
      else {
        const before = context.slice(copied, comment.start);
        gap += context.startsLine(comment.start)
          ? linesOf(before, placement).body
          : before.replace(/[ \t]+$/, "");
        const wasAlone = !/[ \t]$/.test(before) && context.tree.text[comment.end] === " ";
        copied = comment.end + (wasAlone ? 1 : 0);
      }
    }
    return gap + context.slice(copied, end);
  }

  /** What goes between a new item and its neighbour, so that the list stays laid out as it was. */
  function separator(index: number, near: number): string {
    const item = items[index];
    const neighbour = [tokens[near - 1], tokens[near]].find(
      (token) => token && placement.roleOf(token) === item?.role,
    );
    if (!item || !neighbour || !isListed(item)) return item?.lead ?? "";
    const ownLine = context.breakAt(place) + context.indentAt(neighbour.start);
    if (isStatement(item)) {
      if (placement.braces && !context.startsLine(neighbour.start)) return " ";
      const { firstBreak, middle } = linesOf(item.lead, placement);
      return middle ? firstBreak + middle + context.indentAt(neighbour.start) : ownLine;
    }
    const elements = tokens.filter((token) => placement.roleOf(token) === "element");
    const closer = tokens.at(-1);
    const isOpen = elements.length > 1 || (closer && context.startsLine(closer.start));
    // One to a line, though the first may be on the line of the bracket.
    const model = context.startsLine(neighbour.start) ? neighbour : (elements[1] ?? neighbour);
    if (isOpen && [model, ...elements.slice(1)].every((token) => context.startsLine(token.start)))
      return context.breakAt(place) + context.indentAt(model.start);
    return hasComma(item.lead, placement) && !hasBreak(item.lead, placement) ? item.lead : ", ";
  }

  let from = 0;
  let token = 0;
  for (let to = 0; to <= items.length; to++) {
    const anchor = items[to]?.anchor;
    if (to < items.length && !anchor) continue;
    const next = anchor?.[0] ?? tokens.length;
    const isFileStart = frame.start === 0 && model?.parent === undefined && model !== undefined;
    const left =
      from === 0 ? (isFileStart ? "start" : "edge") : isListed(items[from - 1]) ? "item" : "opener";
    const right = to === items.length ? "edge" : isListed(items[to]) ? "item" : "closer";
    let gap = sourceGap(token);
    // What goes is a suffix of the code before it, like the `: T` of `x: T = v` or the `-> T` of a function, so the
    // gap after it stays.
    const isSuffix =
      left === "opener" &&
      next > token &&
      tokens[token - 1]?.named === true &&
      (gap === "" || tokens[next]?.kind === ":");
    for (let gone = token + 1; gone <= next; gone++) {
      const neighbours: Neighbours = { left: isSuffix ? "item" : left, right: gone < next ? "item" : right };
      gap = closeUp(gap, sourceGap(gone), neighbours, placement);
    }
    if (next > token && left === "opener" && right === "closer" && from === to) {
      if (placement.roleOf(tokens[token] ?? place) === "element" && !hasComment(gap, placement)) gap = "";
    }
    for (let index = from + 1; index < to; index++) gaps[index] = separator(index, token);
    if (from === to) {
      gaps[to] = gap;
      if (next === token) inherited.add(to);
    } else if (
      left === "edge" ||
      left === "start" ||
      (left === "opener" && isListed(items[from]) && right === "item")
    ) {
      gaps[from] = gap;
      if (to < items.length) gaps[to] = separator(to, token);
    } else if (isListed(items[from]) || hasBreak(gap, placement) || hasComment(gap, placement)) {
      // A comment on the line of the token before stays there. The rest belongs to the token after.
      const { head, firstBreak, middle, tail } = linesOf(gap, placement);
      const comment = hasComment(head, placement) ? head : "";
      const lead = separator(from, token);
      const mustBreak =
        comment !== "" && !hasBreak(lead, placement) && (firstBreak !== "" || right === "edge");
      const near = tokens[token - 1]?.start ?? frame.start;
      gaps[from] =
        comment +
        (mustBreak
          ? context.breakAt(place) +
            context.indentAt(near) +
            (left === "opener" ? context.style.indentStep() : "")
          : comment
            ? withoutSeparator(lead, placement)
            : lead);
      const rest = comment ? (hasComma(head, placement) ? "," : "") + firstBreak + middle + tail : gap;
      gaps[to] = right === "item" && !firstBreak ? separator(to, token) : rest;
    }
    from = to + 1;
    token = (anchor?.[1] ?? 0) + 1;
  }
}

function placeCommas(
  context: PrintContext,
  items: readonly Item[],
  { model, frame }: Assembly,
  gaps: string[],
  inherited: Set<number>,
) {
  const { placement } = context;
  const count = countElements(items);
  const finalComma = model ? placement.listNeeds(model, count).finalComma : false;
  // The comma of `(a,)` was no matter of style, so it goes when the list no longer needs it.
  const [old, second] = frame?.tokens.filter((token) => placement.roleOf(token) === "element") ?? [];
  const wasForced = old?.parent && !second && placement.listNeeds(old.parent, 1).finalComma;
  for (let index = 0; index < gaps.length; index++) {
    const gap = gaps[index] ?? "";
    const follows = items[index - 1]?.role === "element";
    if (follows && items[index]?.role === "element") {
      gaps[index] = gap === "" ? ", " : withComma(gap, placement);
    } else if (follows && finalComma) gaps[index] = withComma(gap, placement);
    else if (follows && wasForced && gap === ",") gaps[index] = "";
    else if (!inherited.has(index) && (!follows || finalComma === false) && hasComma(gap, placement)) {
      gaps[index] = withoutSeparator(gap, placement);
    }
  }
}

/** Adds the line breaks that comments, directives and Python's blocks cannot do without. */
function breakLines(
  context: PrintContext,
  items: readonly Item[],
  { place, indent, frame }: Assembly,
  gaps: string[],
): void {
  const { placement } = context;
  const isInline = (item: Item) => !isStatement(item) && !item.printed.endsInComment;
  if (!placement.braces && items.every(isInline)) return;
  const breaks = (index: number) => (placement.braces ? hasBreak : endsLine)(gaps[index] ?? "", placement);
  const isNew = (item: Item | undefined) => item !== undefined && item.printed.changes?.length !== 0;
  const needsLines = (item: Item | undefined) =>
    isNew(item) && (item?.printed.needsOwnLines || item?.printed.nodes.some(placement.needsOwnLine));
  const breakAt = (index: number, to: string) => {
    const kept =
      items[index]?.role === "element" ? gaps[index] : withoutSeparator(gaps[index] ?? "", placement);
    gaps[index] = withoutSpaceAtEnd(kept ?? "", placement) + context.breakAt(place) + to;
  };

  // `if c: f()` has room on its line for simple statements only.
  const first = placement.braces ? -1 : items.findIndex(isStatement);
  if (first > 0 && !breaks(first)) {
    const end = items.findLastIndex(isStatement) + 1;
    const suite = items.slice(first, end);
    if (suite.some((item, at) => needsLines(item) || (at > 0 && breaks(first + at)))) {
      for (let index = first; index < end; index++) breakAt(index, indent + context.style.indentStep());
    }
  }

  let current = indent;
  for (let index = 1; index < items.length; index++) {
    const [left, right] = [items[index - 1], items[index]];
    if (breaks(index - 1)) current = indentOf(gaps[index - 1] ?? "");
    if (!isNew(left) && !isNew(right)) continue;
    const gap = gaps[index] ?? "";
    if (left?.printed.endsInComment) {
      const { head, firstBreak } = linesOf(gap, placement);
      const isAtClause = !isListed(right) && frame === undefined;
      if (head.trim() !== "" || !firstBreak)
        gaps[index] = context.breakAt(place) + (isAtClause ? indent : current) + gap.trimStart();
    } else if (!breaks(index) && isStatement(left) && isStatement(right)) {
      const isJoined = placement.braces || gap.includes(";");
      if (needsLines(left) || needsLines(right) || !isJoined) breakAt(index, current);
    } else if (!breaks(index) && placement.braces && (needsLines(left) || needsLines(right)))
      breakAt(index, current);
  }
}
