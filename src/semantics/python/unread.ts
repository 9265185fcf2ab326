// What an excerpt in place lacks of a name: uses, and bindings by unread statements. Their text says where to look.
import { offsetsOfWord } from "../../languages/words.js";
import { LANGUAGES } from "../../languages/index.js";
import { definitionsIn } from "../../languages/python/read/unread.js";
import { cached } from "../../source/collections.js";
import { holdsOffset, overlaps, type Range } from "../../source/edits.js";
import { type Node, UNREAD } from "../../syntax/node.js";
import { Tree } from "../../syntax/tree.js";

/**
 * Whether a word is in unread code, and the text passes a test when that is read too. The first place is tried alone,
 * since that mostly settles it. Of the code that has been read, the test can count only on `kept`.
 */
export function inUnreadCode(tree: Tree, word: string, test: (more: Tree) => boolean, kept?: Range): boolean {
  const { language, text, hints } = tree;
  const offsets = tree.isInPlace ? tree.nodesOfKind(UNREAD).flatMap((leaf) => offsetsIn(leaf, word)) : [];
  const passesWith = (some: readonly number[]) => {
    const wantsItem = (item: Range) =>
      holdsOffset({ start: item.start, end: item.end + 1 }, some) || (!!kept && overlaps(item, kept));
    const more = new Tree(language, text, { ...hints, whole: text, wantsItem });
    const passes = test(more);
    return (more.needsWhole && tree.askForWhole()) || passes;
  };
  const likeliest = offsets.find((at) => text[at + word.length] === ".") ?? offsets[0];
  return likeliest !== undefined && (passesWith([likeliest]) || (offsets.length > 1 && passesWith(offsets)));
}

const offsetsIn = ({ text, start }: Node, word: string) => offsetsOfWord(text, word, start);

/** A private name is written without the class that its key has. */
export const mayBePrivate = (key: string) => key.startsWith("_") && key.includes("__") && !key.endsWith("__");

/** The tree of a leaf's statements alone, if they may bind a name: they have it, and not only before a `.` or a `(`. */
export function treeIfBinding(leaf: Node, key: string): Tree | undefined {
  const { source, start, end } = leaf;
  const mayBind = (at: number) => {
    const next = source[at + key.length];
    return (
      source[at - 1] !== "." &&
      next !== "." &&
      (next !== "(" ||
        (/\s/.test(source.charAt(at - 1)) &&
          /(?:def|class)[\s\\]+$/.test(source.slice(Math.max(start, at - 80), at))))
    );
  };
  if (!offsetsIn(leaf, key).some(mayBind)) return undefined;
  let from = start;
  while (source[from - 1] === " " || source[from - 1] === "\t") from--;
  return new Tree(LANGUAGES.python, (from < start ? "if 1:\n" : "") + source.slice(from, end));
}

const MOST_REMEMBERED = 1000;
const heads = new Map<string, RegExp>();

/** All the definitions that some leaves stand for, if one of them may be kept under `key`. */
export function unreadDefinitions(leaves: readonly Node[], key: string): Node[] {
  if (heads.size > MOST_REMEMBERED) heads.clear();
  const [start, end] = mayBePrivate(key) ? [String.raw`\S*`, key.slice(key.lastIndexOf("_"))] : ["", key];
  const head = cached(
    heads,
    key,
    () => new RegExp(String.raw`(?:def|class)[\s\\]+${start}${end.replace(/[$.*]/g, "\\$&")}(?!\w)`),
  );
  return leaves.some(({ text }) => head.test(text)) ? leaves.flatMap(definitionsIn) : [];
}
