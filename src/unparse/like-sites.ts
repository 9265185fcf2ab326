// Most matches of a rule differ only in what their holes take. One of them is merged, and the others are printed like it:
//
//     self.assertEqual(a, 1)        assert a == 1           merged
//     self.assertEqual(f(x), [])    assert f(x) == []       printed like it, since both captures fit as they are
//
// That is for a match on one line, without comments. Its result is parsed and checked like any other.
import { append, cached } from "../source/collections.js";
import { holeOf } from "../syntax/fragment.js";
import type { Pairing } from "../syntax/match.js";
import type { Node } from "../syntax/node.js";
import { holdsStatement } from "../syntax/placement.js";
import { isSplicedInto, nodeLike, tokensOf } from "../syntax/shape.js";
import type { Site } from "./fix.js";
import type { PrintContext } from "./print-context.js";
import { EDGE, type PrintedFragment, printedOf } from "./printed.js";

/** What stands for a node of the fix in a result: the code that `goal` matched, a copy with `parts`, or else itself. */
interface Part {
  readonly slot: Node;
  readonly goal: Node | undefined;
  readonly parts: readonly Part[] | undefined;
  /** It is the only element of its list. */
  readonly alone: boolean;
}

/** How the result for one site was put together. */
export interface Printing {
  readonly root: Part;
  /** The layout before each leaf. */
  readonly gaps: readonly string[];
  /** For each leaf, whether it would have run into the one before it, which a space may be there to prevent. */
  readonly fusions: readonly boolean[];
}

const MOST_LAYOUTS = 500;
const MOST_FOR_ONE_LAYOUT = 8;

/** What `merge` gives, for a site that has no other in it. */
export function printLike(context: PrintContext, site: Site, merge: () => PrintedFragment): PrintedFragment {
  const { template, match } = site.fix;
  const { pairing } = match;
  const layout = pairing && layoutOf(context, site, pairing);
  if (!pairing || layout === undefined) return merge();
  const place = site.tokens[0] as Node;
  const printings = cached(template.printings, pairing.pattern, () => new Map<string, Printing[]>());
  const known = printings.get(layout) ?? [];
  const filled = known[0] && fill(context, known[0].root, pairing, place);
  const fusions = filled && fusionsOf(context, filled);
  const like =
    fusions && known.find((each) => each.fusions.every((fuses, index) => fuses === fusions[index]));
  if (filled && like) return printed(context, filled, like.gaps, place);

  const merged = merge();
  if (printings.size >= MOST_LAYOUTS) printings.clear();
  const printing = known.length < MOST_FOR_ONE_LAYOUT && printingOf(context, site, pairing, merged);
  if (printing) append(printings, layout, printing);
  return merged;
}

/** The text of a site with the names of the holes in place of their code, if it is plain enough to say all. */
function layoutOf(context: PrintContext, { tokens, fix }: Site, pairing: Pairing): string | undefined {
  const { template, standIns } = fix;
  const place = tokens[0] as Node;
  const { source, end } = place;
  const isPlain =
    template.isPlain && !standIns?.size && pairing.unmentioned.length + pairing.respelled.length === 0;
  if (
    !isPlain ||
    tokens.length > 1 ||
    !context.onOneLine(place.start, end) ||
    context.commentsIn(place).length > 0
  )
    return undefined;
  let layout = `${place.kind} ${context.placement.roleOf(place)} `;
  let copied = place.start;
  let isInOrder = true;
  pairing.pairs.forEach((nodes, goal) => {
    if (!holeOf(goal)) return;
    for (const node of nodes) {
      isInOrder &&= copied <= node.start;
      layout += `${source.slice(copied, node.start)}\0${goal.start}\0`;
      copied = node.end;
    }
  });
  return isInOrder && copied <= end ? layout + source.slice(copied, end) : undefined;
}

interface Filled {
  readonly root: Node;
  readonly leaves: readonly { readonly text: string; readonly slot: Node }[];
}

