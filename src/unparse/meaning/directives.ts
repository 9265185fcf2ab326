// Pragmas and comments such as `# noqa` must govern the code that they governed, and docstrings must stay what they are.
import { flatMap } from "../../source/collections.js";
import type { Directive, Meaning } from "../../semantics/meaning.js";
import { contains, overlaps, type Range } from "../../source/edits.js";
import { type Node, walk } from "../../syntax/node.js";
import type { Tree } from "../../syntax/tree.js";
import type { Problem } from "../fix.js";
import { quoted } from "../hazards.js";
import { rangeOf } from "../nesting.js";
import type { Correspondence, Side } from "./correspondence.js";

const wordsOf = ({ node, arm = 0 }: Directive) => node.text.replace(/\s/g, "") + arm;

/** Those that stand on or beside a line that the fixes touch. One on the head of a block around them is safe. */
function directivesNear(side: Side, meaning: Meaning): Directive[] {
  return meaning.directivesIn(side.tree).filter(({ node, governs }) => {
    const { lines } = side.tree;
    const first = lines.rangeOf(lines.lineAt(governs.start));
    return side.touches({ start: Math.min(node.start, first.start), end: Math.max(node.end, first.end) });
  });
}

function leavesIn({ root }: Tree, range: Range): Node[] {
  const leaves: Node[] = [];
  walk(root, (node) => {
    if (!overlaps(node, range) || node.isTrivia) return false;
    return node.children.length > 0 || !node.named || leaves.push(node);
  });
  return leaves;
}

export function directiveProblems(change: Correspondence, meaning: Meaning): Problem[] {
  const { before, after } = change;
  const olds = directivesNear(before, meaning);
  if (olds.length === 0) return [];
  const news = meaning.directivesIn(after.tree);
  return flatMap(olds, (old) => {
    const governed = leavesIn(before.tree, old.governs);
    const images = flatMap(governed, (leaf) => change.imagesOf(leaf));
    const place = change.toEdited(old.node);
    const same = news.filter((each) => wordsOf(each) === wordsOf(old));
    const successors = same.filter(
      ({ node, governs }) => overlaps(node, place) || images.some((image) => contains(governs, image)),
    );
    const isLost = images.some((image) => !successors.some(({ governs }) => contains(governs, image)));
    const others = new Set(
      olds
        .filter((each) => wordsOf(each) === wordsOf(old))
        .flatMap(({ governs }) => leavesIn(before.tree, governs).flatMap((leaf) => change.imagesOf(leaf))),
    );
    // A comment may come to cover more of the statement that it was about, when lines are joined.
    const mayGain = ({ node, governs, mayNotGrow }: Directive) =>
      !mayNotGrow &&
      governs.end <= node.start &&
      (images.length > 0 || change.sitesAround(governed[0] ?? old.node).length > 0);
    const gains = (successor: Directive) =>
      !mayGain(successor) &&
      leavesIn(after.tree, successor.governs).some((leaf) => change.isKept(leaf) && !others.has(leaf));
    const isWhole = (successor: Directive) =>
      successor.form === old.form && (old.form === undefined || holdsReplacement(change, old, successor));
    const losesArm = !!old.arm && successors.length === 0 && news.some(({ node }) => overlaps(node, place));
    if (!isLost && !losesArm && !successors.some(gains) && successors.every(isWhole)) return [];
    const start = Math.min(old.node.start, old.governs.start);
    return {
      start,
      end: Math.max(old.node.end, old.governs.end),
      reason: `${quoted(old.node)} would govern other code`,
    };
  });
}

/** Whether a pragma's statement holds all that a fix puts in the place of the old one. */
function holdsReplacement(change: Correspondence, old: Directive, successor: Directive): boolean {
  const site = change.sites
    .map(rangeOf)
    .find(({ start, end }) => start === old.governs.start && end === old.governs.end);
  const end = site && change.toEdited({ start: site.end, end: site.end }).end;
  return end === undefined || change.after.tree.text.slice(successor.governs.end, end).trim() === "";
}

export function docstringProblems(change: Correspondence, { docstringOf }: Meaning): Problem[] {
  if (!docstringOf) return [];
  const [olds, news] = [change.before, change.after].map(({ touched }) =>
    touched.map(docstringOf).filter((node) => node !== undefined),
  ) as [Node[], Node[]];
  // A definition that loses its decorator is touched in one of the texts only.
  const isDocstringAt = ({ tree }: Side, start: number) =>
    tree.root
      .descendantAt({ start, end: start + 1 })
      .ancestor((each) => docstringOf(each)?.start === start) !== undefined;
  const problems: Problem[] = [];
  for (const old of olds) {
    if (!change.before.touches(old) && isDocstringAt(change.after, change.toEdited(old).start)) continue;
    const images = change.imagesOf(old);
    if (images.length > 0 && !images.some((image) => isDocstringAt(change.after, image.start)))
      problems.push({ start: old.start, end: old.end, reason: "a docstring would become a plain string" });
  }
  for (const fresh of news) {
    const place = change.toOriginal(fresh);
    if (!change.after.touches(fresh) && isDocstringAt(change.before, place.start)) continue;
    if (change.isKept(fresh) && !olds.some((old) => change.imagesOf(old).includes(fresh))) {
      const site = change.sites.map(rangeOf).findLast(({ start }) => start <= place.start) ?? place;
      problems.push({ ...site, reason: "a string would become a docstring" });
    }
  }
  return problems;
}
