import type { Range } from "../../../source/edits.js";
import { type Line, type Scan, scan } from "./scan.js";

/** A statement as the indentation shows it: a line of simple statements, or decorators and clauses with their blocks. */
export interface Unit extends Range {
  end: number;
  clauses: Clause[];
  /** Python would refuse its brackets, quotes or indentation. */
  broken: boolean;
}

const NONE: never[] = [];
export const MATCH_STATEMENT = /match\b/y;
const LATER_CLAUSE = /(?:elif|else|except|finally)\b/y;
/** CPython stops at 100. */
const MAX_BLOCK_DEPTH = 200;

export function startsWith(pattern: RegExp, text: string, { start }: Range): boolean {
  pattern.lastIndex = start;
  return pattern.test(text);
}

export interface Statements {
  readonly text: string;
  readonly scanned: Scan;
  readonly units: readonly Unit[];
}

/** A file is often outlined, and then read. */
let latest: Statements | undefined;

export function unitsOfFile(text: string): Statements {
  return (latest = unitsIn(text));
}

/** `leftOut` is as for `scan`. */
export function unitsIn(text: string, leftOut: readonly Range[] = NONE): Statements {
  if (leftOut.length === 0 && latest?.text === text) return latest;
  const scanned = scan(text, leftOut);
  return { text, scanned, units: unitsOf(text, scanned.lines, 0, scanned.lines.length, 0) };
}

/** A line and the block under it, which is cut into statements only when they are asked for. */
export class Clause {
  private units: readonly Unit[] | undefined = undefined;

  constructor(
    readonly line: Line,
    private readonly text: string,
    private readonly lines: readonly Line[],
    /** The block is `lines` from this index up to `to`. */
    private readonly from: number,
    private readonly to: number,
    private readonly depth: number,
  ) {}

  get hasBody(): boolean {
    return this.from < this.to && this.depth <= MAX_BLOCK_DEPTH;
  }

  /** The first line of the block. */
  get firstBelow(): Line | undefined {
    return this.hasBody ? this.lines[this.from] : undefined;
  }

  get body(): readonly Unit[] {
    return (this.units ??= this.hasBody
      ? unitsOf(this.text, this.lines, this.from, this.to, this.depth)
      : NONE);
  }
}

function unitsOf(text: string, lines: readonly Line[], from: number, to: number, depth: number): Unit[] {
  const units: Unit[] = [];
  for (let next = from; next < to;) {
    const first = lines[next] as Line;
    const unit: Unit = { start: first.start, end: 0, clauses: NONE, broken: depth === 0 && first.width > 0 };
    for (let line = first; ; line = lines[next] as Line) {
      const below = ++next;
      for (; next < to && (lines[next] as Line).width > line.width; next++)
        if ((lines[next] as Line).width <= (lines[below] as Line).width)
          unit.broken ||= !isAligned(lines[next] as Line, lines[below] as Line, line);
      const clause = new Clause(line, text, lines, below, next, depth + 1);
      // An array that grows by `push` reserves room for 17 items, and a file has as many of these as lines.
      if (line === first) unit.clauses = [clause];
      else unit.clauses.push(clause);
      unit.broken ||= line.broken || line.opensBlock !== below < next || (below < next && !clause.hasBody);
      if (next === to || !continues(text, line, lines[next] as Line)) break;
    }
    unit.end = (lines[next - 1] as Line).end;
    units.push(unit);
  }
  return units;
}

/** Whether a line fits the block that begins with `first`. */
function isAligned({ width, indentLength }: Line, first: Line, head: Line): boolean {
  return width === first.width && indentLength === first.indentLength && indentLength > head.indentLength;
}

/** Whether a line goes on with the statement of the clause above it. */
function continues(text: string, above: Line, line: Line): boolean {
  if (line.width !== above.width) return false;
  const initial = text[line.start];
  return (
    (text[above.start] === "@" && !above.isLeftOut) ||
    ((initial === "e" || initial === "f") && startsWith(LATER_CLAUSE, text, line))
  );
}
