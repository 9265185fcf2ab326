import type { LanguageName } from "../syntax/language.js";

export type NodeKind = "function" | "method" | "lambda" | "macro" | "module" | "external" | "file";

/** `call`: the callee is named. `indirect`: it arrives through a pointer or value. `reference`: mentioned, not called. */
export type EdgeKind = "call" | "indirect" | "reference";

export interface Site {
  readonly line: number;
  readonly column: number;
}

export const byPlace = (a: Site, b: Site) => a.line - b.line || a.column - b.column;

export interface GraphNode {
  /** `FILE::qualifiedName`, with `@LINE` on a later definition of the same name; an external's `qualifiedName`. */
  readonly id: string;
  readonly name: string;
  readonly qualifiedName: string;
  readonly kind: NodeKind;
  readonly language: LanguageName;
  readonly file?: string;
  readonly startLine?: number;
  readonly endLine?: number;
  readonly static?: boolean;
}

export interface Edge {
  readonly from: string;
  readonly to: string;
  readonly kind: EdgeKind;
  readonly sites: readonly Site[];
}

export interface UnresolvedCall extends Site {
  readonly from: string;
  readonly text: string;
  /** No call is written: an operator, a loop or an attribute may run the special method or property that `text` names. */
  readonly implicit?: true;
}

/** What linking one language's files gives, in any order. There is one edge for each `from`, `to` and `kind`. */
export interface Linked {
  readonly nodes: readonly GraphNode[];
  readonly edges: readonly Edge[];
  readonly unresolved: readonly UnresolvedCall[];
  /** For each file-scope variable, the ids of the functions that use it. */
  readonly sharedVariables: readonly (readonly string[])[];
}
