import type { Problem, Site } from "./fix.js";
import { rangeOf } from "./nesting.js";
import { type Edit, invertEdits, originalRanges, type Range, sortEdits, touching } from "../source/edits.js";
import { type Node, walkNear } from "../syntax/node.js";
import { compareCode } from "../syntax/shape.js";
import type { Tree } from "../syntax/tree.js";
import { composeEdits } from "../source/compose-edits.js";
import { semanticsOf } from "../semantics/index.js";
import { Correspondence } from "./meaning/correspondence.js";
import { checkMeaning } from "./meaning/index.js";
import { editedReplacement } from "./replacement.js";

export interface Checked {
  /** With the brackets that macros need. */
  readonly edits: readonly Edit[];
  readonly after: Tree;
  readonly problems: readonly Problem[];
  readonly needsWhole: boolean;
  /** What became of a fix's replacement when the brackets were added. */
  readonly mended?: (site: Site, replacement: string) => string;
}

/** Holds the edited text against the tree that the fixes describe, and against what the original meant. */
export function check(
  before: Tree,
  edits: readonly Edit[],
  intended: Node,
  sites: readonly Site[],
  mayMend = true,
): Checked {
  const { after, problems } = checkSyntax(before, edits, intended);
  if (problems.length > 0)
    return { edits, after, problems, needsWhole: problems.some(({ isMisreading }) => isMisreading) };
  const change = new Correspondence(before, after, intended, edits, sites);
  const { unbracketed, ...checked } = checkMeaning(change, semanticsOf(before.language));
  if (checked.problems.length > 0 || unbracketed.length === 0) return { edits, after, ...checked };
  if (!mayMend) {
    const reason = "a macro would not expand as the fix says, even with brackets";
    return {
      edits,
      after,
      needsWhole: false,
      problems: unbracketed.map((node) => ({ ...change.toOriginal(node), reason })),
    };
  }
  const brackets = sortEdits(
    [...new Set(unbracketed)].flatMap(({ start, end }) => [
      { start, end: start, text: "(" },
      { start: end, end, text: ")" },
    ]),
  );
  const mended = (site: Site, replacement: string) =>
    editedReplacement(after.text, change.toEdited(rangeOf(site)), replacement, brackets);
  return {
    ...check(before, composeEdits(before.text, edits, after.text, brackets), intended, sites, false),
    mended,
  };
}

function checkSyntax(
  before: Tree,
  edits: readonly Edit[],
  intended: Node,
): { after: Tree; problems: Problem[] } {
  const { language } = before;
  const after = before.edited(edits);
  const original = originalRanges(edits);
  const problems: Problem[] = [];

  // A node that the unparser has made leaves its children their own parents.
  const isReadAsBefore = (wanted: Node, found: Node) =>
    language.shapes.isContextFree === true &&
    wanted.source === before.text &&
    (wanted.children.length === 0
      ? found.children.length === 0 && wanted.kind !== "string_content"
      : wanted.children[0]?.parent === wanted) &&
    wanted.end - wanted.start === found.end - found.start &&
    wanted.text === found.text;
  const onDifference = (wanted: Node, found: Node) => {
    const errors = after.unparsed.filter((error) => error.start >= found.start && error.end <= found.end);
    const reason =
      errors.length > 0
        ? "the result would not parse"
        : "the result would be read as other code than the fix says";
    const isKnown = wanted.source === before.text && wanted.kind === "ERROR";
    problems.push({
      ...original(found),
      reason: isKnown ? "it would change how unparsed code nearby is read" : reason,
      isMisreading: true,
    });
    return true;
  };
  compareCode(language.shapes, intended, after.root, onDifference, undefined, isReadAsBefore);
  if (problems.length > 0) return { after, problems };

  const changed = invertEdits(before.text, edits);
  const fresh = faultsNear(after, changed);
  const known = fresh.length > 0 ? faultsNear(before, edits) : [];
  for (const fault of fresh) {
    const range = original(fault);
    const isOld = known.some(
      ({ reason, start, end }) => reason === fault.reason && start <= range.end && range.start <= end,
    );
    if (!isOld) problems.push({ ...range, reason: fault.reason });
  }
  for (const { start, end } of lostComments(before, after, edits)) {
    problems.push({ start, end, reason: "a comment would be lost" });
  }
  return { after, problems };
}

/** What the grammar takes and the language does not, in the nodes that touch any of `ranges`. */
function faultsNear({ root, language }: Tree, ranges: readonly Range[]): Problem[] {
  const faults: Problem[] = [];
  walkNear(root, ranges, (node) => {
    const reason = language.placement.faultOf(node);
    if (reason) faults.push({ start: node.start, end: node.end, reason });
  });
  return faults;
}

function lostComments(before: Tree, after: Tree, edits: readonly Edit[]): Node[] {
  if (!before.nodesOfKind("comment").some((comment) => touching(edits, comment).length > 0)) return [];
  const words = (comment: Node) => comment.text.replace(/\s/g, "");
  const counts = new Map<string, number>();
  for (const text of after.nodesOfKind("comment").map(words)) counts.set(text, (counts.get(text) ?? 0) + 1);
  // These go with their code, which the check of the meaning sees to.
  const directives = new Set(
    semanticsOf(before.language)
      .directivesIn(before)
      .map(({ node }) => node),
  );
  return before.nodesOfKind("comment").filter((comment) => {
    const left = counts.get(words(comment)) ?? 0;
    counts.set(words(comment), left - 1);
    return left <= 0 && !directives.has(comment);
  });
}
