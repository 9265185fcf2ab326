// What names stand for while the files are linked.
import type { GraphNode, Site } from "../../calls.js";
import type { Linkable } from "../linkage.js";
import type { Cell } from "./flow.js";
import type { Body, MacroTerm, StructTerm, Term, TypeTerm } from "./terms.js";

export type FunctionCell = Cell<Callable>;

/** A type as it was written. It is resolved in each file that uses it, as a compiler would. */
export interface WrittenType {
  readonly term: TypeTerm;
  readonly frame: Frame;
}

/** A type with its typedefs resolved. */
export interface ResolvedType {
  readonly steps: string;
  readonly struct?: Struct;
  /** Whether the base is `void` or unknown, and so may be a function. */
  readonly isOpen: boolean;
}

/** A variable, parameter, result or field. */
export interface Slot {
  /** Absent if it cannot hold a function. */
  readonly cell: FunctionCell | undefined;
  readonly type: WrittenType | ResolvedType;
}

export interface Struct {
  /** One for each `#ifdef` arm. None if the definition is outside the project. */
  readonly definitions: { readonly term: StructTerm; readonly frame: Frame }[];
  members?: Map<string, Slot>;
  /** The members in the order that an initializer fills them, as far as it is known, each with those of other `#ifdef` arms. */
  order?: Slot[][];
  /** Only if it stands for a type that nothing declares: the structs that the code treats it as. */
  readonly evidence?: Struct[];
}

/** Its `file` is a number, and -1 if it is outside the project. */
interface Named extends Linkable<number> {
  readonly name: string;
}

export interface Callable extends Named {
  readonly kind: "function";
  readonly node: GraphNode;
  readonly parameters: readonly Slot[];
  readonly result: Slot;
  /** The cell of its name. */
  address?: FunctionCell;
}

export interface Variable extends Named, Slot {
  readonly kind: "variable";
  users?: Set<GraphNode>;
}

export interface Macro extends Named {
  readonly kind: "macro";
  readonly term: MacroTerm;
  /** Present once it has been expanded. */
  body?: Body;
  /** Present once it is known to call something. */
  node?: GraphNode;
}

export type Entity =
  | Callable
  | Variable
  | Macro
  | (Named & { readonly kind: "prototype" | "extern" | "typedef"; readonly type: WrittenType })
  | (Named & { readonly kind: "tag"; readonly struct: Struct })
  | (Named & { readonly kind: "constant" });

/** Where a term is read: at file scope, in a function, or in one expansion of a macro. */
export interface Frame {
  readonly file: number;
  readonly locals: Body["locals"];
  /** The slots of the locals, made when first used. */
  readonly slots: (Slot | undefined)[];
  /** The structs without a tag at file scope, by key. Inner frames of one text share it. Most frames have none. */
  readonly structs: { byKey: Map<number, Struct> | undefined };
  readonly expansion?: Expansion;
}

export interface Expansion {
  readonly macro: Macro;
  /** Absent when a macro that nothing uses is read by itself. */
  readonly inputs: readonly Bound[] | undefined;
  /** Where the outermost macro is used. */
  readonly site: Site;
  /** The frame of the use. */
  readonly outer: Frame;
  /** The function in which it is used. */
  readonly user: GraphNode | undefined;
}

/** A term with the frame that it is read in. */
export interface Bound {
  readonly term: Term;
  readonly frame: Frame;
  /** A macro's argument is evaluated once for each function that it ends up in. */
  known?: { readonly value: AbstractValue; readonly user: GraphNode | undefined };
}

export interface AbstractValue {
  readonly cells: readonly FunctionCell[];
  readonly type: ResolvedType;
  /** For a callee that is a name: the functions and the macros with parameters that it can mean. */
  readonly functions?: readonly Callable[];
  readonly macros?: readonly Macro[];
  /** Whether it is a type, and no value. */
  readonly isType?: boolean;
}
