import { semanticsOf } from "../semantics/index.js";
import { once } from "../source/collections.js";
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

/**
 * Adds the imports that the fixes of a pass rely on, and removes those that they displace. With `removesOrphans`, it
 * also removes those that have lost their last use. The view is whole or in place, so its offsets are the text's.
 */
export function changeImports(
  history: History,
  pass: Pass,
  { revision, view }: Before,
  { path, style, removesOrphans }: { path: string; style: Style; removesOrphans: boolean },
): void {
  const needy = pass.hits.filter((hit) => hit.replacement !== undefined && hit.imports?.length);
  const imports = [...new Set(needy.flatMap((hit) => hit.imports ?? []))];
  const semantics = semanticsOf(view.tree.language);
  let tree = view.isWhole
    ? () => history.current.tree
    : once(() => pass.after ?? view.tree.edited(pass.edits));
  let grown: Range[] = [];
  const apply = (edits: readonly Edit[]) => {
    grown = grown.map(editedRanges(edits));
    history.apply(edits);
    const earlier = tree;
    if (!view.isWhole && edits.length > 0) tree = once(() => earlier().edited(edits));
  };
  const hasOrphans = removesOrphans && semantics.orphansImports(view.tree, tree(), path);
  if (needy.length > 0) {
    const moved = editedRanges(pass.edits);
    const { text, lines } = tree();
    const added = semantics.addImports(
      tree(),
      imports,
      needy.map((hit) => moved(hit.range).start),
    );
    apply(added);
    // A line that was too long already is left so.
    grown = invertEdits(text, added).filter((_, index) => {
      const { start, text: inserted } = added[index] as Edit;
      const [old, width] = [lines.textOf(lines.lineAt(start)).length, inserted.trim().length];
      const isNewLine = /[\r\n]/.test(inserted);
      return (
        (isNewLine ? width : old + inserted.length) > style.tightestLimitFor(0) &&
        (isNewLine || old <= style.lineLimit())
      );
    });
  }
  if (pass.displaces) apply(semantics.removeDisplacedImports(tree(), imports));
  if (hasOrphans) {
    const edits = semantics.removeOrphanedImports(view.tree, tree(), path);
    apply(
      tree().needsWhole ? semantics.removeOrphanedImports(revision.tree, history.current.tree, path) : edits,
    );
  }
  if (grown.length > 0) history.apply(wrapLines(tree(), grown, style));
}
