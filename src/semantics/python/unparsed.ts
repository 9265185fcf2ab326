// What code that does not parse may do to a name.
import { contains } from "../../source/edits.js";
import type { Node } from "../../syntax/node.js";
import type { Tree } from "../../syntax/tree.js";
import { splitRoot } from "./meaning.js";
import { type Scope, scopesOf } from "./scopes.js";

/** Unparsed code in a scope around `place` may bind a name wherever it has it alone, and not before `.` or `(`. */
export function unparsedBinding(tree: Tree, place: Node, written: string): string | undefined {
  const [root] = splitRoot(written);
  if (tree.isInPlace) {
    // This asks for the whole text if unread code with the name does not parse.
    const scopes = scopesOf(tree);
    for (let scope: Scope | undefined = scopes.scopeAt(place); scope; scope = scope.parent)
      scopes.bindingsIn(scope, root);
  }
  if (tree.unparsed.length === 0) return undefined;
  const word = String.raw`(?<![\p{ID_Continue}.])${root}(?!\p{ID_Continue})`;
  const binding = new RegExp(String.raw`\b(?:def|class|import)\s+${word}|${word}(?!\s*[.(])`, "u");
  const isAround = (error: Node) =>
    contains(error.ancestor(({ kind }) => kind.endsWith("_definition")) ?? place, place);
  return tree.unparsed.some((error) => isAround(error) && binding.test(error.text))
    ? `code that could not be parsed may bind \`${root}\``
    : undefined;
}
