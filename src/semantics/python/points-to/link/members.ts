// The attributes of the project's classes and instances.
import { Cell, entry } from "./cells.js";
import { type Class, eachStorage, overlap } from "./classes.js";
import { HOLDERS, SUMMARIES } from "./library.js";
import { inheritFromOutside, isOfEveryObject, isSpecial, mayHaveMethod } from "./outside.js";
import type { Program } from "./program.js";
import { SmallMap } from "./small-map.js";
import {
  type AbstractValue,
  type Capacity,
  type Closure,
  type PointsToSet,
  type Property,
  type Receiver,
  SOME_STRING,
  UNKNOWN,
} from "./values.js";

/** What has been stored under one name on one kind of object. */
export interface Field {
  readonly holder: AbstractValue;
  readonly values: PointsToSet;
}

function cached<Key extends object>(
  cache: Program["members"]["read"],
  program: Program,
  key: Key,
  name: string,
  fill: (program: Program, key: Key, name: string, out: PointsToSet) => void,
  capacity?: Capacity,
): PointsToSet {
  let byName = cache.get(key);
  if (!byName) cache.set(key, (byName = new SmallMap()));
  let out = byName.get(name);
  if (!out) fill(program, key, name, (out = byName.add(name, program.cell(capacity))));
  return out;
}

const fieldsNamed = (program: Program, name: string) =>
  entry(program.fields, name, () => new Cell<Field>(program));

/** Where a store to an attribute goes. */
export function fieldOf(program: Program, holder: AbstractValue, name: string): PointsToSet {
  return cached(program.members.stored, program, holder, name, addField, program.capacities.join);
}

function addField(program: Program, holder: AbstractValue, name: string, values: PointsToSet): void {
  fieldsNamed(program, name).add({ holder, values });
}

/** What is stored under a name on an object that is not known. It may be any object, so it makes them all doubtful. */
export function storeOnUnknown(program: Program, name: string): void {
  const all = fieldsNamed(program, name);
  if (!all.values.some(({ holder }) => holder === UNKNOWN))
    all.add({ holder: UNKNOWN, values: program.unknown });
}

/** What a class's member is when it is reached through `receiver`. */
function bind(program: Program, member: AbstractValue, receiver: Receiver): AbstractValue {
  switch (member.kind) {
    case "staticmethod":
      return member.closure;
    case "classmethod":
      return boundTo(member.closure, receiver.of.as("class", receiver.open));
    case "function":
      return receiver.kind === "instance" ? boundTo(member, receiver) : member;
    case "property":
      return receiver.kind === "instance" ? accessTo(program, member, receiver) : member;
    case "instance":
      return member.of.definerOf("__get__") ? accessTo(program, member, receiver) : member;
    default:
      return member;
  }
}

function boundTo(closure: Closure, receiver: Receiver): AbstractValue {
  const bound = (closure.bound ??= new SmallMap());
  return bound.get(receiver) ?? bound.add(receiver, { kind: "bound", closure, receiver });
}

function accessTo(program: Program, through: Property | Receiver, receiver: Receiver): AbstractValue {
  return program.intern(through, receiver, () => ({ kind: "access", through, receiver }));
}

const isEnumMember = (definer: Class, name: string, { kind }: AbstractValue) =>
  (kind === "constant" || kind === "container" || kind === "unknown" || kind === "external instance") &&
  !name.startsWith("_") &&
  definer.isEnum;

/** Binds what a class's body gives a name. */
class Binder {
  constructor(
    private readonly definer: Class,
    private readonly name: string,
    private readonly receiver: Receiver,
    private readonly out: PointsToSet,
  ) {}

  add(member: AbstractValue): void {
    const { definer, name, receiver, out } = this;
    out.add(
      isEnumMember(definer, name, member)
        ? definer.instance
        : bind(definer.file.top.program, member, receiver),
    );
  }
}

/** Of the classes that a receiver may be of, takes each that gets `name` from another place than its bases do. */
class DefinerSearch {
  constructor(
    private readonly receiver: Receiver,
    private readonly name: string,
    private readonly after: Class | undefined,
    private readonly out: PointsToSet,
  ) {}

  add(each: Class): void {
    const { receiver, name, after, out } = this;
    const root = receiver.of;
    if (after ? !each.extends(after) : each !== root && each.bases.length === 1 && !each.members.has(name))
      return;
    const definer = each.definerOf(name, after);
    if (!definer || (each !== root && this.isAsInBase(each, definer))) return;
    const through = each === root ? receiver : each.as(receiver.kind, receiver.open);
    definer.members.get(name)?.watch(new Binder(definer, name, through, out));
  }

  private isAsInBase({ bases }: Class, definer: Class): boolean {
    const { receiver, name, after } = this;
    return bases.some(
      (base) =>
        base.extends(receiver.of) &&
        (!after || base.extends(after)) &&
        base.definerOf(name, after) === definer,
    );
  }
}

function addMembers(_: Program, receiver: Receiver, name: string, out: PointsToSet, after?: Class): void {
  const search = new DefinerSearch(receiver, name, after, out);
  if (receiver.open) receiver.of.descendants.watch(search);
  else search.add(receiver.of);
}

/** What the bodies of classes give a receiver under a name. Python looks up special methods only there. */
export function methodsOf(program: Program, receiver: Receiver, name: string): PointsToSet {
  const isDefined = program.memberNames.has(name) && (receiver.open || receiver.of.definerOf(name));
  if (!isDefined) return program.nothing;
  return cached(program.members.defined, program, receiver, name, addMembers);
}

