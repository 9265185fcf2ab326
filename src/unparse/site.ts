import { contains, firstIndex } from "../source/edits.js";
import { holeOf } from "../syntax/fragment.js";
import { type Node, walk } from "../syntax/node.js";
import { containerOf, tokensOf, unwrap } from "../syntax/shape.js";
import { holesIn } from "./align.js";
import type { Fix } from "./fix.js";
import type { Page } from "./page.js";
import type { Site } from "./rebuild.js";

/** Finds the tokens that a fix replaces, or says why it cannot be made wherever it stands. */
export function siteFinder(page: Page): (fix: Fix) => Site | string {
  const known = new Map<Node, Node[]>();
  return (fix) => {
    const nodes = widened(page, fix);
    const [first] = nodes;
    const container = first && (containerOf(page.shapes, first) ?? first);
    if (!first || !container) return "there is nothing to replace";
    const all = known.get(container) ?? tokensOf(page.shapes, container);
    known.set(container, all);
    const range = { start: first.start, end: (nodes.at(-1) as Node).end };
    const tokens = all.slice(
      firstIndex(all, (token) => token.start >= range.start),
      firstIndex(all, (token) => token.end > range.end),
    );
    if (tokens.length === 0) return "only a whole token can be replaced";
    return (
      repeatedEffect(page, fix) ??
      displacedArgument(page, fix) ??
      deletedValue(page, fix, first) ?? { fix, container, tokens }
    );
  };
}

/** Statements, or nothing, replace the whole statement that a matched expression makes up. */
function widened({ shapes, placement }: Page, { match, template }: Fix): readonly Node[] {
  const results = template.nodes.flatMap(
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
  return role === "statement" || role === "body" ? [statement] : only && !second ? match.nodes : [node];
}

function repeatedEffect({ shapes }: Page, { match, template, unsafe }: Fix): string | undefined {
  if (unsafe) return undefined;
  const used = holesIn(template.nodes);
  const matched = holesIn(match.overlay?.pattern ?? []);
  const times = (names: readonly string[], name: string) => names.filter((each) => each === name).length;
  for (const name of new Set(used)) {
    if (times(used, name) <= Math.max(1, times(matched, name))) continue;
    for (const node of match.captures.get(name)?.nodes ?? []) {
      let effect: Node | undefined;
      walk(node, (each) => !effect && !(shapes.hasEffect(each) && (effect = each)));
      if (effect) return `it would repeat $${name}, which may have a side effect (--unsafe allows that)`;
    }
  }
  return undefined;
}

/** A rule that deletes a call is meant for statements, unless it says where the call stands. */
function deletedValue(
  { shapes, placement }: Page,
  { template, knowsPlace }: Fix,
  node: Node,
): string | undefined {
  if (template.nodes.length > 0 || knowsPlace || placement.roleOf(node) !== "element") return undefined;
  return shapes.hasEffect(unwrap(shapes, node))
    ? "its value is used there; a rule with `inside` can delete it"
    : undefined;
}

/**
 * A rule's `$A` is meant for one argument by position. If it took `*args` or `k=v` instead, the rule is right only
 * where it leaves that among the arguments, in the same order.
 */
function displacedArgument({ placement }: Page, { match, template, constrained }: Fix): string | undefined {
  const spreads = [...match.captures].filter(
    ([name, { nodes, isSequence }]) =>
      !isSequence &&
      !constrained?.has(name) &&
      holesIn(match.overlay?.pattern ?? []).includes(name) &&
      nodes.some(placement.isUnpositioned),
  );
  for (const [name, { nodes }] of spreads) {
    const [spread] = nodes as [Node];
    const uses: Node[] = [];
    for (const node of template.nodes)
      walk(node, (each) => void (holeOf(each)?.name === name && uses.push(each)));
    const staysInOrder = (use: Node) =>
      use.parent?.kind === spread.parent?.kind &&
      use.parent?.namedChildren.every((sibling) => {
        const other = match.captures.get(holeOf(sibling)?.name ?? "")?.nodes[0];
        return (
          !other || other.parent !== spread.parent || other.start < spread.start === sibling.start < use.start
        );
      });
    const isWhole = contains(spread, match);
    if (!isWhole && (uses.length === 0 || !uses.every(staysInOrder))) {
      return `$${name} is \`${/^.{0,40}/.exec(spread.text)?.[0]}\`, not one item by position, so it cannot leave its place in the list`;
    }
  }
  return undefined;
}
