import type { Range } from "../../../source/edits.js";
import { MAX_BRACKET_DEPTH, tooDeep } from "../../../source/limits.js";
import {
  afterComment,
  afterNewline,
  afterQuoted,
  afterSplice,
  afterWord,
  isUniversalName,
  PERCENT,
  APOSTROPHE,
  BACKSLASH,
  beginsDirective,
  type Branching,
  branchingAt,
  directiveEnd,
  HASH,
  isBlank,
  isClosedComment,
  isDigit,
  isDigitSeparator,
  isNewline,
  isWordCharacter,
  QUOTE,
  SLASH,
  TAB,
  withoutSplices,
} from "./characters.js";
import { keywordOf, type KeywordRole } from "./words.js";

/** A `paste` is `a ## b`, and a `stringify` is `#x`. */
export type Role =
  KeywordRole | "name" | "paste" | "number" | "string" | "stringify" | "char" | "punctuation";

export interface Token extends Range {
  readonly role: Role;
  /** Without line continuations. Empty for a literal. */
  readonly text: string;
  /** The line breaks since the token before: 0 on the same line, 2 or more past a blank line or a comment. */
  readonly breaks: number;
  /** The width of the white space that begins its line. */
  readonly indent: number;
  readonly afterDirective: boolean;
}

/** A preprocessor line, without its line break. */
export interface Directive extends Range {
  readonly branching: Branching | undefined;
  /** The index of the token after it. */
  readonly index: number;
}

export interface Lexed {
  readonly tokens: Token[];
  readonly comments: Range[];
  readonly directives: Directive[];
}

const DIGRAPHS = new Map([
  ["%:%:", "##"],
  ["%:", "#"],
  ["<%", "{"],
  ["%>", "}"],
  ["<:", "["],
  [":>", "]"],
]);

/** By first character, longest first. */
const PUNCTUATORS: { spelling: string; meaning: string }[][] = [];
const SYMBOLS =
  "... <<= >>= -> ++ -- << >> <= >= == != && || += -= *= /= %= &= ^= |= ## ( ) [ ] { } , ; : ? . + - * / % & | ^ ~ ! = < > #";
for (const text of [...DIGRAPHS.keys(), ...SYMBOLS.split(" ")])
  (PUNCTUATORS[text.charCodeAt(0)] ??= []).push({ spelling: text, meaning: DIGRAPHS.get(text) ?? text });

const ENCODING_PREFIX = /^(?:u8|[uUL])$/;

/** With `inDirective`, the range is the inside of a preprocessor line, where `#` is an operator. */
export function lex(source: string, { start, end }: Range, inDirective = false): Lexed {
  const lexed: Lexed = { tokens: [], comments: [], directives: [] };
  let breaks = inDirective ? 0 : 1;
  let indent = 0;
  let inMargin = true;
  let afterDirective = false;
  for (let at = start, next; at < end; at = next) {
    const char = source.charCodeAt(at);
    next = at + 1;
    if (isBlank(char)) {
      if (inMargin) indent += char === TAB ? 8 - (indent % 8) : 1;
      continue;
    }
    if (isNewline(char) || (char === BACKSLASH && afterSplice(source, at) > at)) {
      next = char === BACKSLASH ? afterSplice(source, at) : afterNewline(source, at);
      breaks++;
      indent = 0;
      inMargin = true;
      continue;
    }
    inMargin = false;
    if ((char === HASH || char === PERCENT) && !inDirective && beginsDirective(source, at)) {
      next = Math.min(end, directiveEnd(source, at));
      lexed.directives.push({
        start: at,
        end: next,
        branching: branchingAt(source, at),
        index: lexed.tokens.length,
      });
      afterDirective = true;
      continue;
    }
    let role: Role = "punctuation";
    let text = "";
    if (char === SLASH && afterComment(source, at) > at) {
      next = Math.min(end, afterComment(source, at));
      if (isClosedComment(source, at, next)) {
        lexed.comments.push({ start: at, end: next });
        continue;
      }
      // A comment that is never closed is a token that nothing accepts.
      text = "/*";
    } else if (isDigit(char) || (char === 46 && isDigit(source.charCodeAt(next)))) {
      role = "number";
      next = afterNumber(source, at);
    } else if (isWordCharacter(char) || isUniversalName(source, at)) {
      while (isWordCharacter(source.charCodeAt(next))) next++;
      const hasBackslash = char === BACKSLASH || source.charCodeAt(next) === BACKSLASH;
      if (hasBackslash) next = afterWord(source, at);
      text = hasBackslash ? withoutSplices(source.slice(at, next)) : source.slice(at, next);
      const keyword = keywordOf(text);
      role = keyword?.role ?? "name";
      text = keyword?.text ?? text;
      if (isQuote(source, next) && ENCODING_PREFIX.test(text)) {
        role = source[next] === '"' ? "string" : "char";
        text = "";
        next = afterQuoted(source, next);
      }
    } else if (isQuote(source, at)) {
      role = char === QUOTE ? "string" : "char";
      next = afterQuoted(source, at);
    } else {
      text = source.charAt(at);
      for (const { spelling, meaning } of PUNCTUATORS[char] ?? []) {
        const after = afterPunctuator(source, at, spelling);
        if (after < 0) continue;
        text = meaning;
        next = after;
        break;
      }
    }
    lexed.tokens.push({ role, text, start: at, end: next, breaks, indent, afterDirective });
    breaks = 0;
    afterDirective = false;
  }
  return lexed;
}

