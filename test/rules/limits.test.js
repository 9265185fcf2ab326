import { describe, expect, test } from "vitest";
import { ruleOf } from "../support/rules.js";
import { sandbox } from "../support/sandbox.js";

describe.each([
  ["python", (code) => `x = ${code}\n`],
  ["c", (code) => `void f(void) { x = ${code}; }\n`],
])("%s", (language, around) => {
  const chain = (term) => around(Array(20_000).fill(term).join(" + "));

  test("every term of a long sum is rewritten", () => {
    expect(ruleOf({ language, pattern: "old($A)", fix: "$A * 2" })(chain("old(a)")).text).toBe(
      chain("a * 2"),
    );
  });

  test("every operator of a long sum is rewritten", () => {
    const { text } = ruleOf({ language, pattern: "$A + $B", fix: "$A - $B" })(chain("a"));
    expect(text).toBe(chain("a").replaceAll("+", "-"));
  });

  test("names are resolved in a long sum", () => {
    const apply = ruleOf({ language, pattern: "old($A)", fix: "new($A)", resolve: true });
    expect(apply(chain("old(a)")).text).toBe(chain("new(a)"));
  });

  test("brackets may nest 1,000 deep, and no deeper", () => {
    const apply = ruleOf({ language, pattern: "old($A)", fix: "new($A)" });
    const nested = (name, depth) => around(`${name}(`.repeat(depth) + "a" + ")".repeat(depth));
    expect(apply(nested("old", 995)).text).toBe(nested("new", 995));
    expect(() => apply(nested("old", 1001))).toThrow(/more than 1,?000 deep/);
  });

  test("backtracking is bounded", () => {
    const apply = ruleOf({ language, pattern: "f($$$A, $$$B, $$$C, $$$D, $$$E, 0, $$$F)" });
    expect(() => apply(around(`f(${Array(500).fill("a[0]").join(", ")})`))).toThrow(/limit on backtracking/);
  });

  test.each([
    ["f($B, $A)", /cycle/],
    ["f($A, $B + 1)", /still changes/],
  ])("a rule whose fix is %s does not settle", (fix, words) => {
    expect(() => ruleOf({ language, pattern: "f($A, $B)", fix, repeat: true })(around("f(a, b)"))).toThrow(
      words,
    );
  });
});

test("a file whose tree would not fit in the heap is refused, and the others go on", () => {
  const { run } = sandbox({
    "big.c": "int f(void) { return g(a, b); }\n".repeat(50_000),
    "small.c": "int h(void) {}\n",
  });
  const { status, stdout, stderr } = run(["functions"], {
    env: { NODE_OPTIONS: "--max-old-space-size=100" },
  });
  expect(stderr).toMatch(/big\.c.*too much code.*max-old-space-size/s);
  expect(stdout).toContain("small.c:1");
  expect(status).toBe(2);
});
