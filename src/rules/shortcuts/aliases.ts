// An import can give a name another spelling, so that a match need not hold the words of its pattern.
import type { Goal } from "../../match/goal.js";
import type { Matcher } from "../../match/matcher.js";

/** Finds the imports that respell a name of a matcher's patterns. */
export function aliasPatternFor(matchers: readonly Matcher[]): RegExp | undefined {
  const all = [...new Set(matchers.flatMap(aliasesFor))];
  return all.length > 0 ? new RegExp(all.join("|")) : undefined;
}

function aliasesFor({ form }: Matcher): string[] {
  const before = (dotted: string, word: string) => `${/\w*$/.exec(dotted)?.[0]}\\s*(?:${word}\\b|[#\\\\])`;
  const inGoal = ({ name, member, parts }: Goal): string[] =>
    name
      ? [before(name.dotted, "as")]
      : [...(member ? [before(member.module, "import")] : []), ...parts.flatMap(inGoal)];
  if (form.is === "pattern") return form.goals.flatMap(inGoal);
  if (form.is === "all" || form.is === "any") return form.matchers.flatMap(aliasesFor);
  if (form.is === "not" || form.is === "constraint") return aliasesFor(form.matcher);
  if (form.is === "walk") return [form.target, ...form.others].flatMap(aliasesFor);
  if (form.is === "point") return form.others.flatMap(aliasesFor);
  if (form.is === "position") return form.among ? aliasesFor(form.among) : [];
  if (form.is !== "relation") return [];
  const { other, stopBy } = form.relation;
  return (typeof stopBy === "string" ? [other] : [other, stopBy]).flatMap(aliasesFor);
}
