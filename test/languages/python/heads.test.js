import fc from "fast-check";
import { expect, test } from "vitest";
import { python } from "../../../src/languages/python/index.js";
import { surelyParses } from "../../../src/languages/python/read/heads.js";
import { Tree } from "../../../src/syntax/tree.js";

const HEADS = [
  "def f(self, a=1, *rest, b='s', **more):",
  "async def g():",
  "class A(b.C, metaclass=M):",
  "class A:",
  '@mock.patch("a", new=None)',
];

test.each(HEADS)("%s surely parses", (head) => {
  expect(surelyParses(head)).toBe(true);
});

test("a head that is said to parse does so, after any small edit", () => {
  const edit = fc.record({
    head: fc.constantFrom(...HEADS),
    at: fc.nat(40),
    length: fc.nat(3),
    inserted: fc.constantFrom(
      "",
      ..."a 0.,=*()'\"-:\\",
      "if",
      "None",
      "print",
      "x=1,",
      "*a,",
      "**k,",
      "00",
      "1a",
    ),
  });
  let sure = 0;
  fc.assert(
    fc.property(edit, ({ head, at, length, inserted }) => {
      const start = at % head.length;
      const line = head.slice(0, start) + inserted + head.slice(start + length);
      if (!surelyParses(line)) return;
      sure++;
      const text = `${line}\n${line[0] === "@" ? "def f():\n" : ""}    pass\n`;
      expect(new Tree(python, text).unparsed).toEqual([]);
    }),
    { numRuns: 4000, seed: 1 },
  );
  expect(sure).toBeGreaterThan(400);
});
