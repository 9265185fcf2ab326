import fc from "fast-check";
import { expect, test } from "vitest";
import { ruleOf } from "../support/rules.js";

const OPERANDS = {
  python: [
    "a",
    "1",
    "-a",
    "'s'",
    "f(x)",
    "(a)",
    "a + b",
    "a < b",
    "not a",
    "a if b else c",
    "lambda: 0",
    "[]",
    "*a",
    "k=1",
  ],
  c: [
    "a",
    "1",
    "-a",
    "*p",
    "&a",
    "--a",
    "f(x)",
    "(a)",
    "a + b",
    "a < b",
    "a ? b : c",
    "a = b",
    "(int)a",
    '"s"',
  ],
};
const PLACES = {
  python: ["@", "y = @", "y = -@", "y = @.z", "g(@)", "g(1, @)", "y = 1 if @ else 2", "y = 2*@"],
  c: ["@;", "y = @;", "y = -@;", "y = y-@;", "y = y/@;", "g(@);", "if (@) g();", "y = @[0];"],
};
const fileOf = (language, lines) =>
  language === "c" ? `void f(void) {\n${lines.join("")}}\n` : `def f():\n${lines.join("")}`;
const linesOf = (language, text) => text.split(/(?<=\n)/).slice(1, language === "c" ? -1 : undefined);

// A rule that has just been compiled has printed nothing, so it merges the one site that it is given.
test.each([
  ["python", "$A == $B"],
  ["python", "$B-$A"],
  ["python", "$A.new($B)"],
  ["python", "new(($A, $B))"],
  ["python", "assert $A == $B"],
  ["c", "$A-$B"],
  ["c", "$A/$B"],
  ["c", "$B->new($A)"],
])("a site among many comes out as it does alone: %s, %s", (language, fix) => {
  const spec = { language, pattern: "old($A, $B)", fix };
  const operand = fc.constantFrom(...OPERANDS[language]);
  const line = fc
    .tuple(fc.constantFrom(...PLACES[language]), operand, fc.constantFrom(", ", ", ", ","), operand)
    .map(([place, ...args]) => `    ${place.replace("@", `old(${args.join("")})`)}\n`);
  const lines = fc.sample(line, { numRuns: 80, seed: 1 });
  const alone = lines.flatMap((each) => linesOf(language, ruleOf(spec)(fileOf(language, [each])).text));
  expect(linesOf(language, ruleOf(spec)(fileOf(language, lines)).text)).toEqual(alone);
  expect(alone).not.toEqual(lines);
});

test("a later site gets the brackets and the space that the first did not need", () => {
  const rule = ruleOf({ language: "c", pattern: "sub($A, $B)", fix: "$A-$B" });
  const calls = ["sub(a, b)", "sub(a, -b)", "sub(a, b + c)", "2 * sub(a, b)", "sub(c, d)"];
  const { text } = rule(
    fileOf(
      "c",
      calls.map((call) => `    y = ${call};\n`),
    ),
  );
  expect([...text.matchAll(/= (.*);/g)].map(([, code]) => code)).toEqual([
    "a-b",
    "a- -b",
    "a-(b + c)",
    "2 * (a-b)",
    "c-d",
  ]);
});
