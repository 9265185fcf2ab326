// Lists, tuples, sets, dictionaries and iterators: one for each place that makes one.
import type { Key } from "../facts.js";
import type { CallSite } from "./call-site.js";
import { Cell } from "./cells.js";
import type { Program } from "./program.js";
import { SmallMap } from "./small-map.js";
import { type AbstractValue, type PointsToSet, UNKNOWN } from "./values.js";

/** Keeps `def f(*a): f(x, *a)` from making items without end. */
const MAX_SHIFTED_INDEX = 12;
/** One that gathers the items of several others keeps no more apart than this. */
const MAX_COPIED_SLOTS = 24;

export class Container {
  readonly kind = "container";
  /** Every item. */
  readonly all: PointsToSet;
  private slots: SmallMap<Key, PointsToSet> | undefined = undefined;
  private slotKeys: Cell<Key> | undefined = undefined;
  private unplaced: PointsToSet | undefined = undefined;
  private appended: PointsToSet | undefined = undefined;
  private keyValues: PointsToSet | undefined = undefined;
  private factories: PointsToSet | undefined = undefined;
  private isShuffled = false;
  /** What it has copied from, and with which shift. */
  private sources: SmallMap<Container, number[]> | undefined = undefined;

  constructor(
    private readonly program: Program,
    /** The import path of its type. */
    readonly type: string,
    readonly length?: number,
    readonly isAbstract = false,
  ) {
    this.all = program.cell(program.capacities.items);
  }

  get isMapping(): boolean {
    return this.type.endsWith("dict") || this.type.endsWith("Dict") || this.type.endsWith("Dictionary");
  }

  /** Too large for each copy to keep its items apart. */
  private get isLarge(): boolean {
    return (this.slots?.size ?? 0) > (this.isMapping ? 4 : 1) * MAX_COPIED_SLOTS;
  }

  /** The items whose key is not known. */
  get rest(): PointsToSet {
    if (!this.unplaced) (this.unplaced = this.program.cell(this.program.capacities.items)).each(this.all);
    return this.unplaced;
  }

  /** Where appended items go: after those that it was made with. */
  get tail(): PointsToSet {
    if (!this.length) return this.rest;
    if (!this.appended) (this.appended = this.program.cell(this.program.capacities.items)).each(this.all);
    return this.appended;
  }

  get keys(): PointsToSet {
    return (this.keyValues ??= this.program.cell(this.program.capacities.items));
  }

  /** What a `defaultdict` calls for a key that it lacks. */
  get factory(): PointsToSet {
    return (this.factories ??= this.program.cell(this.program.capacities.join));
  }

  /** What a loop over it gives. */
  get iterated(): PointsToSet {
    return this.isMapping ? this.keys : this.all;
  }

  slot(key: Key): PointsToSet {
    let slot = this.slots?.get(key);
    if (!slot) {
      slot = (this.slots ??= new SmallMap()).add(key, this.program.cell(this.program.capacities.join));
      slot.watch(this.all);
      this.slotKeys?.add(key);
    }
    return slot;
  }

  /** Gives each slot, past and future. */
  eachSlot(listener: (key: Key, slot: PointsToSet) => void): void {
    if (!this.slotKeys) {
      this.slotKeys = new Cell(this.program);
      for (const key of this.slots?.keys() ?? []) this.slotKeys.add(key);
    }
    this.slotKeys.each((key) => listener(key, this.slot(key)));
  }

  readAt(key: Key, out: PointsToSet): void {
    const placed = this.placeOf(key);
    if (placed === undefined) return this.all.each(out);
    this.slot(placed).each(out);
    this.rest.each(out);
    if (this.canGrow && typeof key === "number" && (key < 0 || key >= (this.length ?? 0)))
      this.tail.each(out);
  }

  read(key: AbstractValue, out: PointsToSet): void {
    if (key.kind === "constant") this.readAt(key.value, out);
    else this.all.each(out);
  }

  write(key: AbstractValue, item: PointsToSet): void {
    const placed = key.kind === "constant" ? this.placeOf(key.value) : undefined;
    item.each(placed === undefined ? this.rest : this.slot(placed));
    if (this.isMapping) this.keys.add(key);
  }

  /** Any item may now be at any index. */
  shuffle(): void {
    if (!this.isMapping && !this.isShuffled) this.all.each(this.rest);
    this.isShuffled = true;
  }

  /** Takes the items of another under the same keys, or at indexes that are `shift` further on. */
  include(source: Container, shift = 0): void {
    const shifts = (this.sources ??= new SmallMap()).get(source);
    if (shifts?.includes(shift)) return;
    if (!shifts?.push(shift)) this.sources.add(source, [shift]);
    this.includeUnplaced(source);
    if (source.isMapping) source.keys.each(this.keys);
    if (source.isLarge) return source.all.each(this.rest);
    source.eachSlot((key, slot) => {
      if ((this.slots?.size ?? 0) >= MAX_COPIED_SLOTS && this.sources?.size !== 1) slot.each(this.rest);
      else if (shift === 0 || typeof key !== "number") slot.each(this.slot(key));
      else if (key + shift >= 0) slot.each(key > MAX_SHIFTED_INDEX ? this.rest : this.slot(key + shift));
    });
  }

  /** Takes the items of a slice of another. */
  includeSlice(source: Container, [start = 0, stop, step = 1]: readonly (number | undefined)[]): void {
    const fromEnd = (bound: number) => (bound >= 0 ? bound : Math.max(0, bound + (source.length ?? NaN)));
    const [first, last] = [
      fromEnd(start),
      stop === undefined || (stop < 0 && source.length === undefined) ? Infinity : fromEnd(stop),
    ];
    if (step < 1 || Number.isNaN(first) || source.isLarge) return source.all.each(this.rest);
    this.includeUnplaced(source);
    source.eachSlot((key, slot) => {
      if (typeof key === "number" && key >= first && key < last && (key - first) % step === 0)
        slot.each(key > MAX_COPIED_SLOTS ? this.rest : this.slot((key - first) / step));
    });
  }

  /** Takes what `**` takes from a value. */
  includeMapping(value: AbstractValue): void {
    if (value.kind === "container") {
      if (value.isMapping) this.include(value);
    } else if (value.kind !== "constant") this.write(UNKNOWN, this.program.unknown);
  }

  private get canGrow(): boolean {
    return this.type === "builtins.list";
  }

  private includeUnplaced(source: Container): void {
    source.rest.each(this.rest);
    if (source.canGrow) source.tail.each(this.rest);
  }

  private placeOf(key: Key): Key | undefined {
    if (this.isMapping || typeof key !== "number" || key >= 0) return key;
    return this.length === undefined ? undefined : this.length + key;
  }
}

/** The one container of a builtin type that a place makes. `role` tells apart several of one type. */
export function containerAt(site: CallSite, type: string, role = ""): Container {
  const path = type.includes(".") ? type : `builtins.${type}`;
  return site.once(path + role, () => new Container(site.program, path));
}

/** The tuple that a place makes of some parts. */
export function tupleAt(site: CallSite, parts: readonly PointsToSet[]): Container {
  const tuple = containerAt(site, "tuple", "record");
  for (const [index, part] of parts.entries()) part.each(tuple.slot(index));
  return tuple;
}
