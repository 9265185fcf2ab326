import { stringify } from "yaml";
import { LANGUAGES } from "../../src/languages/index.js";
import { applyRules, compileRules } from "../../src/rules/index.js";

/** Compiles a rule given as an object, or a list of them, and gives a function that applies it to a text. */
export function ruleOf(rule, options) {
  const specs = [rule].flat().map((each) => ({ id: "test", ...each }));
  const { rules } = compileRules([{ path: "rule.yaml", text: stringify(specs) }]);
  return (text) =>
    applyRules(rules, { path: "input", text, language: LANGUAGES[specs[0].language] }, options);
}
