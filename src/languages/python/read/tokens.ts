// Cuts a logical line into tokens, as far as is needed to tell which lines have the same tree.
import type { Range } from "../../../source/edits.js";
import { KEYWORDS } from "../kinds.js";

/** The text that the grammar is shown for each type of token. A type is an index into this. */
export const SPELLINGS = [
  ...["a", "a", '""', "0", "0.0"],
  // These delimit operands, and `Tokens.delimit` relies on their order.
  ..."( [ { ) ] } , : ; = += -= |= return assert if elif while for lambda yield from as".split(" "),
  ...KEYWORDS,
  ..."except* print exec type match case _ __future__".split(" "),
  ..."... . -> := == != <= >= <> < > ~ + - * ** / // % @ | & ^ << >>".split(" "),
  ..."*= **= /= //= %= @= &= ^= <<= >>=".split(" "),
];

export const NAME = 0;
/** It stands for an expression whose tree is found apart. */
export const OPERAND = 1;
export const STRING = 2;
const INTEGER = 3;
const FLOAT = 4;
const OPENING = SPELLINGS.indexOf("(");
const CLOSING = SPELLINGS.indexOf(")");
const COMMA = SPELLINGS.indexOf(",");
const ASSIGNMENT = SPELLINGS.indexOf("=");
/** An operand follows each of these keywords at the start of a line. */
const RETURN = SPELLINGS.indexOf("return");
/** From `for` to `as`. Beside one of these, what stands between two commas need not be an expression. */
const FOR = SPELLINGS.indexOf("for");
const AS = SPELLINGS.indexOf("as");
const SINGLETONS = ["None", "True", "False"].map((word) => SPELLINGS.indexOf(word));
/** From here to `...`, a token can be a name or a value. */
const SOFT_KEYWORDS = SPELLINGS.indexOf("print");
const ELLIPSIS = SPELLINGS.indexOf("...");
const DEF = SPELLINGS.indexOf("def");
const DOT = SPELLINGS.indexOf(".");
const STAR = SPELLINGS.indexOf("*");
const DOUBLE_STAR = SPELLINGS.indexOf("**");

const NONE = -1;
const NO_MORE = -2;

/** The types of keywords and operators by their first character, the longest first. */
const FIXED: number[][] = Array.from({ length: 128 }, () => []);
SPELLINGS.forEach((spelling, type) => {
  const list = FIXED[spelling.charCodeAt(0)] as number[];
  if (type < OPENING || SPELLINGS.indexOf(spelling) < type) return;
  list.push(type);
  list.sort((a, b) => (SPELLINGS[b] as string).length - (SPELLINGS[a] as string).length);
});
const EXCEPT = SPELLINGS.indexOf("except");
const EXCEPT_STAR = SPELLINGS.indexOf("except*");

const INTEGER_TOKEN = /(?:0x[\da-f]+|0o[0-7]+|0b[01]+|\d+(?:_\d+)*)(?![\w.])/iy;
const FLOAT_TOKEN = /(?:(?:\d+\.\d*|\.\d+)(?:e[+-]?\d+)?|\d+e[+-]?\d+)(?![\w.])/iy;

const isDigit = (char: number) => char >= 48 && char <= 57;
const isLetter = (char: number) => char === 95 || ((char | 32) >= 97 && (char | 32) <= 122);
const isQuote = (char: number) => char === 34 || char === 39;

const IN_WORD = Uint8Array.from({ length: 128 }, (_, char) => Number(isLetter(char) || isDigit(char)));

/** The tokens of one line at a time. The lists are used again for the next. */
export class Tokens {
  count = 0;
  readonly types: number[] = [];
  readonly starts: number[] = [];
  readonly ends: number[] = [];
  /** For the first token of what may be an operand, such as an argument, the index after its last; else 0. */
  readonly operandEnds: number[] = [];
  /** For an opening bracket, the index of its closing one. */
  private readonly closers: number[] = [];
  private readonly openers: number[] = [];
  readonly comments: Range[] = [];
  /** For the line and each open bracket: where its latest operand begins, `NONE` or `NO_MORE`. */
  private readonly operandStarts: number[] = [];
  private depth = 0;

  constructor(private readonly text: string) {}

  /** False for a line with something unusual, such as a backslash, a complex number or a name that is not ASCII. */
  read({ start, end }: Range): boolean {
    const { text } = this;
    this.count = 0;
    if (this.comments.length > 0) this.comments.length = 0;
    this.depth = 0;
    this.operandStarts[0] = NONE;
    let at = start;
    while (at >= 0 && at < end) {
      const char = text.charCodeAt(at);
      if (char === 32 || char === 10 || char === 9 || char === 13) at++;
      else if (isLetter(char)) at = this.word(at);
      else if (isQuote(char)) at = this.string(at, at);
      else if (char === 35) at = this.comment(at);
      else if (isDigit(char) || (char === 46 && isDigit(text.charCodeAt(at + 1))))
        at = this.matching(INTEGER_TOKEN, INTEGER, at) ?? this.matching(FLOAT_TOKEN, FLOAT, at) ?? -1;
      else at = this.operator(at);
    }
    this.endOperand(this.operandStarts[0] as number, this.count, 0);
    return at === end && this.depth === 0;
  }

