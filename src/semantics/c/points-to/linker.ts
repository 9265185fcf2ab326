import type { Labels } from "../functions.js";
import type { GraphNode } from "../../calls.js";
import type { Edges } from "./edges.js";
import type { Callable, Frame, ResolvedType, Slot, Struct, Variable } from "./entities.js";
import type { Flow } from "./flow.js";
import type { Unpacker } from "./pack.js";
import type { Symbols } from "./symbol-table.js";
import type { Body } from "./terms.js";

/** The function whose body is being evaluated. */
export interface Activation {
  /** Absent at file scope, and where only a type is wanted. */
  readonly node: GraphNode | undefined;
  readonly result: Slot | undefined;
  readonly frame: Frame;
  /** The variables that macros have declared in it. */
  readonly declared: Map<string, Slot>;
  /** Inside `typeof`, nothing is called. */
  readonly isTypeOnly?: boolean;
}

/** The state of linking a project. */
export interface Linker {
  readonly files: readonly { readonly path: string; readonly labels: Labels; readonly pack: Unpacker }[];
  readonly symbols: Symbols;
  readonly flow: Flow<Callable>;
  readonly edges: Edges;
  readonly fileNodes: Map<number, GraphNode>;
  /** What the project uses and does not define, by name. */
  readonly outside: {
    readonly functions: Map<string, Callable>;
    readonly variables: Map<string, Variable>;
    readonly structs: Map<string, Struct>;
  };
  /** The structs that stand for undeclared types, and whose members are used. */
  readonly unknownStructs: Struct[];
  /** Structs that two files each define, and pass to one another. */
  readonly compatibleStructs: Map<Struct, Set<Struct>>;
  /** The types of tags and typedefs in the current file. */
  readonly namedTypes: Map<string, ResolvedType>;
  active: Activation;
  /** How deeply evaluation is nested, and how many macros the outermost one in use has expanded. */
  depth: number;
  expansions: number;
}

export function newFrame(file: number, rest: Partial<Frame> = {}): Frame {
  const { locals = [], slots = [], structs = { byKey: undefined }, expansion } = rest;
  return { file, locals, slots, structs, expansion };
}

export function addStruct({ structs }: Frame, key: number, struct: Struct): void {
  (structs.byKey ??= new Map()).set(key, struct);
}

export function bodyAt({ files }: Linker, file: number, offset: number): Body {
  return files[file]?.pack.at(offset) as Body;
}

export function within<Result>(linker: Linker, activation: Activation, run: () => Result): Result {
  const outer = linker.active;
  linker.active = activation;
  const result = run();
  linker.active = outer;
  return result;
}

/** From now on, names mean what they do in this file. */
export function enter(linker: Linker, file: number): void {
  linker.symbols.enter(file);
  linker.namedTypes.clear();
  linker.active = { node: undefined, result: undefined, frame: newFrame(file), declared: new Map() };
}

const MAX_DEPTH = 400;

export function isTooDeep({ depth }: Linker): boolean {
  return depth > MAX_DEPTH;
}
