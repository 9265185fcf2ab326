// Macros must expand with the grouping that the tree shows, or else with the one that they had.
import { flatMap } from "../../source/collections.js";
import type { ExpansionFault, Macros } from "../../semantics/meaning.js";
import type { Node } from "../../syntax/node.js";
import type { Problem } from "../fix.js";
import type { Correspondence, Side } from "./correspondence.js";

/** `unbracketed` are the nodes of the edited text that brackets would mend. */
export function macroProblems(
  change: Correspondence,
  macros: Macros,
  unsafe: boolean,
): { problems: Problem[]; unbracketed: Node[] } {
  const faultsOn = ({ tree, touched }: Side) =>
    flatMap(touched, (node) => macros.faultsIn(tree, node)).filter(
      ({ isOfEffects }) => !isOfEffects || !unsafe,
    );
  const fresh = new Set(faultsOn(change.after));
  const problems: Problem[] = [];
  const operatorAround = ({ parent }: Node) => `${parent?.kind} ${parent?.child("operator")?.kind}`;
  for (const old of faultsOn(change.before)) {
    const images = change.imagesOf(old.node);
    const isSame = ({ node, reason, isOfEffects }: ExpansionFault) =>
      isOfEffects
        ? old.isOfEffects && (images.includes(node) || (images.length === 0 && reason === old.reason))
        : images.includes(node) && reason === old.reason && operatorAround(node) === operatorAround(old.node);
    const same = [...fresh].filter(isSame);
    for (const fault of same) fresh.delete(fault);
    const isDropped =
      images.length === 0 &&
      change.isCaptured(old.node) &&
      old.node.parent &&
      change.isCaptured(old.node.parent) &&
      change.imagesOf(old.node.parent).length === 0;
    if (same.length > 0 || old.isOfEffects || isDropped) continue;
    const { start, end } = old.node.parent ?? old.node;
    problems.push({ start, end, reason: `${old.reason}, so the code is not what it seems` });
  }
  for (const { node, reason, needsBrackets } of fresh)
    if (!needsBrackets)
      problems.push({
        ...change.toOriginal(
          node.parent?.parent && node.parent.kind === "argument_list" ? node.parent.parent : node,
        ),
        reason,
      });
  return {
    problems,
    unbracketed: [...fresh].filter(({ needsBrackets }) => needsBrackets).map(({ node }) => node),
  };
}
