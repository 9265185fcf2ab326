// Where only whole statements change, and stay one each, the code around them keeps its layout and need not be assembled.
import { flatMap } from "../source/collections.js";
import type { Node } from "../syntax/node.js";
import { endOf, nodeLike } from "../syntax/shape.js";
import { fit } from "./fit.js";
import type { Site } from "./fix.js";
import { type Assembly, type Frame, itemOf } from "./item.js";
import type { PrintContext } from "./print-context.js";
import { EDGE, endsInComment, leastEdit, type PrintedFragment } from "./printed.js";

export function isOneNode({ nodes, above, beside, endsInComment }: PrintedFragment): boolean {
  return nodes.length === 1 && above.length + beside.length === 0 && !endsInComment;
}

/** A replacement as a change in place, if it is one line for a statement that has its lines to itself. */
export function inOwnLine(
  context: PrintContext,
  { site, printed }: { site: Site; printed: PrintedFragment },
  assembly: Assembly & { readonly model: Node; readonly frame: Frame },
  index: number,
): PrintedFragment | undefined {
  const { placement, tree } = context;
  const { tokens } = assembly.frame;
  const slot = tokens[index] as Node;
  const end = endOf(slot);
  if (site.tokens.length > 1 || printed.isMultiline || printed.needsOwnLines || !isOneNode(printed))
    return undefined;
  if (
    placement.roleOf(slot) !== "statement" ||
    !context.startsLine(slot.start) ||
    !/[\r\n]/.test(tree.text.charAt(end))
  )
    return undefined;
  const fitted = fit(
    context,
    [itemOf(printed, slot, "statement", [index, index], slot, site.fix)],
    assembly,
  )[0]?.printed;
  const node = fitted?.nodes[0];
  if (
    !fitted ||
    !node ||
    placement.needsOwnLine(node) ||
    placement.fillerBetween(tokens[index - 1], node, assembly.model)
  )
    return undefined;
  const above = tokens[index - 1];
  if (above && context.slice(endOf(above), slot.start).includes("\\")) return undefined;
  return { ...fitted, changes: leastEdit(tree.text, { start: slot.start, end, text: fitted.text }) };
}

/** A node as it stood, with `parts` for those of its tokens that have changed in place. */
export function patched(
  context: PrintContext,
  node: Node,
  { start, end, tokens }: Frame,
  parts: readonly (PrintedFragment | undefined)[],
): PrintedFragment {
  const source = context.tree.text;
  const changes: PrintedFragment[] = [];
  let text = "";
  let copied = start;
  const children = tokens.map((token, index) => {
    const printed = parts[index];
    if (!printed) return token;
    changes.push(printed);
    text += context.slice(copied, token.start) + printed.text;
    copied = endOf(token);
    return printed.nodes[0] as Node;
  });
  const ownEnd = endOf(node);
  const isMultiline = !context.onOneLine(start, ownEnd) || changes.some((printed) => printed.isMultiline);
  return {
    nodes: [nodeLike(node, children)],
    text: text + context.slice(copied, end),
    head: parts[0]?.head ?? source.slice(start, Math.min(ownEnd, start + EDGE)),
    tail: copied >= end ? (changes.at(-1)?.tail ?? "") : source.slice(Math.max(start, ownEnd - EDGE), ownEnd),
    isMultiline,
    // To find out would mean reading all of the text.
    isPinned: isMultiline,
    indent: context.indentAt(start),
    needsOwnLines: false,
    endsInComment: endsInComment(context, node),
    above: [],
    beside: [],
    refusals: flatMap(changes, (printed) => printed.refusals),
    changes,
  };
}
