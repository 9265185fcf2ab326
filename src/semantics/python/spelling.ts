import type { Node } from "../../syntax/node.js";
import type { Spelling } from "../resolver.js";
import { type Import, memberOf } from "./imports.js";
import { importConflict, isInForce, parseImports } from "./in-force.js";
import { dottedName, plain, splitRoot, surelyMeans } from "./meaning.js";
import { type Scope, scopesOf } from "./scopes.js";
import type { Tree } from "../../syntax/tree.js";
import { BUILTINS } from "../../languages/python/standard.js";

const isWithin = (dotted: string, prefix: string) => `${dotted}.`.startsWith(`${prefix}.`);

/** How code at `place` can write a dotted name. It follows the way in which that code reaches its own module. */
export function spell(
  tree: Tree,
  place: Node,
  wanted: string,
  coming: readonly string[],
): Spelling | undefined {
  const scopes = scopesOf(tree);
  const dotted = plain(wanted);
  const [root, rest] = splitRoot(dotted);
  if (isAssignedFirst(place, root)) return undefined;
  if (coming.flatMap(parseImports).some(({ name }) => name === root)) return { text: dotted };
  if (rest === "" || BUILTINS.has(root) || root === "self" || root === "cls")
    return surelyMeans(scopes, place, dotted, dotted) ? { text: dotted } : undefined;

  const used = rootNameIn(place);
  const rank = ({ name, target }: Import) => (name === used ? Infinity : target.length);
  const visible = importsAround(scopes.scopeAt(place)).sort((a, b) => rank(b) - rank(a));
  for (const { name, target } of visible.filter((each) => isWithin(dotted, each.target))) {
    const text = name + dotted.slice(target.length);
    if (surelyMeans(scopes, place, text, dotted)) return { text };
  }
  for (const { module, member, statement } of [...scopes.starImports, ...visible]) {
    const prefix = memberOf(module, "");
    if (member === undefined || !dotted.startsWith(prefix) || !isInForce(statement, place)) continue;
    const text = dotted.slice(prefix.length);
    if (member === "*" && surelyMeans(scopes, place, text, dotted)) return { text };
    const needs = `from ${module} import ${splitRoot(text)[0]}`;
    if (!importConflict(tree, place, needs)) return { text, needs };
  }
  // A file that uses a module without importing it is taken at its word.
  return used === root && surelyMeans(scopes, place, dotted, dotted) ? { text: dotted } : undefined;
}

/** In `list: List[int] = None`, the value is assigned before the annotation is evaluated. */
function isAssignedFirst(place: Node, name: string): boolean {
  const statement = place.ancestor(({ kind, field }) => kind === "type" && field === "type")?.parent;
  return statement?.child("left")?.text === name && statement.child("right") !== undefined;
}

/** The name with which a piece of code begins. */
function rootNameIn(place: Node): string | undefined {
  let first: Node | undefined = place;
  while (first && first.kind !== "identifier") first = first.namedChildren[0];
  return first && dottedName(first);
}

function importsAround(scope: Scope | undefined): Import[] {
  if (!scope) return [];
  const own = [...scope.bindings.values()].flat().flatMap(({ imported }) => imported ?? []);
  return [...own, ...importsAround(scope.parent)];
}
