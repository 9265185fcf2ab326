// An excerpt in place has every binding that its code can see, but not every use. For those, the functions that it
// leaves unread are parsed one by one.
import { LANGUAGES } from "../../languages/index.js";
import type { Node } from "../../syntax/node.js";
import { Tree } from "../../syntax/tree.js";
import { type Occurrence, type Scopes, scopesOf } from "./scopes.js";

/** Whether an unread function that holds a word passes a test. */
export function inUnreadFunction({ unread }: Scopes, word: string, test: (tree: Tree) => boolean): boolean {
  return unread.some((leaf) => mentions(leaf.text, word) && test(functionAround(leaf)));
}

/** Where one of those functions has a name that it does not bind itself. */
export function freeUsesIn(tree: Tree, name: string): Occurrence[] {
  const scopes = scopesOf(tree);
  const isFree = ({ scope }: Occurrence) => scope !== scopes.module && !scopes.ownerOf(name, scope)?.parent;
  return scopes.occurrences.get(name)?.filter(isFree) ?? [];
}

function mentions(code: string, word: string): boolean {
  for (let at = code.indexOf(word); at >= 0; at = code.indexOf(word, at + 1))
    if (!/\w/.test(code.charAt(at - 1) + code.charAt(at + word.length))) return true;
  return false;
}

function functionAround(leaf: Node): Tree {
  const { source, start, end } = leaf.parent?.parent ?? leaf;
  let from = start;
  while (source[from - 1] === " " || source[from - 1] === "\t") from--;
  return new Tree(LANGUAGES.python, (from < start ? "if 1:\n" : "") + source.slice(from, end), {
    whole: source,
  });
}
