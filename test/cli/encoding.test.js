import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { sandbox } from "../support/sandbox.js";

const sjis = (text) => iconv.encode(text, "shift_jis");
const CODE = "// 機能\nint old(int n) { return n; }\nvoid f(void) {\n  // 機能\n  old(1);\n}\n";
const FIX = ["-l", "c", "-p", "old(1)", "-r", 'say("①")'];
const FIXED = CODE.replace("old(1)", 'say("①")');

test("a file whose code depends on its encoding is refused until that is named", () => {
  const box = sandbox({ "a.c": sjis(CODE) });
  expect(box.run(FIX)).toMatchObject({ status: 2, stderr: expect.stringMatching(/line 1 .*--encoding/) });
  expect(box.run([...FIX, "--encoding", "klingon"]).stderr).toContain('unknown encoding "klingon"');
  expect(box.run([...FIX, "--encoding", "shift_jis"]).status).toBe(0);
  expect(box.bytes("a.c")).toEqual(sjis(FIXED));
});

test.each([
  [[...FIX, "--diff", "--json"], "// 機能"],
  [["rename", "old", "fresh", "--diff", "--json"], "// 機能"],
  [["functions", "--source"], "// 機能"],
  [["declarations"], "old"],
  [["tree", "a.c"], "// 機能"],
  [["graph", "--format", "html"], "// 機能"],
])("rewrite.yaml's encoding serves %j", (args, shown) => {
  const box = sandbox({
    "a.c": sjis(`${CODE}int old_count;\n`),
    "rewrite.yaml": "exclude: [x]\rencoding: cp932\r",
  });
  expect(box.run(args)).toMatchObject({ status: 0, stdout: expect.stringContaining(shown) });
});

test("the encoding reaches worker threads", () => {
  const padded = (code) => sjis(`${code}/*${" ".repeat(200_000)}*/\n`);
  const names = Array.from({ length: 40 }, (_, index) => `${index}.c`);
  const box = sandbox(Object.fromEntries(names.map((name) => [name, padded(CODE)])));
  expect(box.run([...FIX, "--encoding", "sjis", "--jobs", "2"]).status).toBe(0);
  expect(names.filter((name) => !box.bytes(name).equals(padded(FIXED)))).toEqual([]);
});

test.each([
  ["a.c", '/* \xe9 */\nvoid f(void) { /* \xc3\xa9\xe9 */ old("caf\xe9", 1); }\n'],
  ["a.py", '# coding: latin-1\r\nx = "\xe9"; old("caf\xe9", 1)\r\n'],
])("a SARIF fix for 8-bit text in %s gives the bytes that a run writes", (name, code) => {
  const before = Buffer.from(code, "latin1");
  const box = sandbox({ [name]: before });
  const log = JSON.parse(box.run(["-p", "old($A, $B)", "-r", "fresh($B, $A)", "--format", "sarif"]).stdout);
  const { replacements } = log.runs[0].results[0].fixes[0].artifactChanges[0];
  const after = replacements.reduceRight(
    (bytes, { deletedRegion: { byteOffset, byteLength }, insertedContent }) =>
      Buffer.concat([
        bytes.subarray(0, byteOffset),
        Buffer.from(insertedContent.binary, "base64"),
        bytes.subarray(byteOffset + byteLength),
      ]),
    before,
  );
  expect(after.toString("latin1")).toContain('fresh(1, "caf\xe9")');
  expect(after).toEqual(box.bytes(name));
});

test.each([
  ["rules.yaml", "language:\u00a0c\npattern: f()\n", "1:10"],
  ["rules.yaml", "language: c\npattern:\u00a0f()\n", "2:9"],
  ["rules.yaml", "language: c\npattern: \u00a0f()\n", "2:10"],
  ["rules.yaml", "language: c\nrule:\n\u00a0\u00a0pattern: f()\n", "3:1"],
  ["rewrite.yaml", "exclude:\u00a0[a]\n", "1:9"],
  ["rewrite.yaml", "exclude:\n  -\u00a0a\n", "2:4"],
])("a no-break space in the layout of %s is named: %j", (name, text, place) => {
  const { stderr } = sandbox({ [name]: text }).run(name === "rules.yaml" ? ["--rules", name] : []);
  expect(stderr).toContain(`${name}:${place}: error: expected a plain space, found a no-break space`);
});

test("a no-break space in a rule's text is text", () => {
  const rule = "language: c\npattern: f()\nmessage: non\u00a0!\nnote: |\n  voir:\u00a0ici\n";
  expect(sandbox({ "r.yaml": rule, "a.c": "int x = f();" }).run(["--rules", "r.yaml"]).stdout).toContain(
    "non\u00a0!",
  );
});

test("a pattern that parses in no language is not blamed on one", () => {
  const { run } = sandbox({ "a.c": "" });
  expect(run(["-p", "kfree($x)", "a.c"]).stderr).not.toMatch(/python/i);
  expect(run(["-p", "p->x +", "a.c"]).stderr).toMatch(/as c: [^]*as python: /);
});

test("--check refuses a fix that the file's encoding cannot hold, as a write does", () => {
  const box = sandbox({ "a.py": "# coding: latin-1\nold(1)\n" });
  const args = ["-p", "old($A)", "-r", "fresh('\u20ac', $A)"];
  const written = box.run(args);
  expect(written).toMatchObject({ status: 2, stderr: expect.stringContaining("a.py") });
  expect(box.run([...args, "--check"]).stderr.split("\n")[0]).toBe(written.stderr.split("\n")[0]);
});
