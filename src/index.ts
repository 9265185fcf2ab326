/// <reference types="node" preserve="true" />
export { type Diagnostic, type Place, RewriteError } from "./source/diagnostic.js";
export type { ProjectOptions } from "./run/options.js";
export type { LanguageName, MacroHints } from "./syntax/language.js";
export type { MatchRecord, RewriteResult } from "./rules/results.js";
export type {
  Finding,
  InlineRule,
  Outcome,
  RuleInfo,
  RuleSource,
  Severity,
  TestResult,
} from "./rules/types.js";
export { type Config, findConfig, loadConfig } from "./run/config.js";
export { rewritePaths, rewriteText, testRules, type TextOptions } from "./run/library.js";
export { listPacks, type Pack } from "./run/packs.js";
export type { RewriteOptions } from "./run/rewrite.js";
export { loadRules, type RuleSet } from "./run/rule-set.js";
export type { Call, Declaration } from "./graph/analyzer.js";
export type { Edge, EdgeKind, GraphNode, NodeKind, Site, UnresolvedCall } from "./graph/model.js";
export type {
  DeclarationRecord,
  DeclarationsResult,
  FunctionRecord,
  FunctionsResult,
  GraphResult,
  TreeNode,
  TreeResult,
} from "./graph/results.js";
export type { RenameResult } from "./refactor/results.js";
export { listDeclarations } from "./run/declarations.js";
export { type FunctionsOptions, listFunctions } from "./run/functions.js";
export { buildGraph, type GraphOptions } from "./run/graph.js";
export { rename, type RenameOptions } from "./run/rename.js";
export { patternTree, syntaxTree } from "./run/tree.js";
