// Statements that govern no other: declarations, functions, expressions, jumps and blocks.
import type { Node } from "../../../syntax/node.js";
import { call } from "./arguments.js";
import { branch, type Code, inField, type Span } from "./code.js";
import { definition, tryDeclaration } from "./declarations.js";
import { expression, tryExpression } from "./expressions.js";
import { declaresParameter, isParameterList, startsDeclaration } from "./guesses.js";
import { atom } from "./literals.js";
import { isStatementMacro } from "./macros.js";
import { afterTag, tagSpecifier } from "./records.js";
import { annotation } from "./specifiers.js";
import { block, blockEnd, type Cursor } from "./statements.js";
import { isWord } from "./tokens.js";

/** Always moves the cursor on. `struct s { };` is two nodes, as in the grammar. */
export function simpleItem(cursor: Cursor): Node[] {
  const { code, scope, at: from } = cursor;
  const { role, text } = code.token(from);
  if (text === "{") {
    cursor.at = afterBlock(cursor, from);
    return [scope === "fields" ? code.error(from, cursor.at) : block(code, from)];
  }
  if (text === ";")
    return [scope === "fields" ? code.mark(cursor.at++) : branch("expression_statement", semicolon(cursor))];
  if (text === "}") return [code.context.parameters ? blockEnd(cursor) : code.error(from, ++cursor.at)];
  if (text === "extern" && code.role(from + 1) === "string") return [linkage(cursor)];
  const oldStyle = scope === "file" ? oldStyleDefinition(cursor) : undefined;
  if (oldStyle) return [oldStyle];
  const statementKind = scope === "fields" ? "field_declaration" : "expression_statement";
  if (isStatementMacro(cursor)) {
    cursor.at = code.afterCall(from);
    return [branch(statementKind, [call(code, from)])];
  }
  const declares =
    role !== "statement" && (startsDeclaration(code, from, cursor.to) || isUnmarkedDeclaration(cursor));
  const end = findEnd(cursor, declares);
  if (end < cursor.to && code.text(end) === "{") return [functionDefinition(cursor, end)];
  const hasSemicolon = end < cursor.to && code.text(end) === ";";
  const to = (cursor.at = end + Number(hasSemicolon));
  if (!hasSemicolon && (scope !== "fragment" || to < cursor.to)) return [code.error(from, to)];
  const ending = hasSemicolon ? [code.mark(end)] : [];
  if (role === "tag" && scope !== "fields" && afterTag(code, from) === end)
    return [tagSpecifier(code, { from, to: end }), ...ending];
  if (role === "attribute" && code.afterCall(from) === end)
    return [branch(statementKind, [annotation(code, from), ...ending])];
  const isMacroField = code.isName(from) && code.afterCall(from) === end && end > from + 1;
  if (declares || (scope === "fields" && !isMacroField)) {
    const isField =
      scope === "fields" || (scope === "fragment" && code.find(":", from, end) < code.find("=", from, end));
    return [tryDeclaration(code, { from, to }, isField ? "field" : "declaration") ?? code.error(from, to)];
  }
  if (role === "statement") {
    const operand = jumpOperand(code, { from, to: end });
    return [
      operand ? branch(`${text}_statement`, [code.mark(from), ...operand, ...ending]) : code.error(from, to),
    ];
  }
  const value = tryExpression(code, from, end);
  return [value ? branch(statementKind, [value, ...ending]) : code.error(from, to)];
}

/** Takes the `;` at the cursor. Only a fragment may end without it. */
export function semicolon(cursor: Cursor): Node[] {
  const { code, scope, at, to } = cursor;
  if (at < to && code.text(at) === ";") return [code.mark(cursor.at++)];
  return scope === "fragment" && at >= to ? [] : [code.error(at, at)];
}

function afterBlock({ code, to }: Cursor, open: number): number {
  return code.opens(open, "{") ? code.after(open) : to;
}

/** What only its place shows to be a declaration: `a * b;` outside a function, `DEFINE_TABLE(t) = { 1 };`,
 * `main() { }`, `SYSCALL(f) { }`, and the prototype `f(int x);`. */
