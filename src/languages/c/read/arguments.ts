import type { Node } from "../../../syntax/node.js";
import { branch, type Code, type Span } from "./code.js";
import { parameterList, tryDeclaration } from "./declarations.js";
import { tryExpression } from "./expressions.js";
import { declaresParameter, holdsStatements, isInitializedPointer, isTypeName } from "./guesses.js";
import { initializerList, initializers } from "./initializers.js";
import { atom } from "./literals.js";
import { block, items } from "./statements.js";
import { callOf } from "./suffixes.js";
import { isWord } from "./tokens.js";

/** The name at `at`, with its arguments if it has any. */
export function call(code: Code, at: number): Node {
  if (!code.opens(at + 1, "(")) return code.leaf("identifier", at);
  return callOf(code.leaf("identifier", at), argumentList(code, at + 1));
}

/** Only the arguments of what looks like a macro may be any tokens at all, so that `f(a b)` is still an error. */
export function argumentList(code: Code, open: number, ofMacro?: boolean): Node {
  return code.bracketed("argument_list", open, (inside) =>
    code.separated(splitArguments(code, inside), (piece) =>
      argument(code, piece, ofMacro ? undefined : open - 1),
    ),
  );
}

/** The commas of `GROUP(name, int a, b; int c, d;)` after the first belong to its declarations. */
function splitArguments(code: Code, inside: Span): Span[] {
  const pieces = code.split(inside);
  if (pieces.length < 2 || !hasSemicolon(code, inside)) return pieces;
  const joined: Span[] = [];
  let isOpen = false;
  for (const piece of pieces) {
    const from = isOpen ? (joined.pop() as Span).from : piece.from;
    joined.push({ from, to: piece.to });
    isOpen =
      code.text(piece.to - 1) !== ";" &&
      (isOpen || hasSemicolon(code, piece) || declaresParameter(code, piece));
  }
  return joined;
}

function hasSemicolon(code: Code, { from, to }: Span): boolean {
  return code.find(";", from, to) < to;
}

function argument(code: Code, span: Span, callee: number | undefined): Node {
  const { from, to } = span;
  if (from === to) return code.cover("macro_argument", from, to);

  // `__attribute__((const))`
  if (callee === undefined && to - from === 1 && code.role(from) === "qualifier")
    return code.leaf("identifier", from);
  const type = isTypeName(code, span) ? tryDeclaration(code, span, "type") : undefined;
  if (type) return type;
  let children: Node[] | undefined;
  if (declaresParameter(code, span)) {
    const parameter = tryDeclaration(code, span, "parameter");
    children = parameter && [parameter];
  } else if (isBracketedList(code, span)) children = [group(code, from)];
  else if (isInitializedPointer(code, span)) children = items(code, span, "fragment");
  const value = children ? undefined : tryExpression(code, from, to);
  if (value) return value;
  children ??= unusualArgument(code, span);
  const isOfMacro =
    callee === undefined ||
    code.isMacro(callee) ||
    code.text(callee - 2) === "__pragma" ||
    code.context.parameters !== undefined ||
    code.context.inCondition;
  if (!children && (to - from === 1 || isOfMacro || isWords(code, span))) children = looseTokens(code, span);
  return children ? branch("macro_argument", children) : code.error(from, to);
}

/** Whether tokens are `(int a, char *b)`, `(1, , 2)` or `()`: brackets that hold no expression. */
export function isBracketedList(code: Code, { from, to }: Span): boolean {
  if (!code.opens(from, "(") || code.after(from) !== to) return false;
  const pieces = code.split(code.inside(from));
  const isOdd = (piece: Span) =>
    piece.from === piece.to ||
    /^(?:\.|\.\.\.|;)$/.test(code.text(piece.from)) ||
    (code.role(piece.from) === "qualifier" && piece.to === piece.from + 1) ||
    isTypeName(code, piece) ||
    declaresParameter(code, piece);
  return pieces.length === 0 || pieces.some(isOdd);
}

function unusualArgument(code: Code, span: Span): Node[] | undefined {
  const { from, to } = span;
  if (code.opens(from, "{") && code.after(from) === to) return [group(code, from)];
  // `_Success_(return != 0)`
  if (code.text(from) === "return" && /^[!=<>]=$|^[<>]$/.test(code.text(from + 1))) return undefined;
  if (holdsStatements(code, span) && (to - from > 1 || /^(?:return|break|continue)$/.test(code.text(from))))
    return items(code, span, "fragment");
  const isDesignated = code.text(from) === "." || code.text(from) === "[";
  return isDesignated && code.find("=", from, to) < to ? initializers(code, span) : undefined;
}

/** `KERN_INFO fmt`: a macro among words may make one string of them. */
function isWords(code: Code, { from, to }: Span): boolean {
  let hasMacro = false;
  for (let at = from; at < to; at = code.afterCall(at)) {
    if (!isWord(code.token(at))) return false;
    hasMacro ||= code.isMacro(at) || !code.isName(at);
  }
  return hasMacro;
}

export function group(code: Code, open: number): Node {
  const inside = code.inside(open);
  if (code.text(open) === "{")
    return inside.from === inside.to || holdsStatements(code, inside)
      ? block(code, open)
      : initializerList(code, open);
  const pieces = code.split(inside);
  const areParameters = pieces.every(
    (piece) => code.text(piece.from) === "..." || declaresParameter(code, piece),
  );
  return areParameters ? parameterList(code, open) : argumentList(code, open, true);
}

/** Tokens that make no phrase. The calls and brackets among them are still read. */
function looseTokens(code: Code, { from, to }: Span): Node[] {
  const nodes: Node[] = [];
  for (let at = from; at < to;) {
    if (code.isName(at) && code.opens(at + 1, "(")) {
      nodes.push(call(code, at));
      at = code.afterCall(at);
    } else if (code.opens(at, "(") || code.opens(at, "{")) {
      nodes.push(group(code, at));
      at = code.after(at);
    } else {
      const isField = code.isName(at) && (code.text(at - 1) === "." || code.text(at - 1) === "->");
      nodes.push(isField ? code.leaf("field_identifier", at) : (atom(code, at) ?? code.mark(at)));
      at++;
    }
  }
  return nodes;
}
