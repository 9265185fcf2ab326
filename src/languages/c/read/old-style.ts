// K&R definitions: `int f(a, b) int a; char *b; { }`.
import type { Node } from "../../../syntax/node.js";
import type { Code, Span } from "./code.js";
import { definition, tryDeclaration } from "./declarations.js";
import { afterBlock } from "./items.js";
import { afterTag } from "./records.js";
import { block, type Cursor } from "./statements.js";
import { isWord } from "./tokens.js";

/** Keeps a long run of `MACRO(a)` lines from being searched again and again for a `;`. */
const LONGEST_DECLARATION = 128;

export function oldStyleDefinition(cursor: Cursor): Node | undefined {
  const { code, at: from, to } = cursor;
  const head = headAt(code, from);
  if (!head) return undefined;
  const declarations: Span[] = [];
  let at = head.end;
  while (at < to && code.text(at) !== "{" && declarations.length < head.parameters) {
    let end = at;
    const limit = Math.min(to, at + LONGEST_DECLARATION);
    while (end < limit && code.text(end) !== ";" && code.text(end) !== "{")
      end = code.role(end) === "tag" ? afterTag(code, end) : code.after(end);
    if (code.text(end) !== ";") return undefined;
    declarations.push({ from: at, to: end + 1 });
    at = end + 1;
  }
  if (at >= to || code.text(at) !== "{") return undefined;
  cursor.at = afterBlock(cursor, at);
  return definition(
    tryDeclaration(code, { from, to: head.end }, "old head") ?? code.error(from, head.end),
    declarations.map((span) => tryDeclaration(code, span, "declaration") ?? code.error(span.from, span.to)),
    block(code, at),
  );
}

/** `int f(a, b)`, or `void (*f(a, b))()` for a function that returns a pointer to another. */
function headAt(code: Code, from: number): { end: number; parameters: number } | undefined {
  const afterWords = (start: number) => {
    let at = start;
    while (at < from + LONGEST_DECLARATION && (isWord(code.token(at)) || code.text(at) === "*")) at++;
    return at;
  };
  const first = afterWords(from);
  const isNested = code.opens(first, "(") && code.text(first + 1) === "*";
  const open = isNested ? afterWords(first + 1) : first;
  if (!code.opens(open, "(") || !code.isName(open - 1)) return undefined;
  const end = isNested ? code.after(code.after(first)) : code.after(open);
  if (!isWord(code.token(end))) return undefined;
  const names = code.split(code.inside(open));
  const areNames = names.every((name) => name.to === name.from + 1 && code.isName(name.from));
  return areNames ? { end, parameters: names.length } : undefined;
}
