import { type Arguments, type Clause, type Literal, rarityOf } from "../match/literals.js";
import type { Matcher } from "../match/matcher.js";

/*
 * The fast path, first half. A file without a rule's literal tokens is not parsed at all. Wherever plain text
 * cannot tell, the answer is that the tokens are there.
 */

/** Up to this many, searching for each is faster than one search for all. */
const FEW_LITERALS = 4;
/** Longer arguments are not looked into, so that nested calls take no quadratic time. */
const LONGEST_ARGUMENTS = 2000;

/** A bracket, a string that both languages read alike, or the start of something that they do not. */
const LANDMARK =
  /[()]|(?<!\w)(?:"(?!"")(?:[ !#-[\]-~]|\\[ -~])*"|'(?!'')(?:[ -&(-[\]-~]|\\[ -~])*')|["'#\\]|\/[/*]/g;
const NEXT_CHARACTER = /\s*([^]?)/y;

const isWordChar = (code: number) =>
  code === 95 || (code >= 48 && code <= 57) || ((code | 32) >= 97 && (code | 32) <= 122);

/** Whether what follows a name at `from` may be the arguments that a literal asks for. */
function mayBeCalled(text: string, from: number, wanted: Arguments): boolean {
  NEXT_CHARACTER.lastIndex = from;
  const next = NEXT_CHARACTER.exec(text)?.[1] ?? "";
  if (next !== "(") return ")/#\\".includes(next) || text.startsWith("as", NEXT_CHARACTER.lastIndex - 1);
  if (wanted.isEmpty) return ")/#\\".includes(NEXT_CHARACTER.exec(text)?.[1] ?? "");
  const rest = text.slice(NEXT_CHARACTER.lastIndex, NEXT_CHARACTER.lastIndex + LONGEST_ARGUMENTS);
  let [outermost, copied, depth, innerCallDepth] = ["", 0, 0, 0];
  LANDMARK.lastIndex = 0;
  for (let found = LANDMARK.exec(rest); found; found = LANDMARK.exec(rest)) {
    const { 0: landmark, index } = found;
    if (landmark === "(") {
      depth++;
      if (innerCallDepth > 0 || !isWordChar(rest.charCodeAt(index - 1))) continue;
      outermost += rest.slice(copied, index + 1);
      innerCallDepth = depth;
    } else if (landmark === ")") {
      if (depth === 0)
        return (
          holdsAll(outermost + rest.slice(copied, index), wanted.outermost) &&
          holdsAll(rest.slice(0, index), wanted.anywhere)
        );
      if (depth-- === innerCallDepth) [copied, innerCallDepth] = [index, 0];
    } else if (landmark.length === 1 || landmark.startsWith("/")) break;
  }
  return true;
}

function standsAt(
  text: string,
  at: number,
  { text: { length }, isWord, arguments: wanted }: Literal,
): boolean {
  if (isWord && (isWordChar(text.charCodeAt(at - 1)) || isWordChar(text.charCodeAt(at + length))))
    return false;
  return !wanted || mayBeCalled(text, at + length, wanted);
}

export function offsetsOf(text: string, literal: Literal, most = Infinity): number[] {
  const offsets: number[] = [];
  for (let at = text.indexOf(literal.text); at >= 0; at = text.indexOf(literal.text, at + 1)) {
    if (standsAt(text, at, literal) && offsets.push(at) >= most) break;
  }
  return offsets;
}

export function holdsAll(text: string, clauses: readonly Clause[]): boolean {
  return clauses.every((clause) => clause.some((literal) => offsetsOf(text, literal, 1).length > 0));
}

export const byRarity = (clauses: readonly Clause[]) => clauses.toSorted((a, b) => rarityOf(b) - rarityOf(a));
const needs = new WeakMap<Matcher, Clause[]>();

/** All that a file must hold, the rarest first. */
export function needsOf(matcher: Matcher): Clause[] {
  if (!needs.has(matcher)) needs.set(matcher, byRarity([...matcher.within, ...matcher.elsewhere]));
  return needs.get(matcher) ?? [];
}

/** One search for the rarest literals of many rules. */
export class Search {
  private readonly literals: Literal[];
  private readonly words: ReadonlySet<string>;
  private readonly anyWord: RegExp | undefined;
  private readonly needsNothing: boolean;

  constructor(private readonly matchers: readonly Matcher[]) {
    const rarest = matchers.map((matcher) => needsOf(matcher)[0]);
    this.needsNothing = rarest.includes(undefined);
    this.literals = rarest.flatMap((clause) => clause ?? []);
    const words = new Set(this.literals.filter(({ isWord }) => isWord).map(({ text }) => text));
    this.words = words.size > FEW_LITERALS ? words : new Set();
    this.anyWord = this.words.size > 0 ? new RegExp(`\\b(?:${[...words].join("|")})\\b`, "g") : undefined;
  }

  /** False if no rule can match a file with these bytes. */
  admits(bytes: Buffer): boolean {
    const isWide = bytes[0] === 0xff || bytes[0] === 0xfe || bytes[0] === 0 || bytes[1] === 0;
    if (this.needsNothing || isWide) return true;
    const has = ({ text }: Literal) => bytes.includes(text, 0, "latin1");
    if (this.anyWord)
      return (
        bytes.toString("latin1").search(this.anyWord) >= 0 ||
        this.literals.some((each) => !each.isWord && has(each))
      );
    if (!this.literals.some(has)) return false;
    const text = bytes.toString("latin1");
    return this.matchers.some((matcher) => holdsAll(text, needsOf(matcher)));
  }

  /** Finds literals in one text. */
  in(text: string): (literal: Literal, most?: number) => readonly number[] {
    const found = new Map<string, number[]>();
    for (const { 0: word, index } of this.anyWord ? text.matchAll(this.anyWord) : []) {
      if (!found.get(word)?.push(index)) found.set(word, [index]);
    }
    return (literal, most) =>
      literal.isWord && this.words.has(literal.text)
        ? (found.get(literal.text) ?? []).filter((at) => standsAt(text, at, literal))
        : offsetsOf(text, literal, most);
  }
}
