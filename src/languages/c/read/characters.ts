// Where comments, quotes and preprocessor lines end. The lexer and the chunk scanner must agree on it.

export const TAB = 9;
export const LF = 10;
export const CR = 13;
export const QUOTE = 34;
export const HASH = 35;
export const PERCENT = 37;
export const APOSTROPHE = 39;
export const STAR = 42;
export const SLASH = 47;
export const EQUALS = 61;
export const BACKSLASH = 92;
const BYTE_ORDER_MARK = 0xfeff;

export function isNewline(char: number): boolean {
  return char === LF || char === CR;
}

/** White space other than a line break. */
export function isBlank(char: number): boolean {
  return char === 32 || char === TAB || char === 11 || char === 12 || char === BYTE_ORDER_MARK;
}

export function isDigit(char: number): boolean {
  return char >= 48 && char <= 57;
}

export function isWordCharacter(char: number): boolean {
  if (char >= 97) return char <= 122 || (char > 127 && char !== BYTE_ORDER_MARK);
  return (char >= 65 && char <= 90) || char === 95 || char === 36 || isDigit(char);
}

/** Steps over a line break, if one is at `at`. */
export function afterNewline(text: string, at: number): number {
  const char = text.charCodeAt(at);
  if (char === CR && text.charCodeAt(at + 1) === LF) return at + 2;
  return isNewline(char) ? at + 1 : at;
}

/** Steps over a backslash and line break, if they are at `at`. Compilers allow blanks between the two. */
export function afterSplice(text: string, at: number): number {
  if (text.charCodeAt(at) !== BACKSLASH) return at;
  let end = at + 1;
  while (isBlank(text.charCodeAt(end))) end++;
  return isNewline(text.charCodeAt(end)) ? afterNewline(text, end) : at;
}

const SPLICES = /\\[ \t]*(?:\r\n?|\n)/g;

export function withoutSplices(text: string): string {
  return text.includes("\\") ? text.replace(SPLICES, "") : text;
}

export function isUniversalName(source: string, at: number): boolean {
  return source.charCodeAt(at) === BACKSLASH && (source[at + 1] === "u" || source[at + 1] === "U");
}

export function afterWord(source: string, at: number): number {
  for (let end = at; ;) {
    while (isWordCharacter(source.charCodeAt(end))) end++;
    const resumed = isUniversalName(source, end) ? end + 1 : afterSplice(source, end);
    if (resumed === end || !isWordCharacter(source.charCodeAt(resumed))) return end;
    end = resumed;
  }
}

/** Steps over the comment that the `/` at `at` begins, if it begins one. One that is never closed takes the rest. */
export function afterComment(text: string, at: number): number {
  const second = afterSplice(text, at + 1);
  const char = text.charCodeAt(second);
  if (char === STAR) {
    for (let slash = text.indexOf("/", second + 2); slash >= 0; slash = text.indexOf("/", slash + 1))
      if (closesComment(text, slash, second + 1)) return slash + 1;
    return text.length;
  }
  if (char !== SLASH) return at;
  let end = second + 1;
  while (end < text.length && !isNewline(text.charCodeAt(end)))
    end = Math.max(end + 1, afterSplice(text, end));
  return end;
}

/** Whether the comment from `start` to `end` has its closing mark, if it needs one. */
export function isClosedComment(text: string, start: number, end: number): boolean {
  if (end < text.length) return true;
  const second = afterSplice(text, start + 1);
  return text[second] === "/" || (text[end - 1] === "/" && closesComment(text, end - 1, second + 1));
}

/** Whether a `*`, at `earliest` or later, stands before the `/` at `slash`, with at most a continuation between. */
function closesComment(text: string, slash: number, earliest: number): boolean {
  let before = slash - 1;
  if (isNewline(text.charCodeAt(before))) {
    while (isNewline(text.charCodeAt(before)) || isBlank(text.charCodeAt(before))) before--;
    if (afterSplice(text, before--) !== slash) return false;
  }
  return before >= earliest && text.charCodeAt(before) === STAR;
}

