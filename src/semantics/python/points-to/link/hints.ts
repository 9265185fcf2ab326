// What annotations and `isinstance` tests say of values.
import { overlap, typeArgumentsFor } from "./classes.js";
import { Container } from "./containers.js";
import { HOLDERS } from "./library.js";
import { declaresField, isLeftToGetattr, typeArgumentOf } from "./members.js";
import { isOfType, isSpecial, looksLikeClass, MAX_HOPS } from "./outside.js";
import type { Frame, Runners } from "./program.js";
import { promised } from "./provenance.js";
import {
  type AbstractValue,
  externalTypeOf,
  isNone,
  isReceiver,
  type PointsToSet,
  type Receiver,
  UNKNOWN,
} from "./values.js";

const SCALAR = /^builtins\.(?:str|bytes|int|float|bool)$/;

type HintStep = "instances" | "subclasses" | "parameterized" | "type argument" | "hinted" | "narrowed";

export const HINT_RUNNERS: Pick<Runners, HintStep> = {
  instances(frame, { out, from }) {
    const seen = new Set<AbstractValue>();
    const visit = (value: AbstractValue) => {
      if (seen.has(value)) return;
      seen.add(value);
      if (value.kind === "container") value.all.each(visit);
      else frame.at(out).add(instanceOf(frame, value));
    };
    frame.at(from).each(visit);
  },
  subclasses(frame, { out, from }) {
    frame.at(from).each((value) => frame.at(out).add(isReceiver(value) ? value.of.anySubclass : UNKNOWN));
  },
  parameterized(frame, step) {
    const { program } = frame;
    const given = step.typeArguments.map((register) => frame.at(register));
    frame.at(step.from).each((value) => {
      if (value.kind === "external instance" && HOLDERS.has(value.type)) {
        const holder = program.intern(step, value, () => new Container(program, value.type));
        given[0]?.each(holder.rest);
        return frame.at(step.out).add(holder);
      }
      if (value.kind !== "instance" || value.of.facts.typeParameters.length === 0)
        return frame.at(step.out).add(value);
      // One value serves all the frames of a step, or a method that gives `Box[T]` would make them without end.
      const cells = () =>
        typeArgumentsFor(
          value.of,
          given.map(() => program.cell(program.capacities.join)),
        );
      const instance = program.intern(step, value, () => ({ ...value, typeArguments: cells() }));
      for (const [index, cell] of [...instance.typeArguments.values()].entries()) given[index]?.each(cell);
      frame.at(step.out).add(instance);
    });
  },
  "type argument"(frame, { out, object, name, otherwise }) {
    const values = frame.at(out);
    frame.at(object).each((value) => value.kind === "instance" && typeArgumentOf(value, name)?.each(values));
    frame.program.fallbacks.push([values, () => frame.at(otherwise).each(values)]);
  },
  hinted(frame, step) {
    const [values, hints, out] = [frame.at(step.value), frame.at(step.hint), frame.at(step.out)];
    const { program } = frame;
    values.each((value) => {
      if (value.kind === "unknown") return hints.each((hint) => out.add(promised(program, value, hint)));
      // A parameter is what it is declared to be, even if a test passes a stand-in for that.
      if (program.query && step.isParameter && value.kind !== "container")
        return hints.each((hint) => out.add(hint.kind === "external instance" ? hint : value));
      if (isOutside(value)) return hints.each((hint) => out.add(isReceiver(hint) ? hint : value));
      if (value.kind !== "instance" && value.kind !== "container") return out.add(value);
      hints.each((hint) => {
        if (mayBe(value, hint, step.isParameter)) out.add(value);
        if (value.kind === "instance" && saysMore(hint, value, step.isParameter)) out.add(hint);
        if (value.kind === "container" && !step.isParameter) promiseItems(frame, value, hint);
      });
      if (!out.has(value))
        program.fallbacks.push([out, () => (hints.size > 0 ? hints.each(out) : out.add(value))]);
    });
  },
  narrowed(frame, { out, value, hint }) {
    frame
      .at(value)
      .each((each) => frame.at(hint).each((tested) => narrow(frame, each, tested, frame.at(out))));
  },
};

