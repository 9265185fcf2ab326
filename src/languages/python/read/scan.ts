import type { Edit, Range } from "../../../source/edits.js";
import { MAX_BRACKET_DEPTH, tooDeep } from "../../../source/limits.js";
import { commentJoints, LONG_RUN } from "./comments.js";

/** One logical line, from its first token to its last. */
export interface Line extends Range {
  /** With tabs as Python counts them, and with each tab as one. A block must be consistent in both. */
  readonly width: number;
  readonly indentLength: number;
  /** It ends with the colon of a compound statement. */
  readonly opensBlock: boolean;
  /** A bracket or a string is left open, or a bracket closes none. */
  readonly broken: boolean;
  /** It stands for whole statements, which were not scanned. */
  readonly isLeftOut: boolean;
}

export interface Scan {
  readonly lines: readonly Line[];
  readonly hasBrokenLine: boolean;
  /** Stand-ins, of the same length, for what the grammar would trip over. */
  readonly masks: readonly Edit[];
  /** The comments that `masks` blank out. */
  readonly maskedComments: readonly Range[];
  /** `masks` join some comment lines into one comment. */
  readonly joinsComments: boolean;
  /** In turn, where the inside of a string begins and ends. Strings that can hold code are left out. */
  readonly strings: readonly number[];
}

const TAB = 9;
const NEWLINE = 10;
const SPACE = 32;
const RETURN = 13;
const HASH = 35;
const COLON = 58;
const BACKSLASH = 92;

