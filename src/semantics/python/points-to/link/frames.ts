// Entering a function: its frames, and how the arguments reach the parameters.
import type { CodeParameter } from "../facts.js";
import { overlap } from "./classes.js";
import { Container } from "./containers.js";
import { type Formals, Frame, type Program, type Unit } from "./program.js";
import { unknownFrom } from "./provenance.js";
import {
  type AbstractValue,
  type Arguments,
  type Closure,
  isReceiver,
  type PointsToSet,
  type Receiver,
  UNKNOWN,
} from "./values.js";

export function frameOf(program: Program, closure: Closure, context?: unknown): Frame {
  let frame = closure.frames.get(context);
  if (!frame) {
    frame = closure.frames.add(context, new Frame(program, closure.unit, closure.parent));
    frame.formals = openFormals(frame);
    program.worklist.schedule(frame);
  }
  return frame;
}

/** Any receiver that a method may have. */
export function anyReceiverOf({ code, owner }: Unit): Receiver | undefined {
  const receives = code.method?.receives;
  return receives === "instance" || receives === "class" ? owner?.as(receives, true) : undefined;
}

function openFormals(frame: Frame): Formals {
  const { program, unit } = frame;
  const any = anyReceiverOf(unit);
  let rest: Container | undefined;
  let named: Container | undefined;
  frame.cells[unit.code.result] = program.cell(program.capacities.join);
  const cells = unit.code.parameters.map(({ name, takes, register }, index) => {
    const isSelf = index === 0 && any && (name === "self" || name === "cls") && unit.owner?.cell.size;
    const capacity = isSelf ? any.of.capacityOfSelf(program, any) : program.capacities.join;
    const cell = (frame.cells[register] = program.cell(capacity));
    if (takes === "*") cell.add((rest = new Container(program, "builtins.tuple")));
    if (takes === "**") cell.add((named = new Container(program, "builtins.dict")));
    return isSelf ? receiverFilter(program, cell, any) : cell;
  });
  return { cells, rest, named };
}

/** Lets through to `self` only what can be a receiver. A wrapper that many methods share hands on those of them all. */
function receiverFilter(program: Program, self: PointsToSet, any: Receiver): PointsToSet {
  const filter = program.cell();
  filter.watch(new ReceiverFilter(self, any));
  return filter;
}

class ReceiverFilter {
  constructor(
    private readonly self: PointsToSet,
    private readonly any: Receiver,
  ) {}

  add(value: AbstractValue): void {
    const { self, any } = this;
    if (value.kind === "unknown") self.add(any);
    else if (isReceiver(value) && value.kind === any.kind && overlap(value, any))
      self.add(value.open && any.of !== value.of && any.of.extends(value.of) ? any : value);
  }
}

/** Whether a function can take exactly these arguments. If not, the call would fail before it ran. */
export function accepts({ unit, defaults }: Closure, given: Arguments, receivers: number): boolean {
  const { parameters } = unit.code;
  const count = given.positional.length + receivers;
  const has = (stars: string) => parameters.some(({ takes }) => takes === stars);
  const positions = parameters.filter(({ takes }) => takes === "position" || takes === "either").length;
  const keywords = [...(given.keywords?.keys() ?? [])];
  const isGiven = ({ name, takes }: CodeParameter, index: number) =>
    takes.startsWith("*") ||
    defaults[index] ||
    (takes !== "keyword" && index < count) ||
    keywords.includes(name);
  return (
    (count <= positions || has("*")) &&
    parameters.every(isGiven) &&
    (has("**") || keywords.every((keyword) => parameters.some(({ name }) => name === keyword)))
  );
}

export function giveDefault({ defaults }: Closure, { cells }: Formals, index: number): void {
  const cell = cells[index];
  if (cell) defaults[index]?.each(cell);
}

export function pass(frame: Frame, closure: Closure, given: Arguments, receiver: Receiver | undefined): void {
  const { formals, program } = frame;
  if (!formals) return;
  const { parameters } = frame.unit.code;
  const { spread, keywords, mapping } = given;
  const positional = receiver ? withFirst(program.only(receiver), given.positional) : given.positional;
  let taken = 0;
  for (let index = 0; index < parameters.length; index++) {
    const { name, takes, register } = parameters[index] as CodeParameter;
    if (takes === "*" || takes === "**") continue;
    // A method that another class has borrowed is bound to a receiver of that class.
    const cell = index === 0 && receiver ? frame.at(register) : (formals.cells[index] as PointsToSet);
    const position = takes === "keyword" ? undefined : taken++;
    const argument =
      (position === undefined ? undefined : positional[position]) ??
      (takes === "position" ? undefined : keywords?.get(name));
    if (argument) {
      argument.each(cell);
      continue;
    }
    if (position !== undefined) spread?.readAt(position - positional.length, cell);
    if (takes !== "position") mapping?.readAt(name, cell);
    giveDefault(closure, formals, index);
  }

  const { rest, named } = formals;
  if (rest) {
    for (let at = taken; at < positional.length; at++) positional[at]?.each(rest.slot(at - taken));
    if (spread) rest.include(spread, positional.length - taken);
  }
  if (named) passKeywords(frame, given, named);
}

function withFirst<T>(first: T, others: readonly T[]): T[] {
  const all = new Array<T>(others.length + 1);
  all[0] = first;
  for (let at = 0; at < others.length; at++) all[at + 1] = others[at] as T;
  return all;
}

function passKeywords({ program, unit }: Frame, { keywords, mapping }: Arguments, named: Container): void {
  const isOwn = (name: unknown) =>
    unit.code.parameters.some(
      (each) => each.name === name && (each.takes === "either" || each.takes === "keyword"),
    );
  for (const [name, argument] of keywords ?? [])
    if (!isOwn(name)) named.write(program.constant(name), argument);
  if (mapping) named.include(mapping);
}

/** What a caller that cannot be seen passes. */
export const argumentOf = ({ program, unit }: Frame) => unknownFrom(program, { is: "argument", of: unit });

/** Gives the parameters from the index `from` on the arguments of callers that cannot be seen. */
export function passUnknown(frame: Frame, from: number): void {
  const { formals, program, unit } = frame;
  const argument = argumentOf(frame);
  for (const [index, { takes }] of unit.code.parameters.entries())
    if (index >= from && !takes.startsWith("*")) formals?.cells[index]?.add(argument);
  formals?.rest?.rest.add(argument);
  formals?.named?.write(UNKNOWN, program.only(argument));
}
