import { expect, test } from "vitest";
import { python } from "../../src/languages/python/index.js";
import { Tree } from "../../src/syntax/tree.js";
import { ruleOf } from "../support/rules.js";

const OTHER_CODE = "\n\ndef other(a, b):\n    return a + b\n".repeat(20);

const CLASS_AND_FUNCTIONS = `class A:
    def f(self):
        first()
        # of f
    def g(self):
        before()
        use()
def h():
    global x
def j(a: int):
    typed()
def k():
    last()
`;
const [F, K] = ["def f(self):\n        first()\n        # of f", "def k():\n    last()"];

test.each([
  ["bodies", ["first()\n        # of f", "typed()", "last()"]],
  ["definitions", [F, "typed()", K]],
  ["statements", [F, "before()", "typed()", K]],
])("an excerpt in place has leaves for other %s, also after an edit", (leavesOut, leaves) => {
  const text = CLASS_AND_FUNCTIONS;
  const wantsItem = ({ start, end }) => text.slice(start, end).includes("use");
  const tree = new Tree(python, text, { whole: text, wantsItem, leavesOut });
  const unreadIn = (one) => one.nodesOfKind("unread").map((node) => node.text);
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

const JOIN = { pattern: "os.path.join($A)", resolve: true };

test.each([
  ["an assignment below", "def f():\n    os.path.join(a)\n    os = 1\n", 0],
  ["a loop above", "def f(a):\n    for os in a:\n        pass\n    os.path.join(a)\n", 0],
  ["a handler", "def f():\n    try: pass\n    except E as os: pass\n    os.path.join(a)\n", 0],
  ["an assignment expression", "def f():\n    g(os := 1)\n    os.path.join(a)\n", 0],
  ["a nested function", "def f():\n    def os():\n        pass\n    os.path.join(a)\n", 0],
  ["a class", "def f():\n    class os:\n        pass\n    os.path.join(a)\n", 0],
  ["the enclosing function", "def f():\n    os = 1\n    def g():\n        os.path.join(a)\n", 0],
  ["a keyword argument", "def f():\n    g(os=1)\n    os.path.join(a)\n", 1],
  ["a comprehension", "def f():\n    g([os for os in a])\n    os.path.join(a)\n", 1],
  ["a local of a nested function", "def f():\n    def g():\n        os = 1\n    os.path.join(a)\n", 1],
  ["a method", "class A:\n    def os(self):\n        pass\n    def f(self):\n        os.path.join(a)\n", 1],
])("whether a statement that is left unread hides an import: %s", (_, code, count) => {
  expect(outcomeOf(JOIN, `import os\n${code}`).findings).toHaveLength(count);
});

test.each([
  ["a function", "def Path():\n    pass"],
  ["a decorated class", "@final\nclass Path:\n    pass"],
  ["a function on one line", "def Path(): pass  # short"],
  ["an assignment", "Path = str"],
  ["a function under a condition", "if a:\n    def Path():\n        pass"],
])("no import is added over %s that is left unread", (_, code) => {
  const { findings } = outcomeOf(TO_PATH, `import os\n${code}\ndef f():\n    return os.getcwd()\n`);
  expect(findings[0].skipped).toContain("already bound");
});

test("a definition whose head does not parse is not taken for sound", () => {
  const text = "import os\ndef os(a b):\n    pass\ndef f():\n    return os.getcwd()\n";
  expect(outcomeOf(TO_PATH, text).findings[0].skipped).toContain("parse");
});

test("a rule that reads only heads finds a class in a class", () => {
  const rule = { pattern: "class $C(object):\n  $$$B", fix: "class $C:\n  $$$B", resolve: true };
  const nested = (base) =>
    `class A${base}:\n    x = 1\n    class B${base}:\n        def f(self):\n            pass\n`;
  expect(outcomeOf(rule, nested("(object)")).text).toBe(nested("") + OTHER_CODE);
});

test("a rule finds the code of one of its holes in another function", () => {
  const rule = { rule: { pattern: "use($X)", ...inModule({ pattern: "$X.close()" }) } };
  const { findings } = outcomeOf(
    rule,
    "def g():\n    pipe.close()\ndef f():\n    use(pipe)\n    use(file)\n",
  );
  expect(findings).toHaveLength(1);
});

test("a result does not depend on the files before it, though the precheck is left out after many matches", () => {
  const [fast, slow] = [true, false].map((shortcuts) =>
    ruleOf({ language: "python", ...TO_PATH }, { shortcuts }),
  );
  const [matching, other] = ["os.getcwd()", "os.getcwd(1)"].map(
    (code) => `import os\ndef f():\n    return ${code}\n${OTHER_CODE}`,
  );
  const texts = [...Array(6).fill(matching), other, other, ...Array(10).fill(matching), other];
  expect(texts.map(fast)).toEqual(texts.map(slow));
});

test("a fix may not make an async generator of a function that returns a value elsewhere", () => {
  const text = "async def f():\n    emit(1)\n    other()\n    return 2\n";
  expect(outcomeOf({ pattern: "emit($A)", fix: "yield $A" }, text).findings[0].skipped).toBeDefined();
});

test.each(["here", "__here", "_from__here"])(
  "an unread definition of %s casts doubt on its import",
  (name) => {
    const text = `from os import getcwd as ${name}\ndef ${name}():\n    pass\ndef f():\n    return ${name}()\n`;
    expect(outcomeOf(TO_PATH, text).findings[0].skipped).toContain("is also bound");
  },
);

test("an unread private method hides an import in its class", () => {
  const body = "    def __here():\n        pass\n    x = __here()\n";
  const text = `class A:\n    from os import getcwd as __here\n${body}`;
  expect(outcomeOf(TO_PATH, text).findings).toEqual([]);
});

test.each(["__cwd", "_my__cwd", "__größe_cwd"])(
  "no import is added over an unread definition of %s",
  (name) => {
    const rule = { ...TO_PATH, fix: `${name}()`, imports: [`from paths import ${name}`] };
    const text = `import os\ndef ${name}():\n    pass\ndef f():\n    return os.getcwd()\n`;
    expect(outcomeOf(rule, text).findings[0].skipped).toContain("already bound");
  },
);
