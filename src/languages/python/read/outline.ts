import { type Edit, firstIndex, type Range } from "../../../source/edits.js";
import type { Outline } from "../../../syntax/language.js";
import { scan } from "./scan.js";
import { startsWith, type Unit, unitsOf } from "./units.js";

const CLASS = /class\b/y;
const MATCH = /match\b/y;
const KEYWORD = /(?:async[ \t]+)?(def|class|if|elif|while|with|for)\b|@/y;
/** What can follow the keyword of a head in which nothing is wanted. It is quicker to parse. */
const SHORT_HEADS: Readonly<Record<string, string>> = { def: " _():", for: " _ in _:", "@": "_" };

export function outline(text: string): Outline {
  const units = unitsOf(text, scan(text).lines);
  return (offsets, grain) => {
    const cuts: Edit[] = [];
    const isWanted = ({ start, end }: Range) =>
      (offsets[firstIndex(offsets, (at) => at >= start)] ?? end) < end;

    const isOnlyEnclosing = ({ clauses, broken }: Unit) =>
      !broken && !clauses.some(({ line }) => isWanted(line));

    function cut(block: readonly Unit[]): void {
      // A fix can see the statements beside its own, but not those beside the heads that enclose it.
      const wanted = block.filter(isWanted);
      const placeholder =
        grain === "statement" && wanted.length > 0 && wanted.every(isOnlyEnclosing) ? "" : "pass";
      let next = 0;
      let run: { start: number; end: number; text: string } | undefined;
      for (const unit of block) {
        if (unit === wanted[next]) {
          next++;
          run = undefined;
          if (!unit.broken) cutWithin(unit);
        } else if (run) run.end = unit.end;
        else cuts.push((run = { start: unit.start, end: unit.end, text: placeholder }));
      }
    }

    function cutWithin({ clauses }: Unit): void {
      for (const { line, body } of clauses) {
        KEYWORD.lastIndex = line.start;
        const [head, keyword = "@"] = (grain === "statement" && !isWanted(line) && KEYWORD.exec(text)) || [];
        if (head && (line.opensBlock || keyword === "@"))
          cuts.push({ start: line.start + head.length, end: line.end, text: SHORT_HEADS[keyword] ?? " _:" });
        if (grain === "statement" ? !startsWith(MATCH, text, line) : startsWith(CLASS, text, line)) cut(body);
      }
    }

    cut(units);
    return cuts;
  };
}
