import { eitherOf } from "./literals.js";
import { type Kinds, type Matcher, matcherOf, type Next, probe, type State, widest } from "./matcher.js";

const union = (sets: readonly ReadonlySet<string>[]) => new Set(sets.flatMap((set) => [...set]));

function intersection([first, ...others]: readonly ReadonlySet<string>[]): Kinds {
  return first && new Set([...first].filter((each) => others.every((other) => other.has(each))));
}

export function allOf(matchers: readonly Matcher[]): Matcher {
  const [only, second] = matchers;
  if (only && !second) return only;
  return {
    match(node, state, next) {
      const from = <T>(index: number, now: State, last: Next<T>): T | undefined => {
        const matcher = matchers[index];
        return matcher ? matcher.match(node, now, (after) => from(index + 1, after, last)) : last(now);
      };
      return from(0, state, next);
    },
    kinds: intersection(matchers.flatMap(({ kinds }) => (kinds ? [kinds] : []))),
    within: matchers.flatMap(({ within }) => within),
    elsewhere: matchers.flatMap(({ elsewhere }) => elsewhere),
    reach: widest(matchers.map(({ reach }) => reach)),
    holes: union(matchers.map(({ holes }) => holes)),
    singleHoles: union(matchers.map(({ singleHoles }) => singleHoles)),
  };
}

/** The first alternative that matches decides. */
export function anyOf(matchers: readonly Matcher[]): Matcher {
  const [only, second] = matchers;
  if (only && !second) return only;
  const kinds = matchers.map((matcher) => matcher.kinds);
  return {
    match: (node, state, next) =>
      matchers.find((matcher) => probe(matcher, node, state))?.match(node, state, next),
    kinds: kinds.every((each) => each !== undefined) ? union(kinds) : undefined,
    within: eitherOf(matchers.map(({ within }) => within)),
    elsewhere: eitherOf(matchers.map(({ within, elsewhere }) => [...within, ...elsewhere])),
    reach: widest(matchers.map(({ reach }) => reach)),
    holes: union(matchers.map(({ holes }) => holes)),
    singleHoles: intersection(matchers.map(({ singleHoles }) => singleHoles)) ?? new Set(),
  };
}

export function not(matcher: Matcher): Matcher {
  return matcherOf({
    match: (node, state, next) => (probe(matcher, node, state) ? undefined : next(state)),
    reach: matcher.reach,
  });
}
