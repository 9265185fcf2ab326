// Entering a function: its frames, and how the arguments reach the parameters.
import { type CodeParameter, NOTHING } from "../facts.js";
import { overlap } from "./classes.js";
import { Container } from "./containers.js";
import { Frame, type Program, type Unit } from "./program.js";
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
    openFormals(frame);
    program.worklist.schedule(frame);
  }
  return frame;
}

/** Any receiver that a method may have. */
export function anyReceiverOf({ code, owner }: Unit): Receiver | undefined {
  const receives = code.method?.receives;
  return receives === "instance" || receives === "class" ? owner?.as(receives, true) : undefined;
}

function openFormals(frame: Frame): void {
  const { program, unit, cells } = frame;
  const { result, parameters } = unit.code;
  const { join } = program.capacities;
  if (result !== NOTHING) cells[result] = program.cell(join);
  const isSelf = parameters[0]?.name === "self" || parameters[0]?.name === "cls";
  const any = (frame.anySelf = isSelf && unit.owner?.cell.size ? anyReceiverOf(unit) : undefined);
  for (const parameter of parameters) {
    const { takes, register } = parameter;
    const cell = program.cell(
      any && parameter === parameters[0] ? any.of.capacityOfSelf(program, any) : join,
    );
    cells[register] = cell;
    if (takes === "*") cell.add((frame.rest = new Container(program, "builtins.tuple")));
    if (takes === "**") cell.add((frame.named = new Container(program, "builtins.dict")));
  }
}

/** Where the argument for a parameter goes. */
export function formalOf(frame: Frame, index: number): PointsToSet {
  const cell = frame.at(frame.unit.code.parameters[index]?.register ?? NOTHING);
  if (index > 0 || !frame.anySelf) return cell;
  if (!frame.selfFilter)
    (frame.selfFilter = frame.program.cell()).watch(new ReceiverFilter(cell, frame.anySelf));
  return frame.selfFilter;
}

/** Lets through to `self` only what can be a receiver. A wrapper that many methods share hands on those of them all. */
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

export function giveDefault({ defaults }: Closure, frame: Frame, index: number): void {
  defaults[index]?.each(formalOf(frame, index));
}

export function pass(frame: Frame, closure: Closure, given: Arguments, receiver: Receiver | undefined): void {
  const { parameters } = frame.unit.code;
  const { positional, spread, keywords, mapping } = given;
  // A receiver stands before the positional arguments.
  const first = receiver ? 1 : 0;
  const count = first + positional.length;
  let taken = 0;
  for (let index = 0; index < parameters.length; index++) {
    const { name, takes, register } = parameters[index] as CodeParameter;
    if (takes === "*" || takes === "**") continue;
    // A method that another class has borrowed is bound to a receiver of that class.
    const cell = index === 0 && receiver ? frame.at(register) : formalOf(frame, index);
    const position = takes === "keyword" ? undefined : taken++;
    if (receiver && position === 0) {
      cell.add(receiver);
      continue;
    }
    const argument =
      (position === undefined ? undefined : positional[position - first]) ??
      (takes === "position" ? undefined : keywords?.get(name));
    if (argument) {
      argument.each(cell);
      continue;
    }
    if (position !== undefined) spread?.readAt(position - count, cell);
    if (takes !== "position") mapping?.readAt(name, cell);
    giveDefault(closure, frame, index);
  }

  const { rest, named } = frame;
  if (rest) {
    if (receiver && taken === 0) rest.slot(0).add(receiver);
    for (let at = Math.max(taken, first); at < count; at++)
      positional[at - first]?.each(rest.slot(at - taken));
    if (spread) rest.include(spread, count - taken);
  }
  if (named) passKeywords(frame, given, named);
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
  const { program, unit } = frame;
  const argument = argumentOf(frame);
  for (const [index, { takes }] of unit.code.parameters.entries())
    if (index >= from && !takes.startsWith("*")) formalOf(frame, index).add(argument);
  frame.rest?.rest.add(argument);
  frame.named?.write(UNKNOWN, program.only(argument));
}
