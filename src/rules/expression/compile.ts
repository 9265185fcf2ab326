import { LANGUAGES } from "../../languages/index.js";
import { compare, compute, computeSign, MAX_CONSTANT_DEPTH, numeric } from "../../syntax/arithmetic.js";
import { readings, syntaxFault } from "../../syntax/fragment.js";
import type { Node } from "../../syntax/node.js";
import { unwrap } from "../../syntax/shape.js";
import { suggestion } from "../validate.js";
import { FUNCTIONS } from "./functions.js";
import { constantOf, defined, isList, isTrue, stringOf, type Value } from "./values.js";

/** The value of a name: `lines`, or a hole without its dollars. */
export type Scope = (name: string) => Value;

/** Throws `NoValue`. */
export type Expression = (scope: Scope) => Value;

export class ExpressionError extends Error {
  constructor(
    message: string,
    readonly offset: number,
    readonly advice?: string,
  ) {
    super(message);
  }
}

/** The syntax is Python's, so its reader parses it. Nothing is ever run but the closures made here. */
const { python: syntax } = LANGUAGES;
const IN_BRACKETS = [{ before: "(", after: "\n)" }];

/** `names` are the known ones; with `dollar`, they are holes. */
export function compileExpression(code: string, names: Iterable<string>, dollar: "$" | "" = "$"): Expression {
  const known = [...names];
  const [fragment] = readings(syntax, code, IN_BRACKETS);
  const [root, second] = fragment?.nodes ?? [];
  if (!fragment || !root || second) {
    const { offset, message } = syntaxFault(syntax, code);
    const found = message.replace(", a type, a declaration or statements", "");
    throw new ExpressionError(`the expression does not parse: ${found}`, offset);
  }
  const fault = (node: Node, message: string, advice?: string) =>
    new ExpressionError(message, node.start - fragment.start, advice);

  function name(node: Node): Expression {
    const bare = node.text.replaceAll("$", "");
    if (known.includes(bare) && node.text.startsWith("$") === (dollar === "$")) return (scope) => scope(bare);
    const advice =
      suggestion(bare, known, dollar) ??
      `known here: ${known.map((each) => dollar + each).join(", ") || "none"}`;
    throw fault(node, `expected a known ${dollar ? "hole" : "name"}, found \`${node.text}\``, advice);
  }

  function call(node: Node, inner: (node: Node) => Expression): Expression {
    const callee = node.child("function") ?? node;
    const label = callee.child("attribute") ?? callee;
    const given = [...callee.childrenIn("object"), ...(node.child("arguments")?.namedChildren ?? [])].map(
      inner,
    );
    const builtin = FUNCTIONS.get(label.text);
    if (!builtin) {
      const advice =
        suggestion(label.text, FUNCTIONS.keys()) ?? `there are ${[...FUNCTIONS.keys()].join(", ")}`;
      throw fault(label, `expected a function, found \`${label.text}\``, advice);
    }
    if (given.length < builtin.least || given.length > builtin.most) {
      throw fault(
        label,
        `expected ${builtin.least} argument${builtin.least === 1 ? "" : "s"} for \`${label.text}\`, found ${given.length}`,
      );
    }
    return (scope) => builtin.call(...given.map((each) => each(scope)));
  }

  function compile(wrapped: Node, depth: number): Expression {
    const node = unwrap(syntax.shapes, wrapped);
    if (depth > MAX_CONSTANT_DEPTH)
      throw fault(node, `expected at most ${MAX_CONSTANT_DEPTH} levels, found more`);
    const inner = (child: Node) => compile(child, depth + 1);
    if (node.kind === "identifier") return name(node);
    if (node.kind === "call") return call(node, inner);
    if (node.kind === "subscript" && node.namedChildren.length === 2) return subscript(node, inner);
    const build = OPERATIONS[node.kind];
    const operators = node.children.filter((child) => !child.named).map((child) => child.kind);
    if (build) return build(node.namedChildren.map(inner), operators);
    const value = syntax.constants.valueOf(node);
    if (value !== undefined) return () => value;
    throw fault(node, `expected a number, text, name, list, operator or call, found \`${node.text}\``);
  }

  return compile(root, 0);
}

const none: Expression = () => null;
const list =
  (items: readonly Expression[]): Expression =>
  (scope) =>
    items.map((item) => item(scope));

const OPERATIONS: Readonly<
  Record<string, (operands: readonly Expression[], operators: readonly string[]) => Expression>
> = {
  list,
  tuple: list,
  set: list,
  not_operator:
    ([a = none]) =>
    (scope) =>
      !isTrue(a(scope)),
  unary_operator:
    ([a = none], [operator = ""]) =>
    (scope) =>
      defined(computeSign(operator, constantOf(a(scope))), `\`${operator}\` needs a number`),
  binary_operator:
    ([a = none, b = none], [operator = ""]) =>
    (scope) =>
      defined(
        compute(operator, constantOf(a(scope)), constantOf(b(scope))),
        `\`${operator}\` gives no value, or one past the size limits`,
      ),
  boolean_operator:
    ([a = none, b = none], [operator]) =>
    (scope) => {
      const left = a(scope);
      return isTrue(left) === (operator === "or") ? left : b(scope);
    },
  conditional_expression:
    ([yes = none, test = none, no = none]) =>
    (scope) =>
      (isTrue(test(scope)) ? yes : no)(scope),
  comparison_operator: (operands, operators) => (scope) =>
    operators.every((operator, at) =>
      holds(operator, (operands[at] ?? none)(scope), (operands[at + 1] ?? none)(scope)),
    ),
};

function holds(operator: string, left: Value, right: Value): boolean {
  if (operator === "not in" || operator === "is not")
    return !holds(operator === "not in" ? "in" : "is", left, right);
  if (operator === "in") {
    return isList(right)
      ? right.some((item) => holds("==", left, item))
      : stringOf(right).includes(stringOf(left));
  }
  if (operator === "is") return constantOf(left) === constantOf(right);
  if (isList(left) && isList(right) && (operator === "==" || operator === "!=")) {
    const isEqual =
      left.length === right.length && left.every((item, at) => holds("==", item, right[at] ?? null));
    return isEqual === (operator === "==");
  }
  return defined(compare(operator, constantOf(left), constantOf(right)), "these values have no order");
}

function subscript(node: Node, inner: (node: Node) => Expression): Expression {
  const [whole, index] = node.namedChildren as [Node, Node];
  const target = inner(whole);
  const colon = index.kind === "slice" ? index.children.findIndex((child) => child.kind === ":") : -1;
  const bounds = colon < 0 ? [index] : [index.children[colon - 1], index.children[colon + 1]];
  const compiled = (index.children.length > colon + 2 && colon >= 0 ? [index] : bounds).map(
    (each) => each && inner(each),
  );
  return (scope) => {
    const value = target(scope);
    const items = isList(value) ? value : [...stringOf(value)];
    const [from, to] = compiled.map(
      (each) => each && Number(defined(numeric(constantOf(each(scope))), "an index is a number")),
    );
    if (colon < 0) return defined(items.at(from ?? 0), "the index is out of range");
    return isList(value) ? items.slice(from, to) : items.slice(from, to).join("");
  };
}
