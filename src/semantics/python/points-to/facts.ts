// What is kept of a Python file once its tree is gone: each function as a list of steps over numbered registers.
// A register stands for all the values that one expression, or one assignment to a variable, can have.
import type { Origin } from "../../../project/origin.js";
import type { Node } from "../../../syntax/node.js";
import type { GraphNode, Site } from "../../calls.js";
import type { Parameter } from "../definitions.js";

export type Register = number;
/** The register that never has a value. */
export const NOTHING: Register = 0;

/** A constant that can pick an item or name an attribute. */
export type Key = string | number | null;

/** A string of which only the ends are known, as in `"visit_" + kind`, and perhaps how the rest is written. */
export interface TemplateParts {
  readonly prefix: string;
  readonly suffix: string;
  readonly middle?: "upper" | "lower" | "class name";
}

export interface Keyword extends Site {
  readonly name: string;
  readonly value: Register;
}

export interface CallStep extends Site {
  readonly does: "call";
  readonly out: Register;
  readonly callee: Register;
  readonly positional: readonly Register[];
  /** A sequence of the arguments from the first `*` on. */
  readonly spread?: Register;
  readonly keywords?: readonly Keyword[];
  /** What follows each `**`. */
  readonly mappings?: readonly Register[];
  readonly text: string;
  /** The last name of the callee, or `true` if a definition or import binds it, under whatever name. */
  readonly named: string | boolean;
  readonly decorates?: true;
}

export interface AttributeStep extends Site {
  readonly does: "attribute";
  readonly out: Register;
  readonly object: Register;
  readonly name: string;
  /** The object is a dotted path that starts at an import. */
  readonly imported: boolean;
  /** It is neither called nor looked into. */
  readonly mentioned: boolean;
  /** What straight-line code has just stored there. */
  readonly known: Register | undefined;
}

/** A store's value becomes `NOTHING` when the next store replaces it before anything can see it. */
export type StoreStep = Site & { readonly object: Register; value: Register } & (
    | { readonly does: "set attribute"; readonly name: string; readonly deletes?: true }
    | { readonly does: "set item"; readonly key: Register; readonly isStatement?: boolean }
  );

export interface ContainerStep {
  readonly does: "container";
  readonly out: Register;
  readonly type: "list" | "tuple" | "set" | "frozenset" | "dict" | "generator";
  /** An annotation such as `Mapping[K, V]` says how it behaves, and not what its class is. */
  readonly isAbstract?: boolean;
  length?: number;
}

type Gives<Does, Fields = unknown> = Does extends string
  ? { readonly does: Does; readonly out: Register } & Readonly<Fields>
  : never;

