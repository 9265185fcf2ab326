// An import can give a name another spelling, so that a match need not hold the words of its pattern.
import type { Goal } from "../../match/goal.js";
import type { Matcher } from "../../match/matcher.js";

/** The rest of an import statement, or of one name in its brackets. */
const REST = /(?:\((?:#.*|[^)#])*\)|\\\r?\n|[^\r\n(])*/y;

/** Finds the imports that respell a name in a pattern for the matched node itself. */
export function aliasPatternFor(matcher: Matcher): RegExp | undefined {
  const all = aliasesFor(matcher);
  return all.length > 0 ? new RegExp(all.join("|"), "g") : undefined;
}

/** The words of those imports, among which are the new spellings. `undefined` if plain text cannot tell. */
export function spellingsIn(text: string, alias: RegExp): string[] | undefined {
  const words: string[] = [];
  for (const { 0: found, index } of text.matchAll(alias)) {
    REST.lastIndex = index + found.length;
    const rest = REST.exec(text)?.[0] ?? "";
    if (/[#\\]$/.test(found) || /^\s*(?:#|$)|\*|\P{ASCII}/u.test(rest)) return undefined;
    words.push(...(rest.match(/\w+/g) ?? []).filter((word) => word !== "as"));
  }
  return words;
}

function aliasesFor({ form }: Matcher): string[] {
  const before = (dotted: string, word: string) => `${/\w*$/.exec(dotted)?.[0]}\\s*(?:${word}\\b|[#\\\\])`;
  const inGoal = ({ name, member, parts }: Goal): string[] =>
    name
      ? [before(name.dotted, "as")]
      : [...(member ? [before(member.module, "import")] : []), ...parts.flatMap(inGoal)];
  if (form.is === "pattern") return form.goals.flatMap(inGoal);
  return form.is === "all" || form.is === "any" ? form.matchers.flatMap(aliasesFor) : [];
}
