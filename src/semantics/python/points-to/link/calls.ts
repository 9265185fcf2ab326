// What calling each kind of value does.
import type { EdgeKind } from "../../../calls.js";
import type { CallStep } from "../facts.js";
import { argumentsOf, joined } from "./arguments.js";
import { CallSite, watcher } from "./call-site.js";
import { callContainerMethod } from "./container-methods.js";
import { contextOf } from "./contexts.js";
import { accepts, frameOf, pass } from "./frames.js";
import { instantiate } from "./instantiation.js";
import { HOLDERS, SUMMARIES } from "./library.js";
import { methodsOf } from "./members.js";
import { modelOf, modelOutside, resultOutside } from "./models.js";
import { MAX_HOPS } from "./outside.js";
import type { Frame } from "./program.js";
import { resultOf } from "./provenance.js";
import { applySummary } from "./summaries.js";
import {
  type AbstractValue,
  type Arguments,
  type Closure,
  isNone,
  type PointsToSet,
  type Receiver,
  SOME_STRING,
  textOf,
  UNKNOWN,
} from "./values.js";

export function runCall(frame: Frame, step: CallStep): void {
  const callees = frame.at(step.callee);
  if (!step.keywords && !step.decorates) return callees.watch(watcher(frame, step, callByPosition));
  const site = new CallSite(frame, step);
  const given = argumentsOf(site, step);
  const out = step.decorates ? decorated(site, given, frame.at(step.out)) : frame.at(step.out);
  callees.watch((callee) => invoke(site, callee, given, out, kindOf(step, callee)));
}

/** Such arguments are quickly listed again for each callee, and so are not kept. */
function callByPosition(site: CallSite, step: CallStep, callee: AbstractValue): void {
  invoke(site, callee, argumentsOf(site, step), site.frame.at(step.out), kindOf(step, callee));
}

function kindOf({ named }: CallStep, callee: AbstractValue): EdgeKind {
  return named === true || (named !== false && hasName(callee, named)) ? "call" : "indirect";
}

/** Whether a value is defined under a name, which Python may have given a class's prefix. */
export function hasName(value: AbstractValue, name: string): boolean {
  switch (value.kind) {
    case "function":
      return value.unit.node.name === name;
    case "bound":
      return value.closure.unit.node.name === name;
    case "class":
      return value.of.facts.name === name;
    case "external":
      return value.name.endsWith(`.${name}`);
    default:
      return value.kind === "container method" && value.name === name;
  }
}

/** Where the result of a decorator goes. One that cannot be followed is taken to keep what it decorates. */
function decorated(
  { program }: CallSite,
  { positional: [original] }: Arguments,
  out: PointsToSet,
): PointsToSet {
  const results = program.cell();
  results.each((value) => {
    if (value.kind !== "unknown" && value.kind !== "external instance") return out.add(value);
    original?.each((kept) => {
      if (kept.kind === "function") kept.isWrapped = true;
      out.add(kept);
    });
  });
  program.unknownIfEmpty(results);
  return results;
}

/** `context` is a receiver that is among the arguments. */
export function invokeAll(
  site: CallSite,
  callees: PointsToSet | undefined,
  given: Arguments,
  out: PointsToSet,
  kind: EdgeKind,
  context?: Receiver,
): void {
  if (callees !== site.program.nothing) callees?.watch(new Invoker(site, given, out, kind, context));
}

class Invoker {
  constructor(
    private readonly site: CallSite,
    private readonly given: Arguments,
    private readonly out: PointsToSet,
    private readonly kind: EdgeKind,
    private readonly context: Receiver | undefined,
  ) {}

  add(callee: AbstractValue): void {
    const { site, given, out, kind, context } = this;
    if (context && callee.kind === "function")
      callClosure(site, callee, { ...given, positional: given.positional.slice(1) }, out, kind, context);
    else invoke(site, callee, given, out, kind);
  }
}

