// `reaches` and `reachedFrom`: a walk along the control-flow graph, from just after or before a node.
import { follow, pointsAfter, pointsBefore } from "../semantics/flow/follow.js";
import { type FlowGraph, graphAround, type Point } from "../semantics/flow/graph.js";
import { semanticsOf } from "../semantics/index.js";
import { firstStartingFrom, type Range } from "../source/edits.js";
import type { Node } from "../syntax/node.js";
import { endOf } from "../syntax/shape.js";
import { PointTester } from "./flow-points.js";
import {
  bindingOf,
  doubted,
  doubtOf,
  listOf,
  type Matcher,
  matcherOf,
  type MatchState,
  type Next,
  type Note,
  noted,
  unsure,
} from "./matcher.js";

export interface Walk {
  readonly isForward: boolean;
  readonly target: Matcher;
  readonly avoiding: Matcher | undefined;
  readonly paths: "some" | "every";
  /** For a gap in a rule's own pattern, all the parts of that, and the index of the one that is the target. */
  readonly part?: { readonly pattern: readonly string[]; readonly index: number };
}

/** The last of the statements that a pattern matched from a node on, or else that node. */
export function lastMatched(node: Node, { trace }: MatchState): Node {
  const run = trace?.run;
  return (run && run.siblings[run.from] === node && run.siblings[run.to - 1]) || node;
}

export function walking(walk: Walk): Matcher {
  const { target, avoiding } = walk;
  return matcherOf({
    holes: target.holes,
    form: { is: "walk", target, others: avoiding ? [avoiding] : [] },
    match(node, state, next) {
      const { tree } = state;
      const graph = graphAround(semanticsOf(tree.language).flow, tree, node);
      if (!graph) return undefined;
      // Functions are all that an excerpt keeps whole.
      if (graph.unit.kind === "class_definition" || !graph.unit.parent) tree.askForWhole();
      const walked = new Walker(walk, graph, state, next).from(node);
      if (graph.doubt === undefined) return walked && next(walked);
      return walked ? next(doubted(walked, graph.doubt)) : unsure(state, graph.doubt);
    },
  });
}

class Walker {
  private readonly tester: PointTester;
  private readonly targets = new Map<Node, MatchState | undefined>();
  private readonly insides = new Map<Node, boolean>();
  /** The rule's later keys, such as its constraints, say what a target is, if that binds holes for them to test. */
  private readonly isTestedLater: boolean;

  constructor(
    private readonly walk: Walk,
    private readonly graph: FlowGraph,
    private readonly state: MatchState,
    private readonly next: Next<unknown>,
  ) {
    this.tester = new PointTester(state);
    this.isTestedLater = [...walk.target.holes].some((name) => !bindingOf(state, name));
  }

  /** The state with the bindings of the nearest target, and a note for each target. */
  from(node: Node): MatchState | undefined {
    const { graph, state, tester } = this;
    const { isForward, avoiding, paths } = this.walk;
    const start = isForward
      ? pointsAfter(graph, state.tree.language.shapes, lastMatched(node, state))
      : pointsBefore(graph, node);
    const successes = new Map<Node, [Point, MatchState]>();
    let hasFailed = false;
    let doubt: string | undefined;
    follow(graph, start, isForward, (point) => {
      if (hasFailed && paths === "every") return false;
      const [code, found] = this.targetAt(point) ?? [];
      if (code && found) return !successes.set(code, [point, found]);
      const passed = avoiding && tester.refute(avoiding, point);
      doubt ??= passed && doubtOf(passed);
      const fails =
        point.kind === "exit" || point.kind === "entry" || (avoiding && !passed && !this.isExcused(point));
      hasFailed ||= !!fails;
      return !fails;
    });
    const [nearest] = successes.values();
    if (!nearest || (hasFailed && paths === "every")) return undefined;
    let result: MatchState = { ...state, bindings: nearest[1].bindings };
    for (const [code, [point, found]] of successes)
      result = [this.noteOf(code, point, found), ...listOf(found.notes)].reduce(noted, result);
    return doubt === undefined ? result : doubted(result, doubt);
  }

  private targetAt(point: Point): [Node, MatchState | undefined] | undefined {
    const code = this.tester.nodeFor(this.walk.target, point);
    return code && [code, point.kind === "code" ? this.targetIn(code) : this.tryTarget(code, point)];
  }

  private targetIn(node: Node): MatchState | undefined {
    if (this.walk.target.kinds?.has(node.kind) === false) return undefined;
    if (!this.targets.has(node)) this.targets.set(node, this.tryTarget(node));
    return this.targets.get(node);
  }

  private tryTarget(node: Node, point?: Point): MatchState | undefined {
    const isWanted = ({ bindings }: MatchState) =>
      !this.isTestedLater || this.next({ ...this.state, bindings }) !== undefined;
    return this.walk.target.match(node, this.tester.stateAt(point), (found) =>
      isWanted(found) ? found : undefined,
    );
  }

  /** Whether a point is in a target, or is only the statement around one. */
  private isExcused({ node, assumption }: Point): boolean {
    const code = node ?? assumption?.condition;
    if (!code) return false;
    const [only, second] = code.kind === "expression_statement" ? code.namedChildren : [];
    if (only && !second && this.targetIn(only)) return true;
    const path: Node[] = [];
    let at: Node | undefined = code;
    for (; at && at !== this.graph.unit && !this.insides.has(at); at = at.parent) path.push(at);
    let isInside = (at && this.insides.get(at)) ?? false;
    for (const each of path.reverse()) {
      isInside ||= this.graph.evaluations.has(each) && (!!this.targetIn(each) || this.continuesTarget(each));
      this.insides.set(each, isInside);
    }
    return isInside;
  }

  /** Whether a statement is a later one of several that the target matches. Only a backward walk meets those first. */
  private continuesTarget(statement: Node): boolean {
    const siblings = statement.parent?.children ?? [];
    const index = firstStartingFrom(siblings, statement.start);
    const earlier = this.walk.isForward ? [] : siblings.slice(Math.max(0, index - MAX_RUN), index);
    return earlier.some((first) => {
      const found = this.graph.evaluations.has(first) ? this.targetIn(first) : undefined;
      return found !== undefined && lastMatched(first, found).end >= statement.end;
    });
  }

  private noteOf(node: Node, { kind, assumption }: Point, found: MatchState): Note {
    const { part, isForward } = this.walk;
    if (part) return { is: "part", ...part, node, state: found };
    const range: Range = { start: node.start, end: endOf(lastMatched(node, found)) };
    const message = assumption
      ? `on the branch where this ${assumption.equals ? "is switched on" : `is ${assumption.holds}`}`
      : kind === "exit"
        ? "the function is left here"
        : `control ${isForward ? "gets here" : "comes from here"}`;
    return { is: "place", range, message };
  }
}

/** How far back the first of a target's statements is looked for. */
const MAX_RUN = 16;
