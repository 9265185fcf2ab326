import { Node } from "../../../syntax/node.js";
import { branch, type Code } from "./code.js";

const CONSTANTS = new Map([
  ["true", "true"],
  ["TRUE", "true"],
  ["false", "false"],
  ["FALSE", "false"],
]);

const ESCAPE = String.raw`\\(?:\r\n|\d{2,3}|x[\da-fA-F]{1,4}|u[\da-fA-F]{4}|U[\da-fA-F]{8}|[^])`;
const STRING_PART = new RegExp(String.raw`${ESCAPE}|[^\\]+`, "gu");
const CHARACTER = new RegExp(`${ESCAPE}|[^]`, "gu");

/** The node for a token that is an expression by itself. */
export function atom(code: Code, at: number): Node | undefined {
  const { role, text } = code.token(at);
  switch (role) {
    case "name":
    case "paste":
      if (code.context.inCondition) return code.leaf("identifier", at);
      if (text === "NULL" || text === "nullptr") return branch("null", [code.mark(at)]);
      return code.leaf((text.length <= 5 && CONSTANTS.get(text)) || "identifier", at);
    case "number":
      return code.leaf("number_literal", at);
    case "stringify":
      return code.leaf("stringify", at);
    case "string":
      return quoted(code.leaf("string_literal", at), STRING_PART);
    case "char":
      return quoted(code.leaf("char_literal", at), CHARACTER);
    default:
      return undefined;
  }
}

function quoted(literal: Node, part: RegExp): Node {
  const { source, start, end } = literal;
  const quote = source.charAt(end - 1);
  let at = source.indexOf(quote, start) + 1;
  const children = [new Node(source, source.slice(start, at), false, start, at)];
  for (const text of source.slice(at, end - 1).match(part) ?? []) {
    const kind = text.startsWith("\\") ? "escape_sequence" : quote === '"' ? "string_content" : "character";
    children.push(new Node(source, kind, true, at, (at += text.length)));
  }
  children.push(new Node(source, quote, false, at, end));
  return literal.adopt(children);
}

/** The end of a run like `"%" PRIu64 __stringify(N) "\n"` at `from`, or `from` if there is none. */
export function afterStrings(code: Code, from: number, to: number): number {
  let at = from;
  let parts = 0;
  let strings = 0;
  let macros = 0;
  for (; at < to; parts++) {
    const role = code.role(at);
    if (role === "string" || role === "stringify") {
      strings++;
      at++;
    } else if (code.isName(at)) {
      // Most names stand alone, and need no closer look.
      if (parts === 0 && code.role(code.afterCall(at)) === "punctuation") return from;
      if (code.isMacro(at) || code.isParameter(at)) macros++;
      at = code.afterCall(at);
    } else break;
  }
  return parts > 1 && at <= to && (strings > 0 || macros === parts) ? at : from;
}
