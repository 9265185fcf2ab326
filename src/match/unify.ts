import { RewriteError } from "../source/diagnostic.js";
import type { Looseness, Variant } from "../syntax/looseness.js";
import type { Node } from "../syntax/node.js";
import { isLeaf, partsOf, sameCode, sameKind, sameLeaf, type Shapes, unwrap } from "../syntax/shape.js";
import type { Goal, Strictness } from "./goal.js";
import { bindingOf, type Next, type Run, type MatchState, type Trace } from "./matcher.js";

export const MAX_STEPS = 3_000_000;

export function partsAt(shapes: Shapes, node: Node, strictness: Strictness): readonly Node[] {
  if (strictness === "cst") return shapes.childrenOf(node);
  const parts = partsOf(shapes, node);
  return strictness === "smart" || strictness === "template" || strictness === "loose"
    ? parts
    : parts.filter((part) => part.named || shapes.types?.isPart(part));
}

const one = (node: Node): Run => ({ siblings: [node], from: 0, to: 1 });

/**
 * Unifies a pattern with code, with backtracking. `f($$$A, $X, $X)` against `f(1, 2, 2)` first binds `$$$A` to
 * nothing and `$X` to `1`, fails at the second `$X`, and goes back to bind `$$$A` to `1`. Each method calls `next`
 * for each way in which it succeeds, until that gives a result.
 */
export class Unifier {
  constructor(
    private readonly shapes: Shapes,
    private readonly strictness: Strictness,
    private readonly looseness?: Looseness,
  ) {}

  /** `outer` is `node` with the brackets around it that have been passed over. */
  unify<T>(goal: Goal, node: Node, state: MatchState, next: Next<T>, outer = node): T | undefined {
    const { shapes, strictness } = this;
    if (goal.hole) {
      if (!node.named && goal.hole.takes !== "token") return undefined;
      let bound = this.bind(goal, one(node), state, next);
      if (bound !== undefined || !this.looseness || state.trace?.pattern.includes(goal.node)) return bound;
      // If the `$P` of `if ($P) free($P);` cannot be `p != NULL`, it may be `p`.
      for (const variant of this.looseness.variantsOf(goal.node, unwrap(shapes, node)))
        if ("inner" in variant) bound ??= this.unifyVariant(goal, variant, state, next, node);
      return bound;
    }
    const inner = strictness === "cst" || !node.named ? undefined : shapes.wrapped(node);
    if (inner && !(goal.inner && goal.node.kind === node.kind))
      return this.unify(goal, inner, state, next, outer);
    if (goal.inner && !inner)
      return this.unify(goal.inner, node, paired(state, goal, one(outer)), next, outer);

    const member = goal.member?.of(node, state.tree);
    if (member)
      return this.unify(
        goal.parts.at(-1) as Goal,
        member,
        respelled(paired(state, goal, one(outer)), goal),
        next,
      );

    const hasVariants = this.looseness || (shapes.types && goal.node.kind.endsWith("declaration"));
    return hasVariants
      ? this.unifyAnyVariant(goal, node, state, next, outer)
      : this.unifyNode(goal, node, state, next, outer);
  }

  private unifyAnyVariant<T>(
    goal: Goal,
    node: Node,
    state: MatchState,
    next: Next<T>,
    outer: Node,
  ): T | undefined {
    const variants = this.variantsOf(goal, node);
    const through = (variant: Variant | undefined) =>
      variant && this.unifyVariant(goal, variant, state, next, outer);
    // In `$T *$V`, the stars that the pattern lacks are the type's rather than the name's.
    const first = this.shapes.types?.showsStar(goal.node) ? variants.shift() : undefined;
    let result = through(first) ?? this.unifyNode(goal, node, state, next, outer);
    for (const variant of variants) result ??= through(variant);
    return result;
  }

  private variantsOf(goal: Goal, node: Node): Variant[] {
    const starred = goal.parts.some(({ isType }) => isType)
      ? (this.shapes.types?.withStarsInType(goal.node, node) ?? [])
      : [];
    return [...starred.map((parts) => ({ parts })), ...(this.looseness?.variantsOf(goal.node, node) ?? [])];
  }

  private unifyVariant<T>(
    goal: Goal,
    variant: Variant,
    state: MatchState,
    next: Next<T>,
    outer: Node,
  ): T | undefined {
    const passed = (variant.leftOut ?? []).reduce(passedOver, state);
    if ("inner" in variant) return this.unifyInner(goal, variant.inner, passed, next, outer);
    return this.unifyParts(goal, variant.parts, respelled(paired(passed, goal, one(outer)), goal), next);
  }

