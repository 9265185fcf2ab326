// What `functions`, `declarations`, `tree` and `graph` give. `run/` makes these and `report/` shows them.
import type { Span } from "../source/lines.js";
import type { LanguageName } from "../syntax/language.js";
import type { Declaration, FunctionBlock } from "./analyzer.js";
import type { Edge, GraphNode, UnresolvedCall } from "./model.js";

/** What a result may lack, and why. */
export interface Gaps {
  readonly unparsed: readonly { file: string; startLine: number; endLine: number }[];
  readonly errors: readonly { file: string; message: string }[];
}

export type FunctionRecord = Omit<FunctionBlock, "range">;

export interface FunctionsResult extends Gaps {
  readonly version: 1;
  readonly functions: readonly FunctionRecord[];
}

export interface DeclarationRecord extends Declaration {
  readonly language: LanguageName;
  readonly file: string;
}

export interface DeclarationsResult extends Gaps {
  readonly version: 1;
  readonly declarations: readonly DeclarationRecord[];
}

/** Every list is sorted by id. The groups hold the project's own nodes, never external ones. */
export interface Graph {
  readonly nodes: readonly GraphNode[];
  readonly edges: readonly Edge[];
  readonly unresolved: readonly UnresolvedCall[];
  /** Nodes that edges connect, in either direction. */
  readonly components: readonly (readonly string[])[];
  /** Nodes that all call one another, directly or not; or one that calls itself. */
  readonly cycles: readonly (readonly string[])[];
  /** A way to cut the project, with few edges and shared variables between the parts. */
  readonly modules: readonly (readonly string[])[];
}

export interface GraphResult extends Graph, Gaps {
  readonly version: 1;
}

export interface TreeNode extends Span {
  readonly kind: string;
  /** Its place in the parent, such as `left` or `body`. */
  readonly field?: string;
  /** False for punctuation and keywords. */
  readonly named: boolean;
  /** A leaf has `text`, any other node `children`. */
  readonly text?: string;
  readonly children?: readonly TreeNode[];
}

export interface TreeResult {
  readonly version: 1;
  readonly language: LanguageName;
  /** A file has one. A pattern has one for each way in which it can be read. */
  readonly trees: readonly TreeNode[];
}
