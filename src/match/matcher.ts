import type { Range } from "../source/edits.js";
import type { Capture } from "../syntax/match.js";
import type { Node } from "../syntax/node.js";
import type { Tree } from "../syntax/tree.js";
import type { Goal, Strictness } from "./goal.js";

/** An immutable linked list, so that backtracking has nothing to undo. */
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

export const nodesOf = ({ siblings, from, to }: Run) =>
  to === from + 1 ? [siblings[from] as Node] : siblings.slice(from, to);

export interface Binding extends Run {
  readonly name: string;
  readonly isSequence: boolean;
}

/** Which code each node of a pattern has matched so far. */
export interface Trace {
  readonly pattern: readonly Node[];
  readonly pairs: Chain<readonly [Node, Run]>;
  readonly unmentioned: Chain<Node>;
  readonly respelled: Chain<Node>;
  /** The statements that a pattern of several matched. */
  readonly run?: Run;
}

/** What a matcher says about a match, beside its captures. */
export type Note =
  /** The match is reported, and its fix is skipped for this reason. */
  | { readonly is: "doubt"; readonly reason: string }
  /** Another place that the finding points at. */
  | { readonly is: "place"; readonly range: Range; readonly message: string }
  /** Where a part of a pattern with gaps matched. The first part has the index 0. */
  | {
      readonly is: "part";
      readonly pattern: readonly string[];
      readonly index: number;
      readonly node: Node;
      readonly state: MatchState;
    };

/** What a walk along control flow tells the matchers that it tries at a point. */
export interface FlowContext {
  /** The node by which the function is left here, if it is. */
  readonly exit: Node | undefined;
  /** Whether the names in two equal pieces of code mean the same declarations. */
  meansSame(a: Node, b: Node): boolean;
}

export interface MatchState {
  readonly tree: Tree;
  /** What is left of the backtracking allowed for one candidate, and why a matcher last failed without being sure. */
  readonly budget: { steps: number; unsure?: string };
  readonly bindings: Chain<Binding>;
  readonly trace: Trace | undefined;
  readonly notes?: Chain<Note>;
  readonly flow?: FlowContext;
}

export const noted = (state: MatchState, note: Note): MatchState => ({
  ...state,
  notes: { head: note, tail: state.notes },
});

/** For a matcher that succeeds without being sure: `next(doubted(state, reason))`. */
export const doubted = (state: MatchState, reason: string) => noted(state, { is: "doubt", reason });

/** For a matcher that fails without being sure: `return unsure(state, reason)`. A match that rests on that is doubted. */
export function unsure({ budget }: MatchState, reason: string): undefined {
  budget.unsure = reason;
}

/** The reason for the latest doubt, among the notes that were added after `since`. */
export function doubtOf({ notes }: MatchState, since?: MatchState): string | undefined {
  for (let link = notes; link && link !== since?.notes; link = link.tail)
    if (link.head.is === "doubt") return link.head.reason;
  return undefined;
}

export function bindingOf({ bindings }: MatchState, name: string): Binding | undefined {
  let link = bindings;
  while (link && link.head.name !== name) link = link.tail;
  return link?.head;
}

export function capturesOf({ bindings }: MatchState): Map<string, Capture> {
  const captures = new Map<string, Capture>();
  for (const each of listOf(bindings))
    captures.set(each.name, { nodes: nodesOf(each), isSequence: each.isSequence });
  return captures;
}

/** `undefined` stands for every kind. */
export type Kinds = ReadonlySet<string> | undefined;

export type Next<T> = (state: MatchState) => T | undefined;

/** The one interface of patterns, relations and logic. */
export interface Matcher {
  /** Calls `next` for each way in which the node matches, until it gives a result. */
  match<T>(node: Node, state: MatchState, next: Next<T>): T | undefined;
  /** The kinds of node that it can match. */
  readonly kinds: Kinds;
  /** The holes that it may bind. */
  readonly holes: ReadonlySet<string>;
  readonly form: Form;
}

