// Origins that the imports alone tell. The solver would say the same, at far greater cost.
import { isStandard } from "../../languages/python/standard.js";
import type { Node } from "../../syntax/node.js";
import type { Tree } from "../../syntax/tree.js";
import type { Import } from "./imports.js";
import { dottedName, splitRoot } from "./meaning.js";
import { EMPTY_BASES } from "./points-to/link/classes.js";
import { reachOf } from "./reaching.js";
import { scopesOf } from "./scopes.js";

/** The import that a name surely stands for. */
function importOf(tree: Tree, name: string, place: Node): Import | undefined {
  const { bindings, mayBeUnbound } = reachOf(scopesOf(tree), name, place);
  const first = bindings[0]?.imported;
  const isSame = bindings.every(
    ({ imported }) => imported?.target === first?.target && imported?.member === first?.member,
  );
  return isSame && !mayBeUnbound ? first : undefined;
}

/** A name that only `import` statements bind is that module. */
export function importedModule(tree: Tree, node: Node): string | undefined {
  if (node.kind !== "identifier" || dottedName(node) === undefined) return undefined;
  const imported = importOf(tree, node.text, node);
  // A module of the project can have further names.
  return imported && !imported.member && isStandard(imported.target) ? imported.target : undefined;
}

const wordsInUse = ({ text }: Tree) => new Set(text.match(/\b(?<!\bdef )\w+/g));
const isPlainName = (name: string) => /^(?!__)\w+$/.test(name);

/** For `self` in a method that nothing in the file names, and so nothing can call with another object. */
function classOfSelf(tree: Tree, node: Node) {
  const scopes = scopesOf(tree);
  const [binding, other] = scopes.bindingsOf(node.text, scopes.scopeAt(node));
  const method = binding?.scope.node;
  const owner = binding?.scope.parent;
  const name = method?.child("name")?.text ?? "";
  const isReceiver =
    !other &&
    owner?.kind === "class" &&
    method?.parent === owner.node.child("body") &&
    method?.child("parameters")?.namedChildren[0] === binding?.node;
  return isReceiver && isPlainName(name) && !tree.memo(wordsInUse).has(name) ? owner : undefined;
}

/** For the `self` of a member that its class lacks, the import paths of the bases, if all of them are imported. */
export function importedBases(tree: Tree, node: Node): string[] | undefined {
  const member = node.text === "self" && node.field === "object" && node.parent?.child("attribute")?.text;
  const owner = member && isPlainName(member) && classOfSelf(tree, node);
  if (!owner || scopesOf(tree).bindingsIn(owner, member).length > 0) return undefined;
  const paths: string[] = [];
  for (const base of owner.node.child("superclasses")?.namedChildren ?? []) {
    const [root, rest] = splitRoot(dottedName(base) ?? "");
    const imported = root ? importOf(tree, root, base) : undefined;
    if (!imported || EMPTY_BASES.has(imported.target + rest)) return undefined;
    paths.push(imported.target + rest);
  }
  return paths.length > 0 ? paths : undefined;
}
