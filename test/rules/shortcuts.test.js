import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { applyRules, byteFilter, compileRules } from "../../src/rules/index.js";
import { ROOT } from "../support/sandbox.js";

const read = (path) => readFileSync(join(ROOT, path), "utf8");
const sources = ["fixtures/rules", "fixtures/ast-grep", "rules"].flatMap((folder) =>
  readdirSync(join(ROOT, folder), { recursive: true })
    .filter((name) => name.endsWith(".yaml"))
    .map((name) => ({ path: name, text: read(join(folder, name)) })),
);
const { rules } = compileRules(sources);

test.each([
  ["python", "untidy.py"],
  ["c", "untidy.c"],
])("the shortcuts change no result in %s", (name, sample) => {
  const own = rules.filter(({ language }) => language.name === name);
  const [{ language }] = own;
  const padding = read(join("fixtures/samples", sample));
  const inputsOf = (some) => some.flatMap(({ tests }) => tests.map(({ input }) => `${input.trimEnd()}\n`));
  const cases = fc.shuffledSubarray(own, { minLength: 1, maxLength: 6 }).chain((some) => {
    const parts = [...inputsOf(some), padding, padding];
    return fc.tuple(fc.constant(some), fc.shuffledSubarray(parts, { minLength: 2 }));
  });
  let findings = 0;
  fc.assert(
    fc.property(cases, ([some, parts]) => {
      const source = { path: "input", text: parts.join(""), language };
      const slow = applyRules(some, source, { shortcuts: false });
      expect(applyRules(some, source)).toEqual(slow);
      if (slow.findings.length > 0) expect(byteFilter(some, language)(Buffer.from(source.text))).toBe(true);
      findings += slow.findings.length;
    }),
    { seed: 6, numRuns: 150 },
  );
  expect(findings).toBeGreaterThan(300);
});
