import fc from "fast-check";
import { RE2JS } from "re2js";
import { expect, test } from "vitest";
import { compileRegex } from "../../src/match/regex.js";

const joined = (parts, maxLength) =>
  fc.array(fc.constantFrom(...parts), { maxLength }).map((all) => all.join(""));

function unlessRefused(compile) {
  try {
    return compile();
  } catch {
    return undefined;
  }
}

test("an expression means what it does in RE2, whichever engine runs it", () => {
  const source = joined([..."ab_ .^$|()?*+", "\\w", "\\b", "\\.", "(a|b)"], 6);
  const texts = fc.array(joined([..."ab_. \n\r"], 5), { minLength: 8, maxLength: 8 });
  fc.assert(
    fc.property(source, texts, (source, texts) => {
      const [ours, theirs] = [() => compileRegex(source), () => RE2JS.compile(source)].map(unlessRefused);
      expect(texts.map((text) => ours?.test(text))).toEqual(texts.map((text) => theirs?.test(text)));
    }),
    { numRuns: 3000, seed: 1 },
  );
});

test("a plain expression knows the letters of other scripts", () => {
  expect(["größe", "a b"].map((text) => compileRegex("^\\w+$").test(text))).toEqual([true, false]);
});
