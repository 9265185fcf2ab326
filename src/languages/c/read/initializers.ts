import type { Node } from "../../../syntax/node.js";
import { call } from "./arguments.js";
import { branch, type Code, inField, type Span } from "./code.js";
import { expression } from "./expressions.js";
import { afterStrings } from "./literals.js";

export function initializerList(code: Code, open: number): Node {
  return code.bracketed("initializer_list", open, (inside) => initializers(code, inside));
}

/** The items of an initializer list, with their commas. */
export function initializers(code: Code, span: Span): Node[] {
  return listItems(code, span, (from, to) => pair(code, from, to) ?? initializer(code, from, to));
}

/** What follows the `=` of a declaration. */
export function initializer(code: Code, from: number, to: number): Node {
  return code.opens(from, "{") && code.after(from) === to
    ? initializerList(code, from)
    : expression(code, from, to);
}

/** A list that may end in a comma, and in which a macro may bring its own. */
export function listItems(code: Code, span: Span, item: (from: number, to: number) => Node): Node[] {
  return code.separated(code.split(span), ({ from, to }) => {
    const nodes: Node[] = [];
    let at = from;
    for (;;) {
      // `.base = HEAD_INIT(0)`, and then `.size = 1`.
      const value = code.text(at) === "." && code.text(at + 2) === "=" && code.isMacro(at + 3) ? at + 3 : at;
      if (value >= to || !bringsComma(code, value, to)) break;
      const end = code.isName(value) ? code.afterCall(value) : code.after(value);
      nodes.push(code.isName(at) ? call(code, at) : item(at, end));
      at = end;
    }
    if (at < to || to < span.to) nodes.push(item(at, to));
    return nodes;
  });
}

function bringsComma(code: Code, at: number, to: number): boolean {
  if (code.opens(at, "{")) return code.after(at) < to && code.token(code.after(at)).afterDirective;
  const next = code.afterCall(at);
  if (!code.isName(at) || next >= to) return false;
  const { role, text, breaks } = code.token(next);
  if (next === at + 1 && !code.isMacro(at) && !code.isParameter(at) && !code.isHinted(at, "statements"))
    return false;
  if (text === "[" && code.text(next + 1) === "[") return false;
  if (text === "." || text === "[")
    return (breaks > 0 || !code.touches(next)) && code.find("=", next, to) < to;
  if (role === "punctuation") return text === "{";
  // `PREFIX "name"` is one string.
  if (breaks === 0 && next === at + 1) return afterStrings(code, at, to) === at;
  return breaks > 0 || role !== "string";
}

/** `.a[1].b = value`, `[1 ... 5] = value`, or the older `a: value`. */
function pair(code: Code, from: number, to: number): Node | undefined {
  const children: Node[] = [];
  let at = from;
  const isOld = code.isName(at) && code.text(at + 1) === ":";
  if (isOld) children.push(code.leaf("field_identifier", at++, "designator"));
  // `CHANNEL(1) = { 0 }`
  const isMade =
    code.isMacro(at) && code.text(code.afterCall(at)) === "=" && code.text(code.afterCall(at) + 1) === "{";
  if (isMade) {
    children.push(inField("designator", call(code, at)));
    at = code.afterCall(at);
  }
  while (at < to) {
    if (code.opens(at, "[")) {
      children.push(inField("designator", subscript(code, at)));
      at = code.after(at);
    } else if (code.text(at) === "." && code.isName(at + 1)) {
      const name = code.opens(at + 2, "(") ? call(code, at + 1) : code.leaf("field_identifier", at + 1);
      children.push(inField("designator", branch("field_designator", [code.mark(at), name])));
      at = code.afterCall(at + 1);
    } else break;
  }
  if (children.length === 0 || at >= to) return undefined;
  // GCC still takes `[1] value`.
  if (code.text(at) === (isOld ? ":" : "=")) children.push(code.mark(at++));
  else if (code.text(at - 1) !== "]") return undefined;
  return branch("initializer_pair", [...children, inField("value", initializer(code, at, to))]);
}

function subscript(code: Code, open: number): Node {
  const { from, to } = code.inside(open);
  const dots = code.find("...", from, to);
  if (dots === to) return code.bracketed("subscript_designator", open, () => [expression(code, from, to)]);
  return code.bracketed("subscript_range_designator", open, () => [
    inField("start", expression(code, from, dots)),
    code.mark(dots),
    inField("end", expression(code, dots + 1, to)),
  ]);
}
