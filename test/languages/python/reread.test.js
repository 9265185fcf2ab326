import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { LANGUAGES } from "../../../src/languages/index.js";
import { walk } from "../../../src/syntax/node.js";
import { Tree } from "../../../src/syntax/tree.js";

const FILLER = "total = first_value + second_value + third_value + fourth_value + fifth_value";
const OWN = `import a
class A(object):
    def f(self, x: "List[int]"):
        # first
        ${FILLER}
        if x:
            y: "Dict[a, b]" = f"{x!r}"  # last
            # inner
        # outer
    # of the class
        # deeper again
    async def g(self): ${FILLER};

    def h(self):
        def inner():
            ${FILLER}
        return (inner,
  1)
@first(1)
@second
def m(a):
    match a:
        case [x]:
            b = x  # one
        case _: pass
    try:
        c = 1; d = 2
    except E:
        pass
    else:
        e = 3
def k():
\t"""Text
"""
\t${FILLER}
# end`;
const library = String(execFileSync("python3", ["-c", "import shlex; print(shlex.__file__, end='')"]));

function dump({ root, text }) {
  const lines = [];
  walk(root, ({ kind, field, start, end, source, parent }) =>
    lines.push(`${kind} ${field} ${start} ${end} ${source === text} ${parent?.kind}`),
  );
  return lines.join("\n");
}

test.each([
  ["comments and odd layout", OWN, 800],
  ["CRLF", OWN.replaceAll("\n", "\r\n"), 100],
  ["a module of the standard library", readFileSync(library, "utf8"), 20],
])("a tree that reuses an earlier one is that of a fresh parse: %s", (_, text, numRuns) => {
  const tree = new Tree(LANGUAGES.python, text);
  const edit = fc.record({
    start: fc.nat(text.length),
    length: fc.constantFrom(0, 0, 1, 4),
    text: fc.constantFrom(
      "",
      "x",
      " ",
      "    ",
      "\n",
      "# c\n",
      "\n        # c",
      '"""',
      "(",
      "\\\n",
      "\npass\n",
    ),
  });
  let copies = 0;
  fc.assert(
    fc.property(edit, ({ start, length, text: inserted }) => {
      const edited = tree.edited([{ start, end: Math.min(text.length, start + length), text: inserted }]);
      copies += edited.copied?.size ?? 0;
      expect(dump(edited)).toBe(dump(new Tree(LANGUAGES.python, edited.text)));
    }),
    { numRuns, seed: 1 },
  );
  expect(copies).toBeGreaterThan(numRuns / 2);
});
