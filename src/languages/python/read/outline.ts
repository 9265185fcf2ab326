import { type Edit, firstFrom, firstStartingFrom, type Range } from "../../../source/edits.js";
import type { Outline, Wanted } from "../../../syntax/outline.js";
import { landmarks } from "../landmarks.js";
import { mayBeAnnotation } from "./quoted-annotations.js";
import type { Line, Scan } from "./scan.js";
import { type Clause, MATCH_STATEMENT, startsWith, type Unit, unitsOfFile } from "./units.js";

const LONGEST_HEAD = 10_000;

export function outline(text: string): Outline {
  const { scanned, units } = unitsOfFile(text);
  // Where a line with an open bracket or string ends depends on what follows it.
  if (scanned.hasBrokenLine) return () => [];
  return (wanted) => {
    const isOfComments = wanted.kinds.has("comment");
    const cutter = new Cutter(text, scanned, isOfComments ? aroundComments(wanted, scanned.lines) : wanted);
    const kept = cutter.block(units, text.length, wanted.inside);
    if (kept === NOTHING) return isOfComments ? [] : undefined;
    return kept === MATCH && wanted.seesSiblings ? [] : cutter.cuts;
  };
}

/** A comment is kept with the lines on either side of it. */
function aroundComments(wanted: Wanted, lines: readonly Line[]): Wanted {
  const offsets = wanted.offsets.flatMap((at) => {
    const next = firstStartingFrom(lines, at + 1);
    return lines.slice(Math.max(0, next - 1), next + 1).map(({ start }) => start);
  });
  return { ...wanted, offsets: offsets.sort((a, b) => a - b), mayHold: () => true, isInCode: () => false };
}

const NOTHING = 0;
const ENCLOSING = 1;
/** A statement in which a match may begin. */
const MATCH = 2;
/** What a statement is to a rule, or the most that any of a block's is. */
type Kept = typeof NOTHING | typeof ENCLOSING | typeof MATCH;

/** Holds the place of a cut until it is known. */
const RESERVED: Edit = { start: 0, end: 0, text: "" };

/** What the heads of a statement can tell of a set of kinds. */
interface KindsByHead {
  /** What one of the heads begins with, if the statement is or holds a node of a compound kind among them. */
  readonly head: RegExp | undefined;
  readonly hasSimple: boolean;
}

const byHead = new WeakMap<ReadonlySet<string>, KindsByHead>();

function headsOf(kinds: ReadonlySet<string>): KindsByHead {
  let known = byHead.get(kinds);
  if (!known) {
    const compound = [...kinds].filter((kind) => landmarks.grainOf(kind) === "compound");
    const keywords = compound
      .flatMap((kind) => landmarks.tokensOf(kind)[0] ?? "(?:if|for|while|try|with|def|class)")
      .map((keyword) => (keyword === "@" ? keyword : `${keyword}\\b`));
    const head =
      keywords.length > 0 ? new RegExp(`(?:async[\\s\\\\]+)?(?:${keywords.join("|")})`, "y") : undefined;
    byHead.set(kinds, (known = { head, hasSimple: compound.length < kinds.size }));
  }
  return known;
}

class Cutter {
  /** In order. A statement that turns out not to be wanted, or to be wanted whole, takes its own back. */
  readonly cuts: Edit[] = [];
  private readonly matches: KindsByHead;
  private readonly opened: KindsByHead;
  /** A comment that follows a cut could be taken into the block before it. */
  private readonly needsPlaceholders: boolean;

  constructor(
    private readonly text: string,
    private readonly scanned: Scan,
    private readonly wanted: Wanted,
  ) {
    this.matches = headsOf(wanted.kinds);
    this.opened = headsOf(wanted.opened);
    this.needsPlaceholders =
      !!this.matches.head || !!this.opened.head || wanted.seesSiblings || wanted.kinds.has("comment");
  }