export type Step =
  | CallStep
  | AttributeStep
  | StoreStep
  | ContainerStep
  | Gives<"constant", { value: Key }>
  /** `filler` is the value between the ends, if it is one expression. */
  | Gives<"template", { parts: TemplateParts; filler: Register | undefined }>
  /** `text.lower()` and its like, which keep a name or a template what it is. `result` is what the call gives. */
  | Gives<"edit text", { text: Register; method: string; result: Register }>
  | Gives<"builtin instance", { type: string }>
  | Gives<"unknown">
  | Gives<"copy", { from: Register }>
  /** Reads, or writes, a register of the code `depth` levels further out. */
  | Gives<"outer", { depth: number; register: Register }>
  | {
      readonly does: "set outer";
      readonly depth: number;
      readonly register: Register;
      readonly from: Register;
    }
  /** A name that the module has not bound: it is a builtin, or comes from a star import. */
  | Gives<"global", { name: string }>
  | Gives<"import", { module: string; member?: string }>
  /** A variable after a star import, which may have replaced it. */
  | Gives<"star import", { module: string; name: string; otherwise: Register }>
  | Gives<"function", { code: number; defaults: readonly Register[] }>
  | Gives<"class", { index: number }>
  | (Site & {
      readonly does: "define class";
      readonly index: number;
      readonly bases: readonly Register[];
      readonly metaclass: Register;
      /** The `[Item]` of each base. */
      readonly baseArguments: readonly (readonly Register[])[];
      readonly members: ReadonlyMap<string, Register>;
    })
  /** `name: T` in a class body. */
  | {
      readonly does: "declare field";
      readonly object: Register;
      readonly name: string;
      readonly value: Register;
    }
  /** `repeats` is for `x[1, ...]`, which is an operator of a library and picks no item. */
  | Gives<"item", Site & { object: Register; key: Register; known: Register | undefined; repeats?: boolean }>
  /** Without `bounds`, they are not constant. */
  | Gives<"slice", Site & { object: Register; bounds?: readonly (number | undefined)[] }>
  /** Marks a list whose items change places. */
  | { readonly does: "shuffle"; readonly object: Register }
  | Gives<"merge mapping", { from: Register }>
  | Gives<"iterate" | "enter", Site & { object: Register; async: boolean }>
  | Gives<"unpack", Site & { object: Register; index: number; after?: number }>
  | Gives<"operator", Site & { left: Register; right?: Register; name: string; inPlace: boolean }>
  /** Calls a special method, where a class of the project has it. `otherwise` is tried if it has not, then `reflected` on the argument. */
  | Gives<
      "special",
      Site & {
        object: Register;
        name: string;
        otherwise?: string;
        argument?: Register;
        reflected?: string;
      }
    >
  | (Site & { readonly does: "raise"; readonly object: Register })
  | (Site & { readonly does: "mention"; readonly object: Register })
  /** The instances, or the subclasses, of the classes in `from`. */
  | Gives<"instances" | "subclasses", { from: Register }>
  /** `Box[Item]`: the instances in `from`, with these for their class's type parameters. */
  | Gives<"parameterized", { from: Register; typeArguments: readonly Register[] }>
  /** What a type parameter of its class is for `object`, or `otherwise` if nothing says. */
  | Gives<"type argument", { object: Register; name: string; otherwise: Register }>
  /** `value`, with `hint` in the place of what is unknown. */
  | Gives<"hinted", { value: Register; hint: Register; isParameter: boolean }>
  /** `value`, where `isinstance` has found it to be one of `hint`. */
  | Gives<"narrowed", { value: Register; hint: Register }>;

export interface CodeParameter {
  readonly name: string;
  readonly takes: Parameter["takes"];
  readonly register: Register;
  readonly annotated: boolean;
}

/** A function, a lambda or a module's top level, with the class bodies and comprehensions in it. */
export interface Code {
  readonly node: GraphNode;
  readonly parameters: readonly CodeParameter[];
  readonly steps: readonly Step[];
  readonly registers: number;
  /** `NOTHING` if no value can get there. */
  readonly result: Register;
  /** It gives a value, by `return` or `yield`. */
  readonly returns: boolean;
  /** A method's class, and what its first parameter is given. */
  readonly method?: { readonly owner: number; readonly receives: "instance" | "class" | "nothing" };
  readonly holdsClass: boolean;
  /** It is an `@overload` signature of a function that follows. */
  readonly isOverload?: boolean;
}

/** How much a function does. Its return counts as a step, with a value or without. */
export function sizeOf({ steps, result, node }: Code): number {
  return steps.length + (result === NOTHING && node.kind !== "module" ? 1 : 0);
}

/** The site is that of its name. */
export interface ClassFacts extends Site {
  readonly name: string;
  readonly qualifiedName: string;
  /** The names that its body binds. */
  readonly members: readonly string[];
  /** The attributes that its methods set on `self`, and those that its body annotates. */
  readonly fields: string[];
  /** The annotated names in order, which a data class takes as arguments. */
  readonly annotated: readonly string[];
  readonly typeParameters: readonly string[];
  /** The fields that are annotated with a type parameter, and its name. */
  readonly genericFields: Map<string, string>;
}

export interface ModuleVariable {
  /** What an importer gets. */
  readonly final: Register;
  /** What the module's own functions see. */
  readonly shared: Register;
  /** Only definitions and imports bind it. */
  readonly named: boolean;
}

export interface Facts extends Origin {
  readonly top: Code;
  readonly codes: readonly Code[];
  readonly classes: readonly ClassFacts[];
  readonly variables: ReadonlyMap<string, ModuleVariable>;
  /** The modules of its star imports, in order. */
  readonly stars: readonly string[];
  /** `__all__`, if it is made of constants alone. */
  readonly exported: readonly string[] | undefined;
  /** For each module variable, the ids of the functions that use it. */
  readonly sharedVariables: readonly (readonly string[])[];
}

/** For a query: the register of each expression, and the id of the code that has it. */
export type Probes = Map<Node, { readonly code: string; readonly register: Register }>;
