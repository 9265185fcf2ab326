// Structs, unions and enums.
import type { Node } from "../../../syntax/node.js";
import { call } from "./arguments.js";
import { branch, type Code, inField, type Span } from "./code.js";
import { tryDeclaration } from "./declarations.js";
import { expression } from "./expressions.js";
import { isTypeName } from "./guesses.js";
import { listItems } from "./initializers.js";
import { annotation } from "./specifiers.js";
import { items } from "./statements.js";
import { looksLikeAnnotation } from "./words.js";

interface Tag {
  /** Its name and annotations. */
  readonly words: readonly number[];
  readonly name: number | undefined;
  /** Past the words: the `:` of `enum e : u8 {`, or the `{`, or the end. */
  readonly headEnd: number;
  readonly body: number | undefined;
  readonly end: number;
}

const MOST_WORDS = 8;
const KINDS: Readonly<Record<string, string>> = {
  struct: "struct_specifier",
  union: "union_specifier",
  enum: "enum_specifier",
};

export function afterTag(code: Code, at: number): number {
  return isMention(code, at) ? at + 2 : tagAt(code, at).end;
}

/** The usual `struct job *` or `struct job next;`, which needs no closer look. */
function isMention(code: Code, keyword: number): boolean {
  if (!code.isName(keyword + 1)) return false;
  const next = code.text(keyword + 2);
  return next === "*" || next === ")" || (code.isName(keyword + 2) && code.text(keyword + 3) === ";");
}

function tagAt(code: Code, keyword: number): Tag {
  const words: number[] = [];
  let at = keyword + 1;
  for (; words.length < MOST_WORDS && (code.isName(at) || isAttribute(code, at)); at = afterWord(code, at))
    words.push(at);
  const names = words.filter((word) => code.isName(word));
  let body = at;
  if (code.text(keyword) === "enum" && code.text(at) === ":")
    do body++;
    while (code.isName(body) || code.role(body) === "primitive" || code.role(body) === "sign");
  // `struct point origin(void) {` is a function.
  const isFunction =
    names.slice(1).some((name) => code.opens(name + 1, "(") && !looksLikeAnnotation(code.text(name))) ||
    names.some((name) => code.opens(name + 1, "(") && !code.isMacro(name));
  // `enum e : int;`, as against the bit-field `enum e : WIDTH;`.
  if (
    names.length === 1 &&
    body > at + 1 &&
    code.text(body) === ";" &&
    isTypeName(code, { from: at + 1, to: body })
  )
    return { words, name: names[0], headEnd: at, body: undefined, end: body };
  if (!code.opens(body, "{") || isFunction) {
    // `struct __percpu stats *s`
    const isAnnotated =
      names.length === 2 &&
      code.text(at) === "*" &&
      code.isMacro(names[0] as number) &&
      !code.isMacro(names[1] as number) &&
      code.text(keyword + 1).startsWith("__");
    const name = names[Number(isAnnotated)];
    if (name === undefined)
      return { words: [], name, headEnd: keyword + 1, body: undefined, end: keyword + 1 };
    const isMade = code.isMacro(name) && code.touches(name + 1) && code.text(name + 2) !== "*";
    const end = isMade ? code.afterCall(name) : name + 1;
    return { words: words.filter((word) => word <= name), name, headEnd: end, body: undefined, end };
  }
  const isAnnotation = (word: number) =>
    code.isHinted(word, "annotations") || (code.isMacro(word) && looksLikeAnnotation(code.text(word)));
  const name =
    names.findLast((word) => !code.isMacro(word)) ??
    names.findLast((word) => !isAnnotation(word)) ??
    names.findLast((word) => !isBare(code, word));
  let end = code.after(body);
  // In `struct s { } __packed;` nothing is declared.
  const isTypedef = code.role(keyword - 1) === "typedef" || code.role(keyword - 2) === "typedef";
  const isReserved = (word: number) => name !== undefined && !isTypedef && /^__+[a-z]/.test(code.text(word));
  const isDeclared = (word: number) =>
    /^[=[,]$/.test(code.text(word + 1)) || (code.text(word + 1) === ";" && isTypedef);
  while (code.role(end) === "attribute" || ((isAnnotation(end) || isReserved(end)) && !isDeclared(end)))
    end = code.afterCall(end);
  return { words, name, headEnd: at, body, end };
}

/** `__packed` or `PACKED`, as against a tag like `FILE_ATTRIBUTE`. */
function isBare(code: Code, at: number): boolean {
  return /^__|^[^_]*$/.test(code.text(at)) || code.opens(at + 1, "(") || code.isHinted(at, "annotations");
}

function isAttribute(code: Code, at: number): boolean {
  return code.role(at) === "attribute" || (code.opens(at, "[") && code.text(at + 1) === "[");
}

function afterWord(code: Code, at: number): number {
  return code.text(at) === "[" ? code.after(at) : code.afterCall(at);
}

export function tagSpecifier(code: Code, { from }: Span): Node {
  const kind = KINDS[code.text(from)] as string;
  if (isMention(code, from))
    return branch(kind, [code.mark(from), code.leaf("type_identifier", from + 1, "name")]);
  const { words, name, headEnd, body, end } = tagAt(code, from);
  const isScopedEnum = words.length > 1 && code.text(from + 1) === "class";
  if (isScopedEnum || (name === undefined && body === undefined)) return code.error(from, end);
  const children = [code.mark(from)];
  for (const word of words) {
    const isMade = word + 1 < headEnd && code.opens(word + 1, "(");
    if (word !== name) children.push(annotation(code, word));
    else children.push(inField("name", isMade ? call(code, word) : code.leaf("type_identifier", word)));
  }
  const typeEnd = body ?? end;
  if (headEnd < typeEnd) {
    const type = tryDeclaration(code, { from: headEnd + 1, to: typeEnd }, "type")?.children;
    const only = type?.length === 1 ? type[0] : undefined;
    children.push(code.mark(headEnd), inField("underlying_type", only ?? code.error(headEnd + 1, typeEnd)));
  }
  if (body !== undefined) {
    const list =
      code.text(from) === "enum"
        ? code.bracketed("enumerator_list", body, (span) =>
            listItems(code, span, (a, b) => enumerator(code, a, b)),
          )
        : code.bracketed("field_declaration_list", body, (span) => items(code, span, "fields"));
    children.push(inField("body", list));
    for (let at = code.after(body); at < end; at = code.afterCall(at)) children.push(annotation(code, at));
  }
  return branch(kind, children);
}

function enumerator(code: Code, from: number, to: number): Node {
  if (from === to || !code.isName(from)) return code.error(from, to);
  const isMade = code.opens(from + 1, "(");
  let at = code.afterCall(from);
  if (isMade && at === to) return call(code, from);
  const children = [inField("name", call(code, from))];
  for (; at < to && (code.isMacro(at) || isAttribute(code, at)); at = afterWord(code, at))
    children.push(annotation(code, at));
  if (at < to && code.text(at) !== "=") return code.error(from, to);
  if (at < to) children.push(code.mark(at), inField("value", expression(code, at + 1, to)));
  return branch("enumerator", children);
}
