// An excerpt in place has every binding that its code can see, but not every use. For those, the functions and classes
// that it leaves unread are parsed one by one.
import { LANGUAGES } from "../../languages/index.js";
import type { Range } from "../../source/edits.js";
import type { Node } from "../../syntax/node.js";
import { Tree } from "../../syntax/tree.js";
import { type Occurrence, type Scopes, scopesOf } from "./scopes.js";

/** Whether an unread definition that holds a word passes a test. */
export function inUnreadCode({ unread }: Scopes, word: string, test: (tree: Tree) => boolean): boolean {
  return unread.some((leaf) => mentions(leaf.text, word) && test(definitionAround(leaf, word)));
}

/** Whether the body of such a definition has a name in a way that passes a test. It `isFree` if nothing there binds it. */
export function hasInBody(
  tree: Tree,
  name: string,
  test: (use: Occurrence, isFree: boolean) => boolean,
): boolean {
  const scopes = scopesOf(tree);
  return (scopes.occurrences.get(name) ?? []).some(
    (use) => use.scope !== scopes.module && test(use, !scopes.ownerOf(name, use.scope)?.parent),
  );
}

function mentions(code: string, word: string): boolean {
  for (let at = code.indexOf(word); at >= 0; at = code.indexOf(word, at + 1))
    if (!/\w/.test(code.charAt(at - 1) + code.charAt(at + word.length))) return true;
  return false;
}

function definitionAround(leaf: Node, word: string): Tree {
  const { source, start, end } = leaf.parent?.parent ?? leaf;
  let from = start;
  while (source[from - 1] === " " || source[from - 1] === "\t") from--;
  const text = (from < start ? "if 1:\n" : "") + source.slice(from, end);
  const wantsItem = (item: Range) => mentions(text.slice(item.start, item.end), word);
  return new Tree(LANGUAGES.python, text, { whole: text, wantsItem });
}
