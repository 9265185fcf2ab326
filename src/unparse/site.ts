import { flatMap } from "../source/collections.js";
import { firstEndingFrom, firstStartingFrom } from "../source/edits.js";
import { holeOf } from "../syntax/fragment.js";
import type { Node } from "../syntax/node.js";
import { holdsStatement } from "../syntax/placement.js";
import { containerOf, tokensOf, unwrap } from "../syntax/shape.js";
import type { Fix, Site } from "./fix.js";
import { hazardOf } from "./hazards.js";
import type { PrintContext } from "./print-context.js";

/** Finds the tokens that a fix replaces, or says why it cannot be made wherever it stands. */
export function siteFinder(context: PrintContext): (fix: Fix) => Site | string {
  const known = new Map<Node, Node[]>();
  return (fix) => {
    const nodes = widened(context, fix);
    const [first] = nodes;
    const container = first && (containerOf(context.shapes, first) ?? first);
    if (!first || !container) return "there is nothing to replace";
    const all = known.get(container) ?? tokensOf(context.shapes, container);
    known.set(container, all);
    const range = { start: first.start, end: (nodes.at(-1) as Node).end };
    const tokens = all.slice(firstStartingFrom(all, range.start), firstEndingFrom(all, range.end + 1));
    if (tokens.length === 0) return "only a whole token can be replaced";
    return hazardOf(context, fix, first) ?? { fix, container, tokens };
  };
}

/** Statements, or nothing, replace the whole statement that a matched expression makes up. */
function widened({ shapes, placement }: PrintContext, { match, template }: Fix): readonly Node[] {
  const results = flatMap(
    template.nodes,
    (node) => match.captures.get(holeOf(node)?.name ?? "")?.nodes ?? [node],
  );
  const [only, second] = results;
  const [matched, other] = match.nodes;
  const isExpression =
    only &&
    !second &&
    shapes.isOfFamily(unwrap(shapes, only), "expression") &&
    template.comments.length === 0;
  if (!matched || other || isExpression) return match.nodes;
  let node = matched;
  while (node.parent && shapes.wrapped(node.parent) === node) node = node.parent;
  const statement = node.parent?.kind === "expression_statement" ? node.parent : node;
  const role = placement.roleOf(statement);
  return holdsStatement(role) ? [statement] : only && !second ? match.nodes : [node];
}
