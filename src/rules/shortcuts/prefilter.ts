// The first shortcut: a file without a rule's literals is not parsed at all.
import { type Edit, firstEndingFrom } from "../../source/edits.js";
import { isWordChar } from "./call-text.js";
import {
  type Clause,
  holdsAll,
  type Literal,
  mayStandIn,
  nextOffsetOf,
  offsetsOf,
  standsAt,
} from "./literals.js";

/** Up to this many, searching for each is faster than one search for all. */
const FEW_LITERALS = 4;

/** The keywords that can stand right after a number, as in `1if a else 2`. Without them, a search is faster. */
const AFTER_NUMBER = /^(?:and|as|async|else|for|from|if|in|is|not|or)$/;

const isName = ({ text, isWord }: Literal) => isWord && /^\D/.test(text);

/** One search for the rarest literals of many rules. */
export class Prefilter {
  readonly names: ReadonlySet<string>;
  private readonly literals: Literal[];
  private readonly anyName: RegExp | undefined;
  private readonly needsNothing: boolean;

  /** `needs` has the clauses of each step. */
  constructor(private readonly needs: readonly (readonly Clause[])[]) {
    this.needsNothing = needs.some((clauses) => clauses.length === 0);
    this.literals = needs.flatMap((clauses) => clauses[0] ?? []);
    const names = new Set(this.literals.filter(isName).map(({ text }) => text));
    this.names = names.size > FEW_LITERALS ? names : new Set();
    const start = [...names].some((name) => AFTER_NUMBER.test(name)) ? "" : "\\b";
    // Sorted, the names that begin alike are tried together.
    this.anyName =
      this.names.size > 0 ? new RegExp(`${start}(?:${[...names].sort().join("|")})\\b`, "g") : undefined;
  }

  /** False if no rule can match a file with these bytes. */
  admits(bytes: Buffer): boolean {
    const isWide = bytes[0] === 0xff || bytes[0] === 0xfe || bytes[0] === 0 || bytes[1] === 0;
    if (isWide || this.needsNothing) return true;
    const has = (literal: Literal) => mayStandIn(bytes, literal);
    if (this.anyName)
      return (
        bytes.toString("latin1").search(this.anyName) >= 0 ||
        this.literals.some((each) => !isName(each) && has(each))
      );
    if (!this.literals.some(has)) return false;
    if (this.needs.every(({ length }) => length === 1)) return true;
    const text = bytes.toString("latin1");
    return this.needs.some((clauses) => holdsAll(text, clauses));
  }

  /** Adds the offsets of the names in a text, which begins at `start`, to their lists. */
  collect(text: string, start: number, into: Map<string, number[]>): void {
    const { anyName } = this;
    for (let found; (found = anyName?.exec(text));) {
      const [name] = found;
      if (!into.get(name)?.push(start + found.index)) into.set(name, [start + found.index]);
    }
  }
}

interface Change {
  readonly edits: readonly Edit[];
  readonly undoing: readonly Edit[];
  /** The names in and beside the new text. */
  readonly fresh: Map<string, number[]>;
}

/** Finds literals in a text as rule after rule edits it. Only its new parts are searched again. */
export class LiteralIndex {
  private readonly changes: Change[] = [];
  /** For each name, its offsets, and the number of changes that they take into account. */
  private readonly names = new Map<string, { offsets: readonly number[]; changes: number }>();

  constructor(
    private readonly prefilter: Prefilter,
    private text: string,
  ) {
    const found = new Map<string, number[]>();
    prefilter.collect(text, 0, found);
    for (const [name, offsets] of found) this.names.set(name, { offsets, changes: 0 });
  }

  follow(edits: readonly Edit[], undoing: readonly Edit[], text: string): void {
    const fresh = new Map<string, number[]>();
    for (let { start, end } of undoing) {
      while (isWordChar(text.charCodeAt(start - 1))) start--;
      while (isWordChar(text.charCodeAt(end))) end++;
      this.prefilter.collect(text.slice(start, end), start, fresh);
    }
    this.changes.push({ edits, undoing, fresh });
    this.text = text;
  }

  has(literal: Literal): boolean {
    const { text } = this;
    return (
      this.indexedOffsetsOf(literal)?.some((at) => standsAt(text, at, literal)) ??
      nextOffsetOf(text, literal, 0) >= 0
    );
  }

  offsetsOf(literal: Literal): number[] {
    const { text } = this;
    return (
      this.indexedOffsetsOf(literal)?.filter((at) => standsAt(text, at, literal)) ?? offsetsOf(text, literal)
    );
  }

  private indexedOffsetsOf({ text: name, isWord }: Literal): readonly number[] | undefined {
    if (!isWord || !this.prefilter.names.has(name)) return undefined;
    let { offsets, changes } = this.names.get(name) ?? { offsets: [], changes: 0 };
    if (changes === this.changes.length) return offsets;
    for (; changes < this.changes.length; changes++)
      offsets = moved(offsets, name, this.changes[changes] as Change);
    this.names.set(name, { offsets, changes });
    return offsets;
  }
}

function moved(
  offsets: readonly number[],
  name: string,
  { edits, undoing, fresh }: Change,
): readonly number[] {
  const kept: number[] = [];
  for (const at of offsets) {
    const index = firstEndingFrom(edits, at);
    if ((edits[index]?.start ?? Infinity) > at + name.length)
      kept.push(at + (undoing[index - 1]?.end ?? 0) - (edits[index - 1]?.end ?? 0));
  }
  const added = fresh.get(name);
  return added ? [...kept, ...added].sort((a, b) => a - b) : kept;
}
