import type { Node } from "../syntax/node.js";
import { leafOf, nodeLike } from "../syntax/shape.js";
import { countElements, isGone, isStatement, type Item, type Assembly } from "./item.js";
import type { PrintContext } from "./print-context.js";
import { type PrintedFragment, printedOf, refused, surround } from "./printed.js";

/** Gives each item what its slot requires: brackets, a `;`, or a refusal. */
export function fit(context: PrintContext, items: readonly Item[], assembly: Assembly): Item[] {
  const alone = countElements(items) === 1;
  return items.map((item) => {
    const [node] = item.printed.nodes;
    if (!alone && node && item.role === "element" && context.placement.isPlaceholder(node))
      return { ...item, printed: printedOf([], "", item.printed.indent) };
    const isUntouched = !item.fix && item.printed.changes?.length === 0 && item.was === item.slot;
    const mayLoseRoom = isUntouched && item.role === "element" && node?.kind.endsWith("_expression");
    const printed = isUntouched && !mayLoseRoom ? item.printed : fitOne(context, item, alone, assembly);
    return printed === item.printed ? item : { ...item, printed };
  });
}

/** `alone` says that its list has no other element. */
export function fitOne(
  context: PrintContext,
  item: Item,
  alone: boolean,
  assembly: Assembly,
): PrintedFragment {
  return leftOpen(context, item, fitted(context, item, alone, assembly), assembly);
}

function fitted(
  context: PrintContext,
  item: Item,
  alone: boolean,
  { place, model }: Assembly,
): PrintedFragment {
  const { placement, shapes } = context;
  const { printed, slot, role, was, fix } = item;
  const [node, second] = printed.nodes;
  if (!node || second) {
    const isNeeded = !node && model && placement.listNeeds(model, 0).first && model.namedChildren[0] === was;
    const isOperand = isNeeded || (role === "other" && shapes.isOfFamily(slot, "expression"));
    if (!fix || !isOperand) return printed;
    const reason = !node
      ? "nothing would be left where an expression is needed"
      : (placement.misfit(node, slot) ?? "several items cannot stand where one is needed");
    return refused(printed, fix, reason);
  }
  if (!node.named) return printed;
  const reason = placement.misfit(node, slot);
  if (fix && reason && !(was && placement.misfit(was, was) === reason)) return refused(printed, fix, reason);

  const precedence = placement.precedenceOf(node, { slot, alone, place });
  const required = placement.minPrecedenceOf(slot);
  // Code that lacked the brackets that it needs, like `#define N a + b`, does not get them.
  const wasSo = () =>
    was !== undefined &&
    precedence ===
      placement.precedenceOf(was, { slot: was, alone: was.parent?.namedChildren.length === 1, place }) &&
    precedence < placement.minPrecedenceOf(was) &&
    required <= placement.minPrecedenceOf(was);
  // Only a whole expression in a statement gets brackets for its line breaks, not each operand in it.
  const isPlaced =
    slot.source === place.source ||
    (model !== undefined && !slot.ancestor((each) => shapes.isOfFamily(each, "expression")));
  const isExpression = shapes.isOfFamily(node, "expression");
  const breaks = printed.isMultiline && isPlaced && isExpression && placement.breaksAt(printed.text, slot);
  const result = (precedence < required && !wasSo()) || breaks ? bracketed(context, printed, place) : printed;
  return isStatement(item) && isExpression && placement.terminator
    ? terminated(result, placement.terminator)
    : result;
}

/** The last statement of a macro gets its `;` where the macro is used, and so must what replaces it. If it moves, it needs its own. */
function leftOpen(
  { placement, tree }: PrintContext,
  { slot, role, fix }: Item,
  printed: PrintedFragment,
  { model }: Assembly,
): PrintedFragment {
  const { terminator } = placement;
  const last = printed.nodes.at(-1);
  if (!fix || !terminator || !last) return printed;
  if (!model || slot.source !== tree.text || !placement.isLeftOpen(slot)) {
    const wasLast = last.source === tree.text && last.end === fix.match.end && placement.isLeftOpen(last);
    return wasLast && !/[;}]$/.test(printed.tail) ? surround(printed, "", terminator) : printed;
  }
  if ((role === "body" && printed.nodes.length > 1) || printed.tail.endsWith("}"))
    return refused(
      printed,
      fix,
      "the macro would no longer be one statement; put the fix in `do { } while (0)`",
    );
  if (!printed.tail.endsWith(terminator)) return printed;
  return { ...printed, text: printed.text.slice(0, -1), tail: printed.tail.slice(0, -1), changes: undefined };
}

