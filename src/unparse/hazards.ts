import { flatMap } from "../source/collections.js";
import { semanticsOf } from "../semantics/index.js";
import { contains } from "../source/edits.js";
import { holeOf, HOLES, holesIn, usesOf } from "../syntax/fragment.js";
import { type Node, walk } from "../syntax/node.js";
import { containerOf, unwrap } from "../syntax/shape.js";
import type { Fix } from "./fix.js";
import type { PrintContext } from "./print-context.js";
import { filledContent } from "./template.js";

/** Why a fix that gives the tree which the rule describes would still not do what the rule means. */
export function hazardOf(context: PrintContext, fix: Fix, replaced: Node): string | undefined {
  return (
    repeatedEffect(context, fix) ??
    displacedArgument(context, fix) ??
    scatteredItems(context, fix) ??
    partOfAType(context, fix) ??
    changedString(context, fix) ??
    deletedValue(context, fix, replaced)
  );
}

export const quoted = ({ text }: Node) => `\`${/^.{0,40}/.exec(text)?.[0]}\``;

function repeatedEffect(
  { shapes, tree }: PrintContext,
  { match, template, unsafe }: Fix,
): string | undefined {
  if (unsafe || !template.repeatsHole) return undefined;
  const used = flatMap(
    template.holes,
    (node) => (node.kind !== "string_content" && holeOf(node)?.name) || [],
  );
  const times = (names: readonly string[], name: string) => names.filter((each) => each === name).length;
  for (const name of new Set(used)) {
    if (times(used, name) <= 1 || times(used, name) <= usesOf(name, match.pairing?.pattern ?? []).length)
      continue;
    for (const node of match.captures.get(name)?.nodes ?? []) {
      let effect: Node | undefined;
      walk(
        node,
        (each) =>
          !effect &&
          !(
            (shapes.hasEffect(each) || semanticsOf(tree.language).macros?.hasEffect(tree, each)) &&
            (effect = each)
          ),
      );
      if (effect) return `it would repeat $${name}, which may have a side effect (--unsafe allows that)`;
    }
  }
  return undefined;
}

/**
 * A rule's `$A` is meant for one argument by position. If it took `*args` or `k=v` instead, the rule is right only
 * where it leaves that among the arguments, in the same order.
 */
function displacedArgument(
  { placement }: PrintContext,
  { match, template, constrained }: Fix,
): string | undefined {
  for (const [name, { nodes, isSequence }] of match.captures) {
    const [spread] = nodes;
    if (isSequence || !spread || !placement.isUnpositioned(spread) || constrained?.has(name)) continue;
    if (contains(spread, match) || usesOf(name, match.pairing?.pattern ?? []).length === 0) continue;
    const keepsOrder = (use: Node, sibling: Node) => {
      const other = match.captures.get(holeOf(sibling)?.name ?? "")?.nodes[0];
      return (
        other?.parent !== spread.parent || (other?.start ?? 0) < spread.start === sibling.start < use.start
      );
    };
    const stays = (use: Node) =>
      use.parent?.kind === spread.parent?.kind &&
      use.parent?.namedChildren.every((each) => keepsOrder(use, each));
    const uses = usesOf(name, template.nodes);
    if (uses.length === 0 || !uses.every(stays))
      return `$${name} is ${quoted(spread)}, not one item by position, so it cannot leave its place in the list`;
  }
  return undefined;
}

/** The `$A` of `with $A:` can take several items, which `wrap($A)` would take for its arguments. */
function scatteredItems({ shapes, placement }: PrintContext, { match, template }: Fix): string | undefined {
  for (const [name, { nodes }] of match.captures) {
    const [first, second] = nodes;
    if (!first || !second || placement.roleOf(first) !== "element") continue;
    const isElsewhere = (use: Node) =>
      holeOf(use)?.takes === "node" && containerOf(shapes, use)?.kind !== containerOf(shapes, first)?.kind;
    if (usesOf(name, template.nodes).some(isElsewhere))
      return `$${name} is several items, and the fix has room for one`;
  }
  return undefined;
}

/** In `$T $V`, the `*` of `char *p` goes to `$V`, so that `sizeof($T)` would measure a `char`. */
function partOfAType({ shapes: { types } }: PrintContext, { match, template }: Fix): string | undefined {
  if (!types) return undefined;
  const captured = [...match.captures];
  for (const [name, { nodes }] of captured) {
    const declaration = nodes.find(types.isSlot)?.parent;
    if (!declaration) continue;
    const isRest = (node: Node | undefined) =>
      node &&
      types.hidesPart(node) &&
      node.field === "declarator" &&
      node.ancestor((each) => each.child("type") !== undefined) === declaration;
    const [other, rest] = captured.find(([, capture]) => isRest(capture.nodes[0])) ?? [];
    const isBesideRest = (use: Node) =>
      types.isSlot(use) && holesIn(use.parent?.childrenIn("declarator") ?? []).includes(other ?? "");
    if (rest?.nodes[0] && !usesOf(name, template.nodes).every(isBesideRest))
      return `$${name} is only a part of the type, since $${other} is ${quoted(rest.nodes[0])}`;
  }
  return undefined;
}

/** The content of `r"\n"` means something else between plain quotes, and that of `"\u20ac"` in bytes. */
function changedString({ tree: { language } }: PrintContext, { match, template }: Fix): string | undefined {
  let hole: string | undefined;
  const visit = (node: Node) => {
    if (node.kind !== "string_content") language.shapes.childrenOf(node).forEach(visit);
    else if (node.text.includes("$") && filledContent(language, node, match) === undefined)
      hole = node.text.match(HOLES)?.[0];
  };
  if (/["']/.test(template.code)) template.nodes.forEach(visit);
  return hole && `${hole} would have another value in the string of the fix`;
}

/** A rule that deletes a call is meant for statements, unless it says where the call stands. */
function deletedValue(
  { shapes, placement }: PrintContext,
  { template, knowsPlace }: Fix,
  node: Node,
): string | undefined {
  if (template.nodes.length > 0 || knowsPlace) return undefined;
  return placement.givesValue?.(node) ||
    (placement.roleOf(node) === "element" && shapes.hasEffect(unwrap(shapes, node)))
    ? "its value is used there; a rule with `inside` can delete it"
    : undefined;
}
