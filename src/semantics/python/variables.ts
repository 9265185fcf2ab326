// Python's scopes, as the check of a fix asks about them.
import { COMPREHENSIONS } from "../../languages/python/kinds.js";
import { BUILTINS } from "../../languages/python/standard.js";
import type { Node } from "../../syntax/node.js";
import type { Tree } from "../../syntax/tree.js";
import type { Fault, NameBinding, Scoping, Variable } from "../meaning.js";
import { reachOf } from "./reaching.js";
import { roleOf } from "./roles.js";
import { type Binding, keyOf, type Occurrence, type Scope, scopesOf } from "./scopes.js";

const SCOPES = new Set([
  ...COMPREHENSIONS,
  "lambda",
  "function_definition",
  "class_definition",
  "decorated_definition",
]);
const opensScope = ({ kind }: Node) => SCOPES.has(kind);

function mayBind(leaf: Node): boolean {
  return leaf.kind === "identifier" && (roleOf(leaf)?.does ?? "use") !== "use";
}

function bindingAt(tree: Tree, leaf: Node): NameBinding | undefined {
  const role = leaf.kind === "identifier" ? roleOf(leaf) : undefined;
  if (!role || role.does === "use") return undefined;
  const scopes = scopesOf(tree);
  const own = scopes.scopeAt(leaf);
  if (role.does !== "binding") return { key: leaf.text, scope: own.node, isLocal: true, kind: "declaration" };
  const scope = scopes.ownerOf(leaf.text, own) ?? own;
  const isLocal = scope.kind !== "module" && scope.kind !== "class";
  // A second import of a name changes nothing, but one of a parameter's name overwrites it.
  const overwrites = () =>
    role.by.kind.endsWith("_definition") ||
    (role.kind === "import" && scopes.bindingsOf(leaf.text, own).some(({ imported }) => !imported));
  return {
    key: leaf.text,
    scope: scope.node,
    isLocal,
    kind: role.kind === "variable" || (isLocal && overwrites()) ? "assignment" : "definition",
    isRead: role.kind === "deletion" || role.by.kind === "augmented_assignment",
    isScratch: /^(?:for_statement|named_expression|as_pattern)$/.test(role.by.kind),
  };
}

/** The names of a class body are not seen from the functions and comprehensions in it. */
function changesLookup(node: Node): boolean {
  return (
    node.kind === "class_definition" ||
    (opensScope(node) &&
      node.ancestor((outer) => opensScope(outer) && outer.kind !== "decorated_definition")?.kind ===
        "class_definition")
  );
}

function variableAt(tree: Tree, occurrence: Node, name: string): Variable {
  const scopes = scopesOf(tree);
  const owner = scopes.ownerOf(name, scopes.scopeAt(occurrence));
  const isRead = scopes.occurrences.get(name)?.find(({ node }) => node === occurrence)?.reads;
  const { bindings } = isRead ? reachOf(scopes, name, occurrence) : { bindings: [] };
  // A class body that has not yet bound a name reads the module's.
  const isOwn = ({ node }: Binding) => bindingAt(tree, node)?.scope === owner?.node;
  return { scope: owner?.node, bindings: bindings.filter(isOwn).map(({ node }) => node) };
}

function faultsOf(tree: Tree, name: string): Fault[] {
  const scopes = scopesOf(tree);
  const all = scopes.occurrences.get(name) ?? [];
  const isDeclaration = ({ node }: Occurrence) => roleOf(node)?.does === "declaration";
  return all.filter(isDeclaration).flatMap(({ node, scope }): Fault[] => {
    const word = node.parent?.children[0]?.text ?? "";
    const fault = (at: Node, what: string) => ({
      node: at,
      reason: `\`${name}\` would be ${word}, and ${what}`,
    });
    const faults = all.flatMap((other) => {
      // `:=` in a comprehension binds in the function around it.
      let home = other.scope;
      while (other.node.parent?.kind === "named_expression" && home.kind === "comprehension" && home.parent)
        home = home.parent;
      if (home !== scope) return [];
      if (isDeclaration(other))
        return other.node.parent?.kind === node.parent?.kind
          ? []
          : [fault(node, "declared the other way too")];
      if (other.node.start < node.start)
        return [other.node, node].map((at) => fault(at, "used before that is declared"));
      const isAnnotated = other.node.field === "left" && other.node.parent?.child("type") !== undefined;
      return isAnnotated && scope.parent ? [other.node, node].map((at) => fault(at, "annotated")) : [];
    });
    return word === "nonlocal" && !isBoundAround(name, scope)
      ? [...faults, fault(node, "no function around it binds it")]
      : faults;
  });
}

function isBoundAround(name: string, scope: Scope): boolean {
  for (let outer = scope.parent; outer?.parent; outer = outer.parent)
    if (outer.kind !== "class" && outer.bindings.has(keyOf(name, scope))) return true;
  return false;
}

export const scoping: Scoping = {
  mayBind,
  bindingAt,
  changesLookup,
  isOrdered: false,
  occurrencesOf: (tree, name) =>
    scopesOf(tree)
      .occurrences.get(name)
      ?.map(({ node }) => node) ?? [],
  variableAt,
  isPredefined: (name) => BUILTINS.has(name),
  faultsOf,
  declaredOutward(tree) {
    if (!/global|nonlocal/.test(tree.text)) return [];
    const statements = [...tree.nodesOfKind("global_statement"), ...tree.nodesOfKind("nonlocal_statement")];
    return new Set(statements.flatMap(({ namedChildren }) => namedChildren.map(({ text }) => text)));
  },
};
