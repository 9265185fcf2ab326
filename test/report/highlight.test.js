import { stripVTControlCharacters } from "node:util";
import { expect, test } from "vitest";
import { formatDiagnostic } from "../../src/report/diagnostic.js";
import { highlight } from "../../src/report/highlight.js";
import { loadColors, PLAIN } from "../../src/report/style.js";

const COLORED = await loadColors();
const { magenta, green, gray, cyan, bold, red } = COLORED;

test("colours tokens, and lets the marked range stand out", () => {
  expect(highlight("return f('if', 1)  # if", "python", COLORED, { start: 7, end: 8 })).toBe(
    `${magenta("return")} ${bold(red("f"))}(${green("'if'")}, ${cyan("1")})  ${gray("# if")}`,
  );
});

test("no colour runs over a line end", () => {
  expect(highlight("/* a\nb */ int", "c", COLORED)).toBe(
    `${gray("/* a")}\n${gray("b */")} ${magenta("int")}`,
  );
});

test("code cannot drive the terminal", () => {
  expect(stripVTControlCharacters(highlight('"\x1b[2J\r\u202e"', "c", COLORED))).toBe('"␛[2J␍\ufffd"');
});

test("the caret stands under its character, past tabs and wide characters", () => {
  const place = { file: "r.yaml", line: 3, column: 5, lineText: "\t表😀 x" };
  expect(formatDiagnostic("error", { message: "bad", place, advice: "mend it" }, PLAIN)).toBe(
    "r.yaml:3:5: error: bad\n    3 | \t表😀 x\n      | \t     ^\n  help: mend it\n",
  );
});
