// Abstract values and the slots that hold them. Nothing here evaluates a term.
import type { AbstractValue, Callable, Frame, FunctionCell, Macro, ResolvedType, Slot } from "./entities.js";
import { Cell } from "./flow.js";
import type { TypeTerm } from "./terms.js";

export const NUMBER: ResolvedType = { steps: "", isOpen: false };
export const UNKNOWN: ResolvedType = { steps: "", isOpen: true };
export const NOTHING: AbstractValue = { cells: [], type: NUMBER };
export const OPAQUE: AbstractValue = { cells: [], type: UNKNOWN };

const NUMBER_SLOT: Slot = { cell: undefined, type: NUMBER };

export function newSlot(term: TypeTerm, frame: Frame): Slot {
  const [steps, base] = term;
  if (base === null && steps === "") return NUMBER_SLOT;
  const isData = base === null || typeof base === "number" || (typeof base === "string" && isTag(base));
  const isFunction = steps.includes("(");
  if (!isFunction && (isData || (base === "void" && steps === "")))
    return { cell: undefined, type: { term, frame } };
  const isPointer =
    (isFunction ? steps.indexOf("(") : steps.length) > (isFunction || base === "void" ? 1 : 0);
  return { cell: new Cell(isPointer), type: { term, frame } };
}

/** A variable, member or result whose type nothing declares. */
export function undeclaredSlot(): Slot {
  return { cell: new Cell(), type: { steps: "", isOpen: true, struct: { definitions: [], evidence: [] } } };
}

export function canHold({ steps, isOpen }: ResolvedType): boolean {
  return isOpen || steps.includes("(");
}

/** The type of `*p` or `p[i]`. */
export function typeBehind(type: ResolvedType): ResolvedType {
  const { steps, isOpen, struct } = type;
  return steps === "" || steps.startsWith("(") ? type : { steps: steps.slice(1), isOpen, struct };
}

/** The type of what a call through a pointer gives. */
export function resultType({ steps, isOpen, struct }: ResolvedType): ResolvedType {
  return steps.includes("(") ? { steps: steps.slice(steps.indexOf("(") + 1), isOpen, struct } : UNKNOWN;
}

export const isTag = (name: string) => name.startsWith("struct ");

export function localSlot(frame: Frame, index: number): Slot {
  return (frame.slots[index] ??= newSlot(frame.locals[index]?.[1] ?? ["", null], frame));
}

export function addressOf(callable: Callable): Cell<Callable> {
  return (callable.address ??= new Cell(false, callable));
}

/** Any of several values. Its type is the one that tells most. */
export function union(values: readonly AbstractValue[]): AbstractValue {
  if (values.length < 2) return values[0] ?? NOTHING;
  const { type } = values.find(tellsMuch) ?? values.find(({ type }) => type.isOpen) ?? NOTHING;
  const cells: FunctionCell[] = [];
  const functions: Callable[] = [];
  const macros: Macro[] = [];
  for (const value of values) {
    for (const cell of value.cells) cells.push(cell);
    if (value.functions) functions.push(...value.functions);
    if (value.macros) macros.push(...value.macros);
  }
  const isType = values.every((value) => value.isType);
  return { cells: cells.length > 1 ? [...new Set(cells)] : cells, type, functions, macros, isType };
}

const tellsMuch = ({ type: { struct, steps } }: AbstractValue) =>
  (struct && !struct.evidence) || steps.includes("(");
