import type { Node } from "../syntax/node.js";
import { type Kinds, type Matcher, matcherOf, type Next, refute, type MatchState } from "./matcher.js";

const union = (sets: readonly ReadonlySet<string>[]) => new Set(sets.flatMap((set) => [...set]));

function intersection([first, ...others]: readonly ReadonlySet<string>[]): Kinds {
  return first && new Set([...first].filter((each) => others.every((other) => other.has(each))));
}

/** The kinds that one of several matchers can match. */
export function eitherKinds(all: readonly Kinds[]): Kinds {
  return all.every((each) => each !== undefined) ? union(all) : undefined;
}

export function allOf(matchers: readonly Matcher[]): Matcher {
  const [only, second] = matchers;
  if (only && !second) return only;
  const from = <T>(index: number, node: Node, now: MatchState, last: Next<T>): T | undefined => {
    const matcher = matchers[index];
    return matcher ? matcher.match(node, now, (after) => from(index + 1, node, after, last)) : last(now);
  };
  return {
    match: (node, state, next) => from(0, node, state, next),
    kinds: intersection(matchers.flatMap(({ kinds }) => (kinds ? [kinds] : []))),
    holes: union(matchers.map(({ holes }) => holes)),
    form: { is: "all", matchers },
  };
}

/** The alternatives are tried in order, until one matches and what follows it does too. */
export function anyOf(matchers: readonly Matcher[]): Matcher {
  const [only, second] = matchers;
  if (only && !second) return only;
  return {
    match(node, state, next) {
      for (const matcher of matchers) {
        const result = matcher.kinds?.has(node.kind) === false ? undefined : matcher.match(node, state, next);
        if (result !== undefined) return result;
      }
      return undefined;
    },
    kinds: eitherKinds(matchers.map(({ kinds }) => kinds)),
    holes: union(matchers.map(({ holes }) => holes)),
    form: { is: "any", matchers },
  };
}

export function not(matcher: Matcher): Matcher {
  return matcherOf({
    match(node, state, next) {
      const refuted = refute(matcher, node, state);
      return refuted && next(refuted);
    },
    form: { is: "not", matcher },
  });
}
