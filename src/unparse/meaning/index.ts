// Asks the semantics the same questions before and after an edit whose tree is right. Code that no rule mentioned
// must get the same answers.
import type { Meaning } from "../../semantics/meaning.js";
import type { Node } from "../../syntax/node.js";
import type { Problem } from "../fix.js";
import { bindingProblems, reboundNames, scopeFaults } from "./bindings.js";
import type { Correspondence } from "./correspondence.js";
import { directiveProblems, docstringProblems } from "./directives.js";
import { faultsInCaptures } from "./faults.js";
import { jumpProblems } from "./jumps.js";
import { macroProblems } from "./macros.js";

export interface MeaningCheck {
  readonly problems: readonly Problem[];
  /** The nodes of the edited text that need brackets because of a macro. */
  readonly unbracketed: readonly Node[];
  /** The answer depends on code that an excerpt may lack. */
  readonly needsWhole: boolean;
}

export function checkMeaning(change: Correspondence, meaning: Meaning): MeaningCheck {
  const { scoping, macros } = meaning;
  const unsafe = change.sites.every(({ fix }) => fix.unsafe);
  const { names, areLocal } = reboundNames(change, scoping);
  const dropsYield = change.before.covered.some(
    (node) => node.kind === "yield" && change.imagesOf(node).length === 0,
  );
  const { isExcerpt, hasWholeFunctions } = change.before.tree;
  // A macro can take what it declares into a function that has not been read.
  const seesAllUses = !isExcerpt || (hasWholeFunctions && areLocal && !macros);
  if (!seesAllUses && (names.size > 0 || dropsYield))
    return { problems: [], unbracketed: [], needsWhole: true };

  const { problems = [], unbracketed = [] } = macros ? macroProblems(change, macros, unsafe) : {};
  for (const [key, causes] of names) {
    problems.push(...scopeFaults(change, scoping, key, causes));
    if (!unsafe) problems.push(...bindingProblems(change, scoping, key, causes));
  }
  // What exactly is wrong may depend on an unread definition of the name.
  if (isExcerpt && names.size > 0 && problems.length > 0)
    return { problems: [], unbracketed: [], needsWhole: true };
  for (const key of scoping.declaredOutward?.(change.after.tree) ?? [])
    if (!names.has(key)) problems.push(...scopeFaults(change, scoping, key, []));
  if (!unsafe) problems.push(...jumpProblems(change, meaning));
  if (problems.length === 0) problems.push(...faultsInCaptures(change));
  problems.push(...directiveProblems(change, meaning), ...docstringProblems(change, meaning));
  return { problems, unbracketed, needsWhole: change.after.tree.needsWhole };
}
