// Where the bare grammar is right, the reader gives its tree: kinds, fields and ranges.
import fc from "fast-check";
import { expect, test } from "vitest";
import { fixtures } from "./support/fixtures.js";
import { bothListings } from "./support/trees.js";

function expectSameTree(text) {
  const [ours, bare] = bothListings(text);
  expect(ours).toEqual(bare);
}

test("plain C gets the bare grammar's tree", () => expectSameTree(fixtures["plain.c"]));

const spaced = (...parts) =>
  fc
    .tuple(...parts.map((part) => (typeof part === "string" ? fc.constant(part) : part)))
    .map((all) => all.join(" "));
const oneOf = (list) => fc.constantFrom(...list.split(" "));
const depth = { maxDepth: 4, depthIdentifier: "code", depthSize: "large" };

const { expression, statement, declarator } = fc.letrec((tie) => ({
  suffixed: fc.oneof(
    depth,
    oneOf("a bb c_1"),
    spaced(tie("suffixed"), oneOf(". ->"), "m"),
    spaced(tie("suffixed"), "[", tie("expression"), "]"),
    spaced("f (", tie("expression"), ", 1 )"),
  ),
  prefixed: fc.oneof(
    depth,
    tie("suffixed"),
    oneOf(`1 0x2u 'c' "s" NULL`),
    spaced(oneOf("! ~ - + * &"), tie("prefixed")),
    spaced("(", fc.constantFrom("int", "char *", "struct s *"), ")", tie("prefixed")),
    spaced("( 1 +", tie("expression"), ")"),
  ),
  binary: fc.oneof(
    depth,
    tie("prefixed"),
    spaced(tie("binary"), oneOf("* / % + - << >> < <= > >= == != & ^ | && ||"), tie("binary")),
  ),
  expression: fc.oneof(
    depth,
    tie("binary"),
    spaced(tie("binary"), "?", tie("expression"), ":", tie("binary")),
    spaced(tie("suffixed"), oneOf("= += <<= |="), tie("expression")),
  ),
  statement: fc.oneof(
    depth,
    fc.constantFrom("g();", "break;", "return;", ";", "goto out;"),
    spaced("if (a)", tie("statement")),
    spaced("if (a)", tie("statement"), "else", tie("statement")),
    spaced(fc.constantFrom("while (a)", "for (;;)", "out:"), tie("statement")),
    spaced("do", tie("statement"), "while (a);"),
    spaced("{", tie("statement"), tie("statement"), "}"),
    spaced("switch (a) { case 1:", tie("statement"), tie("statement"), "default: ; }"),
  ),
  declarator: fc.oneof(
    depth,
    fc.constant("name"),
    spaced(fc.constantFrom("*", "* const"), tie("declarator")),
    spaced(tie("declarator"), "[ 2 ]"),
    spaced("( *", tie("declarator"), ") ( int , char * p )"),
  ),
}));

test.each([
  ["expressions", spaced("int f(void) { x =", expression, "; }")],
  ["statements", spaced("int f(void) {", statement, "}")],
  [
    "declarations",
    spaced(fc.constantFrom("int", "static struct s", "typedef char", "const Thing"), declarator, ";"),
  ],
])("random %s get the bare grammar's tree", (_, programs) => {
  fc.assert(fc.property(programs, expectSameTree), { seed: 1, numRuns: 400 });
});
