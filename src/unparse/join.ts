import { flatMap } from "../source/collections.js";
import type { Edit } from "../source/edits.js";
import { endOf, nodeLike } from "../syntax/shape.js";
import { endsInComment, hasBreak, hasComment, indentOf, isPlain, linesOf } from "./gap.js";
import { isStatement, type Item, type Assembly } from "./item.js";
import { type PrintContext, PINNED, unpin } from "./print-context.js";
import { EDGE, leastEdit, type PrintedFragment } from "./printed.js";

/** A longer text is read only if its edit is used: reading it at each level of `a + b + ...` would be quadratic. */
const LONG_TEXT = 1000;

/** Items and the gaps around them as one printed fragment. `onPlaced` learns each item's final text. */
export function join(
  context: PrintContext,
  items: readonly Item[],
  laidOut: readonly string[],
  assembly: Assembly,
  onPlaced?: (item: Item, text: string) => void,
): PrintedFragment {
  const { placement } = context;
  const { model, frame } = assembly;
  const { gaps, above, beside } = placeComments(context, items, laidOut, assembly);
  const changes: (Edit | PrintedFragment)[] = [];
  let [text, head, tail, pending] = ["", "", "", ""];
  let isMultiline = false;
  let copied = frame?.start ?? 0;
  let indent = assembly.indent;
  let hasShifted = false;

  const write = (part: string, first: string, last: string) => {
    text += part;
    head ||= first;
    tail = last || tail;
  };
  const flush = (end: number) => {
    const edit = { start: copied, end, text: pending };
    if (pending.length > LONG_TEXT) changes.push(edit);
    else if (pending !== context.tree.text.slice(copied, end))
      changes.push(...leastEdit(context.tree.text, edit));
    pending = "";
  };

  for (let index = 0; index <= items.length; index++) {
    const item = items[index];
    const anchor = item?.anchor && frame?.tokens[item.anchor[0]];
    let gap = gaps[index] ?? "";
    // `char *` and `p` make `char *p`.
    if (
      gap === " " &&
      tail.endsWith("*") &&
      items[index - 1]?.printed.nodes[0]?.kind === context.shapes.types?.kind &&
      items[index - 1]?.fix
    )
      gap = "";
    if (item && gap === "" && tail !== "" && placement.fuses(tail, item.printed.head, item.slot)) {
      const wasSo =
        anchor && context.tree.text.startsWith(`${tail.at(-1)}${item.printed.head[0]}`, anchor.start - 1);
      if (
        !wasSo ||
        /\d/.test(tail) !== /\d/.test(context.tree.text.slice(anchor.start - tail.length, anchor.start))
      )
        gap = " ";
    }
    const breaks = !isPlain(gap) && /[\r\n]/.test(gap);
    if (gap !== "") write(gap, gap.slice(0, EDGE), gap.slice(-EDGE));
    pending += gap;
    isMultiline ||= breaks;
    if (!item) break;

    if (breaks && !gap.includes(PINNED)) {
      indent = indentOf(gap);
      hasShifted = !anchor || indent !== context.indentAt(anchor.start);
    } else if (anchor && !hasShifted && !item.braces) indent = context.indentAt(anchor.start);
    const { printed } = item;
    const moves =
      printed.isMultiline && printed.indent !== indent && (breaks || !continuesAsItIs(item, indent));
    const placed = moves ? context.reindent(printed.text, printed.indent, indent) : printed.text;
    write(placed, printed.head, printed.tail);
    isMultiline ||= printed.isMultiline;
    if (item.fix) onPlaced?.(item, printed.isPinned ? unpin(placed) : placed);
    if (onPlaced && anchor && printed.changes && !moves) {
      flush(anchor.start);
      if (printed.changes.length > 0) changes.push(printed);
      copied = endOf(anchor);
    } else if (onPlaced && anchor && item.fix && anchor.start >= copied) {
      // The edits of neighbours stay apart, so that what lies between them keeps its place.
      flush(anchor.start);
      [copied, pending] = [anchor.start, placed];
    } else if (onPlaced) pending += placed;
  }
  if (onPlaced && frame) flush(frame.end);

  const children = flatMap(items, (item) => item.printed.nodes);
  const node = model && nodeLike(model, children);
  if (node) node.kind = placement.kindOf(node);
  const suffix = gaps.at(-1) ?? "";
  const spansLines = (item: Item, index: number) =>
    item.printed.needsOwnLines ||
    (!placement.braces && isStatement(item) && hasBreak(gaps[index] ?? "", placement));
  return {
    nodes: node ? [node] : children,
    text,
    head,
    tail,
    isMultiline,
    isPinned:
      items.some((item) => item.printed.isPinned) ||
      (isMultiline && gaps.some((gap) => gap.includes(PINNED))),
    indent: assembly.indent,
    needsOwnLines: !model && items.some(spansLines),
    endsInComment: suffix === "" ? items.at(-1)?.printed.endsInComment : endsInComment(suffix, placement),
    above,
    beside,
    refusals: flatMap(items, (item) => item.printed.refusals),
    changes: onPlaced && changes,
  };
}

/** An expression that moves up into the middle of a line leaves its further lines, which are indented already. */
function continuesAsItIs(item: Item, indent: string): boolean {
  const { text, indent: own } = item.printed;
  const second = /[\r\n]([ \t]*)\S/.exec(text)?.[1];
  return !isStatement(item) && second === own && own.length > indent.length;
}

/** Puts the comments that lost their place into the nearest gap that can hold them, and hands the rest up. */
function placeComments(
  context: PrintContext,
  items: readonly Item[],
  laidOut: readonly string[],
  { model, place }: Assembly,
) {
  const { placement } = context;
  const gaps = [...laidOut];
  const above: string[] = [];
  const beside: string[] = [];
  const isFile = model !== undefined && model.parent === undefined;
  items.forEach(({ printed }, index) => {
    if (printed.above.length + printed.beside.length === 0) return;
    const lifted = [...printed.above];
    const after = gaps[index + 1] ?? "";
    const { head, firstBreak } = linesOf(after, placement);
    const endsLine = firstBreak ? !firstBreak.includes("\\") : isFile && index === items.length - 1;
    const [only, second] = printed.beside;
    const staysOnLine = () =>
      !items.slice(index + 1).some((item) => item.printed.isMultiline) &&
      !/[\r\n#]|\/[/*]/.test(gaps.slice(index + 1).join(""));
    if (only === undefined || second !== undefined || printed.endsInComment) lifted.push(...printed.beside);
    else if (endsLine && !hasComment(head, placement)) {
      gaps[index + 1] = `${head}${placement.braces ? " " : "  "}${only}${after.slice(head.length)}`;
    } else (staysOnLine() ? beside : lifted).push(only);

    const before = gaps[index] ?? "";
    const startsLine = /(?<![\\\r])(?:\r?\n|\r)[ \t]*$/.test(before) || (isFile && index === 0);
    if (!startsLine && !isFile) above.push(...lifted);
    else if (lifted.length > 0) {
      const newLine = context.breakAt(place) + indentOf(startsLine ? before : "");
      gaps[index] = (startsLine ? before : newLine) + lifted.map((comment) => comment + newLine).join("");
    }
  });
  return { gaps, above, beside };
}
