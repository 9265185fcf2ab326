import { expect, test } from "vitest";
import { LANGUAGES } from "../../src/languages/index.js";
import { applyRules, compileRules } from "../../src/rules/index.js";

const { rules } = compileRules([
  { pattern: "class $C(object):\n    $$$B", fix: "class $C:\n    $$$B", language: "python" },
  { pattern: "old()", fix: "new()", language: "python" },
]);
const secondRuleOn = (text) =>
  applyRules(
    rules,
    { path: "input", text, language: LANGUAGES.python },
    { editsPerFix: true },
  ).findings.filter((finding) => finding.text === "old()");

test("a match between two neighbours that an earlier rule changed keeps its place and its edit", () => {
  const found = secondRuleOn("class A(object):\n    old()\n    old()\nclass B(object):\n    old()\n");
  expect(found.map(({ startLine, edits }) => [startLine, edits?.length])).toEqual([
    [2, 1],
    [3, 1],
    [5, 1],
  ]);
});

test("equal matches inside what an earlier rule replaced keep their order", () => {
  const found = secondRuleOn("class A(object):\n    old()\n    old()\n    class B(object):\n        old()\n");
  expect(found.map(({ startLine }) => startLine)).toEqual([2, 3, 5]);
});
