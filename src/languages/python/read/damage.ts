import type { Edit } from "../../../source/edits.js";
import { maskHarder } from "./masks.js";
import { firstWordOf, hasClausesInOrder, isMatch, surroundingsOf } from "./surroundings.js";
import type { Unit } from "./units.js";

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

  function lineParses(code: string, opensBlock: boolean, inMatch: boolean): boolean {
    const [before, after] = surroundingsOf(code, opensBlock, inMatch);
    return parses(before + code + after);
  }

  function isSound(unit: Unit, inMatch: boolean): boolean {
    if (unit.broken || !hasClausesInOrder(masked, unit)) return false;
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
      } else for (const clause of unit.clauses) inspect(clause.body, firstWordOf(masked, clause) === "match");
    }
  }

  inspect(units, false);
  return damage;
}
