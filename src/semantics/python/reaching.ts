import { contains } from "../../source/edits.js";
import type { Node } from "../../syntax/node.js";
import type { Binding, Scope, Scopes } from "./scopes.js";

/** The bindings whose values a name may have at a place. */
export interface Reach {
  readonly bindings: readonly Binding[];
  /** None of them need have run, so that the name may be a builtin or come from a star import. */
  readonly mayBeUnbound: boolean;
}

/** A class body and a comprehension run where they stand. A function's body runs at any later time. */
function runsInPlace(scope: Scope, within: Scope): boolean {
  let at: Scope | undefined = scope;
  while (at && at !== within && at.kind !== "function" && at.kind !== "lambda") at = at.parent;
  return at === within;
}

/** Where a binding takes effect: in `x = f(x)`, after the call. */
function effectiveAt({ by, node }: Binding): number {
  if (by.kind === "for_statement") return by.child("body")?.start ?? by.end;
  return by.kind === "for_in_clause" ? (by.parent ?? node).start : by.end;
}

/** The code in which a binding has surely run, once past it. */
function domainOf({ by, kind, scope }: Binding): Node | undefined {
  if (kind === "parameter" || kind === "type parameter" || by.kind === "for_in_clause") return scope.node;
  if (by.kind === "named_expression") return undefined;
  if (by.kind === "for_statement") return by.child("body");
  return by.ancestor(({ kind }) => /^(?:block|module|case_clause|except_(?:group_)?clause)$/.test(kind));
}

function isSureAt(binding: Binding, place: Node): boolean {
  const domain = domainOf(binding);
  return domain !== undefined && contains(domain, place) && effectiveAt(binding) <= place.start;
}

export function reachOf(scopes: Scopes, name: string, place: Node): Reach {
  const scope = scopes.scopeAt(place);
  const owner = scopes.ownerOf(name, scope);
  if (!owner) return { bindings: [], mayBeUnbound: true };
  const all = scopes
    .bindingsOf(name, scope)
    .filter(({ kind }) => kind !== "annotation" && kind !== "deletion");
  if (!runsInPlace(scope, owner)) return { bindings: all, mayBeUnbound: all.length === 0 && !owner.parent };

  const sure = all.findLast((each) => each.scope === owner && isSureAt(each, place));
  const from = sure ? effectiveAt(sure) : 0;
  // A loop brings back the bindings below, unless the sure one is in that loop too.
  let loop: Node | undefined;
  for (let at = all.length > 1 || !sure ? place.parent : undefined; at && at !== owner.node; at = at.parent) {
    const repeats = at.kind === "while_statement" || at.kind === "for_statement";
    if (repeats && at.start >= from) loop = at;
  }
  const bindings = all.filter((each) => {
    if (each === sure || each.scope !== owner) return true;
    const at = effectiveAt(each);
    return at >= from && at <= (loop?.end ?? place.start);
  });
  if (sure || (owner.kind !== "module" && owner.kind !== "class")) return { bindings, mayBeUnbound: false };
  const global = owner.kind === "class" ? scopes.bindingsIn(scopes.module, name) : [];
  return { bindings: [...bindings, ...global], mayBeUnbound: global.length === 0 };
}
