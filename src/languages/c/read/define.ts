import type { Node } from "../../../syntax/node.js";
import type { Code, Span } from "./code.js";
import { tryDeclaration } from "./declarations.js";
import { tryExpression } from "./expressions.js";
import { holdsStatements, isSpecifier, isTypeName } from "./guesses.js";
import { initializers } from "./initializers.js";
import { annotation, modifier } from "./specifiers.js";
import { items } from "./statements.js";

/** Reads the body of a `#define` as the first thing that it can be. */
export function macroBody(code: Code): Node[] {
  const span = { from: 0, to: code.tokens.length };
  const isStatements = holdsStatements(code, span);
  if (!isStatements && !isList(code, span)) {
    const type = isTypeName(code, span) ? tryDeclaration(code, span, "type") : undefined;
    const only = type ?? (isRunOfCalls(code, span) ? undefined : tryExpression(code, 0, span.to));
    if (only) return [only];
  }
  if (code.hasUnpairedBracket()) return [code.error(0, span.to)];
  const isCode = isStatements || hasBlock(code, span);
  const readings = isCode
    ? [asItems]
    : isList(code, span)
      ? [initializers, asItems]
      : [asSpecifiers, asItems, initializers];
  for (const reading of readings) {
    const { length } = code.deferred;
    const nodes = reading(code, span);
    if (isCode || (nodes.length > 0 && nodes.every(({ kind }) => kind !== "ERROR"))) return nodes;
    code.deferred.length = length;
  }
  return [code.error(0, span.to)];
}

function asItems(code: Code, span: Span): Node[] {
  return items(code, span, "fragment");
}

/** `.a = 1`, `{ 1, 2 }` or `1, 2`. */
function isList(code: Code, { to }: Span): boolean {
  return /^[.[{]$/.test(code.text(0)) || code.find(",", 0, to) < to;
}

/** `X(a) X(b)` is more likely a table of statements than a string. */
function isRunOfCalls(code: Code, { to }: Span): boolean {
  let [at, count] = [0, 0];
  for (; code.isName(at) && code.opens(at + 1, "("); at = code.afterCall(at)) count++;
  return at === to && count > 1;
}

function hasBlock(code: Code, { to }: Span): boolean {
  const open = code.find("{", 0, to);
  return open < to && code.text(open - 1) !== "=" && holdsStatements(code, code.inside(open));
}

/** `static inline __attribute__((unused))`, or an operator. */
function asSpecifiers(code: Code, { to }: Span): Node[] {
  if (to === 1 && !isSpecifier(code, 0) && code.text(0) !== "/*") return [code.mark(0)];
  const nodes: Node[] = [];
  let hasKeyword = false;
  for (let at = 0; at < to;) {
    const { role, text } = code.token(at);
    const isModifier = role === "storage" || role === "qualifier";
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
