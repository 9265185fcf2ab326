import { brace, placeBraces } from "./braces.js";
import { bracketed, fillGaps, fit } from "./fit.js";
import type { Item, Assembly } from "./item.js";
import { join } from "./join.js";
import { layOut } from "./layout.js";
import type { PrintContext } from "./print-context.js";
import type { PrintedFragment } from "./printed.js";

/**
 * Makes one printed fragment of a node's new children. Every new or changed node comes through here, whether it is
 * part of a fix or an ancestor of one, so a position is treated alike wherever its content came from. With
 * `onPlaced`, the node stands in its own place, and the printed fragment lists its edits.
 */
export function assemble(
  context: PrintContext,
  children: readonly Item[],
  assembly: Assembly,
  onPlaced?: (item: Item, text: string) => void,
): PrintedFragment {
  const { model, place } = assembly;
  const fitted = fit(context, children, assembly);
  const braced = model ? brace(context, fitted, assembly) : fitted;
  for (const item of braced) if (item.fix && item.printed.text === "") onPlaced?.(item, "");
  const items = fillGaps(context, braced, assembly);
  const laidOut = layOut(context, items, assembly);
  const gaps = context.placement.braces ? placeBraces(context, items, laidOut, assembly) : laidOut;
  const printed = join(context, items, gaps, assembly, onPlaced);
  const isEmpty = model && items.every((item) => item.printed.nodes.length === 0);
  return isEmpty && context.placement.listNeeds(model, 0).brackets
    ? bracketed(context, printed, place)
    : printed;
}