// What each ASCII character does to a logical line. Those of the last group may end it.
const PLAIN = 0;
const OPENS = 1;
const CLOSES = 2;
const QUOTES = 3;
const ESCAPES = 4;
const EFFECTS = Uint8Array.from({ length: 128 }, (_, code) =>
  ["", "([{", ")]}", "'\"", "\\", "\n\r#"].findLastIndex(
    (chars) => chars === "" || chars.includes(String.fromCharCode(code)),
  ),
);
const LINE_END = /[\n\r]/g;
const IN_FIELD = /[\n\r#'"()[\]{}:]/g;
const IN_STRING = /[\n\r'"\\{}]/g;
const IN_LONG_STRING = /['"\\{]/g;
const STRING_PREFIX = /(?:^|[^\w])([rbuft]{1,2})$/i;
const SPACE_AND_COMMENTS = /(?:\s|#[^\n\r]*)*/y;
/** These cannot stand inside brackets, so a bracket that is still open before one was never closed. */
const STATEMENT_KEYWORD = /(?:def|class|import|return|try|while|with|raise|async[ \t]+def)\b/y;

const REST_OF_LINE = /[ \t\f]*(?:[\n\r#]|$)/y;

/**
 * Cuts a text into logical lines, as Python's tokenizer does. Each of the sorted ranges in `leftOut` is taken for one
 * line, if a line begins where it does and nothing but a comment follows it.
 */
export function scan(text: string, leftOut: readonly Range[] = []): Scan {
  const scanner = new Scanner(text);
  for (let index = 0; scanner.skipBlankLines();) {
    while (index < leftOut.length && (leftOut[index] as Range).start < scanner.at) index++;
    if (index === leftOut.length || !scanner.leaveOut(leftOut[index] as Range)) scanner.line();
  }
  return scanner;
}

export function afterSpaceAndComments(text: string, from: number): number {
  for (; from < text.length; from++) {
    const char = text.charCodeAt(from);
    if (char > SPACE && char < 128 && char !== HASH) return from;
    if (char !== SPACE && char !== NEWLINE) break;
  }
  SPACE_AND_COMMENTS.lastIndex = from;
  SPACE_AND_COMMENTS.test(text);
  return SPACE_AND_COMMENTS.lastIndex;
}

class Scanner implements Scan {
  readonly lines: Line[] = [];
  readonly masks: Edit[] = [];
  readonly maskedComments: Range[] = [];
  readonly strings: number[] = [];
  joinsComments = false;
  hasBrokenLine = false;
  at = 0;
  private broken = false;
  private hasTabs = false;
  private fieldDepth = 0;

  constructor(private readonly text: string) {}

  skipBlankLines(): boolean {
    const start = this.at;
    this.at = afterSpaceAndComments(this.text, start);
    if (this.at - start > 2 * LONG_RUN - 2) this.joinComments(start, this.at);
    return this.at < this.text.length;
  }

  leaveOut({ start, end }: Range): boolean {
    REST_OF_LINE.lastIndex = end;
    if (start !== this.at || !REST_OF_LINE.test(this.text)) return false;
    const indentLength = this.indentLengthBefore(start);
    const width = this.widthBefore(start, indentLength);
    this.lines.push({ start, end, width, indentLength, broken: false, opensBlock: false, isLeftOut: true });
    this.at = end;
    return true;
  }

  line(): void {
    const { text, at: start } = this;
    const indentLength = this.indentLengthBefore(start);
    const width = this.widthBefore(start, indentLength);
    let depth = 0;
    let end = start;
    this.broken = false;
    while (end < text.length) {
      const char = text.charCodeAt(end++);
      if ((char > 93 && char < 123) || char === SPACE || char > 127) continue;
      const effect = EFFECTS[char];
      if (effect === PLAIN) continue;
      if (effect === OPENS) {
        if (++depth > MAX_BRACKET_DEPTH) throw tooDeep();
      } else if (effect === CLOSES) {
        if (depth === 0) this.broken = true;
        else depth--;
      } else {
        this.at = end;
        if (effect === QUOTES) this.string(char);
        else if (effect === ESCAPES) this.skipEscaped();
        else if (depth === 0 || !this.continueInBrackets(width)) {
          end--;
          break;
        }
        end = this.at;
      }
    }
    this.at = end = Math.min(end, text.length);
    while (end > start && text.charCodeAt(end - 1) <= SPACE) end--;
    const broken = this.broken || depth > 0;
    this.hasBrokenLine ||= broken;
    const opensBlock = text.charCodeAt(end - 1) === COLON;
    this.lines.push({ start, end, width, indentLength, broken, opensBlock, isLeftOut: false });
  }

  /** Moves past the next character that `stops` finds, and returns it. */
  private next(stops: RegExp): string | undefined {
    stops.lastIndex = this.at;
    const found = stops.test(this.text);
    this.at = found ? stops.lastIndex : this.text.length;
    return found ? this.text[this.at - 1] : undefined;
  }

  private indentLengthBefore(offset: number): number {
    const { text } = this;
    let start = offset;
    for (let char; start > 0 && ((char = text.charCodeAt(start - 1)) === SPACE || char === TAB); start--)
      if (char === TAB) this.hasTabs = true;
    return offset - start;
  }

  private widthBefore(offset: number, indentLength: number): number {
    if (!this.hasTabs) return indentLength;
    let width = 0;
    for (let at = offset - indentLength; at < offset; at++)
      width += this.text.charCodeAt(at) === TAB ? 8 - (width % 8) : 1;
    return width;
  }

  private skipEscaped(): void {
    this.at += this.text.startsWith("\r\n", this.at) ? 2 : 1;
  }

  private continueInBrackets(width: number): boolean {
    const start = this.at - 1;
    const end = afterSpaceAndComments(this.text, start);
    STATEMENT_KEYWORD.lastIndex = end;
    if (STATEMENT_KEYWORD.test(this.text)) return false;
    this.at = end;
    // The grammar takes a line that is indented less than its statement for the end of the block.
    if (this.widthBefore(end, this.indentLengthBefore(end)) < width) {
      this.masks.push({ start, end, text: " ".repeat(end - start) });
      for (const { 0: comment, index } of this.text.slice(start, end).matchAll(/#[^\n\r]*/g)) {
        this.maskedComments.push({ start: start + index, end: start + index + comment.length });
      }
    } else this.joinComments(start, end);
    return true;
  }

  private joinComments(start: number, end: number): void {
    for (const mask of commentJoints(this.text, start, end)) {
      this.masks.push(mask);
      this.joinsComments = true;
    }
  }

  /** Moves past a string, whose first quote is behind. Most have no prefix and no escape, and are on one line. */
  private string(quote: number): void {
    const { text, at: start } = this;
    let end = start;
    for (let char; end < text.length && (char = text.charCodeAt(end)) !== quote; end++)
      if (char === BACKSLASH || char <= RETURN) break;
    if (end === start || text.charCodeAt(end) !== quote || text.charCodeAt(start - 2) > 64)
      return this.anyString(String.fromCharCode(quote));
    this.strings.push(start, (this.at = end + 1));
  }

  private anyString(quote: string): void {
    const { text } = this;
    const opening = this.at - 1;
    const hasPrefix = text.charCodeAt(opening - 1) > 64;
    const prefix = hasPrefix
      ? (STRING_PREFIX.exec(text.slice(Math.max(0, opening - 3), opening))?.[1] ?? "")
      : "";
    const hasFields = /[ft]/i.test(prefix);
    if (/t/i.test(prefix)) {
      this.masks.push({ start: opening - prefix.length, end: opening, text: prefix.replace(/t/i, "f") });
    }
    const closing = text.startsWith(quote + quote, this.at) ? quote.repeat(3) : quote;
    this.at = opening + closing.length;
    for (let char; (char = this.next(closing === quote ? IN_STRING : IN_LONG_STRING));) {
      if (char === "\\") {
        if (text[this.at] !== "{") this.skipEscaped();
      } else if (char === quote && text.startsWith(closing, this.at - 1)) {
        this.at += closing.length - 1;
        if (!hasFields) this.strings.push(opening + 1, this.at);
        return;
      } else if (char === "{" && hasFields) {
        if (text[this.at] === "{") this.at++;
        else if (!text.startsWith("\\N{", this.at - 3) || /r/i.test(prefix)) this.field(closing);
      } else if ((char === "\n" || char === "\r") && closing === quote) {
        this.at--;
        break;
      }
    }
    this.broken = true;
  }

  /** Moves past the expression of a replacement field. Its format is read as part of the string. */
  private field(closing: string): void {
    if (++this.fieldDepth > MAX_BRACKET_DEPTH) throw tooDeep();
    let depth = 0;
    for (let char; depth >= 0 && (char = this.next(IN_FIELD));) {
      if ("([{".includes(char)) depth++;
      else if (")]}".includes(char)) depth--;
      else if (char === '"' || char === "'") this.anyString(char);
      else if (char === "#" && this.next(LINE_END)) this.at--;
      else if (char === ":" && depth === 0) {
        // In f"{x:=3}" the `=` is an alignment.
        if (this.text[this.at] === "=") this.masks.push({ start: this.at, end: this.at + 1, text: "<" });
        break;
      } else if (this.broken && closing.length === 1) break;
    }
    this.fieldDepth--;
  }
}
