import { shapes } from "../../languages/python/shapes.js";
import type { Node } from "../../syntax/node.js";
import { unwrap } from "../../syntax/shape.js";
import type { Tree } from "../../syntax/tree.js";
import { memberOf } from "./imports.js";
import { reachOf } from "./reaching.js";
import { roleOf } from "./roles.js";
import type { Binding, Scopes } from "./scopes.js";
import { BUILTINS } from "../../languages/python/standard.js";

/** No import has more parts than this, so a long chain of attributes is not followed to its root again and again. */
const MAX_PARTS = 32;

export function dottedName(node: Node): string | undefined {
  const parts: string[] = [];
  let at: Node | undefined = node;
  while ((at?.kind === "attribute" || at?.kind === "member_type") && parts.length < MAX_PARTS) {
    const [object, member]: Node[] = at.namedChildren;
    parts.unshift(member?.text ?? "");
    at = object && unwrap(shapes, object);
  }
  return at?.kind === "identifier" && roleOf(at)?.does === "use" ? [at.text, ...parts].join(".") : undefined;
}

const aliasesIn = (tree: Tree) =>
  new Set(tree.nodesOfKind("aliased_import").map((each) => each.child("alias")?.text));

/** A quick test: only `as` can give a name another last word. */
export function mayBeSpelling(tree: Tree, { kind, source, end, text }: Node, dotted: string): boolean {
  if (source.endsWith(dotted.slice(dotted.lastIndexOf(".") + 1), end)) return true;
  return kind === "identifier" && tree.memo(aliasesIn).has(text);
}

export function splitRoot(dotted: string): [root: string, rest: string] {
  const dot = dotted.indexOf(".");
  return dot < 0 ? [dotted, ""] : [dotted.slice(0, dot), dotted.slice(dot)];
}

/** `builtins.open` is `open`. */
export const plain = (dotted: string) => dotted.replace(/^builtins\./, "");

/** `json = None` after a failed import gives `json.loads` no second meaning. */
export function isPlaceholder({ by }: Binding): boolean {
  return by.kind === "assignment" && by.child("right")?.kind === "none";
}

export interface Verdict {
  /** In some run of the program, the code means the name asked about. */
  readonly may: boolean;
  /** What else it may mean. */
  readonly doubt?: string;
}

/** Whether `written`, at `place`, means what a rule means by `wanted`. */
export function means(scopes: Scopes, place: Node, written: string, wanted: string): Verdict {
  const [root, rest] = splitRoot(written);
  const dotted = plain(wanted);
  const isBuiltin = BUILTINS.has(splitRoot(dotted)[0]);
  const isAsWritten = plain(written) === dotted;
  if (!isAsWritten && !scopes.importedNames.has(root) && scopes.starImports.length === 0)
    return { may: false };
  const fits = ({ imported, scope, kind }: Binding) => {
    if (imported && plain(imported.target + rest) === dotted) return true;
    if (!isAsWritten || isBuiltin) return false;
    // A name with no module before it is whatever the file calls so, unless that is a local.
    return rest === ""
      ? scope === scopes.module
      : kind === "parameter" && (root === "self" || root === "cls");
  };
  const { bindings, mayBeUnbound } = reachOf(scopes, root, place);
  const isBound = bindings.some(fits);
  const other = bindings.find((each) => !fits(each) && !(rest !== "" && isPlaceholder(each)));
  if (isBound) return { may: true, doubt: other && `\`${root}\` is also bound to something else` };
  if (!mayBeUnbound) return { may: false };
  const stars = scopes.starImports;
  const isStarred = stars.some(({ module }) => plain(memberOf(module, written)) === dotted);
  if (!isAsWritten && !isStarred) return { may: false };
  if (other) return { may: true, doubt: `\`${root}\` is also bound to something else` };
  const star = isBuiltin && !isStarred ? stars.at(-1) : undefined;
  return { may: true, doubt: star && `\`${root}\` may come from \`from ${star.module} import *\`` };
}

export function surelyMeans(scopes: Scopes, place: Node, written: string, wanted: string): boolean {
  const { may, doubt } = means(scopes, place, written, wanted);
  return may && !doubt;
}

export function importedMember(scopes: Scopes, node: Node, module: string): Node | undefined {
  const mayBeMember =
    node.kind === "identifier" && (scopes.starImports.length > 0 || scopes.importedNames.has(node.text));
  const name = mayBeMember ? dottedName(node) : undefined;
  const bindings = name === undefined ? [] : reachOf(scopes, name, node).bindings;
  const imported = bindings[0]?.imported;
  // A name that nothing else binds can only come from `from module import *`.
  const stars = scopes.starImports;
  if (name && bindings.length === 0 && stars.length > 0 && stars.every((star) => star.module === module))
    return BUILTINS.has(name) || name.startsWith("_") ? undefined : node;
  if (
    !name ||
    !imported?.member ||
    imported.module !== module ||
    !surelyMeans(scopes, node, name, imported.target)
  )
    return undefined;
  return imported.alias ? unwrap(shapes, imported.node.child("name") ?? node) : node;
}
