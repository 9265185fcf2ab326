// Where comments, quotes and preprocessor lines end. The lexer and the chunk scanner must agree on it.

export const TAB = 9;
export const LF = 10;
export const CR = 13;
export const QUOTE = 34;
export const HASH = 35;
export const APOSTROPHE = 39;
export const STAR = 42;
export const SLASH = 47;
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

/** Steps over the comment that the `/` at `at` begins, if it begins one. */
export function afterComment(text: string, at: number): number {
  const second = text.charCodeAt(at + 1);
  if (second === STAR) {
    const close = text.indexOf("*/", at + 2);
    return close < 0 ? text.length : close + 2;
  }
  if (second !== SLASH) return at;
  let end = at + 2;
  while (end < text.length && !isNewline(text.charCodeAt(end)))
    end = Math.max(end + 1, afterSplice(text, end));
  return end;
}

/** Steps over the literal that the quote at `at` begins, or over the quote alone if its line does not close it. */
export function afterQuoted(text: string, at: number): number {
  const quote = text.charCodeAt(at);
  if (quote === APOSTROPHE && isDigitSeparator(text, at)) return at + 1;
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

/** Whether the `#` at `at` begins a preprocessor line. */
export function beginsDirective(text: string, at: number): boolean {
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

const CONDITIONAL =
  /#(?:[ \t]|\\\r?\n|\/\*.*?\*\/)*(?:(if[ \t]+0(?=[ \t]*(?:$|\/[*/])))|(if(?:n?def)?)\b|(else|elif(?:n?def)?)\b|endif\b)/my;

export function branchingAt(text: string, at: number): Branching | undefined {
  CONDITIONAL.lastIndex = at;
  const found = CONDITIONAL.exec(text);
  if (!found) return undefined;
  return found[1] ? "never" : found[2] ? "if" : found[3] ? "else" : "endif";
}
