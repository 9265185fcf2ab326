import { flatMap } from "../source/collections.js";
import { withDecoratorsKept, withLeftOutKept, withTextCaptures } from "./respelling.js";
import { capturesOf, doubtOf, type MatchState } from "../match/matcher.js";
import { findRelated } from "../match/relations.js";
import type { Found } from "../match/search.js";
import { holeOf, HOLES } from "../syntax/fragment.js";
import type { Language } from "../syntax/language.js";
import type { Match } from "../syntax/match.js";
import type { Node } from "../syntax/node.js";
import { asText, type Fix, FixCode, type Template } from "../unparse/index.js";
import type { Change } from "./change.js";
import { NoValue } from "./expression/values.js";
import { Values } from "./transforms.js";

/** What to make of a match, or why nothing can be. `outer` are the bindings of the rule that called a rewriter. */
export function fixFor(change: Change, found: Found, outer?: MatchState["bindings"]): Fix | string {
  const { transforms } = change;
  if (!change.fix) return "the rewriter has no fix";
  const doubt = doubtOf(found.state);
  if (doubt !== undefined) return doubt;
  const captures = outer
    ? new Map([...capturesOf({ ...found.state, bindings: outer }), ...found.captures])
    : found.captures;
  const { names } = change.fix;
  const plain = outer || change.expansions.length > 0 ? undefined : plainFix(change, change.fix, found);
  if (plain) return plain;
  const match = { ...expanded(change, found), captures };
  const computed = new Set(names.filter((name) => transforms.has(name)));
  const unbound = names.filter(
    (name) => change.holes.has(name) && !captures.has(name) && !computed.has(name),
  );
  // A hole of another `any` alternative stands for nothing.
  if (unbound.length > 0) {
    match.captures = new Map([
      ...captures,
      ...unbound.map((name) => [name, { nodes: [], isSequence: true }] as const),
    ]);
  }
  const { tree } = found.state;
  const fix = withTextCaptures(tree, change.fix.readWith(tree.hints?.typedefs), match).withCommentsFilled(
    match,
  );
  try {
    const made =
      computed.size > 0
        ? withValues(change, fix, match, computed, new Values(transforms, captures, found.state))
        : { template: fix.templateFor(soleNodeOf(match)), standIns: undefined };
    if (!made.template) return "the fix does not parse there";
    made.template = withDecoratorsKept(tree, made.template, match);
    const whole = made.template.holes.map((node) => node.kind !== "string_content" && holeOf(node)?.name);
    const isCopiedAsText = (name: string) =>
      names.filter((each) => each === name).length > whole.filter((each) => each === name).length;
    const sourcesOf = (name: string): string[] => transforms.get(name)?.sources.flatMap(sourcesOf) ?? [name];
    const textual = flatMap(names, (name) =>
      computed.has(name) || isCopiedAsText(name) ? sourcesOf(name) : [],
    );
    const kept = withLeftOutKept(tree, made.template, match, fix);
    if (kept.standIns.size > 0 && computed.size > 0)
      return "it would drop code that the pattern does not mention";
    return {
      standIns: kept.standIns.size > 0 ? kept.standIns : made.standIns,
      match: kept.match,
      template: made.template,
      textual,
      constrained: change.constrained,
      knowsPlace: change.knowsPlace,
    };
  } catch (error) {
    if (error instanceof NoValue) return error.message;
    throw error;
  }
}

/** For the usual match, whose captures all go into a fix as the trees that they are. */
function plainFix(
  { transforms, constrained, knowsPlace }: Change,
  code: FixCode,
  match: Found,
): Fix | undefined {
  const { tree } = match.state;
  const { pairing, captures } = match;
  if (transforms.size > 0 || pairing?.unmentioned.length || !code.names.every((name) => captures.has(name)))
    return undefined;
  const fix = withTextCaptures(tree, code.readWith(tree.hints?.typedefs), match);
  const template = fix.templateFor(soleNodeOf(match));
  if (fix !== code || !template?.isPlain || template.holes.length < code.names.length) return undefined;
  return { standIns: undefined, match, template, textual: [], constrained, knowsPlace };
}

