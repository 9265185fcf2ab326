import { expect, test } from "vitest";
import { LANGUAGES } from "../../../src/languages/index.js";
import { walk } from "../../../src/syntax/node.js";

const { read } = LANGUAGES.python;

/** The code with « » around each node that has parts. */
function grouped(node) {
  const parts = node.children.filter((child) => !child.isTrivia);
  if (parts.length === 0 || node.kind === "string") return node.text;
  return parts.length === 1 ? grouped(parts[0]) : `«${parts.map(grouped).join(" ")}»`;
}

test.each([
  ["a ^ b & c ^ d", "««a ^ «b & c»» ^ d»"],
  ["await a ** b", "««await a» ** b»"],
  ["[*f(x)]", "«[ «* «f «( x )»»» ]»"],
  ["type(o).x = 0", "«««type «( o )»» . x» = 0»"],
  ["(x := a if b else c)", "«( «x := «a if b else c»» )»"],
  ["f(x for x in y)", "«f «( «x «for x in y»» )»»"],
  ["print >> f", "«print >> f»"],
  ["lazy import a", "«lazy import a»"],
])("%s is grouped as the language reference says", (code, groups) => {
  const { root, unparsed } = read(code);
  expect(unparsed).toEqual([]);
  expect(grouped(root)).toBe(groups);
});

test.each([
  "def f():\n    x = (a +\n# why\nb)\n    return x\n",
  "def f[T = int, *U = ()](a: T): pass\n",
  't"{a!r:>{b}}"\n',
  'f"{x:=3}"\n',
  "try: pass\nexcept *E: pass\n",
  "a = 1\rif a:\r    b = 2\r",
  "\fdef f():\n\tpass\n",
  "from lazy import a\nfrom b.lazy import c\nif a: lazy from d import e\n",
])("%j parses", (code) => {
  expect(read(code).unparsed).toEqual([]);
});

test.each([
  ["an empty block", "if a:", ""],
  ["a line break outside brackets", "x = 1 +", "2\n"],
  ["an open bracket", "x = f(1,", ""],
  ["an open string", "x = 'a", ""],
  ["a block with no keyword", "(a):\n    b = 1", ""],
  ["a head with two colons", "if a:b:\n    c = 1", ""],
  ["two operators", "x = = 1", ""],
])("%s is unparsed, and the code around it is not", (_, bad, rest) => {
  const { root, unparsed } = read(`def f(): pass\n${bad}\n${rest}def g(): pass\n`);
  expect(unparsed.map(({ text }) => text)).toEqual([bad]);
  expect(root.children.filter(({ kind }) => kind === "function_definition")).toHaveLength(2);
});

test("in a damaged file, a name that begins like a clause is a name", () => {
  const { unparsed } = read("exception = 1\nelsewhere()\ntrying = 2\nx y\n");
  expect(unparsed.map(({ text }) => text)).toEqual(["x y"]);
});

test.each(["\n", "\r\n", "\r"])("a long run of comments is placed as a short one is, with %j", (lineEnd) => {
  const placesOf = (count) => {
    const run = (indent) =>
      `${indent}# at ${indent.length}\n\n${indent}  # beyond ${indent.length}\n`.repeat(count);
    const code = `def f():\n    if a:\n        g(1,\n${run("          ")}          2)  # end\n${run("        ")}${run("    ")}${run("")}h()\n`;
    const places = [];
    walk(read(code.replaceAll("\n", lineEnd)).root, ({ kind, text, parent }) => {
      if (kind === "comment") places.push(`${text} in ${parent.kind} of ${parent.parent?.kind}`);
    });
    expect(places).toHaveLength(8 * count + 1);
    return [...new Set(places)];
  };
  expect(placesOf(40)).toEqual(placesOf(2));
});

test.each([
  ["except A, B, C:", ["A", "B", "C"]],
  ["except A, B:", ["A", "B"]],
  ["except* A, b.B,:", ["A", "b.B"]],
  ['except f(":", x), (B,  # as: why\nC):', ['f(":", x)', "(B,  # as: why\nC)"]],
  ["except A, \\\n    B if old else C:", ["A", "B if old else C"]],
])("%j lists its exceptions", (head, items) => {
  for (const rest of ["", "x y\n"]) {
    const { root, unparsed } = read(`def f():\n    try: pass\n    ${head} pass\n${rest}`);
    expect(unparsed.map(({ text }) => text)).toEqual(rest ? ["x y"] : []);
    const [list] = root.children[0].child("body").children[0].children.at(-1).namedChildren;
    expect(list.namedChildren.map(({ text }) => text)).toEqual(items);
  }
});
