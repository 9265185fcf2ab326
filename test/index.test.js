import { mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { loadRules, RewriteError, rewritePaths, rewriteText, testRules } from "../src/index.js";
import { ROOT, sandbox } from "./support/sandbox.js";

const POWER = { pattern: "pow($A, $B)", fix: "$A ** $B", language: "python" };

test("rewrites a string", async () => {
  const { text, findings } = await rewriteText(await loadRules([POWER]), "\ufeffy = pow(a + 1, 2)\n");
  expect(text).toBe("\ufeffy = (a + 1) ** 2\n");
  expect(findings).toMatchObject([{ startColumn: 5, captures: { A: "a + 1", B: "2" } }]);
});

test("asks for the language when it cannot tell", async () => {
  const rules = await loadRules([{ pattern: "f($A)", fix: "g($A)" }]);
  await expect(rewriteText(rules, "f(1)")).rejects.toThrow(RewriteError);
  expect((await rewriteText(rules, "f(1)", { path: "a.py" })).text).toBe("g(1)");
});

test("loads rules from text, and runs their tests", async () => {
  const text = "{id: a, language: python, pattern: f(), tests: [{name: misses, input: g(), matches: 1}]}";
  expect(testRules(await loadRules([{ path: "a.yaml", text }]))).toMatchObject([
    { rule: "a", name: "misses", failure: {} },
  ]);
});

test("gives what --json prints, and writes only when told to", async () => {
  const box = sandbox({ "a.py": "pow(a, 2)\n" });
  const rules = await loadRules([POWER]);
  const printed = box.run(["-p", POWER.pattern, "-r", POWER.fix, "-l", "python", "--check", "--json"]).stdout;
  const result = await rewritePaths(rules, [box.root]);
  expect(result).toEqual(JSON.parse(printed.replaceAll('"a.py"', JSON.stringify(result.changed[0]))));
  expect(box.read("a.py")).toBe("pow(a, 2)\n");
  await rewritePaths(rules, [box.root], { write: true });
  expect(box.read("a.py")).toBe("a ** 2\n");
});

test("the built package runs and type-checks in another project", () => {
  const program = `
    import { loadRules, rewritePaths } from "tree-rewrite";
    const rules = await loadRules([${JSON.stringify(POWER)}]);
    // @ts-expect-error Without real types there would be no error here.
    void (() => rewritePaths(rules, ["."], { write: "yes" }));
    console.log((await rewritePaths(rules, ["."])).changed.join());`;
  const box = sandbox({ "a.py": "pow(a, 2)\n", "use.mjs": program });
  mkdirSync(box.path("node_modules"));
  symlinkSync(ROOT, box.path("node_modules/tree-rewrite"));
  expect(box.exec(process.execPath, ["use.mjs"])).toMatchObject({ stdout: "a.py\n", stderr: "" });
  const flags = ["--noEmit", "--strict", "--checkJs", "--module", "nodenext", "use.mjs"];
  expect(box.exec(join(ROOT, "node_modules/.bin/tsc"), flags)).toMatchObject({ stdout: "", status: 0 });
});
