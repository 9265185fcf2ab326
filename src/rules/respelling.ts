// Fits a fix to one match, where the captures or the matched code are not what its trees can take as they are.
import { applyEdits, type Edit, sortEdits } from "../source/edits.js";
import { holeOf, HOLES } from "../syntax/fragment.js";
import { type Match, textOf } from "../syntax/match.js";
import type { Node } from "../syntax/node.js";
import { isLeaf, nodeLike, sameKind, tokensOf, unwrap } from "../syntax/shape.js";
import type { Tree } from "../syntax/tree.js";
import { asText, FixCode, Template } from "../unparse/index.js";

const MAX_KEPT = 200;
const variants = new WeakMap<FixCode, Map<string, FixCode>>();

/** The text of a capture that cannot be moved as a tree, if it is one. */
function textOnly({ text }: Tree, nodes: readonly Node[]): string | undefined {
  const [first, second] = nodes;
  if (!first) return undefined;
  // An operator decides how the code around it groups, and a type that `type` found is in no file.
  if ((!first.named && !second && first.field?.startsWith("operator")) || first.source !== text)
    return textOf(nodes);
  const isJoined = second && first.parent?.kind === "concatenated_string";
  return isJoined ? nodes.map((node) => node.text).join(" ") : undefined;
}

/** The fix with those captures written into it. */
export function withTextCaptures(tree: Tree, fix: FixCode, { captures }: Match): FixCode {
  if (fix.names.every((name) => textOnly(tree, captures.get(name)?.nodes ?? []) === undefined)) return fix;
  const code = fix.code.replace(new RegExp(`(${HOLES.source})( ?)`, "g"), (all, hole: string) => {
    const text = textOnly(tree, captures.get(hole.replaceAll("$", ""))?.nodes ?? []);
    // A type that ends in a star is written close to what follows: `char **p`.
    const gap = text?.endsWith(" *") || text?.endsWith("**") ? "" : all.slice(hole.length);
    return text === undefined ? all : asText(text) + (/^\w/.test(text) ? gap : all.slice(hole.length));
  });
  if (code === fix.code) return fix;
  const known = variants.get(fix) ?? new Map<string, FixCode>();
  const variant = known.get(code) ?? new FixCode(tree.language, code, fix.hints);
  variants.set(fix, known.size < MAX_KEPT ? known.set(code, variant) : known);
  return variant;
}

/** A fix that takes away the decorators of its pattern leaves those that a loose pattern passed over. */
export function withDecoratorsKept(
  { language }: Tree,
  template: Template,
  { nodes, pairing }: Match,
): Template {
  const [[matched], [only, second]] = [nodes, template.nodes];
  const hasOthers = pairing?.unmentioned.some(
    ({ kind, parent }) => kind === "decorator" && parent === matched,
  );
  if (!matched || !hasOthers || !only || second || only.kind !== matched.child("definition")?.kind)
    return template;
  const definition = nodeLike(only, only.children);
  const decorated = nodeLike(only, [definition], matched.kind);
  definition.parent = decorated;
  return new Template(language, template.code, [decorated], template.comments, template.offset);
}

/**
 * Keeps what a loose pattern left out of code that it matched in another shape. For `$X = get($N);` fixed to
 * `$X = fetch($N);`, the code `char *p = get(3);` gets the stand-in `char *p = fetch($N);`.
 */
export function withLeftOutKept(
  { language }: Tree,
  template: Template,
  match: Match,
  fix: FixCode,
): { match: Match; standIns: Map<Node, Template> } {
  const standIns = new Map<Node, Template>();
  const { pairing } = match;
  if (!pairing || pairing.respelled.length === 0 || pairing.unmentioned.length === 0)
    return { match, standIns };
  const { shapes } = language;
  const { counterparts, unchanged } = template.alignedWith(pairing.pattern);
  let { unmentioned } = pairing;

  /** The edits to the code that make the changes from `theirs` to `ours`, if those are changes of whole values. */
  function changes(ours: Node, theirs: Node): Edit[] | undefined {
    if (ours.text === theirs.text) return [];
    const [source] = pairing?.allPairs.get(theirs) ?? [];
    if (
      source &&
      /^(?:right|value)$/.test(theirs.field ?? "") &&
      unwrap(shapes, ours).kind !== "comma_expression"
    )
      return [{ start: source.start, end: source.end, text: ours.text }];
    const [mine, other] = [tokensOf(shapes, ours), tokensOf(shapes, theirs)];
    if (
      isLeaf(shapes, ours) ||
      holeOf(theirs) ||
      !sameKind(shapes, ours, theirs) ||
      mine.length !== other.length
    )
      return undefined;
    const all = mine.map((token, index) => changes(token, other[index] as Node));
    return all.includes(undefined) ? undefined : all.flatMap((each) => each ?? []);
  }

  for (const [ours, theirs] of counterparts) {
    const [source] = pairing.pairs.get(theirs) ?? [];
    const edits =
      source && pairing.respelled.includes(theirs) && !unchanged.has(ours)
        ? changes(ours, theirs)
        : undefined;
    const isInside = (node: Node) =>
      source !== undefined && source.start <= node.start && node.end <= source.end;
    if (!source || !edits || !unmentioned.some(isInside) || source.text.includes("$")) continue;
    const code = applyEdits(
      source.text,
      sortEdits(edits).map(({ start, end, text }) => ({
        start: start - source.start,
        end: end - source.start,
        text,
      })),
    );
    const standIn = new FixCode(language, code, fix.hints).templateFor(source);
    if (!standIn) continue;
    standIns.set(ours, standIn);
    unmentioned = unmentioned.filter((node) => !isInside(node));
  }
  return { match: { ...match, pairing: { ...pairing, unmentioned } }, standIns };
}
