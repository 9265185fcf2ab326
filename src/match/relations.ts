import { contains, firstStartingFrom } from "../source/edits.js";
import { type Node, walk } from "../syntax/node.js";
import { type Matcher, matcherOf, probe, type Relation, type MatchState, probeEach } from "./matcher.js";

/** The first related node that matches. */
export function findRelated(relation: Relation, node: Node, state: MatchState): Node | undefined {
  return firstAmongRelated(relation, node, state, (each) => probe(relation.other, each, state) && each);
}

/** Tries the related nodes, the nearest first, until one gives a result. */
function firstAmongRelated<T>(
  { direction, stopBy, field, other: { kinds } }: Relation,
  node: Node,
  state: MatchState,
  attempt: (related: Node) => T | undefined,
): T | undefined {
  const stopsAt = (each: Node) =>
    stopBy === "neighbor" || (stopBy !== "end" && probe(stopBy, each, state) !== undefined);
  let found: T | undefined;
  const finds = (each: Node) => (found = attempt(each)) !== undefined;

  if (direction === "has") {
    const visit = (each: Node) =>
      found === undefined &&
      (kinds?.has(each.kind) === false || !finds(each)) &&
      (stopBy === "end" || !stopsAt(each));
    for (const child of field === undefined ? node.children : node.childrenIn(field)) walk(child, visit);
  } else if (direction === "inside") {
    for (let inner = node, outer = node.parent; outer; inner = outer, outer = outer.parent) {
      if (((field === undefined || inner.field === field) && finds(outer)) || stopsAt(outer)) break;
    }
  } else {
    const siblings = node.parent?.children ?? [];
    const step = direction === "precedes" ? 1 : -1;
    // A pattern of several statements is followed by what follows the last.
    const run = state.trace?.run;
    const last = run && run.siblings[run.from] === node ? run.siblings[run.to - 1] : undefined;
    const from = step > 0 && last && node.parent && contains(node.parent, last) ? last : node;
    let at = siblings.indexOf(from, firstStartingFrom(siblings, from.start)) + step;
    for (let each = siblings[at]; each && !finds(each) && !stopsAt(each); each = siblings[at]) at += step;
  }
  return found;
}

export function related(relation: Relation): Matcher {
  const newAnswer = () => ({ isLacking: false });
  return matcherOf({
    match(node, state, next) {
      // Without holes, a later key that fails would fail for every related node.
      if (relation.other.holes.size === 0) {
        // A search of the whole file that has failed for one match fails for the next.
        const known = node.parent || state.flow || state.trace?.run ? undefined : state.tree.memo(newAnswer);
        if (known?.isLacking) return undefined;
        const matched = firstAmongRelated(relation, node, state, (each) =>
          probe(relation.other, each, state),
        );
        if (known) known.isLacking = !matched && state.budget.unsure === undefined;
        return matched && next(matched);
      }
      return firstAmongRelated(relation, node, state, (each) => probeEach(relation.other, each, state, next));
    },
    holes: relation.other.holes,
    form: { is: "relation", relation },
  });
}

/** The node is, among its named siblings that `among` matches, number `step * n + offset` for some n from 0 on. */
export function nthChild(step: number, offset: number, reverse: boolean, among?: Matcher): Matcher {
  const newPositions = () => new Map<Node, Map<Node, number>>();
  return matcherOf({
    match(node, state, next) {
      const { parent } = node;
      if (!parent) return undefined;
      const positions = state.tree.memo(newPositions);
      let known = among?.holes.size ? undefined : positions.get(parent);
      if (!known) {
        const siblings = parent.children.filter(
          (each) => each.named && (!among || probe(among, each, state)),
        );
        known = new Map((reverse ? siblings.reverse() : siblings).map((each, index) => [each, index + 1]));
        positions.set(parent, known);
      }
      const n = ((known.get(node) ?? NaN) - offset) / (step || 1);
      return (step === 0 ? n === 0 : n >= 0 && Number.isInteger(n)) ? next(state) : undefined;
    },
    form: { is: "position", among },
  });
}
