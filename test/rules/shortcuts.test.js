import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { LANGUAGES } from "../../src/languages/index.js";
import { compileRules } from "../../src/rules/index.js";
import { holdsAll } from "../../src/rules/shortcuts/literals.js";
import { regexLiteralsOf } from "../../src/rules/shortcuts/regex-literals.js";
import { compileRegex } from "../../src/match/regex.js";
import { walk } from "../../src/syntax/node.js";
import { bothWays, randomRules, seeded } from "../support/random-rules.js";
import { ruleOf } from "../support/rules.js";
import { ROOT } from "../support/sandbox.js";

const read = (path) => readFileSync(join(ROOT, path), "utf8");
const filesIn = (folder, ending) =>
  readdirSync(join(ROOT, folder), { recursive: true })
    .filter((name) => name.endsWith(ending))
    .map((name) => ({ path: name, text: read(join(folder, name)) }));
const { rules } = compileRules(
  ["fixtures/rules", "fixtures/ast-grep", "rules"].flatMap((folder) => filesIn(folder, ".yaml")),
);

describe.each([
  ["python", "untidy.py", filesIn("fixtures/samples", ".py")],
  ["c", "untidy.c", [...filesIn("fixtures/samples", ".c"), ...filesIn("fixtures/c", ".c")]],
])("in %s", (name, sample, files) => {
  const language = LANGUAGES[name];

  test("the shortcuts change no result of the fixtures' rules", () => {
    const own = rules.filter((rule) => rule.language === language);
    const padding = read(join("fixtures/samples", sample));
    const inputsOf = (some) => some.flatMap(({ tests }) => tests.map(({ input }) => `${input.trimEnd()}\n`));
    const cases = fc.shuffledSubarray(own, { minLength: 1, maxLength: 6 }).chain((some) => {
      const parts = [...inputsOf(some), padding, padding];
      return fc.tuple(fc.constant(some), fc.shuffledSubarray(parts, { minLength: 2 }));
    });
    let findings = 0;
    fc.assert(
      fc.property(cases, ([some, parts]) => {
        const { slow, fast } = bothWays(some, { path: "input", text: parts.join(""), language });
        expect(fast).toEqual(slow);
        findings += slow.findings.length;
      }),
      { seed: 6, numRuns: 150 },
    );
    expect(findings).toBeGreaterThan(300);
  });

  test("nor of rules that are made from the code itself", () => {
    let findings = 0;
    for (let seed = 0; seed < 100; seed++) {
      const { path, text } = files[seed % files.length];
      const yaml = randomRules(language, text, seeded(seed));
      if (!yaml) continue;
      const { slow, fast } = bothWays(compileRules([{ path, text: yaml }]).rules, { path, text, language });
      expect(fast, `${path}\n${yaml}`).toEqual(slow);
      findings += slow.findings?.length ?? 0;
    }
    expect(findings).toBeGreaterThan(500);
  });

  test("each node, or its statement, holds the tokens that its kind promises", () => {
    let promises = 0;
    for (const { text } of files)
      walk(language.read(text).root, (node) => {
        const isInHead = /parameter/.test(node.kind) || /^(?:with_|\w+_import$)/.test(node.kind);
        const holder =
          (isInHead && node.ancestor(({ kind }) => /_statement|_definition|lambda$/.test(kind))) || node;
        for (const tokens of node.named ? language.landmarks.tokensOf(node.kind) : []) {
          expect(
            tokens.some((token) => (node.text + holder.text).includes(token)),
            node.text,
          ).toBe(true);
          promises++;
        }
      });
    expect(promises).toBeGreaterThan(100);
  });
});

const OTHER_CODE = {
  python: "\n\ndef other(a, b):\n    return a + b\n".repeat(20),
  c: "\nint other(int a)\n{\n\treturn a;\n}\n".repeat(20),
};

