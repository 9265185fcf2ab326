import { describe, expect, test } from "vitest";
import { reader } from "../../../src/languages/c/read/index.js";
import { walk } from "../../../src/syntax/node.js";
import { fixtures } from "./support/fixtures.js";
import { flawOf, sketch } from "./support/trees.js";

const sketches = (nodes) => nodes.map(sketch).join(" ");
const file = (text, hints) => sketches(reader.read(text, hints).root.namedChildren);
const inBody = (text, hints) =>
  reader.read(`void f(void)\n{\n${text}\n}\n`, hints).root.children[0].child("body").namedChildren;
const kinds = (nodes) => nodes.map(({ kind }) => kind);

function nodesIn(text, kind, hints) {
  const found = [];
  walk(reader.read(text, hints).root, (node) => void (node.kind === kind && found.push(node)));
  return found;
}

function shape(text) {
  const found = [];
  walk(reader.read(text).root, ({ kind, field }) => void found.push(`${field} ${kind}`));
  return found;
}

const textsOf = (text, kind, hints) => nodesIn(text, kind, hints).map((node) => node.text);

function functionNames(text) {
  return nodesIn(text, "function_definition").map((definition) => {
    let node = definition.child("declarator");
    while (node.namedChildren.length > 0)
      node = node.child("declarator") ?? node.child("function") ?? node.namedChildren[0];
    return node.text;
  });
}

describe.each([
  ["plain.c", "length_of classify add"],
  ["kernel.c", "setup SYSCALL_DEFINE2 complain"],
  ["old-style.c", "pack trap main copy_name twice"],
  ["extension.c", "store_read PyInit_store"],
  ["windows.c", "ReadEntry CRC32"],
  ["modern.c", "probe"],
])("%s", (name, functions) => {
  const text = fixtures[name];

  test("is read whole, with its functions", () => {
    const reading = reader.read(text);
    expect(reading.unparsed.map((node) => node.text)).toEqual([]);
    expect(flawOf(reading)).toBeUndefined();
    expect(functionNames(text).join(" ")).toBe(functions);
  });

  test.each([
    ["CRLF", (plain) => plain.replaceAll("\n", "\r\n")],
    ["CR", (plain) => plain.replaceAll("\n", "\r")],
    ["form feeds", (plain) => plain.replaceAll("\n\n", "\n\f\n")],
    [
      "continuations inside words",
      (plain) => plain.replace(/\b(retu|stru|endi|defi)(?=rn|ct|f|ne)/g, "$1\\\n"),
    ],
  ])("reads the same with %s", (_, respell) => {
    expect(shape(respell(text))).toEqual(shape(text));
  });
});

