// Text that a match must hold, and the search for it. Wherever plain text cannot tell, the answer is that it is there.
import { argumentsAt, type ArgumentText, isWordChar } from "./call-text.js";

/** It is ASCII, so it has the same bytes in every 8-bit encoding. Every one has every field, for speed. */
export interface Literal {
  readonly text: string;
  /** It is a name, so no letter, digit or `_` stands next to it. */
  readonly isWord: boolean;
  /** It is a token, and so does not count in a string or a comment. */
  readonly isCode: boolean;
  /** It is in the head of the match, and not in one of its blocks. */
  readonly isInHead: boolean;
  /** The tokens next to it, the nearest first. Round brackets and separators may stand between them. */
  readonly before: readonly string[];
  readonly after: readonly string[];
  /** A literal that follows further on, past at least one more token. */
  readonly later: Literal | undefined;
  /** For the name of a callee, or the `(` after it, what the arguments of the call must look like. */
  readonly arguments: Arguments | undefined;
}

/** What the text between a call's brackets is like. */
export interface Arguments {
  readonly least: number;
  readonly most: number;
  readonly anywhere: readonly Clause[];
  /** For the first arguments, as far as their positions are sure. */
  readonly each: readonly Argument[];
}

export interface Argument {
  readonly holds: readonly Clause[];
  /** An operator that it has outside any call or index. */
  readonly operator: string | undefined;
  /** The position of an earlier one that is the same code. */
  readonly equals: number | undefined;
  /** It has the code of an earlier one right after a token, as the last of `memset($P, 0, sizeof($P))` has. */
  readonly repeats: { readonly token: string; readonly position: number } | undefined;
}

/** A disjunction: the text must hold at least one of these literals. */
export type Clause = readonly Literal[];

/** A look ahead or back goes no further than this, so that a long text takes no quadratic time. */
const FARTHEST = 400;

export const isSearchable = (text: string) => /^[!-~]+$/.test(text);

export function literalOf(text: string, facts: Partial<Literal> = {}): Literal {
  const { isCode = true, isInHead = true, before = [], after = [], later } = facts;
  const isWord = facts.isWord ?? (isCode && /^\w+$/.test(text));
  return { text, isWord, isCode, isInHead, before, after, later, arguments: facts.arguments };
}

/** The same literal, but allowed in a nested block. */
export const deep = (literal: Literal) => literalOf(literal.text, { ...literal, isInHead: false });

const COMMONEST = /^(?:self|None|return|def|if|in|int|static|struct|[01]|[-,.:;=*&<>()[\]{}]|->)$/;

/** A guess at how rare a literal is. */
export function rarityOf({ text, isWord, before, after, arguments: wanted }: Literal): number {
  const own = (token: string) => (COMMONEST.test(token) ? 1 : token.length + 1);
  return (
    [text, ...before, ...after].reduce((sum, token) => sum + own(token), isWord ? 1 : 0) +
    (wanted?.anywhere.reduce((sum, each) => sum + rarityOfClause(each), 1) ?? 0) +
    (wanted?.each.some(({ equals }) => equals !== undefined) ? 10 : 0)
  );
}

export const rarityOfClause = (clause: Clause) => Math.min(...clause.map(rarityOf));

/** The rarest first. */
export function byRarity(clauses: readonly Clause[]): Clause[] {
  const rarities = new Map(clauses.map((clause) => [clause, rarityOfClause(clause)]));
  return [...rarities].sort((a, b) => b[1] - a[1]).map(([clause]) => clause);
}

/** What holds when one of several sets of clauses does. */
export function eitherOf(alternatives: readonly (readonly Clause[])[]): Clause[] {
  const rarest = alternatives.map((clauses) => byRarity(clauses)[0]);
  return rarest.length > 0 && rarest.every((clause) => clause !== undefined) ? [rarest.flat()] : [];
}

export function offsetsOf(text: string, literal: Literal): number[] {
  const offsets: number[] = [];
  for (let at = nextOffsetOf(text, literal, 0); at >= 0; at = nextOffsetOf(text, literal, at + 1))
    offsets.push(at);
  return offsets;
}

export function nextOffsetOf(text: string, literal: Literal, from: number): number {
  let at = text.indexOf(literal.text, from);
  while (at >= 0 && !standsAt(text, at, literal)) at = text.indexOf(literal.text, at + 1);
  return at;
}

/** Past this many, it is cheaper to decode the whole text. */
const MOST_PLACES_TRIED = 8;
/** It stands for the rest of a text: it may begin a comment, and is too long to be searched. */
const UNKNOWN_REST = "/".repeat(FARTHEST + 1);

