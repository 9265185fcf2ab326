// Where each changed child of a node stays one node, and fits between its neighbours, the node keeps its layout and need
// not be assembled.
import { flatMap } from "../source/collections.js";
import type { Node } from "../syntax/node.js";
import { endOf, nodeLike } from "../syntax/shape.js";
import { fitOne } from "./fit.js";
import type { Fix, Site } from "./fix.js";
import { type Assembly, type Frame, itemOf } from "./item.js";
import type { PrintContext } from "./print-context.js";
import { EDGE, endsInComment, leastEdit, type PrintedFragment } from "./printed.js";

type Original = Assembly & { readonly model: Node; readonly frame: Frame };

export interface Changes {
  /** By their first tokens. */
  readonly replaced: ReadonlyMap<Node, { readonly site: Site; readonly printed: PrintedFragment }>;
  /** The nodes that stand where they stood, with changes inside. */
  readonly changed: ReadonlyMap<Node, PrintedFragment>;
  /** Those of them in which only whole statements changed, so that nothing around them can be affected. */
  readonly settled: ReadonlySet<Node>;
}

export interface Patch {
  readonly printed: PrintedFragment;
  readonly replacements: readonly (readonly [Fix, string])[];
  readonly isSettled: boolean;
}

export function patchOf(
  context: PrintContext,
  original: Original,
  { replaced, changed, settled }: Changes,
): Patch | undefined {
  const { placement, shapes, tree } = context;
  const { tokens } = original.frame;
  const parts = new Array<PrintedFragment | undefined>(tokens.length);
  const replacements: [Fix, string][] = [];
  let isSettled = true;
  for (const [index, slot] of tokens.entries()) {
    const found = replaced.get(slot);
    const printed = found?.printed ?? changed.get(slot);
    if (!printed) continue;
    if (
      printed.nodes.length !== 1 ||
      printed.above.length + printed.beside.length > 0 ||
      printed.endsInComment
    )
      return undefined;
    const role = placement.roleOf(slot);
    parts[index] = printed;
    if (!found && (role === "statement" || settled.has(slot))) continue;
    if (role === "body" || printed.needsOwnLines || !slot.named) return undefined;
    if (found && (found.site.tokens.length > 1 || printed.isMultiline)) return undefined;

    const alone =
      role === "element" && tokens.every((each) => each === slot || placement.roleOf(each) !== role);
    const fitted = fitOne(
      context,
      itemOf(printed, slot, role, [index, index], slot, found?.site.fix),
      alone,
      original,
    );
    const node = fitted.nodes[0] as Node;
    const isKept = found
      ? role === "statement" || shapes.isOfFamily(node, "expression")
      : fitted.changes !== undefined;
    if (!isKept || placement.needsOwnLine(node) || placement.isPlaceholder(node)) return undefined;
    if (role === "statement" && !hasOwnLine(context, original, index, node)) return undefined;
    isSettled &&= role === "statement";
    if (!found) parts[index] = fitted;
    else {
      parts[index] = {
        ...fitted,
        changes: leastEdit(tree.text, { start: slot.start, end: endOf(slot), text: fitted.text }),
      };
      replacements.push([found.site.fix, fitted.text]);
    }
  }
  if (!isSettled && tokens.some((_, index) => fusesAt(context, tokens, parts, index))) return undefined;
  const printed = patched(context, original.model, original.frame, parts);
  const node = printed.nodes[0] as Node;
  return isSettled || placement.kindOf(node) === node.kind ? { printed, replacements, isSettled } : undefined;
}

/** Whether the statement at an index has its lines to itself, and `node` can follow what is above it. */
function hasOwnLine(
  context: PrintContext,
  { frame: { tokens }, model }: Original,
  index: number,
  node: Node,
): boolean {
  const [above, slot] = [tokens[index - 1], tokens[index] as Node];
  return (
    context.startsLine(slot.start) &&
    /[\r\n]/.test(context.tree.text.charAt(endOf(slot))) &&
    !(above && context.slice(endOf(above), slot.start).includes("\\")) &&
    !context.placement.fillerBetween(above, node, model)
  );
}

/** Whether a token would run into the one before it, now that one of them has changed. */
function fusesAt(
  { placement }: PrintContext,
  tokens: readonly Node[],
  parts: readonly (PrintedFragment | undefined)[],
  index: number,
): boolean {
  const [left, right] = [tokens[index - 1], tokens[index] as Node];
  if (!left || endOf(left) < right.start || !(parts[index - 1] ?? parts[index])) return false;
  return placement.fuses(parts[index - 1]?.tail ?? tailOf(left), parts[index]?.head ?? headOf(right), right);
}

const headOf = (node: Node) => node.source.slice(node.start, Math.min(endOf(node), node.start + EDGE));
const tailOf = (node: Node) => node.source.slice(Math.max(node.start, endOf(node) - EDGE), endOf(node));

/** A node as it stood, with `parts` for those of its tokens that have changed in place. */
function patched(
  context: PrintContext,
  node: Node,
  { start, end, tokens }: Frame,
  parts: readonly (PrintedFragment | undefined)[],
): PrintedFragment {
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
  const last = tokens.at(-1);
  const isMultiline =
    !context.onOneLine(start, endOf(node)) || changes.some((printed) => printed.isMultiline);
  return {
    nodes: [nodeLike(node, children)],
    text: text + context.slice(copied, end),
    head: parts[0]?.head ?? headOf(tokens[0] ?? node),
    tail: copied >= end ? (changes.at(-1)?.tail ?? "") : tailOf(last && endOf(last) === end ? last : node),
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
