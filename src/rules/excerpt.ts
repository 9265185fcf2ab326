import { type Clause, type Literal, rarityOf } from "../match/literals.js";
import { type Matcher, reachOfKinds, widest } from "../match/matcher.js";
import {
  applyEdits,
  type Edit,
  firstIndex,
  invertEdits,
  originalRanges,
  type Range,
} from "../source/edits.js";
import type { Grain, Language, MacroHints, Outline } from "../syntax/language.js";
import { Tree } from "../syntax/tree.js";
import { byRarity, needsOf, offsetsOf, type Search, type Word } from "./sieve.js";

/*
 * The fast path, second half. Of a file that has passed the sieve, only an excerpt is parsed: a shorter program
 * that holds the statements with the rule's literal tokens. Matching, unparsing and checking take the excerpt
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
const MAY_END_STATEMENT = /[;:{}#\r\n]/;

/** One state of a file's text, with what has been found out about it. */
export class Revision {
  private outline: Outline | undefined;
  private words: readonly Word[] | undefined;
  private finder: ReturnType<Search["finderIn"]> | undefined;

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
    const next = new Revision(this.reading, parsed?.text ?? applyEdits(this.text, edits), parsed);
    const undoing = invertEdits(this.text, edits);
    next.words = this.words && this.reading.search.wordsAfter(this.words, edits, undoing, next.text);
    const keepsStatements = [...edits, ...undoing].every(({ text }) => !MAY_END_STATEMENT.test(text));
    next.outline =
      this.outline && keepsStatements ? shifted(this.outline, edits, undoing, () => next.scan()) : undefined;
    return next;
  }

  private scan(): Outline {
    return (this.outline = this.reading.language.outline(this.text, this.reading.hints));
  }

  private find(literal: Literal, most?: number): readonly number[] {
    const { search } = this.reading;
    this.finder ??= search.finderIn(this.text, (this.words ??= search.wordsIn(this.text)));
    return this.finder(literal, most);
  }

  hasLiteralsOf(matcher: Matcher): boolean {
    return needsOf(matcher).every((clause) => clause.some((literal) => this.find(literal, 1).length > 0));
  }

  /** As little of the text as holds every match, and all that the matcher looks at. */
  excerptFor(matcher: Matcher): View {
    const { language, hints } = this.reading;
    const reach = widest([matcher.reach, reachOfKinds(language, matcher.kinds)]);
    if (reach === "file") return this.whole;
    const stages: Edit[][] = [];
    let { text } = this;
    // A name can have several clauses, of which the rarest says the most.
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
    const { language, hints } = this.reading;
    const isWhole = text === this.text;
    const offsets = clause.flatMap((literal) => (isWhole ? this.find(literal) : offsetsOf(text, literal)));
    const outline = isWhole ? (this.outline ?? this.scan()) : language.outline(text, hints);
    return outline(
      offsets.sort((a, b) => a - b),
      grain,
    );
  }
}

/** The outline of a text after edits that left its statements where they were. */
function shifted(
  outline: Outline,
  edits: readonly Edit[],
  undoing: readonly Edit[],
  rescan: () => Outline,
): Outline {
  const [back, forth] = [originalRanges(edits), originalRanges(undoing)];
  const isInEdit = (at: number) =>
    (edits[firstIndex(edits, ({ end }) => end >= at)]?.start ?? Infinity) <= at;
  return (offsets, grain) => {
    const olds = offsets.map((at) => back({ start: at, end: at }).start);
    // Text that was added at the end of a statement would be taken for the gap after it.
    const cuts = outline(
      olds.flatMap((at) => (isInEdit(at) ? [at - 1, at] : at)).sort((a, b) => a - b),
      grain,
    );
    if (cuts.some(({ start, end }) => isInEdit(start) || isInEdit(end))) return rescan()(offsets, grain);
    return cuts.map((cut) => ({ ...forth(cut), text: cut.text }));
  };
}

function wayBack(cuts: readonly Edit[]): (range: Range) => Range | undefined {
  const original = originalRanges(cuts);
  return (range) => {
    const mapped = original(range);
    const cut = cuts[firstIndex(cuts, ({ end }) => end > mapped.start)];
    return cut && cut.start < mapped.end ? undefined : mapped;
  };
}
