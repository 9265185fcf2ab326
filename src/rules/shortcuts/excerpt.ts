// The second shortcut: of a file that has passed the prefilter, only an excerpt is parsed. That is a shorter program
// which holds the statements with the rule's literals. Matching, unparsing and checking take it for the file, and
// their results are mapped back.
import { type Edit, editedRanges, firstEndingFrom, originalRanges, type Range } from "../../source/edits.js";
import type { Outline } from "../../syntax/outline.js";
import type { Tree } from "../../syntax/tree.js";

/** A tree to run a rule on, and the way back to the text that it was cut from. */
export interface View {
  readonly tree: Tree;
  readonly isWhole: boolean;
  /** `undefined` for a range that reaches into what was cut, or that could be on either side of it. */
  toWhole(range: Range): Range | undefined;
  /** Whether a fix of this code would see its neighbours, or placeholders for them. */
  showsNeighboursOf(range: Range): boolean;
}

export function excerptView(tree: Tree, cuts: readonly Edit[]): View {
  const original = originalRanges(cuts);
  const indexAfter = (offset: number) => firstEndingFrom(cuts, offset + 1);
  return {
    tree,
    isWhole: false,
    toWhole(range) {
      const mapped = original(range);
      const index = indexAfter(mapped.start);
      const [previous, next] = [cuts[index - 1], cuts[index]];
      const isAtSeam = mapped.start === mapped.end && previous?.end === mapped.start && previous.text === "";
      return isAtSeam || (next && next.start < mapped.end) ? undefined : mapped;
    },
    showsNeighboursOf({ start }) {
      const { children } = tree.root;
      const item = children[firstEndingFrom(children, start + 1)];
      if (item?.start !== start) return true;
      const { start: from, end: to } = original(item);
      return cuts[indexAfter(from) - 1]?.text !== "" && cuts[indexAfter(to)]?.text !== "";
    },
  };
}

/** The outline of a text after edits that left its statements where they were. */
export function shifted(outline: Outline, edits: readonly Edit[], rescan: () => Outline): Outline {
  const [back, forth] = [originalRanges(edits), editedRanges(edits)];
  const editAt = ({ start, end }: Range) => {
    const edit = edits[firstEndingFrom(edits, start)];
    return edit && edit.start <= end ? edit : undefined;
  };
  const isInEdit = (at: number) => editAt({ start: at, end: at }) !== undefined;
  return (wanted) => {
    const offsets: number[] = [];
    for (const now of wanted.offsets) {
      const { start: at } = back({ start: now, end: now });
      // Text that was added at the end of a statement would be taken for the gap after it.
      if (isInEdit(at)) offsets.push(at - 1);
      offsets.push(at);
    }
    const cuts = outline({
      ...wanted,
      offsets: offsets.sort((a, b) => a - b),
      mayHold: (range) => wanted.mayHold(forth({ start: Math.max(0, range.start - 1), end: range.end + 1 })),
      isInCode: (range) => !editAt(range) && wanted.isInCode(forth(range)),
    });
    if (cuts?.some(({ start, end }) => isInEdit(start) || isInEdit(end))) return rescan()(wanted);
    return cuts?.map((cut) => ({ text: cut.text, ...forth(cut) }));
  };
}
