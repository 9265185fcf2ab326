import { holeOf } from "../syntax/fragment.js";
import type { Match, Pairing } from "../syntax/match.js";
import { BYTES_PER_MATCH, countAllocated } from "../syntax/memory.js";
import { type Node, walk } from "../syntax/node.js";
import { endOf, isLeaf, sameKind, type Shapes, tokensOf } from "../syntax/shape.js";
import type { Tree } from "../syntax/tree.js";
import { MAX_STEPS } from "./unify.js";
import { capturesOf, listOf, type Matcher, nodesOf, type MatchState, type Trace } from "./matcher.js";

export interface Found extends Match {
  readonly state: MatchState;
}

/** All matches in a tree, in source order with outer ones first. Only those for a fix have a pairing. */
export function search(tree: Tree, matcher: Matcher, isForFix: boolean): Found[] {
  const found: Found[] = [];
  const openRuns = new Map<Node | undefined, Found[]>();
  for (const node of candidates(tree, matcher)) {
    const match = matchAt(tree, matcher, node, isForFix);
    if (!match) continue;
    if (match.nodes.length > 1 || match.state.trace?.run) {
      const open = (openRuns.get(node.parent) ?? []).filter(({ end }) => end > match.start);
      if (!open.every((outer) => isNestedRun(match, outer))) continue;
      openRuns.set(node.parent, [...open, match]);
    }
    countAllocated(BYTES_PER_MATCH);
    found.push(match);
  }
  return found;
}

/**
 * The next run of statements begins after the last, or among those that a `$$$` hole of the last took, as the inner
 * pair of `lock(a); lock(b); unlock(b); unlock(a);` does. One that only begins later and ends alike is no new match.
 */
function isNestedRun(run: Found, outer: Found): boolean {
  const holding = (start: number, { captures }: Found) =>
    [...captures.values()].find(
      ({ nodes, isSequence }) => isSequence && nodes.some((node) => node.start === start),
    );
  const taken = holding(run.start, outer)?.nodes;
  const [first] = run.state.trace?.pattern ?? [];
  return (
    taken !== undefined && (run.end <= (taken.at(-1)?.end ?? 0) || (first !== undefined && !holeOf(first)))
  );
}

export function matchAt(tree: Tree, matcher: Matcher, node: Node, isForFix = true): Found | undefined {
  const state = matcher.match(
    node,
    {
      tree,
      budget: { steps: MAX_STEPS },
      bindings: undefined,
      trace: undefined,
      notes: undefined,
      flow: undefined,
    },
    (last) => last,
  );
  return state && foundAt(node, state, isForFix);
}

/** The match that a matcher made at a node, ending in this state. */
export function foundAt(node: Node, state: MatchState, isForFix: boolean): Found {
  const { tree } = state;
  const nodes = state.trace?.run ? nodesOf(state.trace.run) : [node];
  const pairing = isForFix && state.trace ? pairingOf(tree.language.shapes, state.trace) : undefined;
  return {
    start: node.start,
    end: endOf(nodes.at(-1) ?? node),
    nodes,
    captures: capturesOf(state),
    pairing,
    state,
  };
}

function candidates(tree: Tree, { kinds }: Matcher): readonly Node[] {
  const lists = [...(kinds ?? [])].map((kind) => tree.nodesOfKind(kind)).filter((list) => list.length > 0);
  if (kinds && lists.length < 2) return lists[0] ?? [];
  const nodes: Node[] = [];
  walk(tree.root, (node) => void (node.named && kinds?.has(node.kind) !== false && nodes.push(node)));
  return nodes;
}

/** Adds to a trace the tokens that matching does not look at, such as a tuple's brackets. */
function pairingOf(shapes: Shapes, trace: Trace): Pairing {
  const pairs = new Map<Node, readonly Node[]>();
  const traced = listOf(trace.pairs);
  for (const [goal, run] of traced) pairs.set(goal, nodesOf(run));
  const unmentioned = listOf(trace.unmentioned);
  // Code of another shape than the pattern's has no layout to lend to the tokens of a fix.
  const respelled = listOf(trace.respelled);
  const allPairs = respelled.length > 0 ? new Map(pairs) : pairs;
  for (const goal of respelled)
    for (const token of holeOf(goal) ? [goal] : tokensOf(shapes, goal)) pairs.delete(token);
  for (const [goal] of traced) {
    let node = goal.children.length > 0 && !isLeaf(shapes, goal) ? pairs.get(goal)?.[0] : undefined;
    while (node && !sameKind(shapes, goal, node)) node = shapes.wrapped(node);
    if (!node) continue;
    const ours = tokensOf(shapes, goal);
    if (!ours.some((token) => pairs.has(token))) continue;
    for (const token of tokensOf(shapes, node)) {
      if (token.named || ours.some((each) => pairs.get(each)?.includes(token)) || unmentioned.includes(token))
        continue;
      const counterpart = ours.find((each) => each.kind === token.kind && !pairs.has(each));
      if (counterpart) pairs.set(counterpart, [token]);
      else unmentioned.push(token);
    }
  }
  return { pattern: trace.pattern, pairs, allPairs, unmentioned, respelled };
}
