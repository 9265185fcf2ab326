import type { Site } from "../../calls.js";
import type { Target } from "./edges.js";
import type { Bound, Callable, Frame, Macro, Slot, AbstractValue } from "./entities.js";
import { cast, evaluate, evaluateAll, evaluateInput } from "./evaluate.js";
import { bindInputs, expand, siteOf, spelled, substitute } from "./expansion.js";
import { Cell } from "./flow.js";
import type { Linker } from "./linker.js";
import { noteSameType } from "./structs.js";
import { type CallTerm, hasKind, type Term } from "./terms.js";
import { isOwn, typeNamed, resolveType, valueOf } from "./types.js";
import { canHold, OPAQUE, resultType, union } from "./values.js";

const NONE: readonly never[] = [];

export function evaluateCall(linker: Linker, term: CallTerm, frame: Frame, isCallee: boolean): AbstractValue {
  const callee = evaluate(linker, term[1], frame, true);
  const inputs = bindInputs(term[2], frame);
  const { functions = NONE, macros = NONE, cells, type } = callee;
  if (callee.isType) return { cells: inputs.flatMap((input) => evaluateInput(linker, input).cells), type };

  // The call belongs to the text that names the callee, which for `APPLY(f)` is not the macro.
  const named = substitute(term[1], frame);
  const writer: Bound = named.frame === frame && !hasKind(named.term, "paste") ? { term, frame } : named;
  const site = siteOf(writer.term, writer.frame) ?? siteOf(term, frame) ?? { line: term[3], column: term[4] };
  const text = spelled(linker, hasKind(named.term, "call") ? null : named.term, named.frame) ?? term[5] ?? "";
  const expanded =
    macros.length > 0 ? evaluateMacros(linker, macros, inputs, writer, site, isCallee) : undefined;
  if (expanded && functions.length + cells.length === 0) return expanded;

  if (!linker.active.isTypeOnly) {
    const targets: readonly Target[] = cells.length > 0 ? [...functions, ...cells] : functions;
    linker.edges.noteCallIn(frame, linker.active.node);
    linker.edges.use(writer, targets, linker.active.node, site, text);
  }
  const given = inputs.map((input) => evaluateInput(linker, input));
  if (!expanded && functions.length === 1 && cells.length === 0)
    return callByName(linker, functions[0] as Callable, given);
  const values = expanded ? [expanded] : [];
  for (const callable of functions) values.push(callByName(linker, callable, given));
  if (cells.length > 0 || values.length === 0) values.push(callThrough(linker, callee, given));
  return union(values);
}

/** `(name)(value)` is a call only if the name is known to be a function or a variable. */
export function evaluateCastOrCall(
  linker: Linker,
  written: Term,
  call: CallTerm,
  frame: Frame,
  isCallee: boolean,
): AbstractValue {
  const head = substitute(written, frame);
  const name = spelled(linker, head.term, head.frame) ?? "";
  const { entities } = linker.symbols.meaningOf(name);
  if (hasKind(head.term, "local") || entities.some(({ kind }) => kind !== "typedef" && kind !== "constant"))
    return evaluateCall(linker, call, frame, isCallee);
  const type = hasKind(head.term, "name")
    ? typeNamed(linker, name, frame)
    : evaluate(linker, written, frame).type;
  return cast(linker, type, call[2][0] ?? null, frame, isCallee);
}

export function evaluateMacros(
  linker: Linker,
  macros: readonly Macro[],
  inputs: readonly Bound[],
  use: Bound,
  site: Site,
  isCallee: boolean,
): AbstractValue {
  const { node, isTypeOnly } = linker.active;
  const values = macros.map((macro) => {
    const body = expand(linker, macro, inputs, use.frame, site);
    if (!body) linker.edges.use({ term: null, frame: use.frame }, [], node, site, macro.name);
    return body ? evaluateAll(linker, body.terms, body.frame, isCallee) : OPAQUE;
  });
  const calling = isTypeOnly ? [] : macros.filter((macro) => macro.node);
  if (calling.length > 0) linker.edges.use(use, calling, node, site, "");
  // An argument that the macro drops calls nothing, unless a build can have another definition.
  if (macros.some(({ term }) => term.damaged) || macros.every(({ exclusive }) => exclusive))
    for (const input of inputs) if (!hasKind(input.term, "name")) evaluateInput(linker, input);
  return union(values);
}

function callByName(linker: Linker, callable: Callable, given: readonly AbstractValue[]): AbstractValue {
  if (!linker.active.isTypeOnly) pass(linker, callable, given);
  for (let index = 0; index < given.length && index < callable.parameters.length; index++) {
    const { type } = given[index] as AbstractValue;
    if (type.struct?.evidence || isOwn(linker, type))
      noteSameType(type, resolveType(linker, (callable.parameters[index] as Slot).type));
  }
  // An unknown macro that is given a struct type is taken to give that type.
  const named = callable.file < 0 ? given.find(({ isType, type }) => isType && type.struct) : undefined;
  return named ? { cells: [], type: { ...named.type, isOpen: true } } : valueOf(linker, callable.result);
}

function callThrough(linker: Linker, callee: AbstractValue, given: readonly AbstractValue[]): AbstractValue {
  const type = resultType(callee.type);
  if (linker.active.isTypeOnly) return { cells: [], type };
  const result = canHold(type) ? new Cell<Callable>() : undefined;
  const inputs = given.map(({ cells }) => ({ cells }));
  for (const cell of callee.cells)
    linker.flow.watch(cell, (callable) => {
      pass(linker, callable, inputs);
      if (result && callable.result.cell) linker.flow.connect(callable.result.cell, result);
    });
  return { cells: result ? [result] : [], type };
}

function pass(
  { flow }: Linker,
  { parameters }: Callable,
  inputs: readonly Pick<AbstractValue, "cells">[],
): void {
  for (let index = 0; index < inputs.length && index < parameters.length; index++) {
    const parameter = parameters[index]?.cell;
    if (parameter) for (const cell of inputs[index]?.cells ?? []) flow.connect(cell, parameter);
  }
}