export function bracketed(context: PrintContext, printed: PrintedFragment, place: Node): PrintedFragment {
  const [node] = printed.nodes;
  if (!node) return printed;
  const closer = printed.endsInComment ? `${context.breakAt(place)}${printed.indent})` : ")";
  const [open, close] = [leafOf("(", "("), leafOf(")", ")")];
  const own = context.shapes.isOptional(open, node) && node.children[0]?.kind !== "(";
  const wrapped = own
    ? nodeLike(node, [open, ...node.children, close])
    : nodeLike(node, [open, node, close], "parenthesized_expression");
  return { ...surround(printed, "(", closer), nodes: [wrapped], endsInComment: false };
}

function terminated(printed: PrintedFragment, terminator: string): PrintedFragment {
  const statement = (node: Node) =>
    nodeLike(node, [node, leafOf(terminator, terminator)], "expression_statement");
  return { ...surround(printed, "", terminator), nodes: printed.nodes.map(statement) };
}

/** Drops the items that are gone, and puts in the statement that an emptied place needs. */
export function fillGaps(
  context: PrintContext,
  items: readonly Item[],
  { model, frame }: Assembly,
): readonly Item[] {
  const mayLeaveGap = (item: Item) => isStatement(item) || item.printed.nodes[0]?.kind === "}";
  if (!model || !items.some(mayLeaveGap)) return dropGone(items);
  const filled: Item[] = [];
  let left: Node | undefined;
  items.forEach((item, index) => {
    const [first] = item.printed.nodes;
    const isNew = isGone(item) || item.fix !== undefined;
    const right =
      isNew && left?.kind === ":"
        ? items.slice(index).find((each) => !isGone(each))?.printed.nodes[0]
        : first;
    const isCloser = first?.kind === "}" && item.fix !== undefined;
    const filler =
      isNew && (isStatement(item) || isCloser)
        ? context.placement.fillerBetween(left, right, model)
        : undefined;
    const label = filler && isCloser ? filled.pop() : undefined;
    if (filler && label) {
      const printed = {
        ...surround(label.printed, "", ` ${filler.text}`),
        nodes: [...label.printed.nodes, filler],
      };
      filled.push({ ...label, printed }, item);
    } else if (filler && !first) {
      const { text, above, beside, refusals } = item.printed;
      const printed = {
        ...printedOf([filler], filler.text, ""),
        above,
        beside: text ? [...beside, text] : beside,
        refusals,
      };
      filled.push({ ...item, printed });
    } else if (filler) {
      const anchor = item.anchor && frame?.tokens[item.anchor[0]];
      const gap =
        anchor && context.startsLine(anchor.start) ? context.breakAt(anchor) + item.printed.indent : " ";
      filled.push({
        ...item,
        printed: { ...surround(item.printed, filler.text + gap, ""), nodes: [filler, ...item.printed.nodes] },
      });
    } else filled.push(item);
    left = item.printed.nodes.at(-1) ?? filler ?? left;
  });
  return dropGone(filled);
}

/** An item that is gone leaves its comments and refusals to a neighbour. One that is only a comment stays. */
function dropGone(items: readonly Item[]): readonly Item[] {
  const isDropped = (item: Item) => isGone(item) && item.printed.text === "";
  if (!items.some(isDropped)) return items;
  const kept: Item[] = [];
  let gone: Item[] = [];
  const withLeftovers = (item: Item): Item => {
    const { printed } = item;
    const above = [
      ...gone.flatMap((each) => [...each.printed.above, ...each.printed.beside]),
      ...printed.above,
    ];
    const refusals = [...gone.flatMap((each) => each.printed.refusals), ...printed.refusals];
    const lead = gone[0]?.role === item.role ? gone[0].lead : item.lead;
    gone = [];
    return { ...item, lead, printed: { ...printed, above, refusals } };
  };
  for (const item of items) {
    if (isDropped(item)) gone.push(item);
    else kept.push(gone.length > 0 ? withLeftovers(item) : item);
  }
  const last = gone.length > 0 ? (kept.pop() ?? { ...(gone.pop() as Item), anchor: undefined }) : undefined;
  return last ? [...kept, { ...withLeftovers(last), lead: last.lead }] : kept;
}
