import type { Range } from "../../../source/edits.js";
import { type Line, type Scan, scan } from "./scan.js";

/** A line and the block under it. */
export interface Clause {
  readonly line: Line;
  readonly body: Unit[];
}

/** A statement as the indentation shows it: a line of simple statements, or decorators and clauses with their blocks. */
export interface Unit extends Range {
  end: number;
  clauses: Clause[];
  /** Python would refuse its brackets, quotes or indentation. */
  broken: boolean;
}

const NONE: never[] = [];
const MAY_BEGIN_CLAUSE = "ef";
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

export function unitsIn(text: string, isOfFile = false): Statements {
  if (latest?.text === text) return latest;
  const scanned = scan(text);
  const statements = { text, scanned, units: unitsOf(text, scanned.lines) };
  if (isOfFile) latest = statements;
  return statements;
}

function unitsOf(text: string, lines: readonly Line[]): Unit[] {
  let next = 0;

  function unit(first: Line, depth: number): Unit {
    const result: Unit = { start: first.start, end: first.end, clauses: NONE, broken: false };
    for (let line: Line | undefined = first; line;) {
      next++;
      const body = (lines[next]?.width ?? 0) > line.width ? block(line, depth + 1, result) : NONE;
      // An array that grows by `push` reserves room for 17 items, and a file has as many of these as lines.
      if (line === first) result.clauses = [{ line, body }];
      else result.clauses.push({ line, body });
      result.end = lines[next - 1]?.end ?? line.end;
      result.broken ||= line.broken || line.opensBlock !== body.length > 0;
      const following = lines[next];
      const continues: boolean =
        following?.width === first.width &&
        (text[line.start] === "@" ||
          (MAY_BEGIN_CLAUSE.includes(text.charAt(following.start)) &&
            startsWith(LATER_CLAUSE, text, following)));
      line = continues ? following : undefined;
    }
    return result;
  }

  function block(head: Line, depth: number, owner: Unit): Unit[] {
    const units: Unit[] = [];
    const first = lines[next];
    for (let line = first; first && line && line.width > head.width; line = lines[next]) {
      const aligned = line.width === first.width && line.indentLength === first.indentLength;
      if (!aligned || line.indentLength <= head.indentLength || depth > MAX_BLOCK_DEPTH) owner.broken = true;
      if (depth > MAX_BLOCK_DEPTH) next++;
      else units.push(unit(line, depth));
    }
    return units;
  }

  const units: Unit[] = [];
  for (let line = lines[0]; line; line = lines[next]) {
    const top = unit(line, 0);
    top.broken ||= line.width > 0;
    units.push(top);
  }
  return units;
}
