import fc from "fast-check";
import { expect, test } from "vitest";
import { reader } from "../../../src/languages/c/read/index.js";
import { fixtures } from "./support/fixtures.js";
import { mutated } from "./support/mutations.js";
import { flawOf } from "./support/trees.js";
import { cutsAround } from "./support/outlines.js";

test("damaged code still gives a sound tree, with every error listed", () => {
  fc.assert(
    fc.property(mutated(Object.values(fixtures), 12), (text) => {
      expect(flawOf(reader.read(text))).toBeUndefined();
    }),
    { seed: 1, numRuns: 800 },
  );
});

test.each(Object.keys(fixtures))("and so does %s, wherever it is cut off", (name) => {
  const text = fixtures[name];
  for (let end = 0; end < text.length; end += 3)
    expect(flawOf(reader.read(text.slice(0, end)))).toBeUndefined();
});

test("an empty directive covers both characters of its digraph", () => {
  expect(flawOf(reader.read("%:\n"))).toBeUndefined();
});

const inBody = (code) => `void f(void)\n{\n${code}\n}\n`;
const many = (part) => part.repeat(20_000);
const nested = (open, core, close, depth) => open.repeat(depth) + core + close.repeat(depth);

test.each([
  ["a long sum", inBody(`x = a${many(" + a")};`)],
  ["a long chain of fields", inBody(`a${many("->b")} = 1;`)],
  ["a long else-if chain", inBody(`if (a) b();\n${many("else if (a) b();\n")}`)],
  ["a huge initializer", `int a[] = {${many("1, { 2 }, .a = 3,\n")}};`],
  ["many macros with no semicolon", many("ROW(a, b)\n")],
  ["deep brackets", inBody(`x = ${nested("(", "a", ")", 990)};`)],
  ["deep blocks", inBody(nested("{\n", "a();", "}\n", 990))],
  ["deep subscripts", inBody(`${nested("a[", "1", "]", 990)} = 1;`)],
  ["deep declarators", `int ${nested("(*", "a", ")", 990)};`],
  ["deep array types", inBody(`x = ${nested("(int[", "1", "]){ 1 }", 490)};`)],
])("reads and outlines %s", (_, text) => {
  expect(reader.read(text).unparsed).toEqual([]);
  const middle = text.indexOf("a", text.length / 2 - 10);
  const cuts = cutsAround(text, [middle], "statement");
  expect(cuts.filter(({ start, end }) => start <= middle && middle < end)).toEqual([]);
});

test.each([
  ["an expression", inBody(`x = ${nested("(", "a", ")", 1001)};`)],
  ["blocks", inBody(nested("{", "", "}", 1001))],
  ["a macro", `#define A ${nested("(", "a", ")", 1001)}\n`],
  ["brackets that are never closed", "[".repeat(100_000)],
])("refuses brackets over 1,000 deep in %s", (_, text) => {
  expect(() => reader.read(text)).toThrow("brackets nest more than 1000 deep");
  expect(() => reader.outline(text)).toThrow("brackets nest more than 1000 deep");
});
