// Calls, subscripts, fields and `++` after an operand. They bind tightest and from the left, so they need no mask.
import type { Node } from "../../../syntax/node.js";
import { argumentList } from "./arguments.js";
import { branch, type Code, inField } from "./code.js";
import { expression } from "./expressions.js";
import { callsWithParameter } from "./guesses.js";
import { isWord } from "./tokens.js";

export interface Operand {
  node: Node;
  /** The index of the token after it. */
  next: number;
}

/** Extends `operand` over all its suffixes. */
export function takeSuffixes(code: Code, operand: Operand, to: number): void {
  while (operand.next < to) {
    const { node, next: at } = operand;
    const text = code.text(at);
    if (code.opens(at, "(")) {
      operand.node = callOf(node, argumentList(code, at));
      operand.next = code.after(at);
    } else if ((text === "->" || text === ".") && at + 1 < to && isWord(code.token(at + 1))) {
      const field = code.leaf("field_identifier", at + 1, "field");
      operand.node = branch("field_expression", [
        inField("argument", node),
        code.mark(at, "operator"),
        field,
      ]);
      operand.next = at + 2;
    } else if (code.opens(at, "[")) {
      operand.node = subscript(code, node, at);
      operand.next = code.after(at);
    } else if (text === "++" || text === "--") {
      operand.node = branch("update_expression", [inField("argument", node), code.mark(at, "operator")]);
      operand.next = at + 1;
    } else if (callsWithParameter(code, at - 1)) {
      operand.node = callOf(node, branch("macro_argument", [code.leaf("identifier", at)]));
      operand.next = at + 1;
    } else return;
  }
}

export function callOf(callee: Node, list: Node): Node {
  return branch("call_expression", [inField("function", callee), inField("arguments", list)]);
}

function subscript(code: Code, array: Node, open: number): Node {
  const { from, to } = code.inside(open);
  const index = inField("index", innerExpression(code, from, to));
  return branch("subscript_expression", [inField("argument", array), code.mark(open), index, code.mark(to)]);
}

/** An expression in square brackets. It may hold more of them, so a long one is not read on the spot. */
export function innerExpression(code: Code, from: number, to: number): Node {
  return to - from <= 3
    ? expression(code, from, to)
    : code.postpone(from, to, () => expression(code, from, to));
}