export type Direction = "inside" | "has" | "precedes" | "follows";

export interface Relation {
  readonly direction: Direction;
  readonly other: Matcher;
  /** The search stops after the nearest node, at the end, or at the first node that this matcher matches. */
  readonly stopBy: "neighbor" | "end" | Matcher;
  readonly field?: string;
}

/** What a matcher is made of, so that the shortcuts can tell what it needs of a text without running it. */
export type Form =
  | {
      readonly is: "pattern";
      readonly goals: readonly Goal[];
      readonly strictness: Strictness;
      kindsOf(goal: Goal): Kinds;
      /** The same pattern, in which each dotted name matches whatever its text may make it. */
      byText(): Matcher;
    }
  | { readonly is: "kind" }
  | { readonly is: "regex"; readonly source: string }
  | { readonly is: "all" | "any"; readonly matchers: readonly Matcher[] }
  | { readonly is: "not"; readonly matcher: Matcher }
  | { readonly is: "relation"; readonly relation: Relation }
  | { readonly is: "position"; readonly among: Matcher | undefined }
  | { readonly is: "constraint"; readonly hole: string; readonly matcher: Matcher; readonly on: Matcher }
  /** A walk along control flow. `others` are the matchers that it tries beside its target. */
  | { readonly is: "walk"; readonly target: Matcher; readonly others: readonly Matcher[] }
  /** A test of a point of the control-flow graph, which tries `others` on the code there. */
  | { readonly is: "point"; readonly key: "exit" | "writes" | "assumes"; readonly others: readonly Matcher[] }
  /** One that `asksDeclarations` sees no more of the file than what the names in its node are declared as. */
  | {
      readonly is: "test";
      readonly sees: "node" | "file";
      readonly asksDeclarations?: true;
      /** For a util's use of itself, that util. */
      util?(): Matcher | undefined;
    };

const NO_HOLES: ReadonlySet<string> = new Set();

/** Makes a matcher. By default it takes every kind, binds no hole and looks only at its node. */
export function matcherOf({
  match,
  kinds,
  holes = NO_HOLES,
  form,
}: Pick<Matcher, "match"> & Partial<Matcher>): Matcher {
  return { match, kinds, holes, form: form ?? { is: "test", sees: "node" } };
}

export function testOf(test: (node: Node, tree: Tree) => boolean, facts: Partial<Matcher> = {}): Matcher {
  return matcherOf({
    match: (node, state, next) => (test(node, state.tree) ? next(state) : undefined),
    ...facts,
  });
}

/** The first way in which a node other than the matched one matches. Only its bindings and notes are kept. */
export function probe(matcher: Matcher, node: Node, state: MatchState): MatchState | undefined {
  if (matcher.kinds?.has(node.kind) === false) return undefined;
  return matcher.match(node, state, ({ tree, budget, bindings, notes, flow }) => ({
    tree,
    budget,
    bindings,
    trace: state.trace,
    notes,
    flow,
  }));
}

/** The state to go on with if a node does not match. It is doubted if the matcher was not sure. */
export function refute(matcher: Matcher, node: Node, state: MatchState): MatchState | undefined {
  const { budget } = state;
  const earlier = budget.unsure;
  budget.unsure = undefined;
  const matched = probe(matcher, node, state);
  const reason = matched ? doubtOf(matched, state) : (budget.unsure as string | undefined);
  budget.unsure = (matched && reason) ?? earlier;
  if (matched) return undefined;
  return reason === undefined ? state : doubted(state, reason);
}

/** Calls `next` for each way in which a node other than the matched one matches. Without holes, all ways are alike. */
export function probeEach<T>(matcher: Matcher, node: Node, state: MatchState, next: Next<T>): T | undefined {
  if (matcher.kinds?.has(node.kind) === false) return undefined;
  if (matcher.holes.size > 0)
    return matcher.match(node, state, (bound) => next({ ...bound, trace: state.trace }));
  const matched = probe(matcher, node, state);
  return matched && next(matched);
}
