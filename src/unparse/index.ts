// The unparser turns fixes into edits. It reuses the source's text wherever it can, and prints only what is new.
// Take the pattern `scale($A, $B)`, the fix `$A * $B`, and this code:
//
//     y = -scale(a + 1, /* metres */ b);
//
// 1. site.ts finds the tokens to replace, here the call. hazards.ts refuses a fix that is wrong wherever it stands.
// 2. align.ts has worked out, once for the rule, what pattern and fix have in common: the two holes.
// 3. merge.ts builds the fix from the source's `a + 1` and `b`. The comment tracker sees to it that `/* metres */`
//    goes with `b`. A plainer site may be printed like an earlier one instead (like-sites.ts).
// 4. assemble.ts makes one printed fragment of the children of each new node. It finds that `a + 1` binds too loosely
//    to be an operand of `*`, and adds brackets.
// 5. rebuild.ts assembles each ancestor in the same way, from the bottom up. Under the `-`, the product needs brackets:
//
//     y = -((a + 1) * /* metres */ b);
//
// 6. A printed fragment carries the tree that its text must parse to. check.ts parses the new text and compares. If
//    they are the same, meaning/ asks whether the names, jumps, macros and pragmas around the fix mean what they did.
// 7. If either fails, `unparse` below finds the fixes to blame by bisection, and tries again without them.
// 8. reflow/ realigns the continuation lines that have shifted, and breaks the lines that have become too long.
import { semanticsOf } from "../semantics/index.js";
import { contains, type Edit, firstEndingFrom, overlaps, type Range } from "../source/edits.js";
import type { Node } from "../syntax/node.js";
import type { Tree } from "../syntax/tree.js";
import { check, type Checked } from "./check.js";
import { rewriteComments } from "./comment-fixes.js";
import type { Fix, Problem, Site, Unparsed } from "./fix.js";
import type { Item } from "./item.js";
import { compatible, rangeOf } from "./nesting.js";
import { PrintContext } from "./print-context.js";
import { editsOf, type Refusal } from "./printed.js";
import { rebuild } from "./rebuild.js";
import { reflow } from "./reflow/index.js";
import { siteFinder } from "./site.js";
import type { Style } from "./style.js";

export type { Fix, Unparsed } from "./fix.js";
export { printFixed } from "./print.js";
export { wrapLines } from "./reflow/index.js";
export { type Style, styleOf } from "./style.js";
export { asText, FixCode, Template } from "./template.js";

/** Finding which of many fixes in one statement fail takes a parse for each try. */
const MAX_TRIES = 200;

/**
 * Makes as many of the fixes, given in source order with outer ones first, as can be made. The edited text has
 * been parsed and has exactly the tree that they describe.
 */
