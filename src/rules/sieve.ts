import { type Arguments, type Clause, type Literal, rarityOf } from "../match/literals.js";
import type { Matcher } from "../match/matcher.js";
import { type Edit, firstIndex, type Range } from "../source/edits.js";
import { argumentsAt, isWordChar } from "./call-text.js";

/*
 * The fast path, first half. A file without a rule's literal tokens is not parsed at all. Wherever plain text
 * cannot tell, the answer is that the tokens are there.
 */

/** Up to this many, searching for each is faster than one search for all. */
const FEW_LITERALS = 4;
const NEXT_CHARACTER = /\s*([^]?)/y;
/** A call or an index with no brackets inside. */
const INNER_CALL = /\w[([][^()[\]"']*[)\]]/g;

/** Whether what follows at `from` may be the arguments that a literal asks for. */
function mayBeCalled(text: string, from: number, wanted: Arguments): boolean {
  let open = from;
  if (text[open] !== "(") {
    NEXT_CHARACTER.lastIndex = from;
    const next = NEXT_CHARACTER.exec(text)?.[1] ?? "";
    open = NEXT_CHARACTER.lastIndex - 1;
    if (next !== "(") return ")/#\\".includes(next) || text.startsWith("as", open);
  }
  const items = argumentsAt(text, open);
  if (!items) return true;
  if (items.length < wanted.least || items.length > wanted.most) return false;
  const isEach = wanted.each.every(({ holds, operator, equals }, index) => {
    const item = items[index];
    if (!item || (equals !== undefined && items[equals]?.digest !== item.digest)) return !item;
    const code = holds.length > 0 ? text.slice(item.start, item.end) : "";
    return (
      holdsAll(code, holds) &&
      (!operator || !code || code.replace(INNER_CALL, (call) => call[0] ?? "").includes(operator))
    );
  });
  return isEach && holdsAll(text.slice(open, items.at(-1)?.end ?? open), wanted.anywhere);
}

/** Whether the text that ends at `end` may be this operator after this name. */
function mayFollow(
  text: string,
  end: number,
  { operator, name = "" }: NonNullable<Literal["follows"]>,
): boolean {
  for (const token of [operator, name]) {
    while (end > 0 && " \t()".includes(text.charAt(end - 1))) end--;
    // A comment may end there.
    if (text.charCodeAt(end - 1) < 32 || text[end - 1] === "/") return true;
    if (!text.endsWith(token, end)) return false;
    end -= token.length;
  }
  return true;
}

function standsAt(text: string, at: number, literal: Literal): boolean {
  const { isWord, follows, arguments: wanted } = literal;
  const end = at + literal.text.length;
  if (isWord && (isWordChar(text.charCodeAt(at - 1)) || isWordChar(text.charCodeAt(end)))) return false;
  return (
    (!follows || mayFollow(text, at, follows)) && (!wanted || mayBeCalled(text, isWord ? end : at, wanted))
  );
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

export interface Word {
  readonly text: string;
  readonly at: number;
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

  /** Where the words stand in a text, or in some ranges of it. */
  wordsIn(text: string, ranges: readonly Range[] = [{ start: 0, end: text.length }]): Word[] {
    const { anyWord } = this;
    return ranges.flatMap(({ start, end }) =>
      Array.from(anyWord ? text.slice(start, end).matchAll(anyWord) : [], (found) => ({
        text: found[0],
        at: start + found.index,
      })),
    );
  }

  /** The words of an edited text. Only its new parts are searched. */
  wordsAfter(words: readonly Word[], edits: readonly Edit[], undoing: readonly Edit[], text: string): Word[] {
    const kept = words.flatMap(({ text: word, at }) => {
      const index = firstIndex(edits, ({ end }) => end >= at);
      if ((edits[index]?.start ?? Infinity) <= at + word.length) return [];
      return { text: word, at: at + (undoing[index - 1]?.end ?? 0) - (edits[index - 1]?.end ?? 0) };
    });
    const fresh = undoing.map(({ start, end }) => {
      while (isWordChar(text.charCodeAt(start - 1))) start--;
      while (isWordChar(text.charCodeAt(end))) end++;
      return { start, end };
    });
    return [...kept, ...this.wordsIn(text, fresh)].sort((a, b) => a.at - b.at);
  }

  /** Finds literals in a text that has these words. */
  finderIn(text: string, words: readonly Word[]): (literal: Literal, most?: number) => readonly number[] {
    const found = new Map<string, number[]>();
    for (const { text: word, at } of words) if (!found.get(word)?.push(at)) found.set(word, [at]);
    const known = new Map<Literal, readonly number[]>();
    return (literal, most) => {
      if (!literal.isWord || !this.words.has(literal.text)) return offsetsOf(text, literal, most);
      const offsets =
        known.get(literal) ?? found.get(literal.text)?.filter((at) => standsAt(text, at, literal)) ?? [];
      known.set(literal, offsets);
      return offsets;
    };
  }
}
