// What Python calls when it makes an instance or a class.
import type { EdgeKind } from "../../../calls.js";
import type { CallSite } from "./call-site.js";
import { callClosure, invokeAll, letEscape } from "./calls.js";
import { type Class, eachStorage } from "./classes.js";
import { callContainerMethod } from "./container-methods.js";
import { fieldOf, methodsOf } from "./members.js";
import { modelOf } from "./models.js";
import { callSpecial } from "./protocols.js";
import type { Arguments, PointsToSet, Receiver } from "./values.js";

export function instantiate(
  site: CallSite,
  callee: Receiver,
  given: Arguments,
  out: PointsToSet,
  kind: EdgeKind,
): void {
  const { program } = site;
  const { of, open } = callee;
  const model = modelOf(of.facts.qualifiedName);
  site.markResolved();
  if (model) {
    for (const name of ["__new__", "__init__"])
      of.members.get(name)?.each((member) => member.kind === "function" && site.record(member.unit, kind));
    return model(site, given, out);
  }
  const hasState = of.storage ?? of.order.some(({ facts }) => facts.fields.length > 0);
  const instance = hasState ? of.madeAt(program, site.step, open) : of.as("instance", open);
  out.add(instance);
  callOnMetaclass(site, callee, "__call__", given, program.nothing);
  invokeAll(site, methodsOf(program, instance, "__init__"), given, program.nothing, kind);
  methodsOf(program, callee, "__new__").each((maker) => {
    if (maker.kind !== "function") return;
    const owner = maker.unit.owner;
    callClosure(
      site,
      maker,
      given,
      program.nothing,
      kind,
      owner && !of.extends(owner) ? owner.anySubclass : callee,
    );
  });
  if (of.definerOf("__init__")) return;
  eachStorage(instance, (storage) => callContainerMethod(site, storage, "__init__", given, program.nothing));
  if (!of.storage) fillFields(site, instance, given);
  callSpecial(site, instance, "__post_init__", [], program.nothing);
}

/** A data class or named tuple takes its annotated names as arguments. */
function fillFields(site: CallSite, instance: Receiver, given: Arguments): void {
  const names = new Set(instance.of.order.toReversed().flatMap(({ facts }) => facts.annotated));
  if (names.size === 0) return letEscape(site, given);
  for (const [index, name] of [...names].entries()) {
    const field = fieldOf(site.program, instance, name);
    const argument = given.positional[index] ?? given.keywords?.get(name);
    if (argument) argument.each(field);
    else given.spread?.readAt(index - given.positional.length, field);
    given.mapping?.readAt(name, field);
  }
}

/** Calls a method of a class's metaclass, with the class as its receiver. Says whether there is one. */
export function callOnMetaclass(
  site: CallSite,
  own: Receiver,
  name: string,
  given: Arguments,
  out: PointsToSet,
): boolean {
  const metaclass = own.of.order.find((each) => each.metaclass?.size)?.metaclass?.at(0);
  const methods = metaclass?.kind === "class" ? metaclass.of.definerOf(name)?.members.get(name) : undefined;
  methods?.each((method) => {
    if (method.kind === "function" && metaclass?.kind === "class")
      callClosure(site, method, given, out, "call", name === "__new__" ? metaclass : own);
  });
  return methods !== undefined;
}

/** A class statement calls its metaclass, the `__init_subclass__` of a base, and the `__set_name__` of its members. */
export function announceClass(site: CallSite, own: Class): void {
  const { program } = site;
  const { unknown, nothing } = program;
  for (const name of ["__new__", "__init__"])
    callOnMetaclass(site, own.itself, name, { positional: [unknown, unknown, unknown] }, nothing);
  own
    .definerOf("__init_subclass__", own)
    ?.members.get("__init_subclass__")
    ?.each((hook) => {
      const closure = hook.kind === "classmethod" ? hook.closure : hook;
      if (closure.kind !== "function") return;
      // The keywords of the class statement are not followed.
      program.escaped.add(closure);
      callClosure(site, closure, { positional: [] }, nothing, "call", own.itself);
    });
  if (!program.memberNames.has("__set_name__")) return;
  for (const [name, members] of own.members)
    members.each((member) => {
      if (member.kind === "instance")
        callSpecial(site, member, "__set_name__", [own.cell, program.onlyConstant(name)], nothing);
    });
}
