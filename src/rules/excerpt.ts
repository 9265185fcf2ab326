import { type Clause, type Literal, rarityOf } from "../match/literals.js";
import { type Matcher, reachOfKinds, widest } from "../match/matcher.js";
import { applyEdits, type Edit, firstIndex, originalRanges, type Range } from "../source/edits.js";
import type { Grain, Language, MacroHints, Outline } from "../syntax/language.js";
import { Tree } from "../syntax/tree.js";
import { byRarity, needsOf, offsetsOf, type Search } from "./sieve.js";

/*
 * The fast path, second half. Of a file that has passed the sieve, only an excerpt is parsed: a shorter program
 * that holds the statements with the rule's literal tokens.
 * Matching, unparsing and checking take the excerpt
 * for the file, and their results are mapped back.
 */

/** A tree to run a rule on, and the way back to the text that it was cut from. */
export interface View {
  readonly tree: Tree;
  /** `undefined` for a range that reaches into what was cut. */
  toWhole(range: Range): Range | undefined;
}

/** Cutting further does not repay another scan below this size, or when most would be kept. */
const SMALL_TEXT = 400;
const MOST = 0.8;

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
    const tried = new Set<string>();
    for (const clause of byRarity(matcher.within)) {
      const words = clause.map((literal) => literal.text).join(" ");
      if (tried.has(words)) continue;
      tried.add(words);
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
