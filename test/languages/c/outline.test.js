import fc from "fast-check";
import { expect, test } from "vitest";
import { reader } from "../../../src/languages/c/read/index.js";
import { applyEdits } from "../../../src/source/edits.js";
import { fixtures } from "./support/fixtures.js";
import { mutated, withOffsets } from "./support/mutations.js";
import { breachOf, cutsAround } from "./support/outlines.js";

const TEXT = `int before(void)
{
	return 0;
}

int wanted(int a)
{
	first();
	second();
	if (a) {
		third();
		needle();
	}
	return a;
}

int after;
`;

const excerpt = (grain) => applyEdits(TEXT, cutsAround(TEXT, [TEXT.indexOf("needle")], grain)).trim();

test("keeps one definition", () => {
  expect(excerpt("compound")).toBe(TEXT.split("\n\n")[1]);
});

test("keeps one statement, with the heads around it", () => {
  expect(excerpt("statement")).toBe(
    "int wanted(int a)\n{\n\t;\n\tif (a) {\n\t\t;\n\t\tneedle();\n\t}\n\t;\n}",
  );
});

test.each(Object.keys(fixtures))(
  "what is kept around each line of %s parses as in the whole text",
  (name) => {
    const text = fixtures[name];
    const { root } = reader.read(text);
    for (const { index } of text.matchAll(/\S.*/g))
      expect(breachOf(text, [index], "statement", root)).toBeUndefined();
  },
);

test("and so it does in damaged code", () => {
  const samples = withOffsets(mutated(Object.values(fixtures), 4));
  fc.assert(
    fc.property(samples, fc.constantFrom("statement", "compound"), ({ text, offsets }, grain) => {
      expect(breachOf(text, offsets, grain)).toBeUndefined();
    }),
    { seed: 1, numRuns: 600 },
  );
});

test.each([
  ["damage before a case", "void f(void) {\n\tswitch (a) {\n\tneedle()\n\tcase 1:\n\t\tg();\n\t}\n}\n"],
  ["a brace that is never closed", 'extern "C" {\nvoid f(void) {\n{ needle\n{\n}\n}\n'],
])("and with %s", (_, text) => {
  expect(breachOf(text, [text.indexOf("needle")], "statement")).toBeUndefined();
});
