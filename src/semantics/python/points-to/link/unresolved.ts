// The calls for which the graph may lack an edge.
import type { Site, UnresolvedCall } from "../../../calls.js";
import type { CallStep, Register, Step } from "../facts.js";
import { entry } from "./cells.js";
import { isSpecial } from "./outside.js";
import type { Program, Unit } from "./program.js";
import { type AbstractValue, TOO_MANY, UNKNOWN } from "./values.js";

/** By name, the functions that an attribute of an unknown object may be, and those that reading or setting it runs. */
function candidatesIn({ files }: Program) {
  const [called, read, set] = [
    new Map<string, Unit[]>(),
    new Map<string, Unit[]>(),
    new Map<string, Unit[]>(),
  ];
  const note = (table: typeof called, name: string, values: readonly AbstractValue[] = []) => {
    for (const value of values) {
      const closure = value.kind === "staticmethod" || value.kind === "classmethod" ? value.closure : value;
      if (closure.kind === "function") entry(table, name, () => []).push(closure.unit);
      else if (value.kind === "class")
        note(
          table,
          name,
          value.of
            .definerOf("__init__")
            ?.members.get("__init__")
            ?.values.filter(({ kind }) => kind === "function"),
        );
    }
  };
  for (const { classes } of files)
    for (const [name, { values }] of classes.flatMap(({ members }) => [...members])) {
      note(called, name, values);
      for (const value of values) {
        const hook = (hookName: string) =>
          value.kind === "instance" ? value.of.definerOf(hookName)?.members.get(hookName)?.values : [];
        note(read, name, value.kind === "property" ? value.getter.values : hook("__get__"));
        note(set, name, value.kind === "property" ? value.setter.values : hook("__set__"));
      }
    }
  return { called, read, set };
}

/**
 * Gives a function that lists the calls with no callee at all, and those on an unknown value that may reach a function
 * of the project to which they have no edge. Implicit calls are listed only in the second case.
 */
export function unresolvedFinder(program: Program): (unit: Unit) => UnresolvedCall[] {
  const { called, read, set } = candidatesIn(program);
  const stored = new Map<string, boolean>();
  const isStored = (name: string) =>
    entry(
      stored,
      name,
      () =>
        program.fields
          .get(name)
          ?.values.some(({ values }) => values.values.some(({ kind }) => kind !== "constant")) ?? false,
    );

  return (unit) => {
    const { node, code, frames, doubts } = unit;
    const calls = unit.targets.tester();
    const resolved = unit.resolved.length > 0 ? new Set(unit.resolved) : undefined;
    const lacks = (step: Step, candidates: readonly Unit[] = []) =>
      candidates.some((each) => !calls(step, each));
    const mayBeUnknown = (register: Register) => {
      for (const { cells } of frames)
        if (cells[register]?.has(UNKNOWN) || cells[register]?.has(TOO_MANY)) return true;
      return false;
    };
    const isOpen = (step: CallStep) => {
      if (!calls(step) && !resolved?.has(step)) return true;
      if (!mayBeUnknown(step.callee)) return false;
      return typeof step.named !== "string" || isStored(step.named) || lacks(step, called.get(step.named));
    };
    const found: UnresolvedCall[] = [];
    let listed: Set<Step> | undefined;
    const doubt = (step: Step & Site, name: string, candidates: readonly Unit[] | undefined) => {
      if (!candidates || listed?.has(step) || !lacks(step, candidates)) return;
      (listed ??= new Set()).add(step);
      found.push({ from: node.id, text: name, line: step.line, column: step.column, implicit: true });
    };
    code.steps.forEach((step) => {
      if (step.does === "call" && isOpen(step))
        found.push({ from: node.id, text: step.text, line: step.line, column: step.column });
      const isRead = step.does === "attribute" && step.known === undefined;
      if (!isRead && (step.does !== "set attribute" || step.deletes)) return;
      const hooks = (isRead ? read : set).get(step.name);
      if (hooks && mayBeUnknown(step.object)) doubt(step, step.name, hooks);
    });
    for (const { step, name } of doubts) if (isSpecial(name)) doubt(step, name, called.get(name));
    return found;
  };
}
