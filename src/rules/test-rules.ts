import { RewriteError } from "../source/diagnostic.js";
import { applyRules } from "./apply.js";
import type { Rule } from "./compile.js";
import type { TestSpec } from "./schema.js";
import type { TestResult } from "./types.js";

/** Runs each rule, alone, on the inputs of its `tests`. */
export function testRules(rules: readonly Rule[]): TestResult[] {
  return rules.flatMap((rule) =>
    rule.tests.map((test, index) => {
      const failure = failureOf(rule, test);
      return { rule: rule.id, name: test.name ?? `test ${index + 1}`, ...(failure && { failure }) };
    }),
  );
}

function failureOf(rule: Rule, { input, output, matches, skipped, path }: TestSpec): TestResult["failure"] {
  const tested = {
    ...rule,
    severity: "hint" as const,
    appliesTo: path === undefined ? () => true : rule.appliesTo,
  };
  let outcome;
  try {
    outcome = applyRules([tested], { path: path ?? "input", text: input, language: rule.language });
  } catch (error) {
    if (error instanceof RewriteError) return { message: error.message };
    throw error;
  }
  const { text, findings, unparsed } = outcome;
  const reasons = findings.flatMap((finding) => finding.skipped ?? []);
  if (unparsed[0]) return { message: `line ${unparsed[0].startLine} of the input does not parse` };
  if (text !== (output ?? input)) {
    const cause = reasons[0] ? `; a fix was skipped: ${reasons[0]}` : "";
    const message =
      output === undefined
        ? "the fix changed the input, and the test states no `output`"
        : "the output differs";
    return { message: message + cause, expected: output ?? input, actual: text };
  }
  const wanted = matches ?? (output === undefined && skipped === undefined ? 0 : findings.length);
  if (findings.length !== wanted)
    return { message: `expected ${wanted} match${wanted === 1 ? "" : "es"}, found ${findings.length}` };
  if (skipped !== undefined && reasons.length !== skipped) {
    return {
      message: `expected ${skipped} skipped fix${skipped === 1 ? "" : "es"}, found ${reasons.length}`,
    };
  }
  return undefined;
}