  /** A fix replaces only what is inside braces, but all of `p != NULL` when it replaces the `p` of `if (p)`. */
  private unifyInner<T>(
    goal: Goal,
    inner: Node,
    state: MatchState,
    next: Next<T>,
    outer: Node,
  ): T | undefined {
    const isOperand = this.shapes.isOfFamily(outer, "expression");
    return this.unify(
      goal,
      inner,
      isOperand ? respelled(state, goal) : state,
      next,
      isOperand ? outer : inner,
    );
  }

  private unifyNode<T>(goal: Goal, node: Node, state: MatchState, next: Next<T>, outer: Node): T | undefined {
    const { shapes, strictness, looseness } = this;
    if (looseness?.isSameValue(goal.node, node)) return next(paired(state, goal, one(outer)));
    if (goal.name)
      return goal.name.test(node, state.tree) ? next(paired(state, goal, one(outer))) : undefined;
    if (strictness !== "template" && !sameKind(shapes, goal.node, node)) return undefined;
    if (isLeaf(shapes, goal.node)) {
      const isSame =
        (strictness === "signature" && node.named) ||
        (sameLeaf(shapes, goal.node, node) && shapes.nameSpaceOf(goal.node) === shapes.nameSpaceOf(node));
      return isSame ? next(paired(state, goal, one(outer))) : undefined;
    }
    const parts = partsAt(shapes, node, strictness);
    const begun = paired(state, goal, one(outer));
    const inOrder = this.unifyParts(goal, parts, begun, next, node);
    if (inOrder !== undefined || !looseness) return inOrder;
    const unordered = goal.parts.filter((part) => looseness.isUnordered(part.node) && !part.run);
    return unordered.length > 0 ? this.unifyUnordered(goal, unordered, parts, begun, next, node) : undefined;
  }

  /** `node` is absent if the parts are a variant's. */
  private unifyParts<T>(
    goal: Pick<Goal, "parts">,
    parts: readonly Node[],
    state: MatchState,
    next: Next<T>,
    node?: Node,
  ): T | undefined {
    return this.unifyAll(goal.parts, 0, parts, 0, state, (unified, end) => {
      if (end === parts.length) return next(unified);
      const rest = parts.slice(end);
      const isOpen = node && this.shapes.isOpenEnded(node.kind) && this.strictness !== "cst";
      if (!isOpen && !rest.every((part) => this.mayBePassed(part, node ?? part.parent))) return undefined;
      return next(rest.reduce(passedOver, unified));
    });
  }

  /** Finds each of `unordered` anywhere among the parts, and then holds the other goals against the rest in order. */
  private unifyUnordered<T>(
    goal: Pick<Goal, "parts">,
    [first, ...others]: readonly Goal[],
    parts: readonly Node[],
    state: MatchState,
    next: Next<T>,
    node: Node,
  ): T | undefined {
    if (!first) return this.unifyParts(goal, parts, state, next, node);
    const goals = { parts: goal.parts.filter((each) => each !== first) };
    for (const part of parts.filter((each) => this.looseness?.isUnordered(each))) {
      if (--state.budget.steps < 0) throw tooManySteps();
      const rest = () => parts.filter((each) => each !== part);
      const result = this.unify(first, part, state, (unified) =>
        this.unifyUnordered(goals, others, rest(), unified, next, node),
      );
      if (result !== undefined) return result;
    }
    return undefined;
  }

  private mayBePassed(part: Node, parent: Node | undefined): boolean {
    return (
      parent !== undefined &&
      (this.shapes.mayGoUnmentioned(part, parent) || this.looseness?.mayBeLeftOut(part, parent) === true)
    );
  }

