import { type Definition } from "../functions.js";
import type { DecidedArms } from "../preprocessor/arms.js";
import { type Binding, isFileLevel, type Scopes } from "../scopes.js";
import type { Lines } from "../../../source/lines.js";
import type { Node } from "../../../syntax/node.js";
import type { Tree } from "../../../syntax/tree.js";
import type { Packer } from "./pack.js";
import type { FunctionTerm, Local, Term } from "./terms.js";

/** What was lowered as soon as it was read, by the function or the list. */
export interface Early {
  readonly functions: Map<Node, Pick<FunctionTerm, "parameters" | "body">>;
  readonly tables: Map<Node, Term>;
}

/** The state of turning one body, or the file scope, into terms. */
export interface Lowering {
  /** Absent while the file is still being read. */
  readonly tree: Tree | undefined;
  readonly lines: Lines;
  readonly scopes: Scopes;
  readonly arms: DecidedArms;
  readonly packer: Packer;
  readonly definitions: ReadonlyMap<Node, Definition>;
  readonly early: Early;
  /** The `#define` that is being read. */
  readonly macro?: {
    readonly node: Node;
    readonly parameters: readonly string[];
    readonly variadic: boolean;
  };
  readonly locals: Local[];
  /** The term for each local, by its name in the declaration. */
  readonly declared: Map<Node, Term>;
  /** The structs that were met, which come before the terms that use them. */
  readonly structs: Map<Node, Term>;
  /** Expressions nested too deeply to be lowered in place. */
  readonly postponed: Node[];
  depth: number;
}

export function newLowering(
  outer: Pick<Lowering, "tree" | "lines" | "early" | "scopes" | "arms" | "packer" | "definitions" | "macro">,
): Lowering {
  const { tree, lines, early, scopes, arms, packer, definitions, macro } = outer;
  return {
    tree,
    lines,
    early,
    scopes,
    arms,
    packer,
    definitions,
    macro,
    locals: [],
    declared: new Map(),
    structs: new Map(),
    postponed: [],
    depth: 0,
  };
}

/** The declaration in a block or parameter list that a name means. What a macro declares outermost is not one. */
export function localMeantBy(lowering: Lowering, name: Node, space: "ordinary" | "tag"): Binding | undefined {
  const binding = lowering.scopes.localsAt(name.text, name.start, space)[0];
  return binding && !isFileLevel(binding) && binding.scope !== lowering.macro?.node ? binding : undefined;
}

/** A word whose meaning does not depend on scopes: a field, a tag, or the name in a declaration. */
export function lowerWord(lowering: Lowering, node: Node | undefined): Term {
  if (!node) return null;
  if (node.kind !== "token_paste") return macroParameter(lowering, node.text) ?? node.text;
  const parts = node.text.split("##").map((part) => part.replace(/\/\*.*?\*\/|[\s\\]/gs, ""));
  const terms = parts
    .filter((part) => part !== "," && part !== "")
    .map((part) => macroParameter(lowering, part) ?? part);
  return terms.length === 1 ? (terms[0] ?? null) : ["paste", terms];
}

export function macroParameter({ macro }: Lowering, name: string): Term | undefined {
  const index = macro?.parameters.indexOf(name) ?? -1;
  if (!macro || index < 0) return undefined;
  return [macro.variadic && index === macro.parameters.length - 1 ? "rest" : "parameter", index];
}
