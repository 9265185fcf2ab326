import { loosenessOf } from "../languages/looseness.js";
import type { Resolver } from "../semantics/resolver.js";
import { placeAt, RewriteError } from "../source/diagnostic.js";
import { firstStartingFrom } from "../source/edits.js";
import { type Fragment, holeOf, readings, ambiguousReadings, syntaxFault, tidy } from "../syntax/fragment.js";
import { withHint, type Language, type MacroHints } from "../syntax/language.js";
import { type Node, walk } from "../syntax/node.js";
import { containerOf, isLeaf, isSplicedInto, partsOf, synonymsOf } from "../syntax/shape.js";
import type { Tree } from "../syntax/tree.js";
import type { Goal, Strictness } from "./goal.js";
import { anyOf } from "./logic.js";
import { type Form, type Matcher, matcherOf, type Next, type MatchState, type Trace } from "./matcher.js";
import { partsAt, Unifier } from "./unify.js";

export interface PatternOptions {
  /** The kind of the node inside the code that is the pattern. */
  readonly selector?: string;
  readonly strictness?: Strictness;
  /** With it, dotted names match by what they refer to. */
  readonly resolver?: Resolver;
  readonly hints?: MacroHints;
}

/** The code of a pattern is not valid. `offset` is into the tidied code. */
export class PatternError extends Error {
  constructor(
    message: string,
    readonly offset: number,
    readonly isOfSelector = false,
  ) {
    super(message);
  }
}

/** The trees of a pattern as the matcher sees them. */
export function patternTrees(pattern: string, language: Language): readonly Node[] {
  try {
    return parse(language, tidy(pattern))[0]?.nodes ?? [];
  } catch (error) {
    if (!(error instanceof PatternError)) throw error;
    throw new RewriteError({
      message: error.message,
      place: placeAt("<pattern>", tidy(pattern), error.offset),
    });
  }
}

/** The likeliest parse of a pattern, and the others if it is ambiguous: `{$$$A}` is a set or a dictionary. */
function parse(language: Language, code: string, hints?: MacroHints): Fragment[] {
  const parses = ambiguousReadings(language, code, undefined, hints);
  const [first] = parses;
  if (!first) {
    const { message, offset } = syntaxFault(language, code);
    throw new PatternError(`the pattern does not parse as ${language.name}: ${message}`, offset);
  }
  if (first.nodes.length === 0) throw new PatternError("the pattern is empty: expected code", 0);
  for (const root of first.nodes) {
    walk(root, (node) => {
      if (node.kind.endsWith("identifier") && node.text.includes("$") && !holeOf(node)) {
        const message = `expected a hole to be a whole name in capitals, such as $NAME, found \`${node.text}\``;
        throw new PatternError(message, node.start - first.start);
      }
    });
  }
  if (parses.length > 1 || language.fragments.spellings(code).length === 1) return parses;
  const all = [...readings(language, code, [first.context], hints)];
  return all.filter(
    (each, index) =>
      index === 0 || each.nodes[0]?.kind !== first.nodes[0]?.kind || holdsOtherKinds(each, first),
  );
}

function holdsOtherKinds(a: Fragment, b: Fragment): boolean {
  const kindsIn = ({ nodes }: Fragment) => {
    const kinds: string[] = [];
    for (const root of nodes) walk(root, (node) => void (holeOf(node) ?? kinds.push(node.kind)));
    return kinds.join();
  };
  return kindsIn(a) !== kindsIn(b);
}

export function compilePattern(language: Language, pattern: string, options: PatternOptions = {}): Matcher {
  const { selector, hints } = options;
  const code = tidy(pattern);
  const fragments = parse(language, code, hints);
  // Each file knows whether a name is a type, so the pattern matches as a cast in one and as an operand in another.
  const undecided = language.fragments.undecidedNames(code, hints);
  for (const kind of undecided.length > 0 ? (["types", "values"] as const) : []) {
    const [other] = readings(language, code, undefined, withHint(hints, kind, undecided));
    if (other && fragments.every((each) => holdsOtherKinds(each, other))) fragments.push(other);
  }
  if (selector === undefined)
    return anyOf(fragments.map(({ nodes }) => matcherFor(language, nodes, options)));
  for (const { nodes, start } of readings(language, code, undefined, hints)) {
    const found = select(nodes, start, selector);
    if (found) return matcherFor(language, [found], options);
  }
  throw new PatternError(`expected the context to hold a node of kind \`${selector}\`, found none`, 0, true);
}

function select(nodes: readonly Node[], start: number, kind: string): Node | undefined {
  let found: Node | undefined;
  for (let root of nodes) {
    while (root.parent?.parent && root.parent.start >= start && root.parent.start === root.start)
      root = root.parent;
    walk(root, (node) => void (found ??= node.kind === kind ? node : undefined));
  }
  return found;
}

const newListsOfParts = () => new Map<Node, readonly Node[]>();

