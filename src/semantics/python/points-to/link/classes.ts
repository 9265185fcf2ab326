// Classes, their C3 order and their subclasses.
import { words } from "../../../../languages/words.js";
import type { ClassFacts } from "../facts.js";
import { Cell, entry } from "./cells.js";
import { Container } from "./containers.js";
import { HOLDERS, RECORDS } from "./library.js";
import type { File, Program } from "./program.js";
import { SmallMap } from "./small-map.js";
import { type AbstractValue, Capacity, isNone, type PointsToSet, type Receiver } from "./values.js";

/** Bases that give a class nothing that a program calls. */
export const EMPTY_BASES = words(
  "builtins.object abc.ABC typing.Generic typing.Protocol typing_extensions.Protocol",
);
const CONTAINER_TYPES = words(
  "builtins.list builtins.dict builtins.set collections.OrderedDict collections.deque collections.defaultdict",
);
const NO_MEMBERS: ReadonlyMap<string, PointsToSet> = new Map();
const ELSEWHERE = {};
const MAX_ALTERNATIVES = 4;

export class Class {
  /** Holds the class once its bases are known. Until then no other cell has it. */
  readonly cell: PointsToSet;
  readonly itself: Receiver = { kind: "class", of: this, open: false };
  readonly anySubclass: Receiver = { kind: "class", of: this, open: true };
  readonly instance: Receiver = { kind: "instance", of: this, open: false };
  readonly anyInstance: Receiver = { kind: "instance", of: this, open: true };
  /** Itself, and then its subclasses at any depth. */
  readonly descendants: Cell<Class>;
  readonly children: Class[] = [];
  /** The classes with which it has a descendant in common. */
  readonly relatives = new Set<Class>();
  members = NO_MEMBERS;
  written: readonly PointsToSet[] = [];
  metaclass: PointsToSet | undefined;
  bases: readonly Class[] = [];
  /** The project's classes in the order in which attributes are looked up. */
  order: readonly Class[] = [this];
  /** The import paths of the bases outside the project, at any depth. `undefined` for one that is unknown. */
  outside: readonly (string | undefined)[] = [];

  /** It or a base defines `__getattr__`. */
  hasGetattr = false;

  /** The items of its instances, if it extends a container outside, and then those of each allocation. */
  storage: Container | undefined;
  readonly storages: Cell<Container>;
  /** What its own class statement gives the type parameters of its bases. */
  baseArguments: readonly (readonly PointsToSet[])[] = [];
  typeArguments: ReadonlyMap<string, PointsToSet> | undefined;
  private allocations: Map<object, Receiver> | undefined = undefined;
  private readonly capacities = new SmallMap<Receiver, Capacity>();

  constructor(
    program: Program,
    readonly facts: ClassFacts,
    readonly file: File,
  ) {
    this.cell = program.cell();
    this.storages = new Cell(program);
    this.descendants = new Cell(program);
  }

  as(kind: Receiver["kind"], open: boolean): Receiver {
    if (kind === "class") return open ? this.anySubclass : this.itself;
    return open ? this.anyInstance : this.instance;
  }

  /** The instance that a place makes. Past the limit, and for callers that are not seen, all places make the same. */
  madeAt({ limits }: Program, place: object | undefined, open: boolean): Receiver {
    if (limits.allocations === 0) return this.as("instance", open);
    this.allocations ??= new Map();
    const isApart =
      place && !open && (this.allocations.has(place) || this.allocations.size < limits.allocations);
    const key = isApart ? place : this.as("instance", open);
    return entry(this.allocations, key, () => ({
      kind: "instance",
      of: this,
      open,
      allocation: isApart ? place : ELSEWHERE,
    }));
  }

  /** Where `self` or `cls` gets too many values, `any` stands for the rest. */
  capacityOfSelf({ worklist, limits }: Program, any: Receiver): Capacity {
    return this.capacities.get(any) ?? this.capacities.add(any, new Capacity(worklist, limits.join, any));
  }

  get isEnum(): boolean {
    return this.outside.some((base) => base && /^enum\.\w*(?:Enum|Flag)$/.test(base));
  }

  extends(base: Class): boolean {
    return this.order.includes(base);
  }

  /** The first class in the order, or the first after `after`, whose body binds a name. */
  definerOf(name: string, after?: Class): Class | undefined {
    const from = after ? this.order.indexOf(after) + 1 : 0;
    for (let at = from; at < this.order.length; at++)
      if (this.order[at]?.members.has(name)) return this.order[at];
    return undefined;
  }
}

/** Whether some object could be of both. */
export function overlap(a: Receiver, b: Receiver): boolean {
  if (a.allocation && b.allocation && a.allocation !== b.allocation) return false;
  if (a.open && b.open) return a.of.relatives.has(b.of);
  return a.open ? b.of.extends(a.of) : b.open ? a.of.extends(b.of) : a.of === b.of;
}

