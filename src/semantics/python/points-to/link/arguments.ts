// The arguments of a call, as cells.
import type { CallStep } from "../facts.js";
import type { CallSite } from "./call-site.js";
import { containerAt } from "./containers.js";
import { iterate } from "./protocols.js";
import type { Arguments, PointsToSet } from "./values.js";

export function argumentsOf(site: CallSite, step: CallStep): Arguments {
  const { frame } = site;
  const positional = frame.allAt(step.positional);
  if (!step.keywords) return { positional, isExact: true };
  const mappings = frame.allAt(step.mappings ?? []);
  const { spread, mapping } = unpacked(site, step.spread ? frame.at(step.spread) : undefined, mappings);
  const keywords = step.keywords.length > 0 ? new Map<string, PointsToSet>() : undefined;
  for (const { name, value } of step.keywords) keywords?.set(name, frame.at(value));
  return { positional, spread, mapping, keywords, isExact: !step.spread && mappings.length === 0 };
}

/** The arguments that `*` and `**` take out of some values. */
export function unpacked(
  site: CallSite,
  sequences: PointsToSet | undefined,
  mappings: readonly PointsToSet[],
  role = "",
) {
  const spread = sequences && containerAt(site, "tuple", `*${role}`);
  if (spread)
    sequences.each((value) => {
      if (value.kind === "container" && !value.isMapping) spread.include(value);
      else iterate(site, value, spread.rest);
    });
  const mapping = mappings.length > 0 ? containerAt(site, "dict", `**${role}`) : undefined;
  for (const each of mappings) each.each((value) => mapping?.includeMapping(value));
  return { spread, mapping };
}

/** The arguments of a partial, and then those of its call. */
export function joined(first: Arguments, second: Arguments): Arguments {
  return {
    positional: first.spread ? first.positional : [...first.positional, ...second.positional],
    spread: first.spread ?? second.spread,
    keywords: new Map([...(first.keywords ?? []), ...(second.keywords ?? [])]),
    mapping: second.mapping ?? first.mapping,
  };
}