/** Decodes only the lines from each place on, since that is most of the time that a rare match takes. */
export function mayStandIn(bytes: Buffer, literal: Literal): boolean {
  const next = (from: number) => bytes.indexOf(literal.text, from, "latin1");
  for (let at = next(0), tried = 0; at >= 0; at = next(at + 1)) {
    const [start, end] = [bytes.lastIndexOf(10, at), bytes.indexOf(10, at + FARTHEST)];
    if (start < 0 || end < 0 || ++tried > MOST_PLACES_TRIED) return true;
    if (standsAt(bytes.toString("latin1", start, end + 1) + UNKNOWN_REST, at - start, literal)) return true;
  }
  return false;
}

export function holdsAll(text: string, clauses: readonly Clause[]): boolean {
  return clauses.every((clause) => clause.some((literal) => nextOffsetOf(text, literal, 0) >= 0));
}

export function standsAt(text: string, at: number, literal: Literal): boolean {
  const { isWord, before, arguments: wanted } = literal;
  const end = at + literal.text.length;
  return (
    (!isWord || isWholeWord(text, at, end)) &&
    mayPrecede(text, at, before) &&
    mayFollow(text, end, literal) &&
    (!wanted || mayBeCalled(text, isWord ? end : at, wanted))
  );
}

/** In Python, a keyword can stand right after a number, as in `1if a else 2`. */
function isWholeWord(text: string, start: number, end: number): boolean {
  const isDigit = (at: number) => text.charCodeAt(at) >= 48 && text.charCodeAt(at) <= 57;
  if (isWordChar(text.charCodeAt(end)) && !(isDigit(start) && "aefino".includes(text.charAt(end))))
    return false;
  let first = start;
  while (isWordChar(text.charCodeAt(first - 1)) && first > start - FARTHEST) first--;
  return first === start || (!isDigit(start) && (isDigit(first) || first === start - FARTHEST));
}

/** Whether the text that ends at `end` may end in these tokens. */
function mayPrecede(text: string, end: number, tokens: readonly string[]): boolean {
  for (const token of tokens) {
    while (end > 0 && " \t(),;".includes(text.charAt(end - 1))) end--;
    // A comment may end there.
    if (text.charCodeAt(end - 1) < 32 || text[end - 1] === "/" || text.charCodeAt(end - 1) > 126) return true;
    if (!text.endsWith(token, end)) return false;
    end -= token.length;
  }
  return true;
}

const BETWEEN_TOKENS = /[\s\\(),;]*/y;

function mayFollow(text: string, from: number, { after, later }: Literal): boolean {
  for (const token of after) {
    BETWEEN_TOKENS.lastIndex = from;
    BETWEEN_TOKENS.test(text);
    const at = BETWEEN_TOKENS.lastIndex;
    // A comment or a directive may begin there.
    if (text[at] === "/" || text[at] === "#" || text[at] === "%") return true;
    if (!text.startsWith(token, at)) return false;
    from = at + token.length;
  }
  if (!later || text.length > from + FARTHEST) return true;
  while (text.charCodeAt(from) <= 32) from++;
  return nextOffsetOf(text, later, from + 1) >= 0;
}

/** A callee may be in brackets, as in `(f)(x)`. */
const NEXT_CHARACTER = /[\s)]*([^]?)/y;
const NOT_COMPARED = /[\s\\(),;]/g;
/** A call or an index with no brackets inside. */
const INNER_CALL = /\w[([][^()[\]"']*[)\]]/g;

/** Whether what follows at `from` may be the arguments that a literal asks for. */
function mayBeCalled(text: string, from: number, wanted: Arguments): boolean {
  let open = from;
  if (text[open] !== "(") {
    NEXT_CHARACTER.lastIndex = from;
    const next = NEXT_CHARACTER.exec(text)?.[1] ?? "";
    open = NEXT_CHARACTER.lastIndex - 1;
    if (next !== "(") return "/#\\".includes(next) || text.startsWith("as", open);
  }
  const items = argumentsAt(text, open);
  if (!items) return true;
  if (items.length < wanted.least || items.length - Number(items.at(-1)?.isBlank ?? 0) > wanted.most)
    return false;
  const isEach = wanted.each.every(({ holds, operator, equals, repeats }, index) => {
    const item = items[index];
    if (!item || (equals !== undefined && items[equals]?.digest !== item.digest)) return !item;
    const code = holds.length > 0 ? text.slice(item.start, item.end) : "";
    return (
      holdsAll(code, holds) &&
      (!repeats || mayRepeat(text, item, repeats.token, items[repeats.position])) &&
      (!operator || !code || code.replace(INNER_CALL, (call) => call[0] ?? "").includes(operator))
    );
  });
  return isEach && holdsAll(text.slice(open, items.at(-1)?.end ?? open), wanted.anywhere);
}

function mayRepeat(text: string, item: ArgumentText, token: string, earlier = item): boolean {
  const squeezed = ({ start, end }: ArgumentText) => text.slice(start, end).replace(NOT_COMPARED, "");
  const code = squeezed(earlier);
  // Equal strings can differ in their quotes.
  return /["']/.test(code) || squeezed(item).includes(token + code);
}
