// An excerpt in place has every binding that its code can see but the names of its unread definitions, and not every use.
import { definitionsIn } from "../../languages/python/read/unread.js";
import { cached } from "../../source/collections.js";
import { contains, holdsOffset, type Range } from "../../source/edits.js";
import { type Node, UNREAD } from "../../syntax/node.js";
import { Tree } from "../../syntax/tree.js";

/**
 * Whether a word is in unread code, and the text passes a test when that is read too. The first place is tried alone,
 * since that mostly settles it. Of the code that has been read, the test can count only on `kept`.
 */
export function inUnreadCode(tree: Tree, word: string, test: (more: Tree) => boolean, kept?: Range): boolean {
  const { language, text, hints } = tree;
  const offsets = tree.isInPlace ? tree.nodesOfKind(UNREAD).flatMap((leaf) => offsetsIn(leaf, word)) : [];
  const passesWith = (some: readonly number[]) =>
    test(
      new Tree(language, text, {
        ...hints,
        whole: text,
        wantsItem: (item: Range) => holdsOffset(item, some) || (!!kept && contains(item, kept)),
      }),
    );
  const likeliest = offsets.find((at) => text[at + word.length] === ".") ?? offsets[0];
  return likeliest !== undefined && (passesWith([likeliest]) || (offsets.length > 1 && passesWith(offsets)));
}

function offsetsIn({ text, start }: Node, word: string): number[] {
  const offsets: number[] = [];
  for (let at = text.indexOf(word); at >= 0; at = text.indexOf(word, at + 1))
    if (!/\w/.test(text.charAt(at - 1) + text.charAt(at + word.length))) offsets.push(start + at);
  return offsets;
}

const MOST_REMEMBERED = 1000;
const heads = new Map<string, RegExp>();

/** The names of all the definitions that some leaves stand for, if one of them may be kept under `key`. */
export function unreadDefinitions(leaves: readonly Node[], key: string): Node[] | undefined {
  if (heads.size > MOST_REMEMBERED) heads.clear();
  // A private name is written without its class.
  const name = key.startsWith("_") ? String.raw`\w*` + key.slice(key.lastIndexOf("_")) : key;
  const head = cached(
    heads,
    key,
    () => new RegExp(String.raw`(?:def|class)[\s\\]+${name.replace(/[$.*]/g, "\\$&")}(?!\w)`),
  );
  return leaves.some(({ text }) => head.test(text))
    ? leaves.flatMap(definitionsIn).flatMap(({ children }) => children)
    : undefined;
}