function isQuote(source: string, at: number): boolean {
  const char = source.charCodeAt(at);
  return (char === QUOTE || char === APOSTROPHE) && afterQuoted(source, at) > at + 1;
}

function afterNumber(source: string, at: number): number {
  for (let end = afterWord(source, at + 1); ; end = afterWord(source, end + 1)) {
    const char = source[end];
    const goesOn =
      char === "."
        ? source[end + 1] !== "."
        : char === "+" || char === "-"
          ? (/^0x/i.test(source.slice(at, at + 2)) ? "pP" : "eE").includes(source.charAt(end - 1))
          : char === "'" && isDigitSeparator(source, end);
    if (!goesOn) return end;
  }
}

/** -1 if `text` is not at `at`. */
function afterPunctuator(source: string, at: number, text: string): number {
  let end = at + 1;
  for (let index = 1; index < text.length; index++) {
    end = afterSplice(source, end);
    if (source.charCodeAt(end++) !== text.charCodeAt(index)) return -1;
  }
  return end;
}

export function isWord({ role }: Token): boolean {
  return (
    role !== "punctuation" &&
    role !== "number" &&
    role !== "string" &&
    role !== "char" &&
    role !== "stringify"
  );
}

/** A changed copy. A spread would give it another hidden class in V8, and slow down all that reads tokens. */
export function recast(token: Token, role: Role, text = token.text, end = token.end): Token {
  const { start, breaks, indent, afterDirective } = token;
  return { role, text, start, end, breaks, indent, afterDirective };
}

/** Joins `a ## b` and `#x` in a macro's body into one token each. */
export function joinOperators(tokens: readonly Token[]): Token[] {
  const joined: Token[] = [];
  let pasting = false;
  for (const token of tokens) {
    const last = joined.at(-1);
    const joinsLast = last && last.role !== "punctuation" && (token.text === "##" || pasting);
    if (joinsLast && (token.role !== "punctuation" || token.text === "##")) {
      const isString = [last.role, token.role].some((role) => role === "string" || role === "stringify");
      const role = isString ? "stringify" : "paste";
      joined[joined.length - 1] = recast(last, role, last.text + token.text, token.end);
    } else if (last?.text === "#" && isWord(token))
      joined[joined.length - 1] = recast(last, "stringify", "", token.end);
    else joined.push(token.text === "##" ? recast(token, "paste") : token);
    pasting = token.text === "##";
  }
  return joined;
}

const OPENERS: Readonly<Record<string, string>> = { ")": "(", "]": "[", "}": "{" };

/** For each bracket, the index of its partner; -1 for all else. A `}` gives up on the `(` and `[` left open in it. */
export function pairBrackets(tokens: readonly Token[]): number[] {
  const partners = new Array<number>(tokens.length).fill(-1);
  const open: number[] = [];
  for (let index = 0; index < tokens.length; index++) {
    const { role, text } = tokens[index] as Token;
    if (role !== "punctuation") continue;
    if (text === "(" || text === "[" || text === "{") {
      if (open.push(index) > MAX_BRACKET_DEPTH) throw tooDeep();
    } else if (text === ")" || text === "]" || text === "}") {
      if (text === "}")
        while (open.length > 0 && tokens[open[open.length - 1] as number]?.text !== "{") open.pop();
      const opener = open[open.length - 1];
      if (opener === undefined || tokens[opener]?.text !== OPENERS[text]) continue;
      open.pop();
      partners[opener] = index;
      partners[index] = opener;
    }
  }
  return partners;
}

/** Throws if the brackets of a preprocessor line nest too deep. */
export function checkDepth(source: string, start: number, end: number): void {
  pairBrackets(lex(source, { start, end }, true).tokens);
}