function matcherFor(
  language: Language,
  roots: readonly Node[],
  options: PatternOptions,
  isByText = false,
): Matcher {
  const { shapes, placement } = language;
  const { selector, resolver, strictness = "smart" } = options;
  const holes = new Set<string>();
  const looseness = strictness === "loose" ? loosenessOf(language) : undefined;
  const unifier = new Unifier(shapes, strictness, looseness);

  function goalOf(node: Node): Goal {
    const hole = holeOf(node);
    if (hole) {
      if (hole.name) holes.add(hole.name);
      // A hole that is a whole block takes all its statements.
      const { parent } = node;
      const isAll =
        parent?.parent && isSplicedInto(shapes, parent, parent.parent) && parent.text === node.text;
      const takesTokens = placement.roleOf(node) === "statement";
      if (hole.takes === "node" && shapes.types?.isSlot(node)) return { node, parts: [], hole, isType: true };
      const isJoined = hole.takes === "node" && parent?.kind === "concatenated_string";
      const isRun = hole.takes === "sequence" || isAll || isJoined;
      return {
        node,
        parts: [],
        hole,
        isJoined,
        run: isRun ? { least: hole.takes === "sequence" ? 0 : 1, takesTokens } : undefined,
      };
    }
    const dotted = node.text.includes("$") ? undefined : resolver?.dottedName(node);
    if (resolver && dotted) {
      const test = (found: Node, tree: Tree) =>
        isByText ? resolver.mayReferTo(tree, found, dotted) : resolver.refersTo(tree, found, dotted);
      return { node, parts: [], name: { dotted, mayBeAliased: !isByText, test } };
    }
    if (isLeaf(shapes, node)) return { node, parts: [] };
    const parts = partsAt(shapes, node, strictness).map(goalOf);
    const inner = strictness === "cst" ? undefined : shapes.wrapped(node);
    const module =
      parts.length === 3 && parts[2]?.hole && !parts[2].run && !isByText ? parts[0]?.name?.dotted : undefined;
    const isMember = resolver && module && node.kind === "attribute";
    const member = isMember
      ? { module, of: (found: Node, tree: Tree) => resolver.importedMember(tree, found, module) }
      : undefined;
    return { node, parts, member, inner: inner && parts.find((part) => part.node === inner) };
  }

  const goals = roots.map(goalOf);
  const [first] = goals as [Goal];
  const begun = ({ tree, budget, bindings, notes, flow }: MatchState): MatchState => ({
    tree,
    budget,
    bindings,
    trace: { pattern: roots, pairs: undefined, unmentioned: undefined, respelled: undefined },
    notes,
    flow,
  });
  // Of several patterns for one node, the first that is more than a hole says what the fix replaces.
  const ended =
    <T>(state: MatchState, next: Next<T>) =>
    (unified: MatchState) =>
      next(state.trace && !state.trace.pattern.every(holeOf) ? { ...unified, trace: state.trace } : unified);
  const kindsOf = ({ node, hole, name, member }: Goal) => {
    const others = looseness ? looseness.otherKindsFor(node) : [];
    if (hole || strictness === "template" || !others) return undefined;
    const names = name || member ? ["identifier", "type_identifier", "attribute", "member_type"] : undefined;
    return new Set([...(names ?? synonymsOf(shapes, node.kind) ?? [node.kind]), ...others]);
  };
  const byText = () => matcherFor(language, roots, options, true);
  const form: Form = { is: "pattern", goals, strictness, kindsOf, byText };

  if (goals.length === 1) {
    const kinds = selector === undefined ? kindsOf(first) : new Set([selector]);
    return matcherOf({
      holes,
      kinds,
      form,
      match(node, state, next) {
        // Brackets around a match are not part of it.
        const isWrapper = !first.hole && shapes.wrapped(node) !== undefined;
        if (kinds?.has(node.kind) === false || (isWrapper && node.kind !== first.node.kind)) return undefined;
        return unifier.unify(first, node, begun(state), ended(state, next));
      },
    });
  }

  return matcherOf({
    holes,
    kinds: kindsOf(first),
    form,
    match(node, state, next) {
      const list = node.parent?.kind === shapes.bareBlock ? node.parent : containerOf(shapes, node);
      if (!list) return undefined;
      const siblingsIn = state.tree.memo(newListsOfParts);
      const siblings = siblingsIn.get(list) ?? partsOf(shapes, list);
      siblingsIn.set(list, siblings);
      const from = firstStartingFrom(siblings, node.start);
      const role = placement.roleOf(first.node);
      const suitsHole =
        placement.roleOf(node) === role && (role !== "statement" || shapes.isOfFamily(node, "statement"));
      if (siblings[from] !== node || (first.hole && !suitsHole)) return undefined;
      const closer = siblings.at(-1)?.kind === "}" ? siblings.length - 1 : siblings.length;
      const open = goals.at(-1)?.run ? siblings.slice(0, closer) : siblings;
      return unifier.unifyAll(goals, 0, open, from, begun(state), (unified, to) =>
        to > from
          ? ended(
              state,
              next,
            )({ ...unified, trace: { ...(unified.trace as Trace), run: { siblings, from, to } } })
          : undefined,
      );
    },
  });
}