/** Steps over the literal that the quote at `at` begins, or over the quote alone if its line does not close it. */
export function afterQuoted(text: string, at: number): number {
  const quote = text.charCodeAt(at);
  // An escaped quote is met here only past one that was not closed.
  if (text.charCodeAt(at - 1) === BACKSLASH || (quote === APOSTROPHE && isDigitSeparator(text, at)))
    return at + 1;
  for (let end = at + 1; end < text.length;) {
    const char = text.charCodeAt(end);
    if (char === quote) return end + 1;
    if (isNewline(char)) break;
    end = char === BACKSLASH ? Math.max(end + 2, afterSplice(text, end)) : end + 1;
  }
  return at + 1;
}

/** Whether the `'` at `at` is that of `1'000` or `0xffff'ffff`. */
export function isDigitSeparator(text: string, at: number): boolean {
  let start = at;
  while (isWordCharacter(text.charCodeAt(start - 1))) start--;
  if (start === at || !isWordCharacter(text.charCodeAt(at + 1))) return false;
  return isDigit(text.charCodeAt(start)) || text.charCodeAt(start - 1) === APOSTROPHE;
}

/** Steps over a `#`, or the digraph `%:`, if one is at `at`. */
export function afterHash(text: string, at: number): number {
  const char = text.charCodeAt(at);
  if (char === HASH) return at + 1;
  return char === PERCENT && text[at + 1] === ":" ? at + 2 : at;
}

/** Whether a preprocessor line begins at `at`. */
export function beginsDirective(text: string, at: number): boolean {
  if (afterHash(text, at) === at) return false;
  let before = at - 1;
  while (isBlank(text.charCodeAt(before))) before--;
  return before < 0 || isNewline(text.charCodeAt(before)) || text.startsWith("*/", before - 1);
}

/** The offset of the line break that ends the preprocessor line at `at`. */
export function directiveEnd(text: string, at: number): number {
  let end = at;
  while (end < text.length) {
    const char = text.charCodeAt(end);
    if (isNewline(char)) break;
    if (char === BACKSLASH) end = Math.max(end + 1, afterSplice(text, end));
    else if (char === SLASH) end = Math.max(end + 1, afterComment(text, end));
    else if (char === QUOTE || char === APOSTROPHE) end = afterQuoted(text, end);
    else end++;
  }
  return end;
}

/** The part that a line plays in a conditional. `never` is `#if 0`, and `else` includes `#elif`. */
export type Branching = "if" | "never" | "else" | "endif";

const BRANCHINGS = new Map<string, Branching>([
  ["if", "if"],
  ["ifdef", "if"],
  ["ifndef", "if"],
  ["elif", "else"],
  ["elifdef", "else"],
  ["elifndef", "else"],
  ["else", "else"],
  ["endif", "endif"],
]);
const ZERO = /[ \t]+0[ \t]*(?:$|\/[*/])/my;

export function branchingAt(text: string, at: number): Branching | undefined {
  let start = afterHash(text, at);
  for (;;) {
    const char = text.charCodeAt(start);
    const next = isBlank(char)
      ? start + 1
      : char === SLASH
        ? afterComment(text, start)
        : afterSplice(text, start);
    if (next === start) break;
    start = next;
  }
  if (text[start] !== "i" && text[start] !== "e") return undefined;
  const end = afterWord(text, start);
  const name = withoutSplices(text.slice(start, end));
  ZERO.lastIndex = end;
  return name === "if" && ZERO.test(text) ? "never" : BRANCHINGS.get(name);
}

/** Makes a search for the preprocessor lines that go on as `rest`, a regular expression, says. It ignores comments. */
export function directiveSearch(
  rest: RegExp,
): (text: string, take: (found: RegExpExecArray) => void) => void {
  const line = new RegExp(String.raw`#(?<=^[ \t]*#)[ \t]*${rest.source}`, "my");
  return (text, take) => {
    // This is several times as fast as a search with the expression alone.
    for (let at = text.indexOf("#"); at >= 0; at = text.indexOf("#", at + 1)) {
      line.lastIndex = at;
      const found = line.exec(text);
      if (found) take(found);
    }
  };
}
