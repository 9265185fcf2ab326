import { type Clause, type Literal, rarityOf } from "../match/literals.js";
import { type Matcher, reachOfKinds, widest } from "../match/matcher.js";
import { applyEdits, type Edit, firstIndex, originalRanges, type Range } from "../source/edits.js";
import type { Grain, Language, MacroHints, Outline } from "../syntax/language.js";
import { Tree } from "../syntax/tree.js";

/*
 * The fast path. A file without a rule's literal tokens is not parsed at all. Of the others, only an excerpt is: a
 * shorter program that holds the statements with those tokens. Matching, unparsing and checking take the excerpt
 * for the file, and their results are mapped back.
 */

/** A tree to run a rule on, and the way back to the text that it was cut from. */
export interface View {
  readonly tree: Tree;
  /** `undefined` for a range that reaches into what was cut. */
  toWhole(range: Range): Range | undefined;
}

/** Up to this many, searching for each is faster than one search for all. */
const FEW_LITERALS = 4;
/** Cutting further does not repay another scan below this size, or when most would be kept. */
const SMALL_TEXT = 400;
const MOST = 0.8;

const isWordChar = (code: number) =>
  code === 95 || (code >= 48 && code <= 57) || ((code | 32) >= 97 && (code | 32) <= 122);

function offsetsOf(text: string, { text: literal, isWord }: Literal, most = Infinity): number[] {
  const offsets: number[] = [];
  for (let at = text.indexOf(literal); at >= 0 && offsets.length < most; at = text.indexOf(literal, at + 1)) {
    if (!isWord || !(isWordChar(text.charCodeAt(at - 1)) || isWordChar(text.charCodeAt(at + literal.length))))
      offsets.push(at);
  }
  return offsets;
}

export function holdsAll(text: string, clauses: readonly Clause[]): boolean {
  return clauses.every((clause) => clause.some((literal) => offsetsOf(text, literal, 1).length > 0));
}

const byRarity = (clauses: readonly Clause[]) => clauses.toSorted((a, b) => rarityOf(b) - rarityOf(a));
const needs = new WeakMap<Matcher, Clause[]>();

/** All that a file must hold, the rarest first. */
function needsOf(matcher: Matcher): Clause[] {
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
    if (!this.anyWord)
      return this.matchers.some((matcher) => needsOf(matcher).every((clause) => clause.some(has)));
    return (
      bytes.toString("latin1").search(this.anyWord) >= 0 ||
      this.literals.some((each) => !each.isWord && has(each))
    );
  }

  /** Finds literals in one text. */
  in(text: string): (literal: Literal, most?: number) => readonly number[] {
    const found = new Map<string, number[]>();
    for (const { 0: word, index } of this.anyWord ? text.matchAll(this.anyWord) : []) {
      if (!found.get(word)?.push(index)) found.set(word, [index]);
    }
    return (literal, most) =>
      literal.isWord && this.words.has(literal.text)
        ? (found.get(literal.text) ?? [])
        : offsetsOf(text, literal, most);
  }
}

/** One state of a file's text, with what has been found out about it. */
export class Revision {
  private outline: Outline | undefined;
  private find: ReturnType<Search["in"]> | undefined;

  constructor(
    private readonly reading: { language: Language; hints: MacroHints | undefined; search: Search },
    readonly text: string,
    private parsed?: Tree,
  ) {}

  get tree(): Tree {
    return (this.parsed ??= new Tree(this.reading.language, this.text, this.reading.hints));
  }

  get whole(): View {
    return { tree: this.tree, toWhole: (range) => range };
  }

  /** `parsed` is the result's tree, if the caller has it. */
  edited(edits: readonly Edit[], parsed?: Tree): Revision {
    return new Revision(this.reading, parsed?.text ?? applyEdits(this.text, edits), parsed);
  }

  hasLiteralsOf(matcher: Matcher): boolean {
    const find = (this.find ??= this.reading.search.in(this.text));
    return needsOf(matcher).every((clause) => clause.some((literal) => find(literal, 1).length > 0));
  }

  /** As little of the text as holds every match, and all that the matcher looks at. */
  excerptFor(matcher: Matcher): View {
    const { language, hints } = this.reading;
    const reach = widest([matcher.reach, reachOfKinds(language, matcher.kinds)]);
    if (reach === "file" || this.parsed) return this.whole;
    const stages: Edit[][] = [];
    let { text } = this;
    for (const clause of byRarity(matcher.within)) {
      if (
        text.length < SMALL_TEXT ||
        (stages.length > 0 && rarityOf(clause) < 2 && text.length < 20 * SMALL_TEXT)
      )
        break;
      const cuts = this.cutsFor(text, clause, reach);
      const shorter = applyEdits(text, cuts);
      if (shorter.length > text.length * MOST) continue;
      stages.unshift(cuts);
      text = shorter;
    }
    if (stages.length === 0) return this.whole;
    const maps = stages.map(wayBack);
    const toWhole = (range: Range) =>
      maps.reduce<Range | undefined>((inner, map) => inner && map(inner), range);
    return { tree: new Tree(language, text, hints), toWhole };
  }

  private cutsFor(text: string, clause: Clause, grain: Grain): Edit[] {
    const { language, hints, search } = this.reading;
    const isWhole = text === this.text;
    const find = isWhole ? (this.find ??= search.in(text)) : (literal: Literal) => offsetsOf(text, literal);
    const offsets = clause.flatMap((literal) => find(literal)).sort((a, b) => a - b);
    return (isWhole ? (this.outline ??= language.outline(text, hints)) : language.outline(text, hints))(
      offsets,
      grain,
    );
  }
}

function wayBack(cuts: readonly Edit[]): (range: Range) => Range | undefined {
  const original = originalRanges(cuts);
  return (range) => {
    const mapped = original(range);
    const cut = cuts[firstIndex(cuts, ({ end }) => end > mapped.start)];
    return cut && cut.start < mapped.end ? undefined : mapped;
  };
}
