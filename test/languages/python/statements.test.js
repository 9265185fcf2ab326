import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { grammar } from "../../../src/languages/python/read/grammar.js";
import { mask } from "../../../src/languages/python/read/masks.js";
import { parseByLines } from "../../../src/languages/python/read/statements.js";
import { unitsIn } from "../../../src/languages/python/read/units.js";
import { walk } from "../../../src/syntax/node.js";

const SOUND = String.raw`# top
from ... import (a, b as c)  # beside
@first  # in the decorator
# between
@second(x.y)
class A(B, metaclass=make(1)):  # after the colon
    # above the first statement
    async def f(self, a: List[int] = g(1), *rest, b=[x.y], **more) -> "A":
        (a, [b.c, *d]) = e = f(x.y, k=not z), -1.5e3
        with (a.b, c): print(f"{a!r:>{b}}", r"\d", b"\x00\Na", "\n\'", '', """x"y""" "z")  # last
        x[a.b:c(1), ::2] += {k.a: lambda p, q=r.s: p for k in (yield)}
            # deeper
        # of the function
    # of the class
    def g(a=(), b=x.y[0], c=-1, d=f(1)(2), *, e="\u00e9\101\t"): return a[b][c].d, {}, (a), [a, b](c), "s".join(a)
try: a; b;
# before a clause
except* E as e:
	pass
else:
	del (a.b, c)
finally: é = 1j + \
  2
match a, b:  # after the colon
    # in the block
    case [A(x, y=1), *_] | {"k": (a.b)} if f(x):
        pass
    case _: pass
for a, (b, c) in f(*g(x), **h.i,  # inside
                   j):
    if a not in b: continue
    elif (n := a is not b): assert a.b, c
else: return a, b.c
# end`;

function dump(root) {
  const lines = [];
  walk(root, ({ kind, named, field, start, end, parent }) =>
    lines.push(parent && `${kind} ${named} ${field} ${start} ${end} ${parent.kind}`),
  );
  return lines.join("\n");
}

function bothTrees(text) {
  const { scanned, units } = unitsIn(text);
  const masked = mask(text, scanned.masks);
  return { byLines: parseByLines(text, masked, units)?.root, whole: grammar.parse(text, masked) };
}

const library = (name) =>
  readFileSync(execFileSync("python3", ["-c", `import ${name}; print(${name}.__file__, end='')`]), "utf8");

test.each([
  ["comments and odd layout", SOUND],
  ["CRLF", SOUND.replaceAll("\n", "\r\n")],
  ...["argparse", "dataclasses", "tokenize", "typing"].map((name) => [name, library(name)]),
])("the lines make the tree that the grammar makes of the whole text: %s", (_, text) => {
  const { byLines, whole } = bothTrees(text);
  expect(whole.hasError).toBe(false);
  expect(dump(byLines)).toBe(dump(whole.root));
});

test("so they do after a random edit, if they all parse", () => {
  const words =
    " lambda | for | in | not | as | yield | await |print |type |(a, b)|[a.b]|'s'|1.|*|=|:=|,|:|;|.|_";
  const edit = fc.record({
    at: fc.constantFrom(...[...SOUND.matchAll(/\b|$/gm)].map(({ index }) => index)),
    length: fc.constantFrom(0, 0, 1),
    inserted: fc.constantFrom("", "# c\n", "\n        # c\n", "\n#\n", ...words.split("|")),
  });
  let sound = 0;
  fc.assert(
    fc.property(edit, ({ at, length, inserted }) => {
      const { byLines, whole } = bothTrees(SOUND.slice(0, at) + inserted + SOUND.slice(at + length));
      if (!byLines) return;
      sound++;
      expect(dump(byLines)).toBe(dump(whole.root));
    }),
    { numRuns: 600, seed: 1 },
  );
  expect(sound).toBeGreaterThan(120);
});

test("a line that ends in a comma is a statement of its own", () => {
  expect(bothTrees("a,\nb = 2\n").byLines.children.map(({ text }) => text)).toEqual(["a,", "b = 2"]);
});
