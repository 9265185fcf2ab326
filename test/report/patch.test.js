import fc from "fast-check";
import { expect, test } from "vitest";
import { diffLines } from "../../src/report/line-diff.js";
import { bytePatch, shownHunks } from "../../src/report/patch.js";
import { PLAIN } from "../../src/report/style.js";
import { sandbox } from "../support/sandbox.js";

/** Has git apply one patch that holds every `[name, before, after]`. */
function expectGitApplies(files) {
  const box = sandbox(Object.fromEntries(files.map(([name, before]) => [name, before])));
  const patches = files.map(([name, before, after]) =>
    bytePatch(name, Buffer.from(before), Buffer.from(after)),
  );
  expect(box.exec("git", ["apply", "--whitespace=nowarn"], { input: Buffer.concat(patches) }).stderr).toBe(
    "",
  );
  for (const [name, , after] of files) expect(box.bytes(name), name).toEqual(Buffer.from(after));
}

test("git applies a patch of any lines and line ends", () => {
  const text = fc.string({
    unit: fc.constantFrom("a\n", "b\n", "c\n", "\n", "d\r\n", "\r", "-- x", "é"),
    maxLength: 40,
    size: "max",
  });
  const pairs = fc.sample(fc.tuple(text, text), { seed: 2, numRuns: 300 }).filter(([a, b]) => a !== b);
  expectGitApplies(pairs.map((pair, index) => [`f${index}.c`, ...pair]));
});

test("git applies a patch in any encoding", () => {
  const encoders = [
    (text) => Buffer.from(`\ufeff${text}`),
    (text) => Buffer.from(text, "latin1"),
    (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
    (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
  ];
  const text = `old('é')\r\n${"pass\r\n".repeat(9)}old()\r\n`;
  expectGitApplies(
    encoders.map((encode, index) => [`f${index}.py`, encode(text), encode(text.replaceAll("old", "fresh"))]),
  );
});

test("git applies a patch to a file of any name", () => {
  const names = [
    "a b.c",
    " lead.c",
    'q"uote.c',
    "back\\slash.c",
    "tab\t.c",
    "line\nbreak.c",
    "é 😀.c",
    "-d.c",
    "esc\x1b .c",
    "d ir/x.c",
  ];
  expectGitApplies(names.map((name) => [name, "a\n", "b\n"]));
});

test("a hunk has three lines of context, and near changes share one", () => {
  const before = "1\n2\n3\n4\n5\n6\n7\n8\n9\n10\n11\n12\n13\n14\n15";
  expect(shownHunks(before, before.replace("1\n2\n3", "one\n2\nthree").replace("15", "\x1b[2J"), PLAIN)).toBe(
    "@@ -1,6 +1,6 @@\n-1\n+one\n 2\n-3\n+three\n 4\n 5\n 6\n" +
      "@@ -12,4 +12,4 @@\n 12\n 13\n 14\n-15\n\\ No newline at end of file\n+␛[2J\n\\ No newline at end of file\n",
  );
});

test.each([
  ["distinct", (index) => `keep ${index}`],
  ["alike", () => "keep"],
])("20,000 changes between %s lines are each found", (_name, kept) => {
  const lines = (word) => Array.from({ length: 20_000 }, (_, index) => [kept(index), word]).flat();
  const changes = diffLines(lines("old"), lines("new"));
  expect(changes).toHaveLength(20_000);
  expect(changes.at(-1)).toEqual({
    before: { start: 39_999, end: 40_000 },
    after: { start: 39_999, end: 40_000 },
  });
});
