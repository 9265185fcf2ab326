import { isOfDefinitions } from "../../languages/python/read/unread.js";
import { inUnreadCode } from "./unread.js";
import { LANGUAGES } from "../../languages/index.js";
import { contains } from "../../source/edits.js";
import { type Node, UNREAD } from "../../syntax/node.js";
import type { Tree } from "../../syntax/tree.js";
import { type Import, importsOf, isImport } from "./imports.js";
import { isPlaceholder, plain } from "./meaning.js";
import { scopesOf } from "./scopes.js";
import { BUILTINS } from "../../languages/python/standard.js";

const parsed = new Map<string, Import[]>();

/** The names of one import statement. None if the text is anything else. */
export function parseImports(text: string): Import[] {
  if (!parsed.has(text)) {
    const [statement, second] = LANGUAGES.python.read(text).root.children;
    parsed.set(text, statement && !second && isImport(statement) ? importsOf(statement) : []);
  }
  return parsed.get(text) ?? [];
}

export function isDefinition(node: Node): boolean {
  return node.kind === UNREAD ? isOfDefinitions(node) : node.kind.endsWith("_definition");
}

/** Whether an import statement has run whenever `place` runs. One in a `try` counts: the code relies on it already. */
export function isInForce(statement: Node, place: Node): boolean {
  let top = statement;
  while (top.parent?.field === "body" && /^(?:try|with)_statement$/.test(top.parent.parent?.kind ?? ""))
    top = top.parent.parent as Node;
  const block = top.parent;
  if (!block || !contains(block, place)) return false;
  const around = place.ancestor(({ kind }) => kind === "function_definition" || kind === "lambda");
  const isDeferred = around !== undefined && around.start >= block.start;
  if (isDeferred && block.parent?.kind === "class_definition") return false;
  if (statement.end <= place.start) return true;
  const between = block.namedChildren.filter(({ start }) => start > place.start && start < top.start);
  return (
    isDeferred &&
    contains(around.child("body") ?? around, place) &&
    between.every((each) => isDefinition(each) || isImport(each))
  );
}

/** Why code at `place` could not rely on an import statement. */
export function importConflict(
  tree: Tree,
  place: Node,
  statement: string,
  givesWay: (imported: Import) => boolean = () => false,
): string | undefined {
  const scopes = scopesOf(tree);
  const future = scopes.module.node.children.findLast(({ kind }) => kind === "future_import_statement");
  if (
    future &&
    !/[\r\n]/.test(place.source.slice(future.end, place.start)) &&
    !statement.includes("__future__")
  )
    return `\`${statement}\` is needed, but no line before this one can follow \`from __future__\``;
  for (const { name, target } of parseImports(statement)) {
    const here = scopes.bindingsOf(name, scopes.scopeAt(place));
    const isAtHand = here.some(({ imported }) => imported && isInForce(imported.statement, place));
    const rivals = isAtHand ? here : [...here, ...scopes.bindingsIn(scopes.module, name)];
    const other = rivals.find(
      (each) =>
        each.imported?.target !== target &&
        !(isAtHand && isPlaceholder(each)) &&
        !(each.imported && givesWay(each.imported)),
    );
    if (other) return `\`${statement}\` is needed, but \`${name}\` is already bound to something else`;
    if (isAtHand) continue;
    if (here.some(({ scope }) => scope !== scopes.module))
      return `\`${statement}\` is needed, but an import further on makes \`${name}\` local there`;
    const isFreeIn = (each: Tree) =>
      scopesOf(each)
        .occurrences.get(name)
        ?.some(({ scope }) => !scopesOf(each).ownerOf(name, scope)) ?? false;
    const isFree = () => isFreeIn(tree) || inUnreadCode(tree, name, isFreeIn);
    const star = scopes.starImports.find(({ module }) => !target.startsWith(`${module}.`));
    if (BUILTINS.has(name) && plain(target) !== name && isFree())
      return `\`${statement}\` is needed, but the file uses the builtin \`${name}\``;
    if (star && isFree())
      return `\`${statement}\` is needed, but \`${name}\` may come from \`from ${star.module} import *\``;
  }
  return undefined;
}
