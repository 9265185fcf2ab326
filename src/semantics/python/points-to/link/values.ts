// What a register can hold. Equal values are the same object.
import type { Key, TemplateParts } from "../facts.js";
import type { Module } from "../../../../project/modules.js";
import { Cell, type Indexed, type Worklist } from "./cells.js";
import type { Class } from "./classes.js";
import type { Container } from "./containers.js";
import type { Limit } from "./limits.js";
import type { File, Frame, Unit } from "./program.js";
import type { SmallMap } from "./small-map.js";

/** A function, with the frame in which its `def` ran. */
export interface Closure {
  readonly kind: "function";
  readonly unit: Unit;
  readonly parent: Frame;
  readonly defaults: readonly (PointsToSet | undefined)[];
  /** By the call or the receiver that each is for. */
  readonly frames: SmallMap<unknown, Frame>;
  /** It as a method of each receiver. */
  bound: SmallMap<Receiver, AbstractValue> | undefined;
  /** By other code than its own. */
  isCalled: boolean;
  /** A decorator that is not followed stands between it and its callers, and may change the arguments. */
  isWrapped: boolean;
}

/** A class or an instance of it. If `open`, then of any of its subclasses as well. */
export interface Receiver {
  readonly kind: "class" | "instance";
  readonly of: Class;
  readonly open: boolean;
  /** Where an instance was made, which keeps its attributes apart from those of others. Without it, anywhere. */
  readonly allocation?: object;
  /** What an annotation such as `Box[Item]` says, by the names of the class's type parameters. */
  readonly typeArguments?: ReadonlyMap<string, PointsToSet>;
}

/** A string of which only the ends are known. */
export interface Template extends TemplateParts {
  readonly kind: "template";
}

/** Something outside the project, by its import path. `hops` counts the attributes taken since an import named it. */
export interface External {
  readonly kind: "external";
  readonly name: string;
  readonly hops: number;
}

export interface Property {
  readonly kind: "property";
  readonly getter: PointsToSet;
  readonly setter: PointsToSet;
  readonly deleter: PointsToSet;
}

export interface Arguments {
  readonly positional: readonly PointsToSet[];
  /** What follows `positional`. */
  readonly spread?: Container;
  readonly keywords?: ReadonlyMap<string, PointsToSet>;
  readonly mapping?: Container;
  /** They are all the arguments, as the call spells them. */
  readonly isExact?: boolean;
}

/** What an outside callable gave, an attribute of that, anything else taken out of it, or what an unseen caller passed. */
export type Provenance =
  | { readonly is: "result" | "attribute" | "content"; readonly of: string }
  | { readonly is: "argument"; readonly of: Unit };

export type AbstractValue =
  | Closure
  | Receiver
  | External
  | Container
  | Property
  | { readonly kind: "unknown"; readonly from?: Provenance }
  | { readonly kind: "constant"; readonly value: Key }
  | Template
  | { readonly kind: "module"; readonly module: Module<File> }
  | { readonly kind: "external instance"; readonly type: string; readonly maker?: string }
  | { readonly kind: "bound"; readonly closure: Closure; readonly receiver: Receiver }
  | { readonly kind: "staticmethod" | "classmethod"; readonly closure: Closure }
  | { readonly kind: "super"; readonly after: Class; readonly receiver: Receiver }
  | { readonly kind: "partial"; readonly callee: PointsToSet; readonly given: Arguments }
  | { readonly kind: "container method"; readonly container: Container; readonly name: string }
  /** `setter` and its like, as an attribute of a property. */
  | { readonly kind: "accessor"; readonly property: Property; readonly name: string }
  /** A property or descriptor that was found for a receiver, and has yet to be called. */
  | { readonly kind: "access"; readonly through: Property | Receiver; readonly receiver: Receiver }
  /** A decorator that gives back what it is given. */
  | { readonly kind: "identity" }
  /** What `globals()` gives. */
  | { readonly kind: "globals"; readonly module: AbstractValue };