export function invoke(
  site: CallSite,
  callee: AbstractValue,
  given: Arguments,
  out: PointsToSet,
  kind: EdgeKind,
): void {
  if (callee.kind === "function" || callee.kind === "staticmethod")
    return callClosure(site, callee.kind === "function" ? callee : callee.closure, given, out, kind);
  if (callee.kind === "bound") return callClosure(site, callee.closure, given, out, kind, callee.receiver);
  if (callee.kind === "unknown") return callUnknown(site, given, out, callee);
  // All the others can lead back to themselves.
  if (!site.isFirst(callee)) return;
  const { program } = site;
  switch (callee.kind) {
    case "class":
      return instantiate(site, callee, given, out, kind);
    case "instance":
      if (!callee.of.definerOf("__call__")) out.add(resultOf(program, callee.of.outside[0] ?? "builtins"));
      return invokeAll(site, methodsOf(program, callee, "__call__"), given, out, "indirect");
    case "external":
      return callOutside(site, callee.name, given, out, kind, callee.hops > MAX_HOPS);
    case "container method":
      site.record(`${callee.container.type}.${callee.name}`, kind);
      return callContainerMethod(site, callee.container, callee.name, given, out);
    case "container":
      if (!HOLDERS.has(callee.type)) return out.add(UNKNOWN);
      return invoke(site, program.methodOf(callee, "__call__"), given, out, "indirect");
    case "partial":
      return invokeAll(site, callee.callee, joined(callee.given, given), out, "indirect");
    case "accessor":
      site.record(`builtins.property.${callee.name}`, kind);
      if (callee.name === "setter" || callee.name === "getter" || callee.name === "deleter")
        given.positional[0]?.each(callee.property[callee.name]);
      return out.add(callee.property);
    case "identity":
      site.markResolved();
      return given.positional[0]?.each(out);
    case "external instance":
      if (callee.type.startsWith("builtins.")) return;
      return callOutside(site, `${callee.type}.__call__`, given, out, "indirect");
    default:
      if (!isNone(callee)) out.add(UNKNOWN);
  }
}

/** A function may have this many more frames for attribute names than for calls. */
const NAMES_PER_FRAME = 4;

export function callClosure(
  site: CallSite,
  closure: Closure,
  given: Arguments,
  out: PointsToSet,
  kind: EdgeKind,
  receiver?: Receiver,
): void {
  const { unit } = closure;
  // Of the many functions that a value may be, those that could not take the arguments are not called here.
  if (
    kind === "indirect" &&
    given.isExact &&
    !closure.isWrapped &&
    !accepts(closure, given, receiver ? 1 : 0)
  )
    return;
  site.record(unit, kind);
  if (unit.model === undefined) unit.model = modelOf(unit.node.qualifiedName) ?? null;
  const { model } = unit;
  if (model) return void (site.isFirst(closure) && model(site, given, out));
  if (unit !== site.frame.unit) closure.isCalled = true;
  const { nameParameter } = unit.sensitivity;
  const index = nameParameter === undefined || unit.code.holdsClass ? -1 : nameParameter - (receiver ? 1 : 0);
  const names = index < 0 ? undefined : given.positional[index];
  if (names) return callByName(site, closure, given, out, receiver, index);
  enter(site, closure, contextOf(unit, site, receiver), given, out, receiver);
}

function enter(
  { program }: CallSite,
  closure: Closure,
  context: unknown,
  given: Arguments,
  out: PointsToSet,
  receiver: Receiver | undefined,
): void {
  const frame = frameOf(program, closure, context);
  pass(frame, closure, given, receiver);
  frame.at(closure.unit.code.result).each(out);
}

/** The argument at `index` names an attribute, and each name gets a frame. */
function callByName(
  site: CallSite,
  closure: Closure,
  given: Arguments,
  out: PointsToSet,
  receiver: Receiver | undefined,
  index: number,
): void {
  const { program } = site;
  given.positional[index]?.each((name) => {
    const context = `${receiver?.of.facts.qualifiedName} ${textOf(name)}`;
    const hasRoom =
      closure.frames.get(context) !== undefined ||
      closure.frames.size < NAMES_PER_FRAME * program.limits.frames;
    const isApart = textOf(name) !== undefined && hasRoom;
    const passed = program.only(isApart || textOf(name) === undefined ? name : SOME_STRING);
    const named = { ...given, positional: given.positional.with(index, passed) };
    enter(site, closure, isApart ? context : contextOf(closure.unit, site, receiver), named, out, receiver);
  });
}

function callOutside(
  site: CallSite,
  name: string,
  given: Arguments,
  out: PointsToSet,
  kind: EdgeKind,
  isMethod = false,
): void {
  // What every class inherits from `object` does nothing worth an edge.
  if (name === "builtins.object.__init__" || name === "builtins.object.__init_subclass__")
    return site.markResolved();
  site.record(name, kind);
  const model = modelOutside(name);
  if (model) return model(site, given, out);
  const summary =
    SUMMARIES.get(name.endsWith(".__init__") ? name.slice(0, -".__init__".length) : name) ??
    (HOLDERS.has(name) ? {} : undefined);
  if (summary && applySummary(site, name, summary, undefined, given, out)) return;
  if (!summary?.calls && !name.startsWith("builtins.")) letEscape(site, given);
  resultOutside(site, name, given, out, isMethod);
}

function callUnknown(site: CallSite, given: Arguments, out: PointsToSet, callee: AbstractValue): void {
  letEscape(site, given);
  out.add(
    callee.kind === "unknown" && callee.from?.is === "attribute"
      ? resultOf(site.program, callee.from.of)
      : callee,
  );
}

export function letEscape({ program }: CallSite, { positional, keywords }: Arguments): void {
  for (const argument of positional) argument.each(program.escape);
  if (keywords) for (const argument of keywords.values()) argument.each(program.escape);
}
