// Each fixture renames `x` to `y`. `«x»` changes, `«a|b»` goes from `a` to `b`, and `¿` marks a place that is listed.
import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { renamer } from "../../../src/refactor/python/rename/index.js";
import { projectAfter } from "../../../src/refactor/plan.js";
import { projectOf } from "../../support/project.js";
import { textsOf } from "../../support/python-program.js";
import { ROOT } from "../../support/sandbox.js";

const FOLDER = `${ROOT}fixtures/rename/python`;
const MARK = /«(.*?)(?:\|(.*?))?»/g;
const mapTexts = (files, change) =>
  Object.fromEntries(Object.entries(files).map(([file, text]) => [change(file), change(text)]));

function candidates(files, old) {
  const [, file, line, column] = /^(.*):(\d+):(\d+)$/.exec(old) ?? [];
  return renamer(
    projectOf(files).filesIn("python"),
    file ? { file, line: Number(line), column: Number(column) } : { name: old },
  );
}

function rename(files, old, newName) {
  const found = candidates(files, old);
  expect(found).toHaveLength(1);
  const plan = found[0].plan(newName);
  const { undecided } = plan;
  return {
    files: textsOf(projectAfter(projectOf(files), plan)),
    listed: undecided.map(({ file, line, column }) => `${file}:${line}:${column}`).sort(),
  };
}

const before = (text) => text.replace(MARK, "$1");
const listedIn = (text, file) =>
  before(text)
    .split("\n")
    .flatMap((line, index) =>
      [...line.matchAll(/¿/g)].map((mark, count) => `${file}:${index + 1}:${mark.index - count + 1}`),
    );

describe.each(readdirSync(FOLDER))("%s", (fixture) => {
  test.each(parse(readFileSync(`${FOLDER}/${fixture}`, "utf8")))("$name", ({ old, files }) => {
    const input = mapTexts(files, (text) => before(text).replaceAll("¿", ""));
    const output = mapTexts(files, (text) =>
      text.replace(MARK, (_, __, after = "y") => after).replaceAll("¿", ""),
    );
    const listed = Object.entries(files)
      .flatMap(([file, text]) => listedIn(text, before(file)))
      .sort();
    expect(rename(input, old, "y")).toEqual({ files: output, listed });
    expect(rename(output, old.replace(/x(?=(\.py)?$)/, "y"), "x").files).toEqual(input);
  });
});

test.each([
  ["an invalid name", "x = 1", "x", "a-b", /1:1: "a-b" is not a valid/],
  ["a keyword", "x = 1", "x", "class", /keyword/],
  ["a variable beside it", "x = 1\ny = 2", "x", "y", /2:1: y would collide/],
  ["a local that would hide it", "x = 1\ndef f(y): return x", "x", "y", /2:7: y would collide/],
  ["a builtin that it would hide", "def f(x): return len(x)", "x", "len", /1:18: .* captured/],
  [
    "a global that it would hide",
    "y = 1\ndef f():\n  x = 1\n  return lambda: y",
    "x",
    "y",
    /4:18: .* captured/,
  ],
  ["a keyword that it would take", "def f(x, **k): pass\nf(1, y=2)", "x", "y", /2:6: .* captured/],
  ["a method of a subclass", "class A:\n  def x(s): pass\nclass B(A):\n  def y(s): pass", "x", "y", /4:7/],
  ["an attribute", "class A:\n  def x(self): self.y = 1", "x", "y", /collide/],
  [
    "a method from outside",
    "import e\nclass A(e.B):\n  def x(self): self.y()",
    "x",
    "y",
    /3:21: .* captured/,
  ],
  ["a builtin's method", "class A(dict):\n  def get(self): pass", "get", "y", /overrides builtins.dict.get/],
  [
    "an override of a method outside",
    "import e\nclass A(e.B):\n  def x(s): super().x()",
    "x",
    "y",
    /3:21: x overrides/,
  ],
  ["a special method", "class A:\n  def __len__(self): pass", "__len__", "y", /Python itself/],
  ["a private name", "def x(): pass\nclass A:\n  a = x()", "x", "__y", /3:7: __y is private/],
  ["an importer's variable", { "m.py": "x = 1", "n.py": "from m import x\ny = 2" }, "x", "y", /n.py:2:1/],
  [
    "a star importer's builtin",
    { "m.py": "x = 1", "n.py": "from m import *\nlen(a)" },
    "x",
    "len",
    /n.py:2:1/,
  ],
  [
    "a name that a star hides",
    { "m.py": "x = 1", "n.py": "from m import *\nx" },
    "x",
    "_x",
    /no longer bring/,
  ],
  [
    "an attribute of a builtin base",
    "class E(Exception):\n  def __init__(self): self.x = 1",
    "x",
    "args",
    /has an attribute args/,
  ],
  [
    "a hidden field of a named tuple",
    "from typing import NamedTuple\nclass P(NamedTuple):\n  x: int",
    "x",
    "_x",
    /named tuple/,
  ],
  [
    "a module's neighbour",
    { "p/__init__.py": "", "p/x.py": "", "p/y.py": "" },
    "p.x",
    "y",
    /collide with p.y.py/,
  ],
  [
    "a variable of a module's package",
    { "p/__init__.py": "y = 1", "p/x.py": "" },
    "p.x",
    "y",
    /__init__.py:1:1/,
  ],
  ["a standard module", { "x.py": "" }, "x", "json", /standard library/],
  [
    "a library that a module would hide",
    { "x.py": "", "m.py": "import y\n" },
    "x",
    "y",
    /m.py:1:8: .* something else/,
  ],
  ["a dotted name for a module", { "x.py": "" }, "x", "p.y", /only the last part|not a name/],
  [
    "a package that no alias can keep",
    { "x/__init__.py": "", "x/a.py": "", "m.py": "import x.a\ny = 1\n" },
    "x",
    "y",
    /m.py:1:8/,
  ],
  ["a module", { "p/__init__.py": "x = 1", "p/y.py": "" }, "x", "y", /the module p.y/],
])("refuses %s", (_, source, old, newName, message) => {
  expect(() => rename(typeof source === "string" ? { "m.py": `${source}\n` } : source, old, newName)).toThrow(
    message,
  );
});

