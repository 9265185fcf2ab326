import { type Edit, firstIndex, type Range } from "../../../source/edits.js";
import type { Outline, Wanted } from "../../../syntax/outline.js";
import { landmarks } from "../landmarks.js";
import { shortHead } from "./heads.js";
import { type Scan, scan } from "./scan.js";
import { startsWith, type Unit, unitsOf } from "./units.js";

const MATCH = /match\b/y;

export function outline(text: string): Outline {
  const scanned = scan(text);
  const units = unitsOf(text, scanned.lines);
  return (wanted) => {
    // A comment is kept with the line that it is in or above, and nothing is cut after the last line.
    const isOfComments = wanted.kinds.has("comment");
    const lineAt = (at: number) =>
      scanned.lines[firstIndex(scanned.lines, ({ end }) => end > at)] ?? scanned.lines.at(-1);
    const offsets = isOfComments ? wanted.offsets.map((at) => lineAt(at)?.start ?? 0) : wanted.offsets;
    const changes = isOfComments ? { offsets, mayHold: () => true, isInCode: () => false } : {};
    const kept = new Cutter(text, scanned, { ...wanted, ...changes }).block(
      units,
      text.length,
      wanted.inside,
    );
    if (!kept) return isOfComments ? [] : undefined;
    return kept.mayMatch && wanted.seesSiblings ? [] : kept.cuts;
  };
}

/** What is left of a statement or a block. */
interface Kept {
  readonly cuts: Edit[];
  /** It is, or directly holds, a statement in which a match may begin. Else it only encloses one. */
  readonly mayMatch: boolean;
}

const heads = new WeakMap<ReadonlySet<string>, RegExp>();

/** What one of a statement's heads begins with, if it is or holds a node of these compound kinds. */
function headOf(kinds: ReadonlySet<string>): RegExp {
  let head = heads.get(kinds);
  if (!head) {
    const keywords = [...kinds]
      .filter((kind) => landmarks.grainOf(kind) === "compound")
      .flatMap((kind) => landmarks.tokensOf(kind)[0] ?? "(?:if|for|while|try|with|def|class)")
      .map((keyword) => (keyword === "@" ? keyword : `${keyword}\\b`));
    heads.set(kinds, (head = new RegExp(`(?:async[\\s\\\\]+)?(?:${keywords.join("|") || "(?!)"})`, "y")));
  }
  return head;
}

class Cutter {
  private readonly matchesInLines: boolean;
  /** A comment that follows a cut could be taken into the block before it. */
  private readonly needsPlaceholders: boolean;

  constructor(
    private readonly text: string,
    private readonly scanned: Scan,
    private readonly wanted: Wanted,
  ) {
    const grains = [...wanted.kinds].map(landmarks.grainOf);
    this.matchesInLines = grains.some((grain) => grain !== "compound");
    this.needsPlaceholders =
      grains.some((grain) => grain !== "statement") || wanted.opened.size > 0 || wanted.seesSiblings;
  }

  /**
   * A statement is taken to reach up to the next, or to `end`, since a block holds the comments below it.
   * `unmet` are the kinds of ancestors that a match in the block would still need.
   */
  block(units: readonly Unit[], end: number, unmet: Wanted["inside"]): Kept | undefined {
    const found: [index: number, kept: Kept][] = [];
    for (let at = this.offsetFrom(units[0]?.start ?? end); at < end;) {
      const index = firstIndex(units, ({ start }) => start > at) - 1;
      const next = units[index + 1]?.start ?? end;
      const kept = this.unit(units[index] as Unit, next, unmet);
      if (kept) found.push([index, kept]);
      at = this.offsetFrom(next);
    }
    if (found.length === 0) return undefined;

    // A fix can see the statements beside its own, but not those beside the heads that enclose it.
    const mayMatch = found.some(([, kept]) => kept.mayMatch);
    const text = mayMatch || this.needsPlaceholders ? "pass" : "";
    const cuts: Edit[] = [];
    let next = 0;
    const cutUpTo = (index: number) => {
      const [first, last] = [units[next], units[index - 1]];
      const end = text ? undefined : units[index]?.start;
      if (first && last && next < index) cuts.push({ start: first.start, end: end ?? last.end, text });
      next = index + 1;
    };
    for (const [index, kept] of found) {
      cutUpTo(index);
      for (const cut of kept.cuts) cuts.push(cut);
    }
    cutUpTo(units.length);
    return { cuts, mayMatch };
  }

  private unit(unit: Unit, end: number, outerUnmet: Wanted["inside"]): Kept | undefined {
    const { text, wanted } = this;
    const mayBe = (kinds: ReadonlySet<string>) =>
      unit.clauses.some(({ line }) => startsWith(headOf(kinds), text, line));
    if (unit.broken || startsWith(MATCH, text, unit)) return { cuts: [], mayMatch: true };
    const unmet = outerUnmet.length > 0 ? outerUnmet.filter((kinds) => !mayBe(kinds)) : outerUnmet;
    const mayHold = (range: Range) => unmet.length === 0 && this.hasOffset(range) && wanted.mayHold(range);
    const isInPlace = () => !wanted.isInHead || unit.clauses.some(({ line }) => this.hasOffset(line));
    if (mayBe(wanted.kinds) && isInPlace() && mayHold({ start: unit.start, end }))
      return { cuts: [], mayMatch: true };

    const parts = unit.clauses.map(({ line, body }, index) => ({
      line,
      body,
      isWanted: this.matchesInLines && mayHold(line),
      kept: this.block(body, unit.clauses[index + 1]?.line.start ?? end, unmet),
    }));
    const mayMatch = parts.some(({ isWanted }) => isWanted);
    if (!mayMatch && !parts.some(({ kept }) => kept)) return undefined;
    if (
      mayBe(wanted.opened) ||
      (wanted.seesSiblings && (mayMatch || parts.some(({ kept }) => kept?.mayMatch)))
    )
      return { cuts: [], mayMatch };
    const cuts: Edit[] = [];
    for (const { line, body, isWanted, kept } of parts) {
      const head = isWanted ? undefined : shortHead(text, line);
      if (head) cuts.push(head);
      if (kept) for (const cut of kept.cuts) cuts.push(cut);
      else if (body[0]) cuts.push({ start: body[0].start, end: (body.at(-1) as Unit).end, text: "pass" });
    }
    return { cuts, mayMatch };
  }

  private offsetFrom(start: number): number {
    const { offsets } = this.wanted;
    return offsets[firstIndex(offsets, (at) => at >= start)] ?? Infinity;
  }

  private hasOffset(range: Range): boolean {
    const { strings } = this.scanned;
    for (let at = this.offsetFrom(range.start); at < range.end;) {
      const bound = firstIndex(strings, (each) => each > at);
      if (bound % 2 === 0 || !this.wanted.isInCode(range)) return true;
      at = this.offsetFrom(strings[bound] as number);
    }
    return false;
  }
}