export function superAttribute(
  program: Program,
  proxy: AbstractValue & { kind: "super" },
  name: string,
): PointsToSet {
  const { receiver, after } = proxy;
  return cached(program.members.read, program, proxy, name, (_, __, ___, out) => {
    addMembers(program, receiver, name, out, after);
    if (receiver.of.definerOf(name, after) || addContainerMethods(program, receiver, name, out)) return;
    const isRaw = /^__(?:setattr|getattribute)__$/.test(name) && receiver.of.outside.length === 0;
    if (isRaw) out.add(program.boundOutside(`builtins.object.${name}`, receiver));
    else inherit(program, receiver, name, out);
  });
}

/** All that `receiver.name` can be. */
export function attributeOf(program: Program, receiver: Receiver, name: string): PointsToSet {
  return cached(program.members.read, program, receiver, name, addAttribute);
}

function addAttribute(program: Program, receiver: Receiver, name: string, out: PointsToSet): void {
  const { of } = receiver;
  methodsOf(program, receiver, name).each(out);
  const parameter = of.order
    .find(({ facts }) => facts.genericFields.has(name))
    ?.facts.genericFields.get(name);
  if (parameter) typeArgumentOf(receiver, parameter)?.each(out);
  fieldsNamed(program, name).watch(new FieldSearch(receiver, name, out));
  if (!of.definerOf(name) && !addContainerMethods(program, receiver, name, out))
    program.fallbacks.push([out, () => addMissing(program, receiver, name, out)]);
}

/** Of all the objects on which an attribute is set, takes those that a receiver may be. */
class FieldSearch {
  constructor(
    private readonly receiver: Receiver,
    private readonly name: string,
    private readonly out: PointsToSet,
  ) {}

  add({ holder, values }: Field): void {
    const { receiver, name, out } = this;
    const { of } = receiver;
    if (holder.kind === "class" && overlap(holder.of.anySubclass, receiver)) this.addBound(values);
    else if (holder.kind === "instance" && receiver.kind === "instance" && overlap(holder, receiver))
      values.each(out);
    else if (
      holder === UNKNOWN &&
      (!of.definerOf(name) || declaresField(of, name)) &&
      !isOutsideOnly(of, name)
    )
      out.add(UNKNOWN);
  }

  private addBound(values: PointsToSet): void {
    const { receiver, out } = this;
    values.each((member) => out.add(bind(receiver.of.file.top.program, member, receiver)));
  }
}

export function typeArgumentOf({ of, typeArguments }: Receiver, name: string): PointsToSet | undefined {
  return [typeArguments, ...of.order.map((each) => each.typeArguments)]
    .find((each) => each?.has(name))
    ?.get(name);
}

/** Whether only `__getattr__` can give an instance an attribute. */
export function isLeftToGetattr({ of, kind, open }: Receiver, name: string): boolean {
  if (kind !== "instance" || !of.hasGetattr || of.definerOf(name) || isOfEveryObject(name)) return false;
  if (of.outside.some((base) => base === undefined || mayHaveMethod(base, name))) return false;
  return !(open ? of.descendants.values : [of]).some(
    (each) => each.members.has(name) || declaresField(each, name),
  );
}

/** Says whether the receiver inherits the method from a builtin container. */
function addContainerMethods(program: Program, receiver: Receiver, name: string, out: PointsToSet): boolean {
  const type = receiver.kind === "instance" && receiver.of.storage?.type;
  if (
    !type ||
    !(HOLDERS.has(type) ? SUMMARIES.has(`${type}.${name}`) : mayHaveMethod(type, name)) ||
    (isSpecial(name) && !/^__(?:[gs]etitem|iter|init)__$/.test(name))
  )
    return false;
  eachStorage(receiver, (container) => out.add(program.methodOf(container, name)));
  return true;
}

export function declaresField({ order }: Class, name: string): boolean {
  return order.some(({ facts }) => facts.fields.includes(name));
}

const isOutsideOnly = (of: Class, name: string) => of.outside.length > 0 && !declaresField(of, name);

/** An inherited method may run another of the object's, as a thread's `start` does its `run`. */
function inherit(program: Program, receiver: Receiver, name: string, out: PointsToSet): void {
  inheritFromOutside(program, receiver.of, name, out);
  for (const base of receiver.of.outside) {
    const runs = SUMMARIES.get(`${base}.${name}`)?.runs;
    if (runs && !program.query) methodsOf(program, receiver, runs).each(out);
  }
}

function addMissing(program: Program, receiver: Receiver, name: string, out: PointsToSet): void {
  const { of, kind } = receiver;
  const metaclasses = kind === "class" ? of.order.flatMap(({ metaclass }) => metaclass?.values ?? []) : [];
  const metaclass = metaclasses.find((each) => each.kind === "class" && each.of.definerOf(name));
  if (kind === "class" && name === "__subclasses__")
    out.add(program.boundOutside("builtins.type.__subclasses__", receiver));
  else if (kind === "class" && (name === "__name__" || name === "__qualname__")) {
    out.add(SOME_STRING);
    if (!receiver.open) out.add(program.constant(of.facts.name));
  } else if (metaclass?.kind === "class") methodsOf(program, metaclass.of.instance, name).each(out);
  else if (declaresField(of, name)) out.add(UNKNOWN);
  else if (!isLeftToGetattr(receiver, name)) inherit(program, receiver, name, out);
}
