import { describe, expect, test } from "vitest";
import { c } from "../../src/languages/c/index.js";
import { scopesOf } from "../../src/semantics/c/scopes.js";
import { Tree } from "../../src/syntax/tree.js";
import { ruleOf } from "../support/rules.js";

const OTHER_CODE = "\nint other(int a)\n{\n\treturn a;\n}\n".repeat(20);
const USE = "void f(void)\n{\n\tuse(x);\n}\n";

describe("an excerpt in place", () => {
  const text = `#include <a.h>\n/* A table. */\nint t[] = { 1 };\n#ifdef A\nint g(int n) { return t[n]; }\n#endif\n${USE}`;
  const wantsItem = ({ start, end }) => text.slice(start, end).includes("use");
  const tree = new Tree(c, text, { whole: text, wantsItem });
  const unreadIn = (one) => one.nodesOfKind("unread").map((node) => node.text);

  test("has a leaf for each other item, also after an edit", () => {
    const leaves = ["/* A table. */\nint t[] = { 1 };", "int g(int n) { return t[n]; }"];
    expect(unreadIn(tree)).toEqual(leaves);
    const start = text.indexOf("use");
    const edits = [
      { start: 0, end: 0, text: "#include <b.h>\n" },
      { start, end: start + 3, text: "call" },
    ];
    expect(unreadIn(tree.edited(edits))).toEqual(leaves);
  });

  test("reads an item for a name that it declares, and not for one that its body uses", () => {
    const scopes = scopesOf(tree);
    expect(scopes.globalsNamed("t").map(({ kind }) => kind)).toEqual(["variable"]);
    expect(scopes.bindings.map(({ name }) => name)).toEqual(["f", "t"]);
    expect(scopes.globalsNamed("g")[0].declaration.parent.kind).toBe("preproc_ifdef");
  });
});

function matchesOf(rule, text) {
  const [fast, slow] = [true, false].map((shortcuts) =>
    ruleOf({ language: "c", ...rule }, { shortcuts })(text + OTHER_CODE),
  );
  expect(fast).toEqual(slow);
  return fast.findings.length;
}

test.each([
  ["a variable", "char *x;\n", "char *", 1],
  ["a table", "static char x[] = { 1, 2 };\n", "char[]", 1],
  ["a chain of typedefs", "typedef char *text;\ntypedef text name;\nname x;\n", "char *", 1],
  ["a function's result", "long g(int n) { return n; }\n#define x g(1)\n", "long", 1],
  ["a member", "struct s {\n#ifdef A\n\tlong n;\n#endif\n};\nstruct s v;\n#define x v.n\n", "long", 1],
  ["a constant that a table declares", "long t[] = { sizeof(enum { x }) };\n", "int", 1],
  ["a definition in the old style", "long g(n)\nint n;\n{ return n; }\n#define x g(1)\n", "long", 1],
  ["arms that disagree", "#ifdef A\nlong x;\n#else\nchar x;\n#endif\n", "unknown", 1],
  ["another function's local", "void g(long x) { char x; }\n", "unknown", 1],
  ["a macro that another function defines", "void g(void) {\n#define x 1L\n}\n", "long", 1],
  ["a declaration of another type", "long x;\n", "char", 0],
])("a type is found through %s", (_, before, type, count) => {
  expect(matchesOf({ pattern: "use($X)", constraints: { X: { type } } }, before + USE)).toBe(count);
});

const inFile = (rule) => ({ inside: { kind: "translation_unit", stopBy: "end", ...rule } });
const inFunction = (rule) => ({ inside: { kind: "function_definition", stopBy: "end", ...rule } });

test.each([
  ["a call in another function", inFile({ has: { pattern: "setup()", stopBy: "end" } })],
  ["a node without any literal", inFile({ has: { kind: "number_literal", stopBy: "end" } })],
  ["what another function lacks", inFile({ has: { kind: "function_definition", not: { regex: "use|a" } } })],
  ["a comment of another function", inFile({ has: { kind: "comment", regex: "first" } })],
  ["the text of the file", inFile({ regex: "setup\\(\\);\\s+return" })],
  ["the item before", inFunction({ follows: { kind: "declaration", regex: "flag" } })],
  ["the function's position", inFunction({ nthChild: 4 })],
  [
    "an item that ends the search",
    inFunction({ not: { follows: { regex: "setup", stopBy: { kind: "declaration", regex: "flag" } } } }),
  ],
])("a rule sees %s", (_, rule) => {
  const before = "/* The first. */\nint g(void)\n{\n\tsetup();\n\treturn 1;\n}\nint flag;\n";
  expect(matchesOf({ rule: { pattern: "use($X)", ...rule }, resolve: true }, before + USE)).toBe(1);
});
