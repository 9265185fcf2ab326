import type { Edit } from "../../../source/edits.js";
import { maskHarder } from "./masks.js";
import type { Clause, Unit } from "./units.js";

/** What must stand before and after a line, by its first word, for it to parse alone. */
const SURROUNDINGS: readonly [RegExp, string, string][] = [
  [/^@/, "", "\ndef f(): pass"],
  [/^el(if|se)\b/, "if x: pass\n", ""],
  [/^(except|finally)\b/, "try: pass\n", ""],
  [/^try\b/, "", "\nfinally: pass"],
];

const FIRST_WORD = /^(?:async[\s\\]+)?(@|except\*|\w*)/;
/** Not `pass`, which the grammar would take for an annotation in `x: pass`. */
const BODY = " del x";
const CLAUSE_ORDER =
  /^(?:if( elif)*( else)?|(?:for|while)( else)?|try(?: finally|( except\*?)\4*( else)?( finally)?)|(@ )+(def|class)|(?!(?:elif|else|except\*?|finally|try)$|@)\S*)$/;

export interface Damage {
  /** Stand-ins that make further lines parse. */
  readonly masks: Edit[];
  /** The smallest statements that hold all that does not parse. */
  readonly unparsed: Unit[];
}

/** Tries each line alone, so that what is wrong with one never changes how another is read. */
export function findDamage(
  masked: string,
  units: readonly Unit[],
  parses: (code: string) => boolean,
): Damage {
  const damage: Damage = { masks: [], unparsed: [] };
  const firstWord = ({ line }: Clause) => FIRST_WORD.exec(masked.slice(line.start, line.end))?.[1];

  function lineParses(code: string, opensBlock: boolean, inMatch: boolean): boolean {
    if (inMatch) return parses(`match x:\n ${code}${opensBlock ? BODY : ""}\n`);
    const [, before = "", after = ""] = SURROUNDINGS.find(([head]) => head.test(code)) ?? [];
    const body = !opensBlock ? "" : isMatch(code) ? "\n case _: pass" : BODY;
    return parses(`${before}${code}${body}${after}\n`);
  }

  function isSound(unit: Unit, inMatch: boolean): boolean {
    if (unit.broken || !CLAUSE_ORDER.test(unit.clauses.map(firstWord).join(" "))) return false;
    const masks: Edit[] = [];
    for (const { line, body } of unit.clauses) {
      const code = masked.slice(line.start, line.end);
      if (!lineParses(code, line.opensBlock, inMatch)) {
        const text = maskHarder(code);
        if (text === code || !lineParses(text, line.opensBlock, inMatch)) return false;
        masks.push({ start: line.start, end: line.end, text });
      }
      if (line.opensBlock && isMatch(code) && !body.every((each) => isSound(each, true))) return false;
    }
    damage.masks.push(...masks);
    return true;
  }

  function inspect(block: readonly Unit[], inMatch: boolean): void {
    for (const unit of block) {
      const known = damage.masks.length;
      if (!inMatch && !isSound(unit, false)) {
        damage.masks.length = known;
        damage.unparsed.push(unit);
      } else for (const clause of unit.clauses) inspect(clause.body, firstWord(clause) === "match");
    }
  }

  inspect(units, false);
  return damage;
}

const isMatch = (code: string) => /^match\b/.test(code);
