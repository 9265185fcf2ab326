import { stringify } from "yaml";
import { LANGUAGES } from "../../src/languages/index.js";
import { applyRules, compileRules } from "../../src/rules/index.js";

/** Compiles a rule given as an object, and gives a function that applies it to a text. */
export function ruleOf(rule, options) {
  const { rules } = compileRules([{ path: "rule.yaml", text: stringify({ id: "test", ...rule }) }]);
  return (text) => applyRules(rules, { path: "input", text, language: LANGUAGES[rule.language] }, options);
}