test("digraphs read as what they stand for", () => {
  const text = fixtures["kernel.c"] + fixtures["windows.c"];
  const digraphs = { "{": "<%", "}": "%>", "[": "<:", "]": ":>", "#": "%:" };
  expect(shape(text.replace(/[{}[\]#]/g, (symbol) => digraphs[symbol]))).toEqual(shape(text));
});

test("a continuation may split the marks of a comment", () => {
  expect(shape("/\\\n* a *\\\n/ int b; /\\\n/ c")).toEqual(shape("/* a */ int b; // c"));
});

test("unknown includes, a macro with no semicolon and unknown types leave exactly two functions", () => {
  const first = "widget_t *make(Shape shape)\n{\n\treturn build(shape);\n}";
  const second = "Status drop(widget_t *widget)\n{\n\treturn OK;\n}";
  for (const gap of ["\n", "\n\n"]) {
    const text = ['#include <nowhere.h>\n#include "missing.h"', "MACRO(A, B)", first, second].join(gap);
    expect(textsOf(text, "function_definition")).toEqual([first, second]);
    expect(reader.read(text).unparsed).toEqual([]);
  }
});

describe("a name in brackets", () => {
  const value = (code, hints) => inBody(`x = ${code};`, hints)[0].children[0].child("right").kind;

  test.each([
    "(u16)(v >> 8)",
    "(Handle)(v)",
    "(half)(a + b)",
    "(lib_int64)(v)",
    "(wide)(narrow)v",
    "(wide)(int)v",
    "(thing)v",
    "(gid_t) - 1",
    "(DWORD) -1",
    "(LPVOID)&v",
    "(T)*p",
    "(thing)~v",
    "(thing)++v",
    "(char __user *)p",
  ])("casts in %s", (code) => expect(value(code)).toBe("cast_expression"));

  test.each([
    "(a) - b",
    "(a)-1",
    "(total)-tax",
    "(count)*size",
    "(MAX_LEN)-1",
    "(mask) & v",
    "(Flags)&1",
    "(a)++ + 1",
  ])("is an operand in %s", (code) => expect(value(code)).toBe("binary_expression"));

  test.each(["(getc)(file)", "(Callback)(a, b)", "(hook)()", "(*hook)(a)", "(to_int)(a)"])(
    "is called in %s",
    (code) => expect(value(code)).toBe("call_expression"),
  );

  test("is called where a cast would do nothing", () => {
    expect(kinds(inBody("(Free)(p); (VOID)(p);").map(({ children }) => children[0]))).toEqual([
      "call_expression",
      "cast_expression",
    ]);
  });

  test("is a type if the project says so", () => {
    expect(value("(total) - tax", { types: ["total"] })).toBe("cast_expression");
  });

  test("is a value if it is a macro's parameter, unless it is named like a type", () => {
    const text =
      "#define A(n) (n)-1\n#define B(f, x) (f)(x)\n#define C(type, x) (type)(x)\n#define D ((HWND)-1)\n";
    expect(textsOf(text, "cast_expression")).toEqual(["(type)(x)", "(HWND)-1"]);
  });
});

describe("statements", () => {
  test.each([
    ["Table *t;", "declaration"],
    ["Table * t = 0;", "declaration"],
    ["a * b;", "expression_statement"],
    ["a * b + c;", "expression_statement"],
    ["FILE *fopen();", "declaration"],
    ["release(p);", "expression_statement"],
    ["handler(*p)(a);", "expression_statement"],
    ["Result (*step)(int);", "declaration"],
    ["STACK_OF(X509) *chain = 0;", "declaration"],
    ["each_item(p, list)\n\tdrop(p);", "macro_loop_statement"],
    ["WITH_LOCK(m) { drop(p); }", "macro_loop_statement"],
    ["IF_SET(a)\n\tb();\nelse\n\tc();", "macro_loop_statement"],
    ["LOG(a)\nb();", "expression_statement expression_statement"],
    ["BEGIN_UNLOCKED\n(*step)(a);", "expression_statement expression_statement"],
  ])("%j is %s", (code, wanted) => expect(kinds(inBody(code)).join(" ")).toBe(wanted));

  test.each([
    ["if (a) if (b) c(); else d();", "if (b) c(); else d();"],
    ["if (a)\n\tfor_each(b)\n\t\tc();\nelse d();", "if (a)\n\tfor_each(b)\n\t\tc();\nelse d();"],
    ["if (a) for_each(p) if (b) c(); else d();", "if (b) c(); else d();"],
    ["if (a)\n\tLOG(b)\nelse d();", "if (a)\n\tLOG(b)\nelse d();"],
    ["if (a) b();\n#ifdef X\nelse d();\n#endif", "if (a) b();\n#ifdef X\nelse d();"],
  ])("the else of %j", (code, owner) => {
    expect(nodesIn(`void f(void) {\n${code}\n}`, "else_clause").map(({ parent }) => parent.text)).toEqual([
      owner,
    ]);
  });

  test("corrects the grammar's precedence", () => {
    expect(sketches(inBody("!n--; sizeof(a) + 2;"))).toBe(
      "(expression_statement (unary (update n))) (expression_statement (binary (sizeof (parenthesized a)) 2))",
    );
  });
});

describe("declarations", () => {
  test.each([
    ["static int __init setup(char __user *p) __releases(l);", "__init|__user|__releases(l)"],
    ["DWORD APIENTRY Read(_In_reads_(n) DWORD size);", "APIENTRY|_In_reads_(n)"],
    ["OLD(3.1) API_DATA(int) verbose;", "OLD(3.1)"],
    ["int open(_Xconst char *);", "_Xconst"],
    ["local const config levels[2];", "local"],
    ["LIB_INLINE\n/* why */\nint f(void) { }", "LIB_INLINE"],
    ["struct s { int a; } __packed;", "__packed"],
    ["__BEGIN_DECLS\nint f(void);", ""],
  ])("the annotations of %j", (text, wanted) => {
    expect(textsOf(text, "annotation").join("|")).toBe(wanted);
    expect(reader.read(text).unparsed).toEqual([]);
  });

  test("wrapped parameters belong to the declarator", () => {
    expect(textsOf("int f OF((int a));", "function_declarator")).toEqual(["f OF((int a))"]);
  });

  test("a macro may end a table", () => {
    const { root } = reader.read("TABLE(t) = {\n\tROW(a)\n} TABLE_END(t)\n\nint f(void) { }\n");
    expect(kinds(root.children)).toEqual(["declaration", "expression_statement", "function_definition"]);
  });
});

describe("macro bodies", () => {
  test.each([
    ["A(n) grab(n, 8)", "(call grab (argument_list n 8))"],
    ["A(a, b) a * b", "(binary a b)"],
    [
      "A Table *t = all",
      "(declaration (type_identifier Table) (init_declarator (pointer_declarator t) all))",
    ],
    ["A(args) printf args", "(call printf (macro_argument args))"],
    ["A(name) thing name", "(declaration (type_identifier thing) name)"],
    ["A(x) x ## _end + #x", "(binary (token_paste x ## _end) (stringify #x))"],
    ["A(n) BIT(n) |", "(partial (call BIT (argument_list n)))"],
    ["A , int flags", "(parameter_declaration int flags)"],
    ["A { 1, 2 };", "(initializer_list 1 2) (expression_statement ;)"],
    ["A <lib/a.h>", "(system_lib_string <lib/a.h>)"],
    ["A(a, op, b) (a) op (b)", "«(a) op (b)»"],
  ])("#define %s", (line, wanted) => {
    expect(sketches(nodesIn(`#define ${line}\n`, "preproc_arg")[0].namedChildren)).toBe(wanted);
  });
});

describe("conditionals", () => {
  test.each([
    "#if A\nif (g(1)) {\n#elif B\nif (g(2)) {\n#else\nif (g(3)) {\n#endif\n}",
    "x =\n#if A\ng(1)\n#else\ng(2)\n#endif\n+ g(3);",
    "if (g(1))\n#if A\ng(2);\n#else\ng(3);\n#endif",
    "#if 0\ng(1);\n#endif\nif (g(2)) {\n#if A\n} else {\ng(3);\n#endif\n}",
  ])("every arm of %j is read", (code) => {
    const text = `void f(void)\n{\n${code}\n}\n`;
    expect(textsOf(text, "call_expression")).toEqual(["g(1)", "g(2)", "g(3)"]);
    expect(reader.read(text).unparsed).toEqual([]);
  });

  test("alternatives are not joined into one expression", () => {
    expect(textsOf("int x =\n#if A\n1\n#else\n- 2\n#endif\n;\n", "binary_expression")).toEqual([]);
  });
});

describe("hints", () => {
  test("loops", () => {
    expect(kinds(inBody("REPEAT(3)\ng();"))).toEqual(["expression_statement", "expression_statement"]);
    expect(kinds(inBody("REPEAT(3)\ng();", { loops: ["REPEAT"] }))).toEqual(["macro_loop_statement"]);
  });

  test("statements", () => {
    expect(kinds(inBody("enter(a)\ng();"))).toEqual(["ERROR"]);
    expect(kinds(inBody("enter(a)\ng();", { statements: ["enter"] }))).toEqual([
      "expression_statement",
      "expression_statement",
    ]);
  });

  test("annotations", () => {
    expect(file("int depth shared;")).toBe("«int depth shared;»");
    expect(file("int depth shared;", { annotations: ["shared"] })).toBe(
      "(declaration int depth (annotation shared))",
    );
  });

  test("types", () => {
    expect(kinds(inBody("a * b;", { types: ["a"] }))).toEqual(["declaration"]);
  });
});

describe("damage stays inside one item", () => {
  test.each([
    "void broken(void)\n{\n\tx = = ) 3;\n}",
    "void broken(void)\n{\n\tif (a) {\n}",
    "void broken(void)\n{\n\tg(;\n}",
    "void broken(void)\n{\n\t}\n}",
    'void broken(void)\n{\n\tg("a);\n}',
    "void broken(int a\n{\n}",
    "int broken = g(1",
    "int broken",
    "struct broken { int a; }",
    "@@@",
    "#if 0\nit's prose {\n#endif",
  ])("%j", (broken) => {
    const [before, after] = ["before", "after"].map((name) => `int ${name}(void)\n{\n\treturn 1;\n}`);
    const text = [before, broken, after].join("\n\n");
    const { unparsed } = reader.read(text);
    expect(textsOf(text, "function_definition")).toEqual(expect.arrayContaining([before, after]));
    expect(unparsed).not.toEqual([]);
    expect(unparsed.filter(({ start, end }) => start < before.length || end > text.indexOf(after))).toEqual(
      [],
    );
  });
});

describe("C++", () => {
  test.each([
    "class A { public: int a; };",
    "namespace a { int f(); }",
    "template <typename T> T f(T a);",
    "std::string name();",
    "struct B : public A { int a; };",
    "struct A { private: int a; };",
    "struct A { int f() const { return 1; } };",
    "enum class E { A };",
    "int f(const A &a);",
  ])("is noticed in %j", (text) => expect(reader.read(text).notice).toMatch(/C\+\+/));

  test.each([
    "#ifdef __cplusplus\nclass A { };\n#endif\n",
    "int class = = 1;",
    "struct class { int private; };",
  ])("is not claimed of %j", (text) => expect(reader.read(text).notice).toBeUndefined());
});