export const UNKNOWN: AbstractValue = { kind: "unknown" };
/** Stands for the values that a full cell has turned away. */
export const TOO_MANY: AbstractValue = { kind: "unknown" };
export const IDENTITY: AbstractValue = { kind: "identity" };
export const SOME_STRING: AbstractValue = { kind: "external instance", type: "builtins.str" };
export const SOME_BOOLEAN: AbstractValue = { kind: "external instance", type: "builtins.bool" };
export const SOME_INTEGER: AbstractValue = { kind: "external instance", type: "builtins.int" };

const SORTS = ["constants", "containers", "allocations", "functions", "objects"] as const;
const CONSTANTS = 0;

/** The index in `SORTS`. */
function sortOf(value: AbstractValue): number {
  const { kind } = value;
  if (kind === "constant" || kind === "template") return CONSTANTS;
  if (kind === "container") return 1;
  if (kind === "instance" && value.allocation) return 2;
  return kind === "function" || kind === "bound" || kind === "class" ? 3 : 4;
}

/** What many cells have in common: how much they keep, and what stands for the rest. */
export class Capacity {
  readonly bySort: readonly number[];

  constructor(
    readonly worklist: Worklist,
    readonly limit: Limit,
    readonly overflow = TOO_MANY,
  ) {
    this.bySort = SORTS.map((sort) => limit[sort]);
  }
}

/** Up to this size, a cell's values are counted anew, since its counts would take more room than they do. */
const MAX_UNCOUNTED = 8;

/** A cell of values. Past its limit it stops telling them apart, which bounds the work on helpers that get everything. */
export class PointsToSet extends Cell<AbstractValue, Capacity> {
  override add(value: AbstractValue): void {
    if (this.has(value)) return;
    const sort = sortOf(value);
    if (this.hasRoom(sort) || (value.kind === "unknown" && !value.from) || isNone(value))
      return this.insertAs(value, sort);
    if (value.kind === "instance" && value.allocation) return this.add(value.of.as("instance", value.open));
    const isText = externalTypeOf(value) === "builtins.str";
    const widened = isText
      ? SOME_STRING
      : sort === CONSTANTS || value === SOME_INTEGER
        ? SOME_INTEGER
        : this.settings.overflow;
    if (!this.has(widened)) this.insertAs(widened, sortOf(widened));
  }

  private hasRoom(sort: number): boolean {
    const limit = this.settings.bySort[sort] as number;
    if (this.size < limit) return true;
    if (this.size <= MAX_UNCOUNTED) return this.countOf(sort) < limit;
    const list = this.held as Indexed<AbstractValue>;
    return ((list.counts ??= this.allCounts())[sort] as number) < limit;
  }

  private countOf(sort: number): number {
    let count = 0;
    for (let at = 0; at < this.size; at++) if (sortOf(this.at(at) as AbstractValue) === sort) count++;
    return count;
  }

  private allCounts(): number[] {
    return SORTS.map((_, sort) => this.countOf(sort));
  }

  private insertAs(value: AbstractValue, sort: number): void {
    const counts = this.size > MAX_UNCOUNTED && (this.held as Indexed<AbstractValue>).counts;
    if (counts) (counts[sort] as number)++;
    this.insert(value);
  }
}

export function isReceiver(value: AbstractValue): value is Receiver {
  return value.kind === "class" || value.kind === "instance";
}

export function isNone(value: AbstractValue): boolean {
  return value.kind === "constant" && value.value === null;
}

/** The import path of a value's type, if that is outside the project. */
export function externalTypeOf(value: AbstractValue): string | undefined {
  if (value.kind === "external instance" || value.kind === "container") return value.type;
  if (value.kind === "template") return "builtins.str";
  if (value.kind !== "constant" || value.value === null) return undefined;
  return typeof value.value === "string" ? "builtins.str" : "builtins.int";
}

export function textOf(value: AbstractValue): string | undefined {
  return value.kind === "constant" && typeof value.value === "string" ? value.value : undefined;
}
