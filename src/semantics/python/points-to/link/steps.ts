// What each step of a frame does to its cells.
import type { Site } from "../../../calls.js";
import { type AttributeStep, NOTHING, type Register, type Step } from "../facts.js";
import { deleteAttribute, readAttribute, readKnown, writeAttribute } from "./attributes.js";
import { CallSite, watcher } from "./call-site.js";
import { hasName, runCall } from "./calls.js";
import { NONE } from "./cells.js";
import type { Class } from "./classes.js";
import { Container } from "./containers.js";
import { HINT_RUNNERS } from "./hints.js";
import { globalNamed, imported, replacedByStar } from "./imports.js";
import { announceClass } from "./instantiation.js";
import { eachIfUnmixed, search } from "./lookups.js";
import { fieldOf } from "./members.js";
import { libraryOf, operate } from "./operators.js";
import { type Frame, type Runners, Single, type Unit } from "./program.js";
import {
  callEither,
  enter,
  hasSpecial,
  iterate,
  raise,
  readItem,
  readSlice,
  unpack,
  writeItem,
} from "./protocols.js";
import { resultOf } from "./provenance.js";
import { SmallMap } from "./small-map.js";
import { editText, filled } from "./strings.js";
import { type AbstractValue, type Closure, isNone, type PointsToSet, UNKNOWN } from "./values.js";

/** Makes a register that only one step writes the same as a cell, which saves a cell and its copies. */
function share(frame: Frame, out: number, cell: PointsToSet): void {
  const own = frame.cells[out];
  if (own) cell.each(own);
  else frame.cells[out] = cell;
}

function give(frame: Frame, out: number, value: AbstractValue): void {
  share(frame, out, frame.program.only(value));
}

function outerFrame(frame: Frame, depth: number): Frame {
  return depth === 0 || !frame.parent ? frame : outerFrame(frame.parent, depth - 1);
}

const classAt = ({ unit }: Frame, index: number) => unit.file.classes[index] as Class;

function takeAttribute(
  site: CallSite,
  step: AttributeStep,
  object: AbstractValue,
  out = site.frame.at(step.out),
) {
  if (step.known === undefined) readAttribute(site, object, step.name, out, step.imported);
  else readKnown(site, object, step.name, out);
}

const takeInto = (out: PointsToSet) => (site: CallSite, step: AttributeStep, object: AbstractValue) =>
  takeAttribute(site, step, object, out);

function callImplicitly(site: CallSite, step: Step & { does: "special" }, object: AbstractValue): void {
  const { name, otherwise, reflected } = step;
  const objects = site.frame.at(step.object);
  const out = site.frame.at(step.out);
  const argument = step.argument === undefined ? undefined : site.frame.at(step.argument);
  const positional = argument ? [argument] : [];
  if (object.kind === "unknown") callEither(site, object, name, otherwise, positional, out);
  else if (object.kind === "instance" && site.isFirst(name))
    eachIfUnmixed(site, objects, (each) => callEither(site, each, name, otherwise, positional, out), name);
  if (!argument) return;
  if (name === "__contains__") search(site, object, argument);
  const canAnswer = isNone(object) || hasSpecial(object, name) || hasSpecial(object, otherwise ?? name);
  if (reflected && !canAnswer && site.isFirst(argument))
    eachIfUnmixed(site, argument, (other) => callEither(site, other, reflected, otherwise, [objects], out));
}

/** The runner of a step that does something with each value of its object. */
function onEach<Kind extends Step & Site & { readonly object: Register }>(
  handle: (site: CallSite, step: Kind, object: AbstractValue) => void,
) {
  return (frame: Frame, step: Kind) => frame.at(step.object).watch(watcher(frame, step, handle));
}

function mentionIfNamed(site: CallSite, { name }: AttributeStep, value: AbstractValue): void {
  if (hasName(value, name)) mention(site, value);
}

function takeItem(site: CallSite, step: Step & { does: "item" }, object: AbstractValue): void {
  const { frame, program } = site;
  const library = step.repeats && program.query && libraryOf(object, "getitem");
  if (library) frame.at(step.out).add(resultOf(program, library));
  else if (step.known === undefined || object.kind === "instance")
    readItem(site, object, frame.at(step.key), frame.at(step.out));
}