export function unparse(tree: Tree, fixes: readonly Fix[], style: Style): Unparsed {
  const context = new PrintContext(tree, style);
  const isOfComment = (fix: Fix) => fix.match.nodes[0]?.kind === "comment";
  if (fixes.length > 0 && fixes.every(isOfComment)) return rewriteComments(context, fixes);

  const skipped = new Map<Fix, string>();
  const sites: Site[] = [];
  let needsWhole = false;
  const siteOf = siteFinder(context);
  for (const fix of fixes) {
    const site = isOfComment(fix) ? "one rule cannot rewrite both comments and code" : siteOf(fix);
    const doubt = semanticsOf(context.tree.language).doubtAboutMatch(tree, fix.match);
    needsWhole ||= doubt?.mayPassInWhole ?? false;
    if (doubt) skipped.set(fix, doubt.reason);
    else if (typeof site === "string") skipped.set(fix, site);
    else sites.push(site);
  }
  sites.sort((a, b) => rangeOf(a).start - rangeOf(b).start || rangeOf(b).end - rangeOf(a).end);

  // Where several fixes share the blame, they wait in a queue, and come back a batch at a time.
  const queues: Site[][][] = [];
  const giveUp = (site: Site, reason: string) => skipped.set(site.fix, reason);
  for (let tries = 0; ; tries++) {
    if (tries >= MAX_TRIES) {
      for (const site of queues.splice(0).flat(2))
        giveUp(site, "too many fixes near it fail to tell whether it would");
    }
    const waiting = new Set(queues.flatMap((queue) => queue.slice(1).flat()));
    const { accepted, overlapping } = compatible(
      sites.filter((site) => !skipped.has(site.fix) && !waiting.has(site)),
    );
    const { rewritten, replacements } = rebuild(context, accepted);
    const { printed } = rewritten.itemsOf([tree.root])[0] as Item;
    const printedEdits = editsOf(tree.text, printed);
    const refusals: readonly Refusal[] = printed.refusals;
    for (const { fix, reason } of refusals) if (!skipped.has(fix)) skipped.set(fix, reason);
    if (refusals.length > 0) continue;

    const frozen = frozenProblems(context, printedEdits);
    const checked: Checked =
      frozen.length > 0 || printedEdits.length === 0
        ? { edits: printedEdits, after: tree, problems: frozen, needsWhole: false }
        : check(tree, printedEdits, printed.nodes[0] as Node, accepted);
    const { edits, after, problems, mended } = checked;
    needsWhole ||= checked.needsWhole;
    if (problems.length === 0 && queues.every((queue) => queue.length <= 1)) {
      for (const fix of overlapping) skipped.set(fix, "it overlaps another match, which was rewritten");
      if (mended)
        for (const site of accepted)
          replacements.set(site.fix, mended(site, replacements.get(site.fix) ?? ""));
      const replacementOf = (fix: Fix) => (skipped.has(fix) ? undefined : (replacements.get(fix) ?? ""));
      const merged = { edits, after, replacementOf, editsOf: ownEdits(edits, accepted), skipped, needsWhole };
      return reflow(context, fixes, merged, printed.nodes[0] as Node);
    }
    const onTrial = new Set(queues.flatMap((queue) => queue[0] ?? []));
    const blamed = new Set<Site>();
    const groups: Site[][] = [];
    for (const problem of problems) {
      const near = suspectsOf(problem, accepted);
      if (near.some((site) => blamed.has(site))) continue;
      const suspects = near.some((site) => onTrial.has(site))
        ? near.filter((site) => onTrial.has(site))
        : near;
      for (const site of suspects) blamed.add(site);
      if (suspects.length > 1 && tries < MAX_TRIES) groups.push(suspects);
      else for (const site of suspects) giveUp(site, problem.reason);
    }
    for (const queue of queues) {
      const batch = queue.shift() ?? [];
      const group = groups.findIndex((each) => each.every((site) => batch.includes(site)));
      if (group >= 0) queue.unshift(...halves(groups.splice(group, 1)[0] ?? []));
    }
    queues.push(...groups.map(halves));
  }
}

function ownEdits(edits: readonly Edit[], sites: readonly Site[]): Unparsed["editsOf"] {
  const own = new Map<Fix, Edit[]>();
  let reached = 0;
  sites.forEach((site, index) => {
    const range = rangeOf(site);
    const next = sites[index + 1];
    const isApart = reached < range.start + 1 && (!next || rangeOf(next).start >= range.end);
    reached = Math.max(reached, range.end);
    const edit = edits[firstEndingFrom(edits, range.start)];
    if (isApart && edit && contains(range, edit)) own.set(site.fix, [edit]);
  });
  return (fix) => own.get(fix);
}

function halves(sites: readonly Site[]): Site[][] {
  const middle = sites.length >> 1;
  return [sites.slice(0, middle), sites.slice(middle)];
}

/** The sites that touch a problem; failing those, all. */
function suspectsOf(problem: Range, sites: readonly Site[]): Site[] {
  const touching = sites.filter(
    (site) => rangeOf(site).start <= problem.end && problem.start <= rangeOf(site).end,
  );
  return touching.length > 0 ? touching : [...sites];
}

function frozenProblems({ tree, placement }: PrintContext, edits: readonly Edit[]): Problem[] {
  return [...placement.frozenKinds].flatMap(([kind, what]) =>
    tree.nodesOfKind(kind).flatMap((node) => {
      const edit = edits[firstEndingFrom(edits, node.start + 1)];
      // An arm has no mark of its own, so a part of it may begin where it does.
      const isAtStart = edit?.start === node.start && node.children[0]?.named && edit.end < node.end;
      const isInside =
        node.children.length > 0 && edit && (edit.start > node.start || isAtStart) && edit.end <= node.end;
      return edit && overlaps(edit, node) && !isInside ? [{ ...edit, reason: `it would touch ${what}` }] : [];
    }),
  );
}
