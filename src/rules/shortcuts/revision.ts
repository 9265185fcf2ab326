import { isPrecheckIdle, notePrecheck } from "./idle-precheck.js";
import { literalsOfItems } from "./other-items.js";
import { semanticsOf } from "../../semantics/index.js";
import type { ImportText } from "../../semantics/resolver.js";
import { flatMap } from "../../source/collections.js";
import { search } from "../../match/search.js";
import {
  applyEdits,
  type Edit,
  holdsOffset,
  invertEdits,
  originalRanges,
  type Range,
  survives,
} from "../../source/edits.js";
import type { Earlier, Hints, Language } from "../../syntax/language.js";
import type { Outline } from "../../syntax/outline.js";
import { Tree } from "../../syntax/tree.js";
import { batchesOf, needsBatches } from "./batches.js";
import { type Clause, holdsAll, literalOf } from "./literals.js";
import { headsAt, type ViewInPlace, viewInPlace, wantedItems } from "./in-place.js";
import type { ExcerptPlan, Plan } from "./plan.js";
import { LiteralIndex, type Prefilter } from "./prefilter.js";
import { holdsBackReference } from "./back-references.js";

import { excerptView, shifted, type View } from "./excerpt.js";

/** An excerpt that keeps more of the text than this is not worth having, since the next rule can use a whole tree. */
const MOST = 0.8;
const MAY_END_STATEMENT = /[;:{}#\r\n]/;

/** One version of a file's text, with its tree, outline and literals. Only the latest version can be searched. */
export class Revision {
  private outline: Outline | undefined;
  /**
   * The outline of an earlier version. Its statements are still where they were, but an edit may have changed their
   * kinds.
   */
  private inherited: Outline | undefined;
  /** A parsed version from which edits lead to this one, until this one is parsed. */
  private earlier: Earlier | undefined;
  /** How much of this text has been parsed in excerpts. */
  private spent = 0;
  private latestInPlace: ViewInPlace | undefined;
  private located: { readonly locator: Clause; readonly offsets: number[] } | undefined;

  constructor(
    private readonly reading: { language: Language; hints: Hints | undefined; prefilter: Prefilter },
    readonly text: string,
    private parsed?: Tree,
    private readonly literals = new LiteralIndex(reading.prefilter, text),
  ) {}

  get tree(): Tree {
    this.parsed ??= new Tree(this.reading.language, this.text, this.reading.hints, this.earlier);
    this.earlier = undefined;
    return this.parsed;
  }

  get whole(): View {
    return { tree: this.tree, isWhole: true, toWhole: (range) => range, showsNeighboursOf: () => true };
  }

  edited(edits: readonly Edit[], parsed?: Tree): Revision {
    const whole = parsed?.isExcerpt ? undefined : parsed;
    const next = new Revision(
      this.reading,
      parsed?.text ?? applyEdits(this.text, edits),
      whole,
      this.literals,
    );
    if (this.parsed && !whole) next.earlier = { reading: this.parsed, edits };
    const undoing = invertEdits(this.text, edits);
    this.literals.follow(edits, undoing, next.text);
    const keepsStatements = [...edits, ...undoing].every(({ text }) => !MAY_END_STATEMENT.test(text));
    const outline = this.outline ?? this.inherited;
    if (outline && keepsStatements) next.inherited = shifted(outline, edits, () => next.scan());
    return next;
  }

  holdsAll(clauses: readonly Clause[]): boolean {
    return clauses.every((clause) => clause.some((literal) => this.literals.has(literal)));
  }

  /**
   * As little of the text as holds every match and all that the rule looks at, and then more, for when that proves too
   * little. The last is the whole. There are none if nothing can match.
   */
  *viewsFor(plan: Plan): Generator<View> {
    const { cut } = plan;
    if (cut && this.isAliased(cut)) yield* this.viewOfSpellings(plan, cut);
    else if (cut && !(yield* this.viewsAtLiterals(cut))) return;
    yield this.whole;
  }

  /** Returns false if nothing can match. */
  private *viewsAtLiterals(cut: ExcerptPlan): Generator<View, boolean> {
    const { offsets, cuts } = this.cutsFor(cut);
    if (!cuts) return false;
    const text = cut.readsOnlyHead || isPrecheckIdle(cut) ? undefined : applyEdits(this.text, cuts);
    this.spent += text?.length ?? 0;
    if (text === undefined || text.length > this.text.length * MOST || this.spent > this.text.length * 2) {
      const others = cut.mayLeaveStatements && cut.otherItems && literalsOfItems(cut.otherItems, []);
      if (!others) return true;
      const kept = offsets.filter((at) => survives(at, cuts));
      const places = cut.readsOnlyHead
        ? headsAt(this.text, kept)
        : kept.map((start) => ({ start, end: start + 1 }));
      yield* this.viewsInPlace(cut, wantedItems(this.text, places, others), false);
      return true;
    }
    const tree = this.parseExcerpt(text, cuts, offsets);
    if (!tree) return true;
    if (cut.isEnough) yield excerptView(tree, cuts);
    const found = search(tree, cut.precheck, false);
    if (tree.needsWhole) return true;
    notePrecheck(cut, found.length > 0);
    if (found.length === 0) return false;
    const others = cut.otherItems && literalsOfItems(cut.otherItems, found);
    if (others)
      yield* this.viewsInPlace(cut, wantedItems(this.text, found.map(originalRanges(cuts)), others), true);
    return true;
  }

  /** Without a precheck, a match may hide in unparsed code, which only the whole text reports. */
  private *viewsInPlace(
    cut: ExcerptPlan,
    isWanted: (item: Range) => boolean,
    isPrechecked: boolean,
  ): Generator<View> {
    // What an excerpt was too little for needs more than its statement.
    const triesStatements = cut.mayLeaveStatements && !(isPrechecked && cut.isEnough);
    for (const leavesOut of (["statements", "definitions"] as const).slice(triesStatements ? 0 : 1)) {
      // Rules about one name follow each other, and can share a view.
      let view = this.latestInPlace;
      if (view?.tree.hints?.leavesOut !== leavesOut || view.tree.needsWhole || view.passedOver.some(isWanted))
        view = this.latestInPlace = viewInPlace(this.reading, this.text, isWanted, leavesOut);
      if (!isPrechecked && view.tree.unparsed.length > 0) return;
      yield view;
    }
  }

  /** Where an import respells a name, the items that hold the old spelling or a new one. */
  private *viewOfSpellings(plan: Plan, cut: ExcerptPlan): Generator<View> {
    const { alias, locator, others: clauses, otherItems, isInOneStatement } = cut;
    const { text } = this;
    const imports = this.aliasingImports(alias);
    const others = otherItems && literalsOfItems(otherItems, []);
    if (!isInOneStatement || !others || imports.some(({ words }) => !words)) return;
    const words = imports.flatMap((each) => each.words ?? []);
    const spelled = [...locator.map((literal) => literal.text), ...words].map((word) =>
      literalOf(word, { isWord: false }),
    );
    // What a match lacks of its other words is in the import.
    const unspelled = clauses
      .filter((clause) => clause.every((literal) => /\w/.test(literal.text)))
      .map((clause) => clause.map((literal) => literalOf(literal.text, { isWord: false })))
      .filter((clause) => !imports.some((each) => holdsAll(each.text, [clause])));
    const isWanted = wantedItems(text, [], [[spelled, ...unspelled], ...others]);
    yield* this.viewsInPlace(
      cut,
      (item) => isWanted(item) || plan.mayHideIn(text.slice(item.start, item.end)),
      false,
    );
  }

  /** For a text with many possible matches, excerpts that hold them a few at a time. `undefined` is one that failed. */
  batchesFor({ cut }: Plan): Iterable<View | undefined> | undefined {
    if (!cut?.wanted.isEdited || cut.asksKinds || this.isAliased(cut)) return undefined;
    const offsets = this.offsetsFor(cut);
    return needsBatches(offsets) ? this.batchViews(cut, offsets) : undefined;
  }

  private *batchViews(cut: ExcerptPlan, all: readonly number[]): Generator<View | undefined> {
    for (const offsets of batchesOf(this.text, all)) {
      const { cuts } = this.cutsFor(cut, offsets);
      if (!cuts) continue;
      const text = applyEdits(this.text, cuts);
      const tree = text.length > this.text.length * MOST ? undefined : this.parseExcerpt(text, cuts, offsets);
      yield tree && excerptView(tree, cuts);
    }
  }

  /** `undefined` if a match may be in unparsed code, whose extent is known only from the whole. */
  private parseExcerpt(text: string, cuts: readonly Edit[], offsets: readonly number[]): Tree | undefined {
    const { language, hints } = this.reading;
    const tree = new Tree(language, text, { whole: this.text, ...hints });
    const original = originalRanges(cuts);
    return tree.unparsed.some((node) => holdsOffset(original(node), offsets)) ? undefined : tree;
  }

  /** The unparsed code that may hold a match. Only what an excerpt would keep counts, so that both views agree. */
  unparsedCandidates(plan: Plan, { tree, isWhole }: View): Range[] {
    const places = isWhole ? tree.unparsed.filter(({ text }) => plan.mayHideIn(text)) : [];
    if (places.length === 0 || !this.holdsAll(plan.clauses)) return [];
    if (!plan.cut || this.isAliased(plan.cut)) return places;
    const { offsets, cuts } = this.cutsFor(plan.cut);
    const kept = cuts ? offsets.filter((at) => survives(at, cuts)) : [];
    return places.filter((place) => holdsOffset(place, kept));
  }

  private isAliased({ alias }: ExcerptPlan): boolean {
    return this.aliasingImports(alias).length > 0;
  }

  private aliasingImports(alias: RegExp | undefined): ImportText[] {
    return alias
      ? semanticsOf(this.reading.language)
          .importsInText(this.text)
          .filter(({ text }) => alias.test(text))
      : [];
  }

  private offsetsFor({ locator }: ExcerptPlan): number[] {
    if (this.located?.locator !== locator) {
      const offsets = flatMap(locator, (literal) => this.literals.offsetsOf(literal));
      this.located = { locator, offsets: locator.length > 1 ? offsets.sort((a, b) => a - b) : offsets };
    }
    return this.located.offsets;
  }

  private cutsFor(cut: ExcerptPlan, offsets = this.offsetsFor(cut)) {
    const { others, backReferences, beside, isCode, asksKinds, wanted } = cut;
    if (offsets.length === 0) return { offsets };
    const outline = this.outline ?? (asksKinds ? undefined : this.inherited) ?? this.scan();
    const cuts = outline({
      offsets,
      ...wanted,
      isInCode: () => isCode,
      mayHold: ({ start, end }) => {
        const code = this.text.slice(start, end);
        return holdsAll(code, others) && backReferences.every((each) => holdsBackReference(code, each));
      },
      mayHoldSiblings: ({ start, end }) => holdsAll(this.text.slice(start, end), beside),
    });
    return { offsets, cuts };
  }

  private scan(): Outline {
    return (this.outline = this.reading.language.outline(this.text, this.reading.hints));
  }
}