const RUNNERS: Runners = {
  call: runCall,
  constant: (frame, { out, value }) => share(frame, out, frame.program.onlyConstant(value)),
  unknown: (frame, { out }) => give(frame, out, UNKNOWN),
  template(frame, { out, parts, filler }) {
    const { program } = frame;
    if (filler === undefined) return give(frame, out, program.template(parts));
    frame.at(filler).each((value) => frame.at(out).add(filled(program, parts, value)));
  },
  "edit text"(frame, { out, text, method, result }) {
    frame.at(text).each((value) => {
      const edited = editText(frame.program, value, method);
      if (edited) frame.at(out).add(edited);
      else frame.at(result).each(frame.at(out));
    });
  },
  "builtin instance": (frame, { out, type }) =>
    give(frame, out, frame.program.externalInstance(`builtins.${type}`)),
  container: (frame, { out, type, length, isAbstract }) =>
    out !== NOTHING &&
    share(
      frame,
      out,
      new Single(frame.program, new Container(frame.program, `builtins.${type}`, length, isAbstract)),
    ),
  copy: (frame, { out, from }) => frame.at(from).each(frame.at(out)),
  outer: (frame, { out, depth, register }) => share(frame, out, outerFrame(frame, depth).at(register)),
  "set outer": (frame, { depth, register, from }) =>
    frame.at(from).each(outerFrame(frame, depth).at(register)),
  global(frame, { out, name }) {
    const { file } = frame.unit;
    let cell = file.globals.get(name);
    if (!cell) file.globals.set(name, (cell = globalNamed(frame.program, file, name)));
    share(frame, out, cell);
  },
  import: (frame, { out, module, member }) =>
    share(frame, out, imported(frame.program, frame.unit.file, module, member)),
  "star import"(frame, { out, module, name, otherwise }) {
    share(frame, out, replacedByStar(frame.program, frame.unit.file, module, name) ?? frame.at(otherwise));
  },
  function(frame, { out, code, defaults }) {
    const closure: Closure = {
      kind: "function",
      unit: frame.unit.file.units[code] as Unit,
      parent: frame,
      defaults: defaults.every((register) => register === NOTHING)
        ? NONE
        : defaults.map((register) => (register === NOTHING ? undefined : frame.at(register))),
      frames: new SmallMap(),
      bound: undefined,
      isCalled: false,
      isWrapped: false,
    };
    frame.program.closures.push(closure);
    if (out !== NOTHING) share(frame, out, new Single(frame.program, closure));
  },
  class: (frame, { out, index }) => share(frame, out, classAt(frame, index).cell),
  "define class"(frame, step) {
    const { index, bases, metaclass, members, baseArguments } = step;
    const own = classAt(frame, index);
    if (own.metaclass) return;
    own.written = bases.map((base) => frame.at(base));
    own.metaclass = frame.at(metaclass);
    own.members = new Map([...members].map(([name, register]) => [name, frame.at(register)]));
    own.baseArguments = baseArguments.map((registers) => registers.map((register) => frame.at(register)));
    frame.program.awaitingBases.push(own);
    own.cell.each(() => announceClass(new CallSite(frame, step), own));
  },
  "declare field"(frame, { object, name, value }) {
    frame.at(object).each((holder) => {
      const field = fieldOf(frame.program, holder, name);
      // `Any` takes nothing from what a query knows of the values that are stored.
      frame.at(value).each((hint) => (hint.kind !== "unknown" || !frame.program.query) && field.add(hint));
    });
  },
  attribute(frame, step) {
    const { program } = frame;
    const objects = frame.at(step.object);
    const only = objects instanceof Single ? objects.at(0) : undefined;
    // `os.path.join` is one value for good, so a call of it need keep no listener.
    if (only?.kind === "external" && only.hops === 0 && step.imported && step.known === undefined)
      return void (
        step.out !== NOTHING && give(frame, step.out, program.external(`${only.name}.${step.name}`))
      );
    const out = step.out === NOTHING ? program.cell() : frame.at(step.out);
    if (step.known !== undefined) frame.at(step.known).each(out);
    else if (step.mentioned) out.watch(watcher(frame, step, mentionIfNamed));
    objects.watch(watcher(frame, step, step.out === NOTHING ? takeInto(out) : takeAttribute));
  },
  "set attribute": onEach((site, step, object) => {
    if (step.deletes) deleteAttribute(site, object, step.name);
    else writeAttribute(site, object, step.name, site.frame.at(step.value));
  }),
  item(frame, step) {
    if (step.known !== undefined) frame.at(step.known).each(frame.at(step.out));
    frame.at(step.object).watch(watcher(frame, step, takeItem));
  },
  "set item": onEach((site, { key, value }, object) =>
    writeItem(site, object, key === NOTHING ? undefined : site.frame.at(key), site.frame.at(value)),
  ),
  slice(frame, step) {
    const [site, objects] = [new CallSite(frame, step), frame.at(step.object)];
    const slice = (object: AbstractValue) => readSlice(site, object, step.bounds, frame.at(step.out));
    objects.each((object) => (object.kind !== "instance" || object.of.storage) && slice(object));
    eachIfUnmixed(site, objects, (object) => object.of.storage ?? slice(object), "__getitem__");
  },
  shuffle: (frame, step) =>
    frame.at(step.object).each((object) => object.kind === "container" && object.shuffle()),
  "merge mapping"(frame, { out, from }) {
    frame
      .at(out)
      .each(
        (mapping) =>
          mapping.kind === "container" && frame.at(from).each((value) => mapping.includeMapping(value)),
      );
  },
  iterate: onEach((site, step, object) => iterate(site, object, site.frame.at(step.out), step.async)),
  enter: onEach((site, step, object) => enter(site, object, site.frame.at(step.out), step.async)),
  unpack: onEach((site, step, object) =>
    unpack(site, object, step.index, step.after, site.frame.at(step.out)),
  ),
  operator: operate,
  special: (frame, step) => frame.at(step.object).watch(watcher(frame, step, callImplicitly)),
  raise: (frame, step) => frame.at(step.object).each((object) => raise(new CallSite(frame, step), object)),
  mention: onEach((site, _, value) => mention(site, value)),
  ...HINT_RUNNERS,
};

function mention(site: CallSite, value: AbstractValue): void {
  const closure = value.kind === "bound" ? value.closure : value;
  if (closure.kind === "function") site.record(closure.unit, "reference");
}

export function runSteps(frame: Frame): void {
  for (const step of frame.unit.code.steps)
    (RUNNERS[step.does] as (frame: Frame, step: Step) => void)(frame, step);
}
