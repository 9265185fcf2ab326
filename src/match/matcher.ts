import type { Grain, Language } from "../syntax/language.js";
import type { Capture } from "../syntax/match.js";
import type { Node } from "../syntax/node.js";
import type { Tree } from "../syntax/tree.js";
import type { Clause } from "./literals.js";

/** A list that grows at its head, so that going back on a choice needs no undoing. */
export type Chain<T> = { readonly head: T; readonly tail: Chain<T> } | undefined;

export function listOf<T>(chain: Chain<T>): T[] {
  const list: T[] = [];
  for (let link = chain; link; link = link.tail) list.push(link.head);
  return list.reverse();
}

/** The siblings from `from` up to `to`. They are sliced only for a match that succeeds. */
export interface Run {
  readonly siblings: readonly Node[];
  readonly from: number;
  readonly to: number;
}

export const nodesOf = ({ siblings, from, to }: Run) => siblings.slice(from, to);

export interface Binding extends Run {
  readonly name: string;
  readonly isSequence: boolean;
}

/** How far a pattern has been laid over the code. */
export interface Trace {
  readonly pattern: readonly Node[];
  readonly pairs: Chain<readonly [Node, Run]>;
  readonly unmentioned: Chain<Node>;
  /** The statements that a pattern of several matched. */
  readonly run?: Run;
}

export interface State {
  readonly tree: Tree;
  /** What is left of the backtracking allowed for one candidate. */
  readonly budget: { steps: number };
  readonly bindings: Chain<Binding>;
  readonly trace: Trace | undefined;
}

export function bindingOf({ bindings }: State, name: string): Binding | undefined {
  let link = bindings;
  while (link && link.head.name !== name) link = link.tail;
  return link?.head;
}

export function capturesOf({ bindings }: State): Map<string, Capture> {
  return new Map(
    listOf(bindings).map((each) => [each.name, { nodes: nodesOf(each), isSequence: each.isSequence }]),
  );
}

/** How much of a file a test must see. */
export type Reach = Grain | "file";

export function widest(reaches: readonly Reach[]): Reach {
  return reaches.includes("file") ? "file" : reaches.includes("definition") ? "definition" : "statement";
}

export function reachOfKinds(language: Language, kinds: Kinds): Reach {
  return kinds ? widest([...kinds].map((kind) => language.grainOf(kind) ?? "file")) : "file";
}

/** `undefined` stands for every kind. */
export type Kinds = ReadonlySet<string> | undefined;

export type Next<T> = (state: State) => T | undefined;

/** Patterns, relations and logic alike. */
export interface Matcher {
  /** Calls `next` for each way in which the node matches, until it gives a result. */
  match<T>(node: Node, state: State, next: Next<T>): T | undefined;
  /** The kinds of node that it can match. */
  readonly kinds: Kinds;
  /** Literal tokens that the matched code holds. */
  readonly within: readonly Clause[];
  /** Further ones that the file holds. */
  readonly elsewhere: readonly Clause[];
  /** What it looks at outside the matched node. */
  readonly reach: Reach;
  /** The holes that it may bind. */
  readonly holes: ReadonlySet<string>;
  /** Those that it always binds to one node inside the match. */
  readonly singleHoles: ReadonlySet<string>;
}

const NO_HOLES: ReadonlySet<string> = new Set();

/** A matcher that says nothing of its matches beyond `facts`. */
export function matcherOf(facts: Pick<Matcher, "match"> & Partial<Matcher>): Matcher {
  return {
    kinds: undefined,
    within: [],
    elsewhere: [],
    reach: "statement",
    holes: NO_HOLES,
    singleHoles: NO_HOLES,
    ...facts,
  };
}

export function testOf(test: (node: Node, tree: Tree) => boolean, facts: Partial<Matcher> = {}): Matcher {
  return matcherOf({
    ...facts,
    match: (node, state, next) => (test(node, state.tree) ? next(state) : undefined),
  });
}

/** The first way in which a node other than the matched one matches. Only its bindings are kept. */
export function probe(matcher: Matcher, node: Node, state: State): State | undefined {
  if (matcher.kinds?.has(node.kind) === false) return undefined;
  return matcher.match(node, state, ({ tree, budget, bindings }) => ({
    tree,
    budget,
    bindings,
    trace: state.trace,
  }));
}
