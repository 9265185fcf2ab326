// The engine's interface, so that its callers compile. Delete this file when index.ts exists.
import type { Diagnostic } from "../source/diagnostic.js";
import type { Language } from "../syntax/language.js";
import type { ApplyOptions, InlineRule, Outcome, RuleInfo, RuleSource, Source, TestResult } from "./types.js";

export function compileRules(inputs: readonly (RuleSource | InlineRule)[]): {
  rules: RuleInfo[];
  warnings: Diagnostic[];
};
export function applyRules(rules: readonly RuleInfo[], source: Source, options?: ApplyOptions): Outcome;
export function byteFilter(rules: readonly RuleInfo[], language: Language): (bytes: Buffer) => boolean;
export function testRules(rules: readonly RuleInfo[]): TestResult[];