  /**
   * A statement is taken to reach up to the next, or to `end`, since a block holds the comments below it.
   * `unmet` are the kinds of ancestors that a match in the block would still need.
   */
  block(units: readonly Unit[], end: number, unmet: Wanted["inside"]): Kept {
    const { cuts } = this;
    const runs: [place: number, from: number, to: number][] = [];
    let result: Kept = NOTHING;
    let next = 0;
    for (let at = this.offsetFrom(units[0]?.start ?? end); at < end;) {
      const index = firstStartingFrom(units, at + 1) - 1;
      const limit = units[index + 1]?.start ?? end;
      const place = cuts.length;
      if (next < index) cuts.push(RESERVED);
      const kept = this.unit(units[index] as Unit, limit, unmet);
      if (kept === NOTHING) cuts.length = place;
      else {
        if (next < index) runs.push([place, next, index]);
        next = index + 1;
      }
      if (kept > result) result = kept;
      at = this.offsetFrom(limit);
    }
    if (units.length > next) runs.push([cuts.length, next, units.length]);

    // A fix can see the statements beside its own, but not those beside the heads that enclose it.
    const isSeen = result === NOTHING || (result === MATCH && this.wanted.isEdited);
    const text = isSeen || this.needsPlaceholders ? "pass" : "";
    for (const [place, from, to] of runs) {
      const last = (text ? undefined : units[to]?.start) ?? (units[to - 1] as Unit).end;
      cuts[place] = { start: (units[from] as Unit).start, end: last, text };
    }
    return result;
  }

  private unit(unit: Unit, end: number, outerUnmet: Wanted["inside"]): Kept {
    const { text, wanted, cuts } = this;
    const { clauses } = unit;
    if (unit.broken || (text[unit.start] === "m" && startsWith(MATCH_STATEMENT, text, unit))) return MATCH;
    const unmet =
      outerUnmet.length > 0 ? outerUnmet.filter((kinds) => !this.mayBe(unit, headsOf(kinds))) : outerUnmet;
    const mayMatch = unmet.length === 0;
    const all = { start: unit.start, end };
    if (mayMatch && this.mayBe(unit, this.matches)) {
      const isInPlace = !wanted.isInHead || clauses.some(({ line }) => this.hasOffset(line));
      if (isInPlace && this.mayHoldMatch(all)) return MATCH;
    }

    const place = cuts.length;
    let own: Kept = NOTHING;
    let inner: Kept = NOTHING;
    for (let index = 0; index < clauses.length; index++) {
      const clause = clauses[index] as Clause;
      const { line, hasBody } = clause;
      if (mayMatch && this.matches.hasSimple && this.mayHoldMatch(line)) own = MATCH;
      const kept = hasBody ? this.block(clause.body, clauses[index + 1]?.line.start ?? end, unmet) : NOTHING;
      if (kept > inner) inner = kept;
    }
    const holdsSiblings = wanted.seesSiblings && inner === MATCH && wanted.mayHoldSiblings(all);
    const isWanted =
      own === MATCH || (wanted.seesSiblings && inner === MATCH ? holdsSiblings : inner !== NOTHING);
    if (!isWanted || holdsSiblings || (wanted.seesSiblings && own === MATCH) || this.mayBe(unit, this.opened))
      cuts.length = place;
    return own === MATCH ? MATCH : isWanted ? ENCLOSING : NOTHING;
  }

  private mayBe({ clauses }: Unit, { head }: KindsByHead): boolean {
    return head !== undefined && clauses.some(({ line }) => startsWith(head, this.text, line));
  }

  private mayHoldMatch(range: Range): boolean {
    return this.hasOffset(range) && this.wanted.mayHold(range);
  }

  private offsetFrom(start: number): number {
    const { offsets } = this.wanted;
    return offsets[firstFrom(offsets, start)] ?? this.text.length;
  }

  private hasOffset(range: Range): boolean {
    const { strings } = this.scanned;
    for (let at = this.offsetFrom(range.start); at < range.end;) {
      const bound = firstFrom(strings, at + 1);
      if (bound % 2 === 0 || !this.wanted.isInCode(range)) return true;
      const [start = 0, end = 0] = [strings[bound - 1], strings[bound]];
      if (
        mayBeAnnotation(
          this.text.slice(Math.max(range.start, start - LONGEST_HEAD), start),
          this.text.slice(start - 1, end),
        )
      )
        return true;
      at = this.offsetFrom(end);
    }
    return false;
  }
}