test.each([
  [
    "a directive that is added after another",
    { language: "c", pattern: "#include <a.h>\n", fix: "#include <a.h>\n#include <b.h>\n" },
    "#include <a.h>\n#include <z.h>\n",
    "#include <a.h>\n#include <b.h>\n#include <z.h>\n",
  ],
  [
    "a decorator above a docstring",
    { language: "python", pattern: "@legacy", fix: "" },
    "@legacy\nclass A:\n    'The text.'\n",
    "class A:\n    'The text.'\n",
  ],
  [
    "a block whose head does not parse",
    { language: "python", pattern: "old($A)", fix: "new($A)" },
    "def f(x y):\n    old(1)\n",
    "def f(x y):\n    old(1)\n",
  ],
  [
    "a fix that takes in the next statement",
    {
      language: "python",
      rule: { kind: "assert_statement", regex: "old" },
      fix: { template: "new()", expandEnd: { kind: "delete_statement" } },
    },
    "assert old\ndel x\nend()\n",
    "new()\nend()\n",
  ],
  [
    "a word in the comment that ends a block",
    { language: "python", rule: { kind: "if_statement", regex: "obsolete" }, fix: "new()" },
    "if a:\n    b()\n    # obsolete\nend()\n",
    "# obsolete\nnew()\nend()\n",
  ],
  [
    "a keyword right after a number",
    { language: "python", pattern: "$A if flag else $B", fix: "pick($A, $B)" },
    "x = 1if flag else 2\n",
    "x = pick(1, 2)\n",
  ],
  [
    "a name that an import changes",
    { language: "python", pattern: "os.getcwd()", fix: "1", resolve: true },
    "from os import getcwd as here\nx = here()\nhere\n",
    "from os import getcwd as here\nx = 1\nhere\n",
  ],
  [
    "a statement whose kind an earlier rule changed",
    [
      { language: "python", pattern: "while $C:\n    $$$B", fix: "if $C:\n    $$$B" },
      {
        language: "python",
        rule: { pattern: "log($A)", inside: { kind: "if_statement", stopBy: "end" } },
        fix: "trace($A)",
      },
    ],
    "while DEBUG:\n    log(1)\n",
    "if DEBUG:\n    trace(1)\n",
  ],
  [
    "a declaration that would come to follow a label",
    { language: "c", pattern: "log($A);", fix: "" },
    "void f(void)\n{\nout:\n\tlog(1);\n\tint x;\n}\n",
    "void f(void)\n{\nout:\n\t;\n\tint x;\n}\n",
  ],
  [
    "a block that would become a macro's body",
    { language: "c", pattern: "log($A);", fix: "" },
    "void f(void)\n{\n\tLOCK(x)\n\tlog(2);\n\t{ b(); }\n}\n",
    "void f(void)\n{\n\tLOCK(x)\n\tlog(2);\n\t{ b(); }\n}\n",
  ],
  [
    "a macro's empty last argument",
    { language: "c", pattern: "OLD($A, $B)", fix: "NEW($A, $B)" },
    "int x = OLD(a,);\n",
    "int x = NEW(a,);\n",
  ],
  [
    "a condition on what a rewriter makes",
    {
      language: "python",
      pattern: "show($A)",
      rewriters: [{ id: "log", rule: { kind: "identifier", origin: "logging" }, fix: "LOG" }],
      transform: { R: { rewrite: { source: "$A", rewriters: ["log"] } } },
      when: "text($R) != text($A)",
      fix: "show($R)",
    },
    "import logging\nlg = logging.getLogger()\nshow(lg)\n",
    "import logging\nlg = logging.getLogger()\nshow(LOG)\n",
  ],
  [
    "the siblings of an ancestor",
    {
      language: "python",
      pattern: "log($A)",
      constraints: {
        A: { inside: { kind: "function_definition", pattern: "$F", stopBy: "end" } },
        F: { follows: { kind: "import_statement" } },
      },
      fix: "trace($A)",
    },
    "import os\ndef f():\n    log(1)\n",
    "import os\ndef f():\n    trace(1)\n",
  ],
  [
    "a run of statements that goes on past a label's own",
    {
      language: "c",
      rule: {
        kind: "statement_identifier",
        inside: { kind: "labeled_statement", has: { pattern: "a();\nrelease(p);" } },
      },
      fix: "done",
    },
    "void f(void)\n{\nout:\n\ta();\n\trelease(p);\n}\n",
    "void f(void)\n{\ndone:\n\ta();\n\trelease(p);\n}\n",
  ],
  [
    "the indentation of a comment at the end of a block",
    { language: "python", rule: { kind: "comment", regex: "TODO" }, fix: "# one\n# two" },
    "def f():\n    x = 1  # TODO\n",
    "def f():\n    x = 1  # one\n    # two\n",
  ],
  [
    "clauses elsewhere that do not go together",
    { language: "python", pattern: "old($A)", fix: "new($A)" },
    "try: a\nexcept* A: b\nexcept B: c\n@d\nasync with e: f\nold(1)\n",
    "try: a\nexcept* A: b\nexcept B: c\n@d\nasync with e: f\nnew(1)\n",
  ],
])("an excerpt is right about %s", (_, rule, before, after) => {
  const rest = OTHER_CODE[[rule].flat()[0].language];
  const outcome = ruleOf(rule)(before + rest);
  expect(outcome.text).toBe(after + rest);
  expect(outcome).toEqual(ruleOf(rule, { shortcuts: false })(before + rest));
});

