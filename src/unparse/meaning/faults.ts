// Code that a fix leaves as it is can stop compiling, far from any edit: an `await`, when `async def` becomes `def`.
import { overlaps } from "../../source/edits.js";
import type { Node } from "../../syntax/node.js";
import type { Problem } from "../fix.js";
import { rangeOf } from "../nesting.js";
import type { Correspondence, Side } from "./correspondence.js";

function faultsOn(side: Side): Problem[] {
  const { faultOf } = side.tree.language.placement;
  const faults: Problem[] = [];
  const test = (node: Node) => {
    const reason = faultOf(node);
    if (reason) faults.push({ start: node.start, end: node.end, reason });
  };
  for (const node of side.covered) {
    if (node.children.length === 0) continue;
    test(node);
    for (const child of node.children) if (!child.named) test(child);
  }
  return faults;
}

export function faultsInCaptures(change: Correspondence): Problem[] {
  const fresh = faultsOn(change.after).map(({ reason, ...range }) => ({
    ...change.toOriginal(range),
    reason,
  }));
  const known = fresh.length > 0 ? faultsOn(change.before) : [];
  const isOld = (fault: Problem) =>
    known.some(
      (old) =>
        old.reason === fault.reason && change.sitesAround(old).some((site) => overlaps(rangeOf(site), fault)),
    );
  return fresh.filter((fault) => !isOld(fault));
}