/** What a fix is read as. Where a loose pattern matched code of another shape, the fix has the pattern's. */
function soleNodeOf({ nodes, pairing }: Match): Node | undefined {
  const [root] = pairing?.pattern ?? [];
  return nodes.length !== 1 ? undefined : root && pairing?.respelled.includes(root) ? root : nodes[0];
}

/** A computed expression takes its hole's place as a tree, and so gets brackets. Other text is written into the fix. */
function withValues(
  { language }: Change,
  fix: FixCode,
  match: Match,
  computed: ReadonlySet<string>,
  values: Values,
) {
  const { shapes, placement } = language;
  const plain = fix.templateFor(soleNodeOf(match));
  const whole = new Map((plain?.holes ?? []).map((node) => [node.start - (plain?.offset ?? 0), node]));
  const trees = new Map<string, Template>();
  const code = fix.code.replace(HOLES, (hole, offset: number) => {
    const name = hole.replaceAll("$", "");
    const slot = whole.get(offset);
    // In `f($R$COMMA$$$REST)` with no rest, `$R` is a whole hole after all.
    if (!computed.has(name)) return !slot && match.captures.get(name)?.nodes.length === 0 ? "" : hole;
    if (plain && (!slot || placement.textKinds.has(slot.kind))) return asText(values.text(name));
    const text = asText(values.code(name));
    const template = slot && new FixCode(language, text, fix.hints).templateFor();
    const [node, second] = template?.nodes ?? [];
    const isList =
      node && placement.roleOf(node.namedChildren[0] ?? node) === "element" && node.children[0]?.named;
    if (template && node && !second && shapes.isOfFamily(node, "expression") && !isList) {
      trees.set(name, template);
      return hole;
    }
    const indent = /(?:^|\n)([ \t]*).*$/.exec(fix.code.slice(0, offset))?.[1] ?? "";
    return indented(language, text, indent);
  });
  const template =
    code === fix.code ? plain : new FixCode(language, code, fix.hints).templateFor(soleNodeOf(match));
  const standIns = new Map<Node, Template>();
  for (const node of template?.holes ?? []) {
    const tree = trees.get(holeOf(node)?.name ?? "");
    if (tree) standIns.set(node, tree);
  }
  return { template, standIns };
}

/** Code as it is written on a line with this indentation. The lines inside its strings stay. */
function indented(language: Language, code: string, indent: string): string {
  const text = code.replace(/\r\n?/g, "\n");
  if (indent === "" || !text.includes("\n")) return text;
  const template = new FixCode(language, text).templateFor();
  return text.replace(/\n(?=.)/g, (lineEnd, offset: number) =>
    template?.isInText(offset) ? lineEnd : lineEnd + indent,
  );
}

/** The match with the siblings that the fix's `expandStart` and `expandEnd` take in. */
function expanded({ expansions, language }: Change, found: Found): Match {
  let { nodes } = found;
  for (const relation of expansions) {
    const isForward = relation.direction === "precedes";
    const from = (isForward ? nodes.at(-1) : nodes[0]) as Node;
    const to = findRelated(relation, from, found.state);
    const { parent } = from;
    if (!to || !parent) continue;
    const isBetween = (node: Node) =>
      isForward
        ? node.start >= from.end && node.end <= to.end
        : node.start >= to.start && node.end <= from.start;
    const more = parent.children.filter(
      (node) => isBetween(node) && !node.isTrivia && !language.shapes.isSeparator(node, parent),
    );
    nodes = isForward ? [...nodes, ...more] : [...more, ...nodes];
  }
  return nodes === found.nodes
    ? found
    : { ...found, nodes, start: nodes[0]?.start ?? 0, end: nodes.at(-1)?.end ?? 0 };
}
