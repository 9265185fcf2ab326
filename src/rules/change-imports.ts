import type { Tree } from "../syntax/tree.js";
import { semanticsOf } from "../semantics/index.js";
import { type Edit, editedRanges, invertEdits, type Range } from "../source/edits.js";
import { type Style, wrapLines } from "../unparse/index.js";
import type { History } from "./history.js";
import type { Pass } from "./pass.js";
import type { View } from "./shortcuts/excerpt.js";
import type { Revision } from "./shortcuts/revision.js";

/** What a pass ran on. */
interface Before {
  readonly revision: Revision;
  readonly view: View;
}

interface Options {
  readonly path: string;
  readonly style: Style;
  /** Also remove the imports that have lost their last use. */
  readonly removesOrphans: boolean;
}

/**
 * Adds the imports that the fixes of a pass rely on, and removes those that they displace. The view is whole or in place,
 * so its offsets are the text's.
 */
export function changeImports(
  history: History,
  pass: Pass,
  { revision, view }: Before,
  options: Options,
): void {
  const inPlace = view.isWhole
    ? undefined
    : importChanges(view.tree, pass.after ?? view.tree.edited(pass.edits), pass, options);
  for (const edits of inPlace ?? importChanges(revision.tree, history.current.tree, pass, options) ?? [])
    history.apply(edits);
}

/** Lists of edits, each to the result of the one before. `undefined` if an excerpt is too little to tell. */
function importChanges(
  before: Tree,
  after: Tree,
  pass: Pass,
  { path, style, removesOrphans }: Options,
): (readonly Edit[])[] | undefined {
  const needy = pass.hits.filter((hit) => hit.replacement !== undefined && hit.imports?.length);
  const imports = [...new Set(needy.flatMap((hit) => hit.imports ?? []))];
  const semantics = semanticsOf(before.language);
  const changes: (readonly Edit[])[] = [];
  const trees = [after];
  const tree = () => {
    while (trees.length <= changes.length)
      trees.push((trees.at(-1) as Tree).edited(changes[trees.length - 1] ?? []));
    return trees.at(-1) as Tree;
  };
  let grown: Range[] = [];
  const apply = (edits: readonly Edit[]) => {
    grown = grown.map(editedRanges(edits));
    if (edits.length > 0) changes.push(edits);
  };
  const hasOrphans = removesOrphans && semantics.orphansImports(before, after, path);
  if (needy.length > 0) {
    const moved = editedRanges(pass.edits);
    const added = semantics.addImports(
      after,
      imports,
      needy.map((hit) => moved(hit.range).start),
    );
    apply(added);
    grown = invertEdits(after.text, added).filter((_, index) =>
      isMadeTooLong(after, added[index] as Edit, style),
    );
  }
  if (pass.displaces) apply(semantics.removeDisplacedImports(tree(), imports));
  if (hasOrphans) apply(semantics.removeOrphanedImports(before, tree(), path));
  if (grown.length > 0) apply(wrapLines(tree(), grown, style));
  return [before, ...trees].some(({ needsWhole }) => needsWhole) ? undefined : changes;
}

/** A line that was too long already is left so. */
function isMadeTooLong({ lines }: Tree, { start, text }: Edit, style: Style): boolean {
  const least = style.tightestLimitFor(0);
  if (/[\r\n]/.test(text)) return text.trim().length > least;
  const old = lines.textOf(lines.lineAt(start)).length;
  return old + text.length > least && old <= style.lineLimit();
}