test.each([
  ["x", "m.x m.A.x m.B.x"],
  ["A.x", "m.A.x"],
  ["m.py::m.x", "m.x"],
  ["f.x", "m.f.x"],
  ["m.py:6:5", "m.A.x"],
  ["len", ""],
])("%s can mean %s", (old, expected) => {
  const source = "def x(): pass\nclass A:\n  def x(self): pass\nclass B: x = 1\ndef f(x): len(x)\nA().x()\n";
  expect(
    candidates({ "m.py": source }, old)
      .map(({ qualifiedName }) => qualifiedName)
      .join(" "),
  ).toBe(expected);
});

test.each([
  ["p.x", "module p.x"],
  ["p/x.py", "module p.x"],
  ["x", "module p.x"],
  ["p/", "package p"],
  ["m.py:1:10", "module p.x"],
  ["m.py:2:1", "package p"],
])("%s can mean the %s", (old, expected) => {
  const found = candidates({ "p/__init__.py": "", "p/x.py": "", "m.py": "import p.x\np.x\n" }, old);
  expect(found.map(({ kind, qualifiedName }) => `${kind} ${qualifiedName}`)).toEqual([expected]);
});

test("an importer keeps its name for a module if the new one is taken, or if something else binds the old one", () => {
  const files = {
    "x.py": "",
    "a.py": "import x\ny = x.f\n",
    "b.py": "try: import x\nexcept ImportError: x = None\n",
  };
  expect(rename(files, "x.py", "y").files).toEqual({
    "y.py": "",
    "a.py": "import y as x\ny = x.f\n",
    "b.py": "try: import y as x\nexcept ImportError: x = None\n",
  });
});

test.each([`"do_" + kind`, `f"{kind}_it"`, `"do_%s" % kind`, `"_".join([kind, "it"])`, `START + kind`])(
  "lists a getattr that is given %s by a file that never spells the name",
  (built) => {
    const files = {
      "lib.py": "def do_it(): pass\n",
      "ask.py": "import lib\ndef ask(name): return getattr(lib, name)\n",
      "build.py": `from ask import ask\nSTART = "do_"\ndef find(kind): ask(${built})\n`,
    };
    expect(rename(files, "do_it", "run").listed).toEqual(["ask.py:2:23"]);
  },
);

test("parses no file that cannot concern a module's function", () => {
  const files = {
    "lib.py": "def x(): pass\n",
    "main.py": "import lib\nlib.x()\n",
    "deep.py": `a = ${"(".repeat(100_000)}\n`,
  };
  expect(() => projectOf(files).file("deep.py").parse()).toThrow();
  expect(rename(files, "x", "y").files["main.py"]).toBe("import lib\nlib.y()\n");
});
