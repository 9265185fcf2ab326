import { expect, test } from "vitest";
import { sandbox } from "../support/sandbox.js";

test("shows kinds, fields and positions", () => {
  expect(sandbox({ "a.py": "f('😀') + b\n" }).run(["tree", "a.py"]).stdout).toMatch(
    /^ {4}binary_operator 1:1-1:11\n {6}left: call 1:1-1:7\n[^]*operator: "\+" 1:8-1:9\n {6}right: identifier "b" 1:10-1:11\n$/m,
  );
});

test("shows punctuation only with --all, and reads standard input", () => {
  const show = (...flags) => sandbox().run(["tree", "-", "-l", "c", ...flags], { input: "int a;" }).stdout;
  expect(show()).not.toContain('";"');
  expect(show("--all")).toContain('";" 1:6-1:7');
});

test("counts a pattern's positions from its own start", () => {
  const { trees } = JSON.parse(sandbox().run(["tree", "-p", "$X + 1", "-l", "c", "--json"]).stdout);
  expect(trees[0]).toMatchObject({
    kind: "binary_expression",
    startLine: 1,
    startColumn: 1,
    children: [{ field: "left", text: "$X", endColumn: 3 }, { text: "+" }, { text: "1", startColumn: 6 }],
  });
});

test("a tree 20,000 deep takes neither the stack nor quadratic space", () => {
  const { run } = sandbox({ "a.py": `${"a + ".repeat(20_000)}a\n` });
  let depth = 0;
  for (let [node] = JSON.parse(run(["tree", "a.py", "--json"]).stdout).trees; node; node = node.children?.[0])
    depth++;
  expect(depth).toBeGreaterThan(20_000);
  const { stdout, status } = run(["tree", "a.py"]);
  expect(status).toBe(0);
  expect(stdout.length).toBeLessThan(10_000_000);
});

test.each([
  [[], "give either a file or a pattern"],
  [["-p", "f(x)"], "-p needs a language"],
  [["notes.txt"], "cannot tell the language of notes.txt"],
  [["gone.c"], "gone.c: cannot read it"],
])("refuses %j", (args, message) => {
  const { stderr, status } = sandbox({ "notes.txt": "" }).run(["tree", ...args]);
  expect(stderr).toContain(message);
  expect(status).toBe(2);
});
