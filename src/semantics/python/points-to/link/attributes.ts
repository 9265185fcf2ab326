// Reading and setting an attribute of any value.
import { isStandard } from "../../../../languages/python/standard.js";
import type { Module } from "../../../../project/modules.js";
import type { CallSite } from "./call-site.js";
import { invokeAll } from "./calls.js";
import { moduleMember, setModuleMember } from "./imports.js";
import { RECORDS } from "./library.js";
import {
  attributeOf,
  fieldOf,
  isLeftToGetattr,
  methodsOf,
  storeOnUnknown,
  superAttribute,
} from "./members.js";
import { externalMethod, isSpecial, MAX_HOPS, mayHaveMethod } from "./outside.js";
import type { File } from "./program.js";
import { callSpecial } from "./protocols.js";
import { attributeOfUnknown, contentOf, resultOf } from "./provenance.js";
import { namespaceOf } from "./reflection.js";
import {
  type AbstractValue,
  externalTypeOf,
  isReceiver,
  type PointsToSet,
  SOME_STRING,
  UNKNOWN,
} from "./values.js";

/** `isImported` says that the code spells the whole path from an import to this attribute. */
export function readAttribute(
  site: CallSite,
  object: AbstractValue,
  name: string,
  out: PointsToSet,
  isImported = false,
): void {
  const { program } = site;
  switch (object.kind) {
    case "class":
    case "instance":
      if (name === "__class__" && object.kind === "instance")
        return out.add(object.of.as("class", object.open));
      if (name === "__dict__" && object.kind === "instance") return out.add(namespaceOf(program, object));
      if (isLeftToGetattr(object, name))
        callSpecial(site, object, "__getattr__", [program.onlyConstant(name)], out);
      return attributeOf(program, object, name).watch(new Taker(site, out));
    case "super":
      return superAttribute(program, object, name).watch(new Taker(site, out));
    case "module":
      return readModuleMember(site, object.module, name, out);
    case "external":
      if (object.hops >= MAX_HOPS) {
        program.namesReadOnUnknown.add(name);
        return out.add(object.hops > MAX_HOPS ? contentOf(program, object) : resultOf(program, object.name));
      }
      return out.add(program.external(`${object.name}.${name}`, object.hops + (isImported ? 0 : 1)));
    case "container":
      if (!RECORDS.has(object.type))
        return void (mayHaveMethod(object.type, name) && out.add(program.methodOf(object, name)));
      program.unknownIfEmpty(out);
      return object.readAt(name, out);
    case "globals":
      return out.add(
        name === "get"
          ? program.boundOutside("builtins.dict.get", object)
          : externalMethod(program, "builtins.dict", name),
      );
    case "property":
      if (name === "fget" || name === "fset")
        return (name === "fget" ? object.getter : object.setter).each(out);
      return out.add(program.intern(object, name, () => ({ kind: "accessor", property: object, name })));
    case "function":
    case "bound":
    case "staticmethod":
    case "classmethod": {
      const closure = object.kind === "function" ? object : object.closure;
      if (name === "__call__" || name === "__func__") return out.add(name === "__call__" ? object : closure);
      if (name === "__name__" || name === "__qualname__") return out.add(SOME_STRING);
      if (name === "__self__" && object.kind === "bound") return out.add(object.receiver);
      const field = fieldOf(program, closure, name);
      program.unknownIfEmpty(field);
      return field.each(out);
    }
    case "constant":
    case "template":
    case "external instance": {
      const type = externalTypeOf(object);
      // In a query, the class may be a subclass in a file that was not read.
      if (program.query && type && !isStandard(type)) program.namesReadOnUnknown.add(name);
      if (type && mayHaveMethod(type, name)) out.add(externalMethod(program, type, name));
      else if (object.kind === "external instance" && !/^builtins\.(?:str|int|bool)$/.test(object.type))
        out.add(UNKNOWN);
      return;
    }
    default:
      program.namesReadOnUnknown.add(name);
      out.add(attributeOfUnknown(program, object, name));
  }
}

/** A module's `__getattr__` gives the names that the module lacks. */
export function readModuleMember(site: CallSite, module: Module<File>, name: string, out: PointsToSet): void {
  const { program } = site;
  const members = moduleMember(program, module, name);
  const isLeft =
    members === program.unknown && !isSpecial(name) && module.files[0]?.facts.variables.has("__getattr__");
  if (!isLeft) return members.each(out);
  const positional = [program.onlyConstant(name)];
  invokeAll(site, moduleMember(program, module, "__getattr__"), { positional }, out, "call");
}

class Taker {
  constructor(
    private readonly site: CallSite,
    private readonly out: PointsToSet,
  ) {}

  add(member: AbstractValue): void {
    take(this.site, member, this.out);
  }
}

/** Passes on a member, or what its getter gives. */
function take(site: CallSite, member: AbstractValue, out: PointsToSet): void {
  if (member.kind !== "access") return out.add(member);
  const { program } = site;
  const { through, receiver } = member;
  const self = program.only(receiver.kind === "instance" ? receiver : program.constant(null));
  if (through.kind === "property")
    invokeAll(site, through.getter, { positional: [self] }, out, "call", receiver);
  else
    callSpecial(site, through, "__get__", [self, program.only(receiver.of.as("class", receiver.open))], out);
}

/** Reads an attribute that was set just before. Only a property can make it something else. */
export function readKnown(site: CallSite, object: AbstractValue, name: string, out: PointsToSet): void {
  if (object.kind !== "instance") return;
  methodsOf(site.program, object, name).each((member) => member.kind === "access" && take(site, member, out));
}

export function writeAttribute(
  site: CallSite,
  object: AbstractValue,
  name: string,
  value: PointsToSet,
): void {
  const { program } = site;
  if (object.kind === "instance" && object.of.definerOf("__setattr__"))
    callSpecial(site, object, "__setattr__", [program.onlyConstant(name), value], program.nothing);
  storeAttribute(site, object, name, value);
}

export function deleteAttribute(site: CallSite, object: AbstractValue, name: string): void {
  const { program } = site;
  if (object.kind !== "instance") return;
  callSpecial(site, object, "__delattr__", [program.onlyConstant(name)], program.nothing);
  methodsOf(program, object, name).each((member) => {
    if (member.kind !== "access") return;
    const positional = [program.only(member.receiver)];
    if (member.through.kind === "property")
      invokeAll(site, member.through.deleter, { positional }, program.nothing, "call", member.receiver);
    else callSpecial(site, member.through, "__delete__", positional, program.nothing);
  });
}

/** What `object.__setattr__` does. */
export function storeAttribute(
  site: CallSite,
  object: AbstractValue,
  name: string,
  value: PointsToSet,
): void {
  const { program } = site;
  if (object.kind === "module") setModuleMember(object.module, name, value);
  else if (isReceiver(object) || object.kind === "function") value.each(fieldOf(program, object, name));
  else if (object.kind === "container" && RECORDS.has(object.type)) value.each(object.slot(name));
  else if (object.kind === "unknown" && !program.query) {
    storeOnUnknown(program, name);
    // For an assignment, `unresolved.ts` sees this in the cell of its object.
    if (site.step.does === "call") site.doubt(name);
  }
  if (object.kind !== "instance") return;
  methodsOf(program, object, name).each((member) => {
    if (member.kind !== "access") return;
    const positional = [program.only(member.receiver), value];
    if (member.through.kind === "property")
      invokeAll(site, member.through.setter, { positional }, program.nothing, "call", member.receiver);
    else callSpecial(site, member.through, "__set__", positional, program.nothing);
  });
}
