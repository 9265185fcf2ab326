import { c } from "../../../../src/languages/c/index.js";
import { applyEdits, originalRanges } from "../../../../src/source/edits.js";
import { walk } from "../../../../src/syntax/node.js";

/** For each token, by its offset, the kinds and fields from the root down. What an outline may drop is left out. */
function paths(root) {
  const above = new Map([[undefined, ""]]);
  const found = new Map();
  walk(root, (node) => {
    const counts = c.landmarks.grainOf(node.kind) !== undefined || node.kind === "ERROR";
    const path = above.get(node.parent) + (counts ? `/${node.field ?? ""}:${node.kind}` : "");
    if (node.children.length > 0) above.set(node, path);
    else if (counts && node.start < node.end) found.set(node.start, { path, node });
  });
  return found;
}

const KINDS = {
  statement: new Set(["call_expression"]),
  compound: new Set([...c.grammar.vocabulary().kinds, ...c.addedKinds].filter(c.landmarks.grainOf)),
};

/** The cuts that keep the nodes of a grain around `offsets`. */
export function cutsAround(text, offsets, grain) {
  const wanted = {
    offsets,
    kinds: KINDS[grain],
    mayHold: () => true,
    mayHoldSiblings: () => true,
    inside: [],
    opened: new Set(),
  };
  return c.outline(text)(wanted) ?? [{ start: 0, end: text.length, text: "" }];
}

/** How the outline of `text` around `offsets` breaks its contract, if it does. */
export function breachOf(text, offsets, grain, whole = c.read(text).root) {
  const cuts = cutsAround(text, offsets, grain);
  const original = originalRanges(cuts);
  const isCut = ({ start, end }) => cuts.some((cut) => cut.start < end && start < cut.end);
  const wanted = paths(whole);
  for (const { path, node } of paths(c.read(applyEdits(text, cuts)).root).values()) {
    const range = original(node);
    const expected = wanted.get(range.start)?.path;
    if (expected !== path && !isCut(range))
      return `at ${range.start}: ${path}, but in the whole text ${expected}`;
  }
  for (const offset of offsets)
    for (let node = whole.descendantAt({ start: offset, end: offset + 1 }); node; node = node.parent) {
      const needs = c.landmarks.grainOf(node.kind);
      if ((needs === "statement" || needs === grain) && isCut(node))
        return `at ${offset}: the ${node.kind} is cut`;
    }
  return undefined;
}
