// What `a + b` and its like call and give.
import { isStandard } from "../../../../languages/python/standard.js";
import type { Step } from "../facts.js";
import { type CallSite, watcher } from "./call-site.js";
import { containerAt } from "./containers.js";
import type { Frame } from "./program.js";
import { callSpecial, hasSpecial, iterate } from "./protocols.js";
import { contentOf, makerOf, resultOf } from "./provenance.js";
import { templateFrom } from "./strings.js";
import { type AbstractValue, externalTypeOf, isNone, UNKNOWN } from "./values.js";

type Operation = Step & { readonly does: "operator" };

const NUMBER = /^builtins\.(?:bool|int|float)$/;

export function operate(frame: Frame, step: Operation): void {
  frame.at(step.left).watch(watcher(frame, step, frame.program.query ? applyInQuery : applyTo));
  if (step.right !== undefined) frame.at(step.right).watch(watcher(frame, step, reflect));
}

const rightOf = ({ frame }: CallSite, { right }: Operation) =>
  right === undefined ? undefined : frame.at(right);

function applyInQuery(site: CallSite, step: Operation, value: AbstractValue): void {
  const { name } = step;
  const { program } = site;
  const out = site.frame.at(step.out);
  (rightOf(site, step) ?? program.only(value)).each((other) => {
    // A library that overloads an operator gives the result, whichever side its object is on.
    const library = libraryOf(other, `r${name}`) ?? libraryOf(value, name);
    if (library) out.add(resultOf(program, library));
    else if (NUMBER.test(externalTypeOf(value) ?? "")) out.add(arithmetic(site, name, value, other));
    else if (site.isFirst(value)) applyTo(site, step, value);
  });
}

/** The right operand is asked only if the left one cannot answer. */
function reflect(site: CallSite, step: Operation, value: AbstractValue): void {
  const { name } = step;
  if (value.kind !== "instance" || !hasSpecial(value, `__r${name}__`)) return;
  const left = site.frame.at(step.left);
  const isAsked = site.program.cell();
  left.each((other) => hasSpecial(other, `__${name}__`) || isAsked.add(UNKNOWN));
  isAsked.each(() => callSpecial(site, value, `__r${name}__`, [left], site.frame.at(step.out)));
}

export function libraryOf(value: AbstractValue, operator: string): string | undefined {
  const maker = makerOf(value);
  return maker && !isStandard(maker) && !hasSpecial(value, `__${operator}__`) ? maker : undefined;
}

/** The result for a number on the left: `2 * "ab"` is a string, and `1 / 2` a float. */
function arithmetic({ program }: CallSite, name: string, left: AbstractValue, right: AbstractValue) {
  const types = [externalTypeOf(left), externalTypeOf(right) ?? ""] as const;
  if (!NUMBER.test(types[1])) return name === "mul" && types[1] ? right : contentOf(program, right);
  const isFloat = name === "truediv" || types.includes("builtins.float");
  return program.externalInstance(isFloat ? "builtins.float" : "builtins.int");
}

function applyTo(site: CallSite, step: Operation, value: AbstractValue): void {
  const { name, inPlace } = step;
  const right = rightOf(site, step);
  const out = site.frame.at(step.out);
  if (value.kind === "instance") {
    const own = inPlace && value.of.definerOf(`__i${name}__`) ? `__i${name}__` : `__${name}__`;
    callSpecial(site, value, own, right ? [right] : [], out);
  } else if (value.kind === "container") {
    const result = inPlace && value.type !== "builtins.tuple" ? value : containerAt(site, value.type);
    if (result !== value) result.include(value);
    if (name === "mul") result.shuffle();
    const follows = site.frame.at(step.left).size === 1 && !inPlace ? value.length : undefined;
    if ((name === "add" || name === "or") && site.isFirst(result.all))
      right?.each((other) => {
        if (result.isMapping) result.includeMapping(other);
        else if (other.kind === "container" && follows !== undefined) result.include(other, follows);
        else iterate(site, other, result.tail);
      });
    out.add(result);
  } else if (!isNone(value)) {
    if (value.kind === "unknown") site.doubt(`__${name}__`);
    const type = externalTypeOf(value);
    out.add(
      templateFrom(site.program, value, name) ??
        (type?.startsWith("builtins.")
          ? site.program.externalInstance(type)
          : contentOf(site.program, value)),
    );
  }
}