/** The tree for a site; `undefined` if a node of it would need more than to be put in its place. */
function fill(
  { shapes, placement }: PrintContext,
  root: Part,
  { pairs }: Pairing,
  place: Node,
): Filled | undefined {
  const leaves: Filled["leaves"][number][] = [];
  function nodeFor(part: Part): Node | undefined {
    const { slot, goal, parts, alone } = part;
    let node: Node | undefined = slot;
    if (parts) {
      const children = parts.map(nodeFor);
      node = children.includes(undefined) ? undefined : nodeLike(slot, children as Node[]);
    } else if (goal) {
      const matched = pairs.get(goal);
      node = matched?.length === 1 ? matched[0] : undefined;
      if (!node?.parent || (holeOf(goal) && !shapes.isOfFamily(node, "expression"))) return undefined;
      if (
        node.named &&
        (shapes.wrapped(node) || isSplicedInto(shapes, node, node.parent) || placement.isPlaceholder(node))
      )
        return undefined;
    }
    if (node && !parts) leaves.push({ text: node.text, slot });
    if (!node?.named || part === root) return node;
    const fits = placement.precedenceOf(node, { slot, alone, place }) >= placement.minPrecedenceOf(slot);
    return fits && placement.misfit(node, slot) === undefined ? node : undefined;
  }
  const made = nodeFor(root);
  return made && { root: made, leaves };
}

function fusionsOf({ placement }: PrintContext, { leaves }: Filled): boolean[] {
  return leaves.map(
    ({ text, slot }, index) => index > 0 && placement.fuses(leaves[index - 1]?.text ?? "", text, slot),
  );
}

function printed(
  context: PrintContext,
  { root, leaves }: Filled,
  gaps: readonly string[],
  place: Node,
): PrintedFragment {
  const text = leaves.reduce((all, leaf, index) => all + (gaps[index] ?? "") + leaf.text, "");
  return {
    ...printedOf([root], text, context.indentAt(place.start)),
    head: leaves[0]?.text.slice(0, EDGE) ?? "",
    tail: leaves.at(-1)?.text.slice(-EDGE) ?? "",
  };
}

/** `undefined` if the merge did more than to put nodes in their places. */
function printingOf(
  context: PrintContext,
  { fix, tokens }: Site,
  pairing: Pairing,
  merged: PrintedFragment,
): Printing | undefined {
  const { shapes, placement, tree } = context;
  function partOf(slot: Node, node: Node | undefined, alone: boolean): Part | undefined {
    if (!node || (slot !== fix.template.nodes[0] && holdsStatement(placement.roleOf(slot)))) return undefined;
    if (node === slot) return { slot, goal: undefined, parts: undefined, alone };
    if (node.source === tree.text) {
      const [goal] = [...pairing.pairs].find(([, [only, second]]) => only === node && !second) ?? [];
      return goal && { slot, goal, parts: undefined, alone };
    }
    const slots = tokensOf(shapes, slot);
    const isCopy = node.source === slot.source && node.start === slot.start && node.kind === slot.kind;
    if (!isCopy || slots.length === 0 || slots.length !== node.children.length) return undefined;
    const isOne = slots.filter((each) => placement.roleOf(each) === "element").length === 1;
    const parts = slots.map((each, index) => partOf(each, node.children[index], isOne));
    return parts.includes(undefined) ? undefined : { slot, goal: undefined, parts: parts as Part[], alone };
  }
  const isWhole = merged.nodes.length === 1 && merged.refusals.length === 0 && !merged.isMultiline;
  const root = isWhole ? partOf(fix.template.nodes[0] as Node, merged.nodes[0], false) : undefined;
  const filled = root?.parts && fill(context, root, pairing, tokens[0] as Node);
  if (!root || !filled) return undefined;
  let end = 0;
  const gaps = filled.leaves.map(({ text }) => {
    const gap = /^[ \t,;]*/.exec(merged.text.slice(end, merged.text.indexOf(text, end)))?.[0] ?? "";
    end += gap.length + text.length;
    return gap;
  });
  const fusions = fusionsOf(context, filled);
  const isSame = printed(context, filled, gaps, tokens[0] as Node).text === merged.text;
  return isSame && gaps.every((gap, index) => gap !== "" || !fusions[index])
    ? { root, gaps, fusions }
    : undefined;
}
