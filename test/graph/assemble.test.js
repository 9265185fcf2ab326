import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { assembleGraph } from "../../src/graph/assemble.js";

const nodeOf = (id) => {
  const [qualifiedName, file] = id.replace(/@\d+$/, "").split("::").reverse();
  const name = qualifiedName.split(".").at(-1);
  return { id, name, qualifiedName, language: "c", file, kind: name === "printf" ? "external" : "function" };
};

/** `a>b` is a call, `a~b` a reference, and `a` a node alone. */
function linked(text, more = {}) {
  const words = text.split(" ").map((word) => word.split(/([>~])/));
  return {
    nodes: [...new Set(words.flatMap(([from, , to]) => (to ? [from, to] : from)))].map(nodeOf),
    edges: words.flatMap(([from, arrow, to]) =>
      to ? { from, to, kind: arrow === ">" ? "call" : "reference", sites: [{ line: 1, column: 1 }] } : [],
    ),
    unresolved: [],
    sharedVariables: [],
    ...more,
  };
}

const graphOf = (text, query) => assembleGraph([linked(text)], query);
const ids = ({ nodes }) => nodes.map(({ id }) => id).join(" ");
const arrows = ({ edges }) => edges.map(({ from, to }) => `${from}>${to}`).join(" ");

describe("queries", () => {
  const TEXT = "a>b a>c b>c c>d d>printf e>c b~f";

  test.each([
    [{ from: ["b"] }, "b c d f printf", "b>c b>f c>d d>printf"],
    [{ from: ["a"], depth: 1 }, "a b c", "a>b a>c"],
    [{ from: ["a"], depth: 0 }, "a", ""],
    [{ to: ["c"] }, "a b c e", "a>b a>c b>c e>c"],
    [{ to: ["d"], depth: 1 }, "c d", "c>d"],
    [{ from: ["a"], to: ["d"] }, "a b c d", "a>b a>c b>c c>d"],
    [{ from: ["a"], to: ["d"], depth: 2 }, "a c d", "a>c c>d"],
    [{ from: ["d"], to: ["a"] }, "", ""],
    [{ from: ["e", "f"], external: false }, "c d e f", "c>d e>c"],
    [{ to: ["printf"], depth: 1, external: false }, "d printf", "d>printf"],
  ])("%j", (query, nodes, edges) => {
    const graph = graphOf(TEXT, query);
    expect([ids(graph), arrows(graph)]).toEqual([nodes, edges]);
  });

  const NAMESAKES = "a.c::f a.c::f@9 b.c::f m.py::m.Cart.total m.py::m.MyCart.total";

  test.each([
    ["f", "a.c::f a.c::f@9 b.c::f"],
    ["./a.c::f", "a.c::f"],
    ["a.c::f@9", "a.c::f@9"],
    ["Cart.total", "m.py::m.Cart.total"],
    ["m.py::total", "m.py::m.Cart.total m.py::m.MyCart.total"],
  ])("the name %s", (name, nodes) => expect(ids(graphOf(NAMESAKES, { from: [name] }))).toBe(nodes));

  test.each([
    ["totl", "total"],
    ["Crat.total", "Cart.total"],
    ["c.c::f", "a.c::f"],
  ])("suggests a name for %s", (name, guess) => {
    expect(() => graphOf(NAMESAKES, { to: [name] })).toThrow(`did you mean ${guess}?`);
  });

  test("lists the unresolved calls of the functions whose calls it follows", () => {
    const unresolved = ["c", "b", "a"].map((from) => ({ from, text: "p", line: 1, column: 1 }));
    const graph = assembleGraph([linked("a>b b>c", { unresolved })], { from: ["a"], depth: 2 });
    expect(graph.unresolved.map(({ from }) => from)).toEqual(["a", "b"]);
  });
});

describe("groups", () => {
  test("a shared external joins nothing", () => {
    expect(graphOf("a>printf b>printf c~a").components).toEqual([["a", "c"], ["b"]]);
  });

  test("a cycle is made of calls, not references", () => {
    expect(graphOf("a>b b>a b>c d>d e~e f>g g~f").cycles).toEqual([["a", "b"], ["d"]]);
  });

  test("modules cut a component at its bridge", () => {
    const { components, modules } = graphOf("a>b b>c c>a c>x x>y y>z z>x");
    expect(components).toHaveLength(1);
    expect(modules.map((members) => members.join(""))).toEqual(["abc", "xyz"]);
  });

  test("shared variables tie functions that never call each other", () => {
    const sharedVariables = [
      ["a", "x"],
      ["b", "y"],
    ];
    const { modules } = assembleGraph([linked("m>a m>b m>x m>y", { sharedVariables })]);
    const moduleOf = (id) => modules.findIndex((members) => members.includes(id));
    expect([moduleOf("x"), moduleOf("y")]).toEqual([moduleOf("a"), moduleOf("b")]);
    expect(moduleOf("a")).not.toBe(moduleOf("b"));
  });

  test("a ring of 50,000 calls needs no stack", () => {
    const size = 50_000;
    const graph = graphOf(Array.from({ length: size }, (_, n) => `f${n}>f${(n + 1) % size}`).join(" "));
    expect(graph.cycles.map(({ length }) => length)).toEqual([size]);
    expect(graph.modules.flat()).toHaveLength(size);
  });

  const letter = fc.constantFrom(..."abcdefghij");
  const someGraph = fc
    .uniqueArray(
      fc.tuple(letter, letter).map((pair) => pair.join(">")),
      { minLength: 1, maxLength: 16 },
    )
    .map((words) => words.join(" "));

  test("components and cycles agree with plain reachability", () => {
    const reach = (pairs, start) => {
      const seen = new Set(pairs.filter(([from]) => from === start).map(([, to]) => to));
      for (const node of seen) for (const [from, to] of pairs) if (from === node) seen.add(to);
      return [...seen].sort();
    };
    const property = fc.property(someGraph, (text) => {
      const { nodes, components, cycles } = graphOf(text);
      const pairs = text.split(" ").map((word) => word.split(">"));
      const bothWays = pairs.flatMap((pair) => [pair, pair.toReversed()]);
      for (const { id } of nodes) {
        const holding = (groups) => groups.find((group) => group.includes(id)) ?? [];
        expect(holding(components)).toEqual(reach(bothWays, id));
        expect(holding(cycles)).toEqual(reach(pairs, id).filter((other) => reach(pairs, other).includes(id)));
      }
    });
    fc.assert(property, { seed: 1 });
  });

  test("the order in which things were linked changes nothing", () => {
    const property = fc.property(someGraph, (text) => {
      const part = linked(text);
      part.sharedVariables = part.edges.slice(0, 3).map(({ from }) => [from, part.nodes[0].id]);
      const reversed = Object.fromEntries(
        Object.entries(part).map(([key, list]) => [key, list.toReversed()]),
      );
      expect(assembleGraph([reversed])).toEqual(assembleGraph([part]));
    });
    fc.assert(property, { seed: 1 });
  });
});

test("an external that two languages use is one node", () => {
  expect(ids(assembleGraph([linked("a>printf"), linked("b>printf")]))).toBe("a b printf");
});