function isUnmarkedDeclaration({ code, scope, at, to }: Cursor): boolean {
  if (!code.isName(at)) return false;
  let next = code.afterCall(at);

  if (scope === "file" && code.text(next) === "*") return true;
  if (next === at + 1) return false;
  if (code.text(next) === "{") return true;
  if (
    scope === "file" &&
    code.opens(next, "(") &&
    (isParameterList(code, next) === "surely" || code.text(code.after(next)) === "{")
  )
    return true;
  while (code.opens(next, "[")) next = code.after(next);
  if (next < to && code.text(next) === "=") return code.text(next + 1) === "{" || scope === "file";
  if (scope !== "file" || code.isMacro(at)) return false;
  const pieces = code.split(code.inside(at + 1));
  return pieces.length > 0 && pieces.every((piece) => declaresParameter(code, piece));
}

/** The `;` of the item at the cursor, the `{` of its body if it is a function, or else the end of the damage. */
function findEnd(cursor: Cursor, declares: boolean): number {
  const { code, at: from, to } = cursor;
  let [hasValue, hasBrackets] = [false, false];
  for (let at = from; at < to;) {
    const { role, text } = code.token(at);
    if (text === ";" || (at > from && text === "}")) return at;
    if (at > from && role === "statement" && !/^(?:_*asm_*|_*volatile_*|\.|->)$/.test(code.text(at - 1)))
      return at;
    if (text === "{" && !hasValue) {
      if (declares && hasBrackets) return at;
      if (code.text(at - 1) !== ")") return afterDamage(cursor, at);
    }
    hasValue ||= text === "=";
    hasBrackets ||= text === "(";
    at = role === "tag" ? afterTag(code, at) : code.after(at);
  }
  return to;
}

function afterDamage(cursor: Cursor, open: number): number {
  let end = afterBlock(cursor, open);
  while (end < cursor.to && cursor.code.text(end) === "{") end = afterBlock(cursor, end);
  return end;
}

function jumpOperand(code: Code, { from, to }: Span): Node[] | undefined {
  const text = code.text(from);
  const isBare = to === from + 1;
  if (text === "return") return isBare ? [] : [expression(code, from + 1, to)];
  if (text !== "goto") return isBare && (text === "break" || text === "continue") ? [] : undefined;
  const isLabel = to === from + 2 && code.isName(from + 1);
  return [
    inField("label", isLabel ? code.leaf("statement_identifier", from + 1) : expression(code, from + 1, to)),
  ];
}

function functionDefinition(cursor: Cursor, open: number): Node {
  const { code, at: from } = cursor;
  cursor.at = afterBlock(cursor, open);
  const head = tryDeclaration(code, { from, to: open }, "head");
  return definition(head ?? code.error(from, open), [], block(code, open));
}

/** `int f(a, b) int a; char *b; { }`. */
function oldStyleDefinition(cursor: Cursor): Node | undefined {
  const { code, at: from, to } = cursor;
  let open = from;
  const isInHead = (at: number) => isWord(code.token(at)) || code.text(at) === "*";
  while (open < to && isInHead(open)) open++;
  const headEnd = code.after(open);
  if (!code.opens(open, "(") || !code.isName(open - 1) || !isWord(code.token(headEnd))) return undefined;
  const names = code.split(code.inside(open));
  if (!names.every((name) => name.to === name.from + 1 && code.isName(name.from))) return undefined;
  const declarations: Span[] = [];
  let at = headEnd;
  while (at < to && code.text(at) !== "{" && declarations.length < names.length) {
    let end = at;
    while (end < to && code.text(end) !== ";" && code.text(end) !== "{") end = code.after(end);
    if (code.text(end) !== ";") return undefined;
    declarations.push({ from: at, to: end + 1 });
    at = end + 1;
  }
  if (at >= to || code.text(at) !== "{") return undefined;
  cursor.at = afterBlock(cursor, at);
  return definition(
    tryDeclaration(code, { from, to: headEnd }, "old head") ?? code.error(from, headEnd),
    declarations.map((span) => tryDeclaration(code, span, "declaration") ?? code.error(span.from, span.to)),
    block(code, at),
  );
}

/** The `}` of `extern "C" {` is found later, since it is often under another `#ifdef`. */
function linkage(cursor: Cursor): Node {
  const { code, at } = cursor;
  const children = [code.mark(at), inField("value", atom(code, at + 1) as Node)];
  cursor.at += 2;
  if (code.text(cursor.at) === "{") children.push(code.mark(cursor.at++));
  else if (cursor.at < cursor.to && code.role(cursor.at + 1) !== "string")
    children.push(...simpleItem(cursor).map((node) => inField("body", node)));
  return branch("linkage_specification", children);
}
