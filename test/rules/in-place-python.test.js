import { expect, test } from "vitest";
import { python } from "../../src/languages/python/index.js";
import { Tree } from "../../src/syntax/tree.js";
import { ruleOf } from "../support/rules.js";

const OTHER_CODE = "\n\ndef other(a, b):\n    return a + b\n".repeat(20);

test("an excerpt in place has a leaf for the body of each other function, also after an edit", () => {
  const text = `class A:
    def f(self):
        first()
        # of f
    def g(self):
        def inner():
            pass
        use()
def h():
    global x
def k():
    last()
`;
  const wantsItem = ({ start, end }) => text.slice(start, end).includes("use");
  const tree = new Tree(python, text, { whole: text, wantsItem });
  const unreadIn = (one) => one.nodesOfKind("unread").map((node) => node.text);
  const leaves = ["first()\n        # of f", "last()"];
  expect(unreadIn(tree)).toEqual(leaves);
  expect(unreadIn(tree.edited([{ start: 0, end: 0, text: "import b\n" }]))).toEqual(leaves);
});

function outcomeOf(rule, text) {
  const [fast, slow] = [true, false].map((shortcuts) =>
    ruleOf({ language: "python", ...rule }, { shortcuts })(text + OTHER_CODE),
  );
  expect(fast).toEqual(slow);
  return fast;
}

const TO_PATH = {
  pattern: "os.getcwd()",
  fix: "Path.cwd()",
  resolve: true,
  imports: ["from pathlib import Path"],
};
const withOther = (body) => `import os\ndef f():\n    return os.getcwd()\ndef g(a):\n    ${body}\n`;

test.each([
  ["a use", "return os.sep", true],
  ["a use in a nested class", "class A:\n        b = os.sep", true],
  ["a doctest", '""">>> os.sep"""', true],
  ["a type comment", "return a  # type: os.PathLike", true],
  ["a local of that name", "os = a\n    return os.sep", false],
  ["a word in a string", "return 'os'", false],
  ["an attribute of that name", "return a.os", false],
])("an import stays or goes by what another function has: %s", (_, body, stays) => {
  const { text } = outcomeOf(TO_PATH, withOther(body));
  expect(text).toContain("return Path.cwd()");
  expect(text.includes("import os\n")).toBe(stays);
});

test("an import stays if it loads a module that another function uses", () => {
  const rule = { pattern: "logging.config.listen()", fix: "listen()", resolve: true };
  const text = `import logging
import logging.config as lc
def f():
    lc.listen()
def g():
    logging.config.stopListening()
`;
  expect(outcomeOf(rule, text).text).toContain("import logging.config as lc\ndef f():\n    listen()");
});

test.each([
  ["binds the module's name", TO_PATH, "global os\n    os = a", "is also bound"],
  ["binds the new name", TO_PATH, "global Path\n    Path = a", "already bound"],
  [
    "uses a builtin that the import would hide",
    { ...TO_PATH, fix: "open()", imports: ["from io2 import open"] },
    "return open(a)",
    "uses the builtin",
  ],
])("a fix is skipped if another function %s", (_, rule, body, reason) => {
  expect(outcomeOf(rule, withOther(body)).findings[0].skipped).toContain(reason);
});

test("a fix may not take away a global that another function reads", () => {
  const text = "limit = old()\ndef g():\n    return limit\n";
  const { findings } = outcomeOf({ pattern: "$X = old()", fix: "def setup():\n    $X = new()" }, text);
  expect(findings[0].skipped).toContain("limit");
});

test("a value is followed into another function", () => {
  const text = "import logging\ndef make():\n    return logging.getLogger()\ndef f():\n    make().warn(1)\n";
  const rule = { pattern: "$L.warn($A)", constraints: { L: { origin: "logging" } } };
  expect(outcomeOf(rule, text).findings).toHaveLength(1);
});

const inModule = (has) => ({ inside: { kind: "module", stopBy: "end", has: { stopBy: "end", ...has } } });

test.each([
  ["a call", inModule({ pattern: "setup()" })],
  ["a node without any literal", inModule({ kind: "integer" })],
  ["a comment", inModule({ kind: "comment", regex: "first" })],
  [
    "what it lacks",
    inModule({
      kind: "function_definition",
      regex: "^def g",
      not: { has: { kind: "pass_statement", stopBy: "end" } },
    }),
  ],
  [
    "a target, through a util that uses itself",
    inModule({ kind: "identifier", regex: "^deep$", matches: "target" }),
  ],
])("a rule sees in another function %s", (_, rule) => {
  const text = "def g():\n    # The first.\n    [[deep]] = setup()\n    return 1\ndef f():\n    use(x)\n";
  const around = [
    { kind: "assignment", field: "left" },
    { kind: "list_pattern", matches: "target" },
  ];
  const utils = { target: { any: around.map((inside) => ({ inside })) } };
  expect(outcomeOf({ rule: { pattern: "use($X)", ...rule }, utils }, text).findings).toHaveLength(1);
});

test.each([
  ["from os import getcwd as here", "os.getcwd()"],
  ["from os import (sep,  # the )\n    getcwd\n    as here)", "os.getcwd()"],
  ["from os import (getcwd  # why\n    as here)", "os.getcwd()"],
  ["from os import (getcwd as\n    here)", "os.getcwd()"],
  ["from os import (sep,  # the )\n    here)", "os.$F()"],
  ["from os import \\\n    here", "os.$F()"],
  ["from os import *", "os.$F()"],
])("a match is found by the spelling of %j", (statement, pattern) => {
  const text = `${statement}\ndef f():\n    return here()\n`;
  expect(outcomeOf({ pattern, resolve: true }, text).findings).toHaveLength(1);
});

test.each([
  ["from os.path import join", "join(a)"],
  ["from os . path \\\n    import (sep,\n    join)", "join(a)"],
  ["from os import path", "path.join(a)"],
  ["import os.path as p", "p.join(a)"],
  ["x = 1; import os as o", "o.path.join(a)"],
  ["from os.path import *", "join(a)"],
  ["import os", "(os . path).join(a)"],
])("after %j, the precheck lets %s through", (statement, code) => {
  const text = `${statement}\ndef f(a):\n    return ${code}\n`;
  expect(outcomeOf({ pattern: "os.path.join($A)", resolve: true }, text).findings).toHaveLength(1);
});

test.each([
  ["in the module", "os = 1 1\n", true],
  ["in another class", "class A:\n    os = 1 1\n", false],
])("whether code that does not parse may bind a name, if it is %s", (_, damaged, isSkipped) => {
  const { findings } = outcomeOf(TO_PATH, `import os\n${damaged}def f():\n    return os.getcwd()\n`);
  expect(findings.map(({ skipped }) => skipped !== undefined)).toEqual([isSkipped]);
});
