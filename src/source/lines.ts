import { firstFrom, type Range } from "./edits.js";

/** Both count from 1; columns count characters, not code units. */
export interface Position {
  readonly line: number;
  readonly column: number;
}

export interface Span {
  /** In a notebook, the cell in which the lines are counted. Cells of every kind count, from 1. */
  readonly cell?: number;
  readonly startLine: number;
  readonly startColumn: number;
  /** The last line that holds a character of the range. */
  readonly endLine: number;
  /** The column after the last character. */
  readonly endColumn: number;
}

/** Offsets to lines and columns and back. Lines end with LF, CRLF or CR. */
export class Lines {
  private readonly starts = [0];
  private readonly astral: number[] = [];
  private latest = 1;

  constructor(readonly text: string) {
    if (text.includes("\r")) {
      for (const end of text.matchAll(/\r\n?|\n/g)) this.starts.push(end.index + end[0].length);
    } else {
      for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) this.starts.push(at + 1);
    }
    for (const pair of text.matchAll(/[\ud800-\udbff][\udc00-\udfff]/g)) this.astral.push(pair.index);
  }

  get count(): number {
    return this.starts.length;
  }

  lineAt(offset: number): number {
    // The next question is mostly about the same line.
    const { starts, latest } = this;
    if (
      latest < starts.length &&
      (starts[latest - 1] as number) <= offset &&
      offset < (starts[latest] as number)
    )
      return latest;
    const line = firstFrom(starts, offset + 1);
    this.latest = Math.max(line, 1);
    return line;
  }

  /** The last line that holds a character of the range. */
  lastLineOf({ start, end }: Range): number {
    return this.lineAt(Math.max(start, end - 1));
  }

  /** A line without its line end. */
  rangeOf(line: number): Range {
    const start = this.starts[line - 1] ?? this.text.length;
    const next = this.starts[line];
    if (next === undefined) return { start, end: this.text.length };
    return { start, end: next - (next - start > 1 && this.text.startsWith("\r\n", next - 2) ? 2 : 1) };
  }

  textOf(line: number): string {
    const { start, end } = this.rangeOf(line);
    return this.text.slice(start, end);
  }

  /** The white space that opens the line of `offset`. */
  indentAt(offset: number): string {
    const start = this.starts[this.lineAt(offset) - 1] ?? 0;
    let end = start;
    while (this.text[end] === " " || this.text[end] === "\t") end++;
    return this.text.slice(start, end);
  }

  positionAt(offset: number): Position {
    const line = this.lineAt(offset);
    return { line, column: this.columnOn(line, offset) };
  }

  offsetAt({ line, column }: Position): number {
    const { start, end } = this.rangeOf(line);
    return start + [...this.text.slice(start, end)].slice(0, column - 1).join("").length;
  }

  spanOf(range: Range): Span {
    const { line, column } = this.positionAt(range.start);
    const endLine = this.lastLineOf(range);
    return { startLine: line, startColumn: column, endLine, endColumn: this.columnOn(endLine, range.end) };
  }

  private columnOn(line: number, offset: number): number {
    const start = this.starts[line - 1] ?? 0;
    const pairs = firstFrom(this.astral, offset) - firstFrom(this.astral, start);
    return offset - start - pairs + 1;
  }
}

/** The line end that most lines of a text have. */
export function lineEndOf(text: string): string {
  if (!text.includes("\r")) return "\n";
  const ends = text.match(/\r\n?|\n/g) ?? [];
  const share = (kind: string) => ends.filter((end) => end === kind).length;
  return ["\n", "\r\n", "\r"].reduce((best, kind) => (share(kind) > share(best) ? kind : best));
}
