import { type Edit, originalRanges, type Range } from "../source/edits.js";
import { Lines, type Span } from "../source/lines.js";
import type { Tree } from "../syntax/tree.js";
import type { Revision } from "./shortcuts/excerpt.js";

/** A file's text as rule after rule changes it, and the way back to the text that the user has. */
export class History {
  private readonly original: string;
  private readonly waysBack: ((range: Range) => Range)[] = [];
  private lines: Lines | undefined;

  constructor(public current: Revision) {
    this.original = current.text;
  }

  /** `parsed` is the result's tree, if the caller has it. */
  apply(edits: readonly Edit[], parsed?: Tree): void {
    if (edits.length === 0) return;
    this.waysBack.push(originalRanges(edits));
    this.current = this.current.edited(edits, parsed);
  }

  spanOf(range: Range): Span {
    const { start, end } = this.toOriginal(range);
    // Code that an earlier rule moved is somewhere in what that rule replaced.
    const length = range.end - range.start;
    const within =
      end - start > length
        ? this.original.slice(start, end).indexOf(this.current.text.slice(range.start, range.end))
        : -1;
    const found = within < 0 ? { start, end } : { start: start + within, end: start + within + length };
    return (this.lines ??= new Lines(this.original)).spanOf(found);
  }

  /** Edits to the current text as edits to the original; `undefined` if they touch what a rule has changed. */
  originalEdits(edits: readonly Edit[]): Edit[] | undefined {
    const mapped = edits.map((edit) => ({ ...this.toOriginal(edit), text: edit.text }));
    const isIntact = mapped.every(({ start, end }, index) => {
      const edit = edits[index] as Edit;
      return this.original.slice(start, end) === this.current.text.slice(edit.start, edit.end);
    });
    return isIntact ? mapped : undefined;
  }

  private toOriginal({ start, end }: Range): Range {
    return this.waysBack.reduceRight((range, wayBack) => wayBack(range), { start, end });
  }
}
