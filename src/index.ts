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
