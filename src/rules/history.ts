import { type Edit, editedRanges, firstFrom, originalRanges, type Range } from "../source/edits.js";
import { Lines, type Span } from "../source/lines.js";
import type { Tree } from "../syntax/tree.js";
import type { Revision } from "./shortcuts/revision.js";

/** A file's text as rule after rule changes it, and the way back to the text that the user has. */
export class History {
  private readonly original: string;
  private readonly changes: Record<"back" | "forth", (range: Range) => Range>[] = [];
  private searched: { key: string; olds: number[]; news: number[] } | undefined;
  private lines: Lines | undefined;

  constructor(public current: Revision) {
    this.original = current.text;
  }

  /** `parsed` is the result's tree, whole or in place, if the caller has it. */
  apply(edits: readonly Edit[], parsed?: Tree): void {
    if (edits.length === 0) return;
    this.changes.push({ back: originalRanges(edits), forth: editedRanges(edits) });
    this.current = this.current.edited(edits, parsed);
  }

  spanOf(range: Range): Span {
    const around = this.toOriginal(range);
    const length = range.end - range.start;
    const start = around.end - around.start > length ? this.placeIn(around, range) : undefined;
    const found = start === undefined ? around : { start, end: start + length };
    return (this.lines ??= new Lines(this.original)).spanOf(found);
  }

  /** Code that an earlier rule moved is somewhere in what that rule replaced. Equal pieces keep their order. */
  private placeIn(replaced: Range, range: Range): number | undefined {
    const code = this.current.text.slice(range.start, range.end);
    const key = `${this.changes.length} ${replaced.start} ${replaced.end} ${code}`;
    if (this.searched?.key !== key) {
      const now = this.changes.reduce((each, change) => change.forth(each), replaced);
      const [olds, news] = [
        offsetsIn(this.original, replaced, code),
        offsetsIn(this.current.text, now, code),
      ];
      this.searched = { key, olds, news };
    }
    const { olds, news } = this.searched;
    return olds[firstFrom(news, range.start)] ?? olds.at(-1);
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
    return this.changes.reduceRight((range, change) => change.back(range), { start, end });
  }
}

function offsetsIn(text: string, { start, end }: Range, code: string): number[] {
  const part = text.slice(start, end);
  const offsets: number[] = [];
  for (let at = code ? part.indexOf(code) : -1; at >= 0; at = part.indexOf(code, at + code.length))
    offsets.push(start + at);
  return offsets;
}
