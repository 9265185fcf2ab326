import type { Node } from "../../../syntax/node.js";
import { group, isBracketedList } from "./arguments.js";
import { branch, type Code, type Span } from "./code.js";
import { tryDeclaration } from "./declarations.js";
import { isInfix, tryExpression } from "./expressions.js";
import { declaresParameter, holdsStatements, isInitializedPointer, isTypeName } from "./guesses.js";
import { initializer, initializers } from "./initializers.js";
import { annotation, modifier } from "./specifiers.js";
import { items } from "./statements.js";

/** Reads the body of a `#define` as the first thing that it can be. */
export function macroBody(code: Code): Node[] {
  const span = { from: 0, to: code.tokens.length };
  // An operator or a keyword, under another name.
  if (
    span.to === 1 &&
    /^(?:punctuation|asm|operator|tag|typeof|attribute)$/.test(code.role(0)) &&
    !/^[;{}]$|^\/\*/.test(code.text(0))
  )
    return [code.mark(0)];
  if (code.text(0) === "<" && code.text(span.to - 1) === ">" && span.to > 2)
    return [code.cover("system_lib_string", 0, span.to)];
  const isStatements = holdsStatements(code, span) || isInitializedPointer(code, span);
  if (!isStatements && !isList(code, span)) {
    const type = isTypeName(code, span) ? tryDeclaration(code, span, "type") : undefined;
    const list = !type && isBracketedList(code, span) ? group(code, 0) : undefined;
    const only = type ?? list ?? (isRunOfCalls(code, span) ? undefined : tryExpression(code, 0, span.to));
    if (only) return [only];
  }
  const isCode = isStatements || hasBlock(code, span) || code.find("}", 0, span.to) < span.to;
  const readings = isCode
    ? [asItems]
    : isList(code, span)
      ? [asParameters, initializers, asItems, asPartial]
      : [asSpecifiers, asItems, initializers, asPartial];
  for (const reading of readings) {
    const { length } = code.deferred;
    const nodes = reading(code, span);
    if (isCode || (nodes.length > 0 && nodes.every(({ kind }) => kind !== "ERROR"))) return nodes;
    code.forgetAfter(length);
  }
  return [code.error(0, span.to)];
}

function asItems(code: Code, span: Span): Node[] {
  return items(code, span, "fragment");
}

/** `int argc, char **argv`, or `, int flags` for the end of a list. */
function asParameters(code: Code, { to }: Span): Node[] {
  const pieces = code.split({ from: 0, to });
  const isEmpty = (piece: Span) => piece.from === piece.to;
  if (!pieces.some((piece) => declaresParameter(code, piece))) return [];
  // `int a, b` is one declaration.
  if (!pieces.every((piece) => isEmpty(piece) || declaresParameter(code, piece) || isTypeName(code, piece)))
    return [];
  return code.separated(pieces, (piece) =>
    isEmpty(piece) ? [] : (tryDeclaration(code, piece, "parameter") ?? code.error(piece.from, piece.to)),
  );
}

/** An operand with an operator that waits for the other: `* HZ`, `= 0`, `BIT(n) |`. */
function asPartial(code: Code, span: Span): Node[] {
  const from = isInfix(code.text(0)) ? 1 : 0;
  const to = isInfix(code.text(span.to - 1)) && code.text(span.to - 1) !== ">" ? span.to - 1 : span.to;
  if (from >= to || to - from === span.to) return [];
  const operand = initializer(code, from, to);
  if (operand.kind === "ERROR") return [];
  return [
    branch("partial", [
      ...(from > 0 ? [code.mark(0)] : []),
      operand,
      ...(to < span.to ? [code.mark(to)] : []),
    ]),
  ];
}

/** `.a = 1`, `{ 1, 2 }` or `1, 2`. */
function isList(code: Code, { to }: Span): boolean {
  return (/^[.[{]$/.test(code.text(0)) && code.text(0) + code.text(1) !== "[[") || code.find(",", 0, to) < to;
}

/** `X(a) X(b)` is more likely a table of statements than a string. */
function isRunOfCalls(code: Code, { to }: Span): boolean {
  let [at, count] = [0, 0];
  for (; code.isName(at) && code.opens(at + 1, "("); at = code.afterCall(at)) count++;
  return at === to && count > 1;
}

function hasBlock(code: Code, { to }: Span): boolean {
  const open = code.find("{", 0, to);
  if (open === to || code.text(open - 1) === "=") return false;
  return !code.opens(open, "{") || holdsStatements(code, code.inside(open));
}

/** `static inline __attribute__((unused))`. */
function asSpecifiers(code: Code, { to }: Span): Node[] {
  const nodes: Node[] = [];
  let hasKeyword = false;
  for (let at = 0; at < to;) {
    const { role, text } = code.token(at);
    const isModifier = role === "storage" || role === "qualifier" || role === "typedef";
    if (
      !isModifier &&
      role !== "attribute" &&
      !code.isMacro(at) &&
      !(text === "[" && code.text(at + 1) === "[")
    )
      return [];
    hasKeyword ||= !code.isName(at);
    nodes.push(isModifier ? modifier(code, at) : annotation(code, at));
    at = isModifier || text === "[" ? code.after(at) : code.afterCall(at);
  }
  return hasKeyword ? nodes : [];
}
