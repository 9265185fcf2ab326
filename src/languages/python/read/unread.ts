// The statements that an excerpt in place leaves unread.
import { surelyParses } from "./heads.js";
import { offsetsOfWord } from "../../words.js";
import { firstEndingFrom, firstStartingFrom, holdsOffset, type Range } from "../../../source/edits.js";
import type { Hints } from "../../../syntax/language.js";
import { Node } from "../../../syntax/node.js";
import type { Line } from "./scan.js";
import { type Clause, MATCH_STATEMENT, startsWith, type Unit, unitsOfFile } from "./units.js";

const DEFINITION = /@|(?:(?:async[\s\\]+)?def|class)\b/y;
const DEFINED_NAME = /((?:async[\s\\]+)?def|class)[\s\\]+([^\s\\([:]+)/y;
const COMPOUND = /(?:if|for|while|try|with|async)\b/y;
const STAR_IMPORT = /import[\s\\(]*\*/y;
const NEXT_COMMENT = /(\s*)#[^\n\r]*/y;

/** Whether a leaf stands for definitions. If not, it has none but inside other statements. */
export const isOfDefinitions = (leaf: Node) => startsWith(DEFINITION, leaf.source, leaf);

export function unwantedRanges(text: string, { wantsItem, leavesOut = "definitions" }: Hints): Range[] {
  const { scanned, units } = unitsOfFile(text);
  // Where a line with an open bracket or string ends depends on what follows it.
  if (scanned.hasBrokenLine) return [];
  // With these, a statement says what the names of other code mean.
  const imports = offsetsOfWord(text, "import");
  const stars = imports.filter((at) => startsWith(STAR_IMPORT, text, { start: at, end: at }));
  const outward = [...offsetsOfWord(text, "global"), ...offsetsOfWord(text, "nonlocal"), ...stars].sort(
    (a, b) => a - b,
  );
  const ranges: Range[] = [];

  const isCompound = (unit: Unit) =>
    !!unit.clauses[0]?.hasBody || startsWith(DEFINITION, text, unit) || startsWith(COMPOUND, text, unit);

  /** `above` is the statement before it. An import must know whether the one below it could become a docstring. */
  function mayLeaveOut(unit: Unit, isDefinition: boolean, above: Unit | undefined): boolean {
    const { hasBody } = unit.clauses[unit.clauses.length - 1] as Clause;
    if (unit.broken || text[unit.end - 1] === ";" || holdsOffset(unit, outward)) return false;
    if (isDefinition) return hasBody;
    const mayBeDocstring =
      (above ? holdsOffset(above, imports) : unit === units[0]) &&
      /["'(]/.test(text.slice(unit.start, unit.start + 3));
    return leavesOut === "statements" && !holdsOffset(unit, imports) && !mayBeDocstring;
  }

  function visit(block: readonly Unit[], end: number): void {
    /** Whether the leaf just above is of definitions, if there is one. */
    let run: boolean | undefined;
    block.forEach((unit, index) => {
      // A block holds the comments below it.
      const limit = block[index + 1]?.start ?? end;
      const { start, clauses } = unit;
      const { line, firstBelow } = clauses[clauses.length - 1] as Clause;
      const isDefinition = startsWith(DEFINITION, text, unit);
      if (mayLeaveOut(unit, isDefinition, block[index - 1]) && !wantsItem?.({ start, end: limit - 1 })) {
        const isHeadSure = ({ line }: Clause) => surelyParses(text.slice(line.start, line.end));
        const keepsHead = isDefinition && (leavesOut === "bodies" || !clauses.every(isHeadSure));
        const from =
          keepsHead && firstBelow
            ? firstBelow.start
            : run === isDefinition
              ? (ranges.pop() as Range).start
              : start;
        ranges.push({
          start: from,
          end: isCompound(unit) ? afterOwnComments(text, unit.end, firstBelow) : unit.end,
        });
        run = keepsHead ? undefined : isDefinition;
        return;
      }
      run = undefined;
      const isFunction = isDefinition && text[line.start] !== "c";
      if (leavesOut === "statements" ? startsWith(MATCH_STATEMENT, text, unit) : isFunction) return;
      clauses.forEach(
        (clause, at) => clause.hasBody && visit(clause.body, clauses[at + 1]?.line.start ?? limit),
      );
    });
  }
  visit(units, text.length + 1);
  return ranges;
}

/** A compound statement ends after the comment on its line, and those that are indented as far as `block`, as the grammar counts. */
function afterOwnComments(text: string, end: number, block: Line | undefined): number {
  const widthOf = (indent: string) => indent.replaceAll("\t", " ".repeat(8)).length;
  for (NEXT_COMMENT.lastIndex = end; ; end = NEXT_COMMENT.lastIndex) {
    const gap = NEXT_COMMENT.exec(text)?.[1];
    if (gap === undefined) return end;
    const least = block ? widthOf(text.slice(block.start - block.indentLength, block.start)) : Infinity;
    if (/[\n\r]/.test(gap) && widthOf(/[ \t]*$/.exec(gap)?.[0] ?? "") < least) return end;
  }
}

/** The definitions that a leaf stands for, each with no child but its name. */
export function definitionsIn(leaf: Node): Node[] {
  const { source } = leaf;
  let { units } = unitsOfFile(source);
  const from = () => firstEndingFrom(units, leaf.start + 1);
  for (let unit; (unit = units[from()]) && unit.start < leaf.start;)
    units = unit.clauses.findLast(({ line }) => line.start < leaf.start)?.body ?? [];
  return units.slice(from(), firstStartingFrom(units, leaf.end)).flatMap(({ clauses, end }) => {
    const { line } = clauses.at(-1) as Clause;
    DEFINED_NAME.lastIndex = line.start;
    const [, keyword, name] = DEFINED_NAME.exec(source) ?? [];
    if (!name) return [];
    const { lastIndex } = DEFINED_NAME;
    const node = new Node(
      source,
      keyword === "class" ? "class_definition" : "function_definition",
      true,
      line.start,
      end,
    );
    node.adopt([new Node(source, "identifier", true, lastIndex - name.length, lastIndex, "name")]).parent =
      leaf.parent;
    return node;
  });
}
