// An inclusion-based points-to analysis: each register has the set of values that it may hold, and each step is a
// constraint between sets. The call graph is built on the way. For example:
//
//     def run(job): job.start()        r2 = attribute start of r1; call r2
//     run(Build())                     r5 = call r4 (Build); call r3 (run) with r5
//
// The top level runs first. `Build` arrives in r4, so r5 gets an instance of it. `run` arrives in r3, which makes an
// edge and a frame for `run`, and lets r5 flow into its parameter r1. The instance then puts the bound method in r2, and
// that makes the edge from `run` to `Build.start`. A worklist hands on new values until no set grows. A function has a
// frame for each context in which it is analysed (`frames.ts`).
//
// After the top levels come the functions that only unseen callers could run, and last the defaults for empty sets.
import type { Facts } from "../facts.js";
import { type Class, inheritorsOf, linearizeReady } from "./classes.js";
import { anyReceiverOf, argumentOf, formalOf, frameOf, giveDefault, passUnknown } from "./frames.js";
import { isSpecial } from "./outside.js";
import { Program, type Query } from "./program.js";
import { runSteps } from "./steps.js";
import type { Closure, PointsToSet, Receiver } from "./values.js";

export function solve(files: readonly Facts[], query?: Query): Program {
  const program = new Program(files, runSteps, query);
  for (const { top } of program.files) program.worklist.schedule(top);
  propagate(program);

  program.isPastTopLevels = true;

  // What the top levels reach has only the arguments that they give it. The rest may be called by anyone.
  const reached = new Set(program.closures.filter(({ frames }) => frames.size > 0));
  let entered = 0;
  let unexposed: Closure[] = [];
  const enterNew = () => {
    const made = program.closures.slice(entered);
    entered += made.length;
    for (const closure of made) unexposed.push(closure);
    const fresh = made.filter((closure) => !reached.has(closure));
    for (const closure of fresh) enter(program, closure);
    return fresh.length > 0;
  };
  const exposeNew = () => {
    const exposed = new Set(unexposed.filter((closure) => hasUnseenCallers(program, closure)));
    if (exposed.size > 0) unexposed = unexposed.filter((closure) => !exposed.has(closure));
    for (const closure of exposed)
      passUnknown(enter(program, closure, closure.isCalled), anyReceiverOf(closure.unit) ? 1 : 0);
    return exposed.size > 0;
  };
  while (enterNew() || exposeNew() || applyFallbacks(program) || linearizeRest(program)) propagate(program);
  return program;
}

function propagate(program: Program): void {
  do program.worklist.drain();
  while (linearizeReady(program, "class") || linearizeReady(program, "value"));
}

function linearizeRest(program: Program): boolean {
  const isAny = program.awaitingBases.length > 0;
  while (linearizeReady(program, "nothing")) propagate(program);
  return isAny;
}

function hasUnseenCallers({ escaped, namesReadOnUnknown, query }: Program, closure: Closure): boolean {
  const { unit, parent } = closure;
  const { node, method } = unit.code;
  if (!closure.isCalled || escaped.has(closure) || (method && namesReadOnUnknown.has(node.name))) return true;
  if (!query || node.kind === "lambda" || (parent.parent && !method)) return false;
  // Python calls a special method where no code names it.
  return (isSpecial(node.name) && node.name !== "__init__") || query.hasOtherCallers(unit);
}

/** Starts a function as if from outside: with its defaults, its annotations and any receiver that inherits it. */
function enter(program: Program, closure: Closure, isCalled = false) {
  const frame = frameOf(program, closure);
  const { code, owner } = closure.unit;
  for (const [index, { annotated, takes }] of code.parameters.entries()) {
    if (!isCalled) giveDefault(closure, frame, index);
    if (annotated && !takes.startsWith("*")) formalOf(frame, index).add(argumentOf(frame));
  }
  const any = anyReceiverOf(closure.unit);
  const [first] = code.parameters;
  if (!any || !first || first.takes.startsWith("*")) return frame;
  owner?.cell.watch(new AnyInheritor(owner, code.node.name, any.kind, frame.at(first.register)));
  return frame;
}

/** Gives a method each receiver that inherits it, once the bases of its class are known. */
class AnyInheritor {
  constructor(
    private readonly owner: Class,
    private readonly name: string,
    private readonly kind: Receiver["kind"],
    private readonly self: PointsToSet,
  ) {}

  add(): void {
    const { owner, name, kind, self } = this;
    // What `__init__` sets up for an unseen caller is no part of the instances that the project makes.
    const isMade = name === "__init__" && kind === "instance";
    for (const inheritor of inheritorsOf(owner, name, kind))
      self.add(isMade ? inheritor.of.madeAt(owner.file.top.program, undefined, inheritor.open) : inheritor);
  }
}

function applyFallbacks(program: Program): boolean {
  const due = program.fallbacks.filter(([cell]) => cell.size === 0);
  program.fallbacks = [];
  for (const [, apply] of due) apply();
  return due.length > 0;
}