/**
 * Whether a value fits an annotation. One that does not has mostly come through a helper that many callers share. A
 * stand-in, such as a test's, is known by a member that it has in common with the class.
 */
function mayBe(value: Receiver | Container, hint: AbstractValue, isParameter: boolean): boolean {
  const type = hint.kind === "container" && hint.isAbstract ? undefined : externalTypeOf(hint);
  if (value.kind === "container") return !SCALAR.test(type ?? "");
  if (value.of.outside.length > 0) return true;
  if (hint.kind !== "instance") return !type?.startsWith("builtins.");
  if (overlap(value.of.as("instance", value.open), hint.of.anyInstance)) return true;
  if (!isParameter && value.of.definerOf("__getattr__")) return true;
  const wanted = hint.of.order.flatMap(({ facts }) => [...facts.members, ...facts.fields]);
  const named = wanted.filter((name) => !isSpecial(name));
  return (
    named.length === 0 || named.some((name) => value.of.definerOf(name) ?? declaresField(value.of, name))
  );
}

/** An object of a library, which may be a proxy for one of the project's. */
function isOutside(value: AbstractValue): boolean {
  if (value.kind === "external") return value.hops > MAX_HOPS || !looksLikeClass(value.name);
  return value.kind === "external instance" && !value.type.startsWith("builtins.");
}

/** Whether an annotation gives an instance its type arguments, or names the class for which it is a proxy. */
function saysMore(hint: AbstractValue, value: Receiver, isParameter: boolean): boolean {
  if (hint.kind !== "instance") return false;
  return overlap(hint, value)
    ? !!hint.typeArguments && !value.typeArguments && hint.of === value.of
    : !isParameter && isLeftToGetattr(value, "");
}

/** `jobs: list[Job] = []` holds jobs, where nothing else says what it holds. */
function promiseItems({ program }: Frame, value: Container, hint: AbstractValue): void {
  if (hint.kind !== "container" || hint.isMapping !== value.isMapping || value.type === "builtins.tuple")
    return;
  const promise = () => hint.all.each(value.rest);
  value.all.each((item) => item.kind === "unknown" && promise());
  program.fallbacks.push([program.nothing, () => value.all.values.every(isNone) && promise()]);
}

function instanceOf({ program }: Frame, type: AbstractValue): AbstractValue {
  if (type.kind === "class") return type.of.anyInstance;
  if (type.kind !== "external" || /^(?:typing|collections\.abc|numbers)\.|^builtins\.object$/.test(type.name))
    return UNKNOWN;
  const isClass = /^builtins\.(?:list|dict|set|frozenset|tuple)$/.test(type.name) || HOLDERS.has(type.name);
  return program.query || isClass || looksLikeClass(type.name)
    ? program.externalInstance(type.name)
    : UNKNOWN;
}

/** Passes on what is left of a value once it is known to be a `tested`. */
function narrow({ program }: Frame, value: AbstractValue, tested: AbstractValue, out: PointsToSet): void {
  if (value.kind === "unknown") out.add(promised(program, value, tested));
  else if (isReceiver(tested)) {
    // An abstract class also accepts those that are only registered with it, or have its methods.
    const isAbstract = tested.of.order.some(({ metaclass }) => metaclass?.size);
    if (isReceiver(value) && value.kind === tested.kind && overlap(value, tested))
      out.add(value.open && value.of !== tested.of && tested.of.extends(value.of) ? tested : value);
    else if (isOutside(value) && tested.kind === "instance") out.add(tested);
    else if (isAbstract) out.add(value);
  } else if (tested.kind !== "external instance" || !tested.type.startsWith("builtins.")) out.add(value);
  else if (
    value.kind === "instance"
      ? value.of.outside.length > 0 || value.open
      : isOfType(value, tested.type) || /\.[A-Z]/.test(tested.type)
  )
    out.add(value);
}
