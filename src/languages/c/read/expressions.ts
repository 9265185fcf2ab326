import type { Node } from "../../../syntax/node.js";
import { call } from "./arguments.js";
import { asm, generic, offsetOf } from "./builtins.js";
import { isCast } from "./casts.js";
import { branch, type Code, inField, type Span } from "./code.js";
import { typeName } from "./declarations.js";
import { isTypeName } from "./guesses.js";
import { initializerList } from "./initializers.js";
import { afterStrings, atom } from "./literals.js";
import { Mask } from "./mask.js";
import { block } from "./statements.js";
import { type Operand, takeSuffixes } from "./suffixes.js";
import { isWord } from "./tokens.js";

/** Each operator is masked as the first of its group, which parses alike. */
function standIns(...groups: string[]): Map<string, string> {
  return new Map(
    groups
      .map((group) => group.split(" "))
      .flatMap((all) => all.map((one) => [one, all[0] as string] as const)),
  );
}

const PREFIXES = standIns("! ~ - +", "* & &&", "++ --", "sizeof", "__extension__");
const INFIXES = standIns(
  "= += -= *= /= %= &= |= ^= <<= >>=",
  "* / %",
  "+ -",
  "<< >>",
  "< <= > >=",
  "== !=",
  ..."& ^ | && || ? : ,".split(" "),
);

export function isInfix(text: string): boolean {
  return INFIXES.has(text);
}

export function expression(code: Code, from: number, to: number): Node {
  return tryExpression(code, from, to) ?? code.error(from, to);
}

export function tryExpression(code: Code, from: number, to: number): Node | undefined {
  if (to - from === 1) return atom(code, from);
  if (code.context.outlining) return undefined;
  const { length } = code.deferred;
  const mask = new Mask("expression");
  const node = maskExpression(mask, code, from, to) ? mask.parse() : undefined;
  if (!node) code.forgetAfter(length);
  return node;
}

/** False when operands and operators do not take turns, which spares the grammar its slow search for a cure. */
function maskExpression(mask: Mask, code: Code, from: number, to: number): boolean {
  for (let at = from; at < to;) {
    const text = code.text(at);
    const isCastHere = text === "(" && !isMeasured(code, at) && isCast(code, at, to);
    if (isCastHere && !code.opens(code.after(at), "{")) {
      const type = code.inside(at);
      mask.put("(", code.mark(at));
      mask.put("int", typeName(code, type));
      mask.put(")", code.mark(type.to));
      at = type.to + 1;
      continue;
    }
    if (isCastMacro(code, at, to)) {
      mask.put("(");
      mask.put("int", code.leaf("annotation", at++));
      mask.put(")");
      continue;
    }
    const found = isCastHere ? compoundLiteral(code, at) : operand(code, at, to);
    if (!found) {
      // GCC lets `a ?: b` go without its middle.
      const prefix = text === ":" && code.text(at - 1) === "?" ? ":" : PREFIXES.get(text);
      if (!prefix) return false;
      mask.put(prefix, code.mark(at++));
      continue;
    }
    takeSuffixes(code, found, to);
    at = found.next;
    const infix = at < to ? INFIXES.get(code.text(at)) : undefined;
    mask.put(infix === "=" ? "x" : "0", found.node);
    if (!infix) return at >= to;
    mask.put(infix, code.mark(at++));
  }
  return false;
}

/** The brackets of `sizeof (x) - 1` make no cast. */
function isMeasured(code: Code, open: number): boolean {
  return code.text(open - 1) === "sizeof" && !code.opens(code.after(open), "{");
}

/** `BAD_CAST name`, `__real__ z`. */
function isCastMacro(code: Code, at: number, to: number): boolean {
  return (
    at + 1 < to &&
    code.isName(at + 1) &&
    code.isName(at) &&
    (/CAST$|^__(?:real|imag)__$/.test(code.text(at)) || code.isHinted(at, "annotations"))
  );
}

function operand(code: Code, at: number, to: number): Operand | undefined {
  const { role, text } = code.token(at);
  if (role === "punctuation") {
    if (code.opens(at, "(")) return { node: parenthesized(code, at), next: code.after(at) };
    // In a macro, `name = { 0 }` is the end of a declaration that its user begins.
    if (code.opens(at, "{") && code.context.parameters && code.text(at - 1) === "=")
      return { node: initializerList(code, at), next: code.after(at) };
    const isSigned = (text === "-" || text === "+") && at + 1 < to && code.role(at + 1) === "number";
    return isSigned && code.touches(at + 1)
      ? { node: code.cover("number_literal", at, at + 2), next: at + 2 }
      : undefined;
  }
  if (role === "asm") return asm(code, at);
  if (role === "operator" || text === "offsetof") {
    const node = code.opens(at + 1, "(") ? builtin(code, at) : undefined;
    if (node) return { node, next: code.after(at + 1) };
  }
  if (text === "defined" && code.context.inCondition) return defined(code, at);
  const next = afterStrings(code, at, to);
  if (next > at) return { node: concatenation(code, { from: at, to: next }), next };
  const node = atom(code, at);
  return node && { node, next: at + 1 };
}

function builtin(code: Code, at: number): Node | undefined {
  const text = code.text(at);
  if (text === "_Generic") return generic(code, at);
  if (text === "offsetof") return offsetOf(code, at);
  const inside = code.inside(at + 1);
  const isSizeof = text === "sizeof";
  const isType = isTypeName(code, inside) || (!isSizeof && inside.to - inside.from === 1);
  if (!isType)
    return isSizeof
      ? undefined
      : branch("alignof_expression", [code.mark(at), inField("value", parenthesized(code, at + 1))]);
  if (code.opens(inside.to + 1, "{")) return undefined;
  return code.defer(isSizeof ? "sizeof_expression" : "alignof_expression", at, inside.to + 1, () => [
    code.mark(at),
    code.mark(at + 1),
    inField("type", typeName(code, inside)),
    code.mark(inside.to),
  ]);
}

function defined(code: Code, at: number): Operand | undefined {
  const bracketed = code.opens(at + 1, "(");
  const name = bracketed ? at + 2 : at + 1;
  const next = code.after(at + 1);
  if (!isWord(code.token(name)) || (bracketed && next !== at + 4)) return undefined;
  const identifier = code.leaf("identifier", name);
  const rest = bracketed ? [code.mark(at + 1), identifier, code.mark(at + 3)] : [identifier];
  return { node: branch("preproc_defined", [code.mark(at), ...rest]), next };
}

function compoundLiteral(code: Code, at: number): Operand {
  const type = code.inside(at);
  const children = [
    code.mark(at),
    inField("type", typeName(code, type)),
    code.mark(type.to),
    inField("value", initializerList(code, type.to + 1)),
  ];
  return { node: branch("compound_literal_expression", children), next: code.after(type.to + 1) };
}

function concatenation(code: Code, { from, to }: Span): Node {
  const parts: Node[] = [];
  for (let at = from; at < to; at = code.isName(at) ? code.afterCall(at) : at + 1)
    parts.push(code.isName(at) ? call(code, at) : (atom(code, at) as Node));
  return branch("concatenated_string", parts);
}

export function parenthesized(code: Code, open: number): Node {
  return code.bracketed("parenthesized_expression", open, ({ from, to }) => [
    code.opens(from, "{") && code.after(from) === to ? block(code, from) : expression(code, from, to),
  ]);
}
