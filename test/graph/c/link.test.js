import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { assembleGraph } from "../../../src/graph/assemble.js";
import { POINTS_TO } from "../../../src/semantics/points-to.js";
import { projectOf } from "../../support/project.js";
import { ROOT } from "../../support/sandbox.js";

const FIXTURES = join(ROOT, "fixtures/graph/c");

function link(files, parse = POINTS_TO.c.parse) {
  const project = projectOf(files);
  const sources = Object.keys(files).filter((path) => /\.[ch]$/.test(path));
  const prepared = sources.map((path) => POINTS_TO.c.prepare(project.file(path)));
  return POINTS_TO.c.link(
    prepared.map((file) => POINTS_TO.c.facts(parse(file), file)),
    project,
  );
}

function filesOf(folder) {
  const paths = readdirSync(folder, { recursive: true }).filter((path) => /\.\w+$/.test(path));
  return Object.fromEntries(paths.map((path) => [path, readFileSync(join(folder, path), "utf8")]));
}

const edgesOf = (text) => link({ "a.c": text }).edges.map(({ from, kind, to }) => `${from} ${kind} ${to}`);

// A fixture states its edges in comments. A name stands for an id that ends with it.
describe.each(readdirSync(FIXTURES))("%s", (name) => {
  const files = filesOf(join(FIXTURES, name));
  const graph = assembleGraph([link(files)]);
  const names = (id, word) => id === word || id.endsWith(`::${word}`);
  const between = (from, to) => graph.edges.filter((edge) => names(edge.from, from) && names(edge.to, to));
  const claims = (label) =>
    Object.values(files).flatMap((text) =>
      Array.from(text.matchAll(new RegExp(`// ${label}: (.*)`, "g")), ([, claim]) => claim.split(" ")),
    );

  test("is the same if no body is lowered before its file is read", () => {
    expect(assembleGraph([link(files, (file) => file.parse())])).toEqual(graph);
  });

  test.each(claims("wanted"))("has %s %s %s", (from, kind, to) => {
    expect(between(from, to).map((edge) => edge.kind)).toContain(kind);
  });

  test.each(claims("forbidden"))("has no edge from %s to %s", (from, to) => {
    expect(graph.nodes.some(({ id }) => names(id, from))).toBe(true);
    expect(between(from, to)).toEqual([]);
  });

  test("lists the unresolved calls, and no others", () => {
    const listed = graph.unresolved.map(({ from, text }) => [from, text]);
    expect(listed).toEqual(
      claims("unresolved").map(([from, ...text]) => [expect.stringContaining(from), text.join(" ")]),
    );
  });

  test("does not depend on the order of the files", () => {
    expect(assembleGraph([link(Object.fromEntries(Object.entries(files).reverse()))])).toEqual(graph);
  });
});

test("a site is where the call is written, in a function or in a macro", () => {
  const { edges } = link({ "a.c": "#define M(x) (g(x), g(x))\nvoid f(void) {\n  M(h());\n}\n" });
  const sites = edges.map(({ to, sites }) => [
    to,
    sites.map(({ line, column }) => `${line}:${column}`).join(),
  ]);
  expect(Object.fromEntries(sites)).toEqual({ "a.c::M": "3:3", g: "1:15,1:21", h: "3:5" });
});

test("functions that use one variable share it", () => {
  const { sharedVariables } = link({
    "a.c": "int n; static int own;\nvoid f(void) { n++; own++; }\nvoid g(int n) { n++; }\n",
    "b.c": "extern int n; static int own;\nint h(void) { return n + own; }\n",
  });
  expect(sharedVariables).toEqual([["a.c::f", "b.c::h"]]);
});

test.each([
  ["a long sum", `int f(void) { return g()${" + x".repeat(20_000)}; }`],
  ["a long chain of members", `int f(void) { return g()${"->next".repeat(20_000)}; }`],
  ["a long chain of conditions", `int f(int x) { ${"if (x) x++; else ".repeat(3000)} g(); }`],
  ["macros that name each other", "#define A B\n#define B A\nint f(void) { A x = A; return g(B); }"],
  [
    "types that name themselves",
    "typedef a b; typedef b a; typeof(v) v; struct s { struct s s; } x = { h };\nint f(a p) { return g(p->q, v); }",
  ],
])("finds the call in %s", (_, text) => expect(edgesOf(text)).toContain("a.c::f call g"));

test("a macro that multiplies beyond reason is unresolved", () => {
  const macros = Array.from({ length: 40 }, (_, n) => `#define M${n + 1} M${n} + M${n}\n`).join("");
  const { unresolved } = link({ "a.c": `#define M0 g()\n${macros}int f(void) { return M40; }\n` });
  expect(unresolved.map(({ from }) => from)).toContain("a.c::f");
});

test("nodes and sites have the lines of real files, and a file that is included twice gives one node", () => {
  const { nodes, edges } = link({
    "a.c":
      '#include "x.inc"\n#if A\nvoid f(void) {}\n#else\nvoid f(void) {\n#include "y.inc"\n  h();\n}\n#endif\n',
    "b.c": '\n\n#include "x.inc"\n',
    "x.inc": "\nstatic void h(void) {\n  g();\n}",
    "y.inc": "\n\n\ng();\n",
  });
  expect(
    nodes.filter(({ file }) => file).map(({ id, startLine, endLine }) => `${id} ${startLine}-${endLine}`),
  ).toEqual(["x.inc::h 2-4", "a.c::f 3-3", "a.c::f@5 5-8"]);
  expect(edges.map(({ from, to, sites }) => `${from} ${to} ${sites.map(({ line }) => line)}`).sort()).toEqual(
    ["a.c::f@5 g 6", "a.c::f@5 x.inc::h 7", "x.inc::h g 3"],
  );
});

test("a file that includes itself is read once", () => {
  const { edges } = link({
    "a.c": 'void f(void) {\n#include "x.inc"\n}',
    "x.inc": 'g();\n#include "y.inc"\n',
    "y.inc": '#include "x.inc"\n',
  });
  expect(edges).toMatchObject([{ from: "a.c::f", to: "g", sites: [{ line: 2 }] }]);
});