test.each([
  ["python", "$X if $X else $Y", (a, b) => `z = (${a} if ${b} else 0)\n`],
  ["python", "[$X, -$X]", (a, b) => `z = [${a}, -${b}]\n`],
  ["python", "f($X, g(-$X))", (a, b) => `z = f(${a}, g(-(${b})))\n`],
  ["c", "f($X, sizeof($X))", (a, b) => `int z = (f)(${a}, sizeof (${b}));\n`],
  ["c", "$X > $Y ? $X : $Y", (a, b) => `int z = ${a} > k ? ${b} : k;\n`],
  ["c", "$Y > $X ? $Y : $X", (a, b) => `int z = k > ${a} ? k : ${b};\n`],
])("in %s, %s matches however the repeated code is written", (language, pattern, around) => {
  const spellings = {
    python: [
      ["a.b", "(a\n.b)", "(a.b # c\n)"],
      ["'s'", '"s"', "u's'"],
      ["()", "( )"],
      ["f(1)", "f(1,)"],
      ["é", "(é)"],
    ],
    c: [
      ["a->b", "((a)->b)", "/* c */ a->b /* d */", "\\\na->b\\\n"],
      ["sizeof a", "sizeof(a)"],
      ["f()", "(f())"],
      ["-1", "- 1"],
    ],
  };
  const apply = ruleOf({ language, pattern });
  for (const equals of spellings[language])
    for (const a of equals)
      for (const b of equals)
        expect(apply(around(a, b) + OTHER_CODE[language]).findings, around(a, b)).toHaveLength(1);
});

test("whatever a regular expression matches holds its literals", () => {
  const pieces = [
    "a",
    "b",
    "ab",
    "\\.",
    "\\(",
    ".",
    "[ab]",
    "[]a]",
    "[[:^alpha:]ab]",
    "\\w",
    "\\b",
    "\\x61",
    "\\pL",
    "^",
    "$",
    " ",
  ];
  const { regex } = fc.letrec((tie) => ({
    item: fc
      .tuple(
        fc.oneof({ depthSize: "small" }, fc.constantFrom(...pieces), tie("group")),
        fc.constantFrom("", "", "", "?", "*", "+", "{0,2}", "{1, 2}", "+?"),
      )
      .map((parts) => parts.join("")),
    group: fc
      .tuple(fc.constantFrom("(", "(?:", "(?i:"), tie("regex"))
      .map(([open, inner]) => `${open}${inner})`),
    regex: fc
      .array(fc.array(tie("item"), { maxLength: 3 }), { minLength: 1, maxLength: 2 })
      .map((alternatives) => alternatives.map((items) => items.join("")).join("|")),
  }));
  const texts = fc.array(fc.string({ unit: fc.constantFrom(..."aAb. "), maxLength: 4 }), { minLength: 20 });
  let checked = 0;
  fc.assert(
    fc.property(fc.constantFrom("", "", "(?x)", "(?i)"), regex, texts, (flags, body, samples) => {
      let compiled;
      try {
        compiled = compileRegex(flags + body);
      } catch {
        return;
      }
      const clauses = regexLiteralsOf(flags + body);
      for (const text of samples.filter(compiled.test)) {
        expect(holdsAll(text, clauses), text).toBe(true);
        checked += clauses.length;
      }
    }),
    { seed: 6, numRuns: 2000 },
  );
  expect(checked).toBeGreaterThan(200);
});