  /** The index after a token, or after the brackets that it opens. */
  after(index: number): number {
    const type = this.types[index] as number;
    return 1 + (type >= OPENING && type < CLOSING ? (this.closers[index] as number) : index);
  }

  /** Whether a token begins a name, a literal or brackets that stand for a value, and not, say, an attribute or a call's. */
  beginsPrimary(index: number, first: number): boolean {
    const type = this.types[index] as number;
    const before = index > first ? (this.types[index - 1] as number) : COMMA;
    if (before === DOT || type === NAME) return before !== DOT;
    if (type === STRING)
      return before !== STRING && (index + 1 === this.count || this.types[index + 1] !== STRING);
    const followsValue =
      before < OPENING ||
      (before >= CLOSING && before < COMMA) ||
      (before >= SOFT_KEYWORDS && before <= ELLIPSIS);
    return type >= OPENING && type < CLOSING ? !followsValue : type < OPENING || SINGLETONS.includes(type);
  }

  /** The index after a primary with its attributes, calls and subscripts, such as `a.b(c)[d]`. */
  afterChain(index: number, limit: number): number {
    let end = this.after(index);
    while (end < limit) {
      const isMember = this.types[end] === DOT && end + 1 < limit;
      if (!isMember && this.after(end) === end + 1) break;
      end = isMember ? end + 2 : this.after(end);
    }
    return end;
  }

  // Each of these returns the offset after its token, or -1.

  private word(start: number): number {
    const { text } = this;
    let end = start;
    let next: number;
    do next = ++end < text.length ? text.charCodeAt(end) : 0;
    while (next < 128 && IN_WORD[next] === 1);
    if (isQuote(next)) return /^[rbuf]{1,2}$/i.test(text.slice(start, end)) ? this.string(start, end) : -1;
    for (const type of FIXED[text.charCodeAt(start)] as number[]) {
      const spelling = SPELLINGS[type] as string;
      if (spelling.length !== end - start || !text.startsWith(spelling, start)) continue;
      return type === EXCEPT && next === 42
        ? this.add(EXCEPT_STAR, start, end + 1)
        : this.add(type, start, end);
    }
    return this.add(NAME, start, end);
  }

  /** An f-string that holds its own quotes is cut short, and then does not parse. */
  private string(start: number, opening: number): number {
    const { text } = this;
    const quote = text.charAt(opening);
    const closing = text[opening + 1] === quote && text[opening + 2] === quote ? quote.repeat(3) : quote;
    for (let at = opening + closing.length; (at = text.indexOf(closing, at)) >= 0; at++) {
      let backslashes = 0;
      while (text.charCodeAt(at - backslashes - 1) === 92) backslashes++;
      if (backslashes % 2 === 0) return this.add(STRING, start, at + closing.length);
    }
    return -1;
  }

  private comment(start: number): number {
    const end = this.text.indexOf("\n", start);
    this.comments.push({ start, end });
    return end;
  }

  private matching(pattern: RegExp, type: number, start: number): number | undefined {
    pattern.lastIndex = start;
    return pattern.test(this.text) ? this.add(type, start, pattern.lastIndex) : undefined;
  }

  private operator(start: number): number {
    for (const type of FIXED[this.text.charCodeAt(start)] ?? []) {
      const spelling = SPELLINGS[type] as string;
      if (spelling.length === 1 || this.text.startsWith(spelling, start))
        return this.add(type, start, start + spelling.length);
    }
    return -1;
  }

  private add(type: number, start: number, end: number): number {
    const index = this.count++;
    this.types[index] = type;
    this.starts[index] = start;
    this.ends[index] = end;
    this.operandEnds[index] = 0;
    if (type >= OPENING && type <= AS) this.delimit(type, index);
    return end;
  }

  private delimit(type: number, index: number): void {
    const { operandStarts: starts, depth } = this;
    if (type < CLOSING) this.openers[depth] = index;
    else if (type < COMMA && depth > 0) this.closers[this.openers[depth - 1] as number] = index;
    if (type < CLOSING) starts[++this.depth] = index + 1;
    else if (type < COMMA) this.endOperand(depth > 0 ? (starts[this.depth--] as number) : NONE, index, depth);
    else if (type >= FOR) starts[depth] = NO_MORE;
    else if (type >= RETURN) starts[depth] = index === 0 ? 1 : (starts[depth] as number);
    else if (starts[depth] !== NO_MORE) {
      // What stands before `=` is no expression.
      if (type < ASSIGNMENT) this.endOperand(starts[depth] as number, index, depth);
      const isInList = depth > 0 || (type === COMMA && starts[depth] !== NONE);
      starts[depth] = isInList || type >= ASSIGNMENT ? index + 1 : NONE;
    }
  }

  /** What a star binds depends on the kind of the list. */
  private endOperand(first: number, end: number, depth: number): void {
    const isEmpty = first < 0 || first === end;
    // In the brackets of a `def`, only the default values are expressions.
    const isParameter =
      !isEmpty && this.types[0] === DEF && depth === 1 && this.types[first - 1] !== ASSIGNMENT;
    if (!isEmpty && !isParameter && this.types[first] !== STAR && this.types[first] !== DOUBLE_STAR)
      this.operandEnds[first] = end;
  }
}
