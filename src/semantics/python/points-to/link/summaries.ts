// Applies a row of the standard library's table to a call.
import { unpacked } from "./arguments.js";
import type { CallSite } from "./call-site.js";
import { invoke, letEscape } from "./calls.js";
import { type Container, containerAt, tupleAt } from "./containers.js";
import { HOLDERS, type Summary } from "./library.js";
import { callSpecial, itemsOf } from "./protocols.js";
import { type Arguments, type PointsToSet, UNKNOWN } from "./values.js";

function argumentAt(
  { positional, keywords }: Arguments,
  argument: string | undefined,
): PointsToSet | undefined {
  const found = argument
    ?.split(" ")
    .map((key) => (/\d/.test(key) ? positional[Number(key)] : keywords?.get(key)));
  return found?.find((each) => each !== undefined);
}

function passedOn(
  site: CallSite,
  summary: Summary,
  given: Arguments,
  self: Container | undefined,
): Arguments {
  const { passesFrom, mapsFrom, unpacks } = summary;
  if (passesFrom !== undefined)
    return { ...given, isExact: false, positional: given.positional.slice(passesFrom) };
  if (mapsFrom !== undefined)
    return { positional: given.positional.slice(mapsFrom).map((each) => itemsOf(site, each)) };
  if (!unpacks) return { positional: [site.program.only((summary.passesSelf && self) || UNKNOWN)] };
  const mapping = argumentAt(given, unpacks[1]);
  return {
    positional: [],
    ...unpacked(site, argumentAt(given, unpacks[0]), mapping ? [mapping] : [], "passed"),
  };
}

/** `self` is the object of a method, if that holds values. Says whether the summary tells the result. */
export function applySummary(
  site: CallSite,
  name: string,
  summary: Summary,
  self: Container | undefined,
  given: Arguments,
  out: PointsToSet,
): boolean {
  const { program } = site;
  const { makes = HOLDERS.has(name) && !self ? name : undefined, asks } = summary;
  const holds = makes !== undefined && (HOLDERS.has(makes) || makes === "builtins.generator");
  const made = holds ? containerAt(site, makes) : undefined;
  if (made && summary.isInTuple) out.add(tupleAt(site, [program.only(made), program.unknown]));
  else if (makes) out.add(made ?? program.externalInstance(makes, name));
  if (summary.shares && made && self) {
    made.include(self);
    self.include(made);
  }

  const holder = made ?? self;
  const stored = argumentAt(given, summary.stores);
  if (holder && stored && summary.under)
    argumentAt(given, summary.under)?.each((key) => holder.write(key, stored));
  else if (holder) stored?.each(holder.rest);
  else if (summary.stores || summary.storesKeywords) letEscape(site, given);
  if (holder && summary.storesKeywords) {
    for (const [keyword, values] of given.keywords ?? []) values.each(holder.slot(keyword));
    if (given.mapping) holder.include(given.mapping);
  }

  const callees = argumentAt(given, summary.calls);
  const passed = callees && passedOn(site, summary, given, self);
  const results = summary.givesResult ? out : (made?.rest ?? program.nothing);
  if (passed) callees.each((callee) => invoke(site, callee, passed, results, "indirect"));
  if (asks)
    for (const objects of given.positional)
      objects.each((object) => callSpecial(site, object, asks, [], program.nothing));

  argumentAt(given, summary.gives)?.each(out);
  if (summary.givesItemOf) itemsOf(site, argumentAt(given, summary.givesItemOf)).each(out);
  if (summary.givesContent) {
    self?.all.each(out);
    // This waits a round, in which an annotation may yet say what the object holds.
    program.fallbacks.push([out, () => program.unknownIfEmpty(out)]);
  }
  return Boolean(
    makes ?? summary.gives ?? summary.givesItemOf ?? summary.givesContent ?? summary.givesResult,
  );
}
