// Whether an attribute means the symbol, by the objects that reach it.
import { isStandard } from "../../../languages/python/standard.js";
import type { Module } from "../../../project/modules.js";
import type { Origin } from "../../../project/origin.js";
import { entry } from "../../../semantics/python/points-to/link/cells.js";
import { MAX_HOPS, mayHaveMethod } from "../../../semantics/python/points-to/link/outside.js";
import {
  externalTypeOf,
  isNone,
  isReceiver,
  type Receiver,
  type AbstractValue,
} from "../../../semantics/python/points-to/link/values.js";
import { classesOf, declarersFor, keyAt, objectsAt } from "./hierarchy.js";
import type { FileNode, FileOffset } from "../places.js";
import { type Analysis, argumentsOf, valuesIn } from "./analysis.js";
import { importedObjectsAt } from "./imported-objects.js";
import { includes, type PythonSymbol } from "./symbols.js";
import { providedBy } from "./variables.js";

/** `impossible` is for a value that could not be used there at all, such as `None`. */
export type Verdict = "same" | "other" | "unknown" | "impossible";

/** `true`, `false`, or why it cannot be said. */
export type Decision = boolean | string;

export interface Use extends FileOffset {
  readonly decision: Decision;
}

export function decide(verdicts: readonly Verdict[], unknown: string): Decision {
  const has = (verdict: Verdict) => verdicts.includes(verdict);
  if (has("same") && has("other")) return "it means this for some values, and something else for others";
  return has("unknown") || !(has("same") || has("other")) ? unknown : has("same");
}

export function decideAttribute(analysis: Analysis, symbol: PythonSymbol, place: FileNode): Decision {
  if (keyAt(place) !== symbol.key) return false;
  const modules = symbol.visibility === "module" && importedObjectsAt(analysis, place);
  const verdicts = modules
    ? modules.map((module) => judgeModule(analysis, symbol, module))
    : objectsAt(analysis, place).map((object) => judgeObject(analysis, symbol, object));
  return decide(verdicts, "an attribute of an object that is not known");
}

/** Whether an object has the symbol as its attribute. */
export function judgeObject(analysis: Analysis, symbol: PythonSymbol, object: AbstractValue): Verdict {
  if (object.kind === "module") return judgeModule(analysis, symbol, object.module);
  if (object.kind === "super") {
    const definers = classesOf(object.receiver).map((each) => each.definerOf(symbol.key, object.after));
    if (definers.some((each) => each && symbol.hierarchy.has(each))) return "same";
    // A mixin's next class may be one that is chosen elsewhere.
    return symbol.hierarchy.has(object.after) ? "unknown" : "other";
  }
  if (isReceiver(object)) return judgeReceiver(symbol, object);
  // An attribute of something outside can hold anything.
  if (object.kind === "unknown" || (object.kind === "external" && object.hops >= MAX_HOPS)) return "unknown";
  if (mayStandIn(analysis, symbol, object)) return "unknown";
  const type = externalTypeOf(object);
  return isNone(object) || (type && !mayHaveMethod(type, symbol.key)) ? "impossible" : "other";
}

function judgeModule(analysis: Analysis, symbol: PythonSymbol, { files: [file] }: Module<Origin>): Verdict {
  return file && includes(symbol, providedBy(analysis, analysis.sourceOf(file))) ? "same" : "other";
}

/** The standard library's objects that have whatever attributes they are given, or those of another object. */
const PROXY = /^(?:unittest\.mock|mock|multiprocessing\.managers|xmlrpc\.client)\./;

/** Whether an object from outside may be a mock of the symbol's owner, a proxy for it, or the owner itself. */
function mayStandIn(analysis: Analysis, symbol: PythonSymbol, object: AbstractValue): boolean {
  const name =
    object.kind === "external" ? object.name : object.kind === "external instance" ? object.type : "";
  if (!name.includes(".")) return false;
  return (
    PROXY.test(name) ||
    (!isStandard(name) && entry(analysis.exposed, symbol, () => isExposed(analysis, symbol)))
  );
}

/** Whether a library gets to see the module, class or object that has the symbol. */
function isExposed(analysis: Analysis, symbol: PythonSymbol): boolean {
  const isLibrary = (value: AbstractValue) =>
    value.kind === "unknown" || (value.kind === "external" && !isStandard(value.name));
  const isOwner = (value: AbstractValue) =>
    (isReceiver(value) || value.kind === "module") && judgeObject(analysis, symbol, value) === "same";
  return (
    [...symbol.hierarchy].some(({ outside }) => outside.some((base) => !base || !isStandard(base))) ||
    analysis
      .steps()
      .some(
        ({ unit, step }) =>
          step.does === "call" &&
          valuesIn(unit, step.callee).some(isLibrary) &&
          argumentsOf({ unit, step }).some(isOwner),
      )
  );
}

function judgeReceiver({ hierarchy, key }: PythonSymbol, receiver: Receiver): Verdict {
  const declarers = declarersFor(receiver, key);
  if (declarers.some((each) => hierarchy.has(each))) return "same";
  const forwards = classesOf(receiver).some(
    (each) => each.definerOf("__getattr__") ?? each.definerOf("__getattribute__"),
  );
  return forwards && declarers.length === 0 ? "unknown" : "other";
}