  /** Unifies the goals from `index` on with the siblings from `at` on. `next` is given the index where they ended. */
  unifyAll<T>(
    goals: readonly Goal[],
    index: number,
    siblings: readonly Node[],
    at: number,
    state: MatchState,
    next: (state: MatchState, end: number) => T | undefined,
  ): T | undefined {
    const goal = goals[index];
    if (!goal) return next(state, at);
    if (--state.budget.steps < 0) throw tooManySteps();
    const onFrom = (end: number) => (unified: MatchState) =>
      this.unifyAll(goals, index + 1, siblings, end, unified, next);
    if (goal.run) {
      const isLast = index === goals.length - 1;
      for (let to = isLast ? siblings.length : at; to <= siblings.length; to++) {
        if (to > at && !isLast && !goal.run.takesTokens && !siblings[to - 1]?.named) break;
        const result =
          to - at < goal.run.least
            ? undefined
            : this.bind(goal, { siblings, from: at, to }, state, onFrom(to));
        if (result !== undefined) return result;
      }
      return undefined;
    }
    const node = siblings[at];
    if (this.looseness?.mayBeAbsent(goal.node) && node?.kind !== goal.node.kind) {
      const none = { siblings, from: at, to: at };
      const bindAll = ([hole, ...others]: readonly Goal[], now: MatchState): T | undefined =>
        hole
          ? this.bind(hole, none, now, (bound) => bindAll(others, bound))
          : onFrom(at)(paired(now, goal, none));
      return bindAll(
        goal.parts.filter(({ run }) => run),
        state,
      );
    }
    if (!node) return undefined;
    const isNeeded = this.strictness === "cst" || !this.mayBePassed(node, node.parent);
    if (isNeeded && !goal.isType) return this.unify(goal, node, state, onFrom(at + 1));
    const takeIt = () =>
      goal.isType
        ? this.unifyType(goal, siblings, at, state, onFrom)
        : this.unify(goal, node, state, onFrom(at + 1));
    if (isNeeded) return takeIt();
    const passIt = () => this.unifyAll(goals, index, siblings, at + 1, passedOver(state, node), next);
    const isLooselyTaken = this.looseness && (goal.isType || this.shapes.isOfFamily(node, "expression"));
    return goal.hole?.takes === "node" && node.field === undefined && !isLooselyTaken
      ? passIt()
      : (takeIt() ?? passIt());
  }

  private unifyType<T>(
    goal: Goal,
    siblings: readonly Node[],
    from: number,
    state: MatchState,
    onFrom: (end: number) => Next<T>,
  ): T | undefined {
    const { types } = this.shapes;
    let hasSpecifier = false;
    for (let to = from + 1; to <= siblings.length; to++) {
      const part = siblings[to - 1] as Node;
      if (!types?.isPart(part)) return undefined;
      hasSpecifier ||= types.isSlot(part);
      const result = hasSpecifier ? this.bind(goal, { siblings, from, to }, state, onFrom(to)) : undefined;
      if (result !== undefined) return result;
    }
    return undefined;
  }

  private bind<T>(goal: Goal, run: Run, state: MatchState, next: Next<T>): T | undefined {
    const name = goal.hole?.name;
    const unified = paired(state, goal, run);
    if (name === undefined) return next(unified);
    const earlier = bindingOf(state, name);
    if (!earlier) {
      const { siblings, from, to } = run;
      const isSequence =
        goal.hole?.takes === "sequence" || (to - from !== 1 && !goal.isType && !goal.isJoined);
      const bindings = { head: { siblings, from, to, name, isSequence }, tail: state.bindings };
      const { tree, budget, trace, notes, flow } = unified;
      return next({ tree, budget, bindings, trace, notes, flow });
    }
    const [ours, theirs] = [this.spreadOut(earlier), this.spreadOut(run)];
    if (ours.to - ours.from !== theirs.to - theirs.from) return undefined;
    for (let step = 0; step < ours.to - ours.from; step++) {
      state.budget.steps--;
      const [a, b] = [ours.siblings[ours.from + step], theirs.siblings[theirs.from + step]];
      if (!a || !b || !sameCode(this.shapes, a, b) || state.flow?.meansSame(a, b) === false) return undefined;
    }
    return next(unified);
  }

  /** Splits a type that is one node into its parts, so that it compares equal to a type bound as several. */
  private spreadOut(run: Run): Run {
    const node = run.siblings[run.from];
    if (!node || run.to - run.from !== 1 || node.kind !== this.shapes.types?.kind) return run;
    const siblings = partsOf(this.shapes, node);
    return { siblings, from: 0, to: siblings.length };
  }
}

/** Records what a goal matched. The fields are written out, since spreading would take most of the time of matching. */
function paired(
  { tree, budget, bindings, trace, notes, flow }: MatchState,
  goal: Goal,
  run: Run,
): MatchState {
  const { pattern, pairs, unmentioned, respelled } = trace as Trace;
  return {
    tree,
    budget,
    bindings,
    trace: { pattern, pairs: { head: [goal.node, run], tail: pairs }, unmentioned, respelled },
    notes,
    flow,
  };
}

function passedOver(state: MatchState, node: Node): MatchState {
  const trace = state.trace as Trace;
  return { ...state, trace: { ...trace, unmentioned: { head: node, tail: trace.unmentioned } } };
}

function respelled(state: MatchState, goal: Goal): MatchState {
  const trace = state.trace as Trace;
  return { ...state, trace: { ...trace, respelled: { head: goal.node, tail: trace.respelled } } };
}

function tooManySteps(): RewriteError {
  return new RewriteError({
    message: `matching one place took more than ${MAX_STEPS.toLocaleString("en")} steps, which is the limit on backtracking`,
    advice: "use fewer $$$ holes in one list, or leave the file out with --exclude",
  });
}