/** Gives the containers that hold the items of an instance whose class extends a builtin container. */
export function eachStorage(object: AbstractValue, visit: (storage: Container) => void): void {
  if (object.kind !== "instance" || !object.of.storage) return;
  const { of, open, allocation } = object;
  const { program } = of.file.top;
  if (open) return of.descendants.each(({ storages }) => storages.each(visit));
  if (!allocation) return of.storages.each(visit);
  const storage = program.intern(object, "storage", () => new Container(program, of.storage?.type ?? ""));
  of.storages.add(storage);
  visit(storage);
}

/** The instances of a class and its subclasses that get the attribute `name` from it. */
export function inheritorsOf(owner: Class, name: string, kind: Receiver["kind"]): Receiver[] {
  if (owner.descendants.size === 1) return [owner.as(kind, true)];
  const definer = owner.definerOf(name);
  const inherits = (each: Class) => each.definerOf(name) === definer;
  const inheritors: Receiver[] = [];
  const pending = new Set([owner]);
  for (const each of pending) {
    const isUniform = each.descendants.values.every(inherits);
    inheritors.push(each.as(kind, isUniform));
    if (!isUniform) for (const child of each.children) if (inherits(child)) pending.add(child);
  }
  return inheritors;
}

export function typeArgumentsFor({ facts }: Class, given: readonly PointsToSet[]): Map<string, PointsToSet> {
  return new Map(facts.typeParameters.flatMap((name, index) => (given[index] ? [[name, given[index]]] : [])));
}

const isBase = ({ kind }: AbstractValue) => kind === "class" || kind === "external";

/**
 * Fixes the order of the classes whose bases have arrived, and says whether there were any.
 * `required` is what every base must have: a class, any value, or nothing.
 */
export function linearizeReady(program: Program, required: "class" | "value" | "nothing"): boolean {
  const isReady = ({ written }: Class) =>
    written.every((cell) => (required === "class" ? cell.values.some(isBase) : cell.size > 0));
  // One at a time when nothing is known, since the first may be the base that the next waits for.
  const ready = new Set(
    required === "nothing" ? program.awaitingBases.slice(0, 1) : program.awaitingBases.filter(isReady),
  );
  program.awaitingBases = program.awaitingBases.filter((each) => !ready.has(each));
  for (const each of ready) linearize(program, each);
  return ready.size > 0;
}

function linearize(program: Program, own: Class): void {
  const bases = new Set<Class>();
  const outside = new Set<string | undefined>();
  for (const [index, cell] of own.written.entries()) {
    const values = cell.values.filter((value) => !isNone(value));
    const known = values.filter(isBase);
    if (known.length === 0 || known.length > MAX_ALTERNATIVES) outside.add(undefined);
    for (const base of known.length > MAX_ALTERNATIVES ? [] : known) {
      if (base.kind === "external" && !EMPTY_BASES.has(base.name)) outside.add(base.name);
      if (base.kind !== "class") continue;
      bases.add(base.of);
      const given = own.baseArguments[index];
      if (given?.length)
        own.typeArguments = new Map([...(own.typeArguments ?? []), ...typeArgumentsFor(base.of, given)]);
      for (const name of base.of.outside) outside.add(name);
    }
  }
  own.bases = [...bases];
  own.outside = [...outside];
  const container = own.outside.find(
    (type) => type && (CONTAINER_TYPES.has(type) || (HOLDERS.has(type) && !RECORDS.has(type))),
  );
  if (container) own.storages.add((own.storage = new Container(program, container)));
  own.order = [own, ...mergeOrders([...own.bases.map(({ order }) => order), own.bases])];
  own.hasGetattr = own.definerOf("__getattr__") !== undefined;
  for (const base of bases) base.children.push(own);
  for (const ancestor of own.order) {
    for (const other of own.bases.length > 1 ? own.order : [own]) {
      ancestor.relatives.add(other);
      other.relatives.add(ancestor);
    }
    ancestor.descendants.add(own);
  }
  own.cell.add(own.itself);
}

/** The merge of C3. Where Python would refuse the bases, the first class left goes next. */
function mergeOrders(orders: readonly (readonly Class[])[]): readonly Class[] {
  if (orders.length === 2) return orders[0] ?? [];
  const merged: Class[] = [];
  for (let left = orders.filter(({ length }) => length > 0); left.length > 0;) {
    const heads = left.map(([head]) => head as Class);
    const next = heads.find((head) => left.every((order) => order.indexOf(head) <= 0)) ?? (heads[0] as Class);
    merged.push(next);
    left = left.map((order) => order.filter((each) => each !== next)).filter(({ length }) => length > 0);
  }
  return merged;
}
