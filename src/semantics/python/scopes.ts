import { isOfDefinitions } from "../../languages/python/read/unread.js";
import { words } from "../../languages/words.js";
import { append, cached } from "../../source/collections.js";
import { mayBePrivate, treeIfBinding, unreadDefinitions } from "./unread.js";
import { COMPREHENSIONS } from "../../languages/python/kinds.js";
import { type Node, UNREAD } from "../../syntax/node.js";
import type { Tree } from "../../syntax/tree.js";
import { type Import, importsOf, isImport } from "./imports.js";
import { type BindingKind, declaresTypes, roleOf } from "./roles.js";

export interface Scope {
  readonly kind: "module" | "class" | "function" | "lambda" | "comprehension" | "type parameters";
  readonly node: Node;
  readonly parent: Scope | undefined;
  /** By `keyOf`, each list in source order. It has those too that reach it through `global`, `nonlocal` or `:=`. */
  readonly bindings: Map<string, Binding[]>;
  declared: Map<string, "global" | "nonlocal">;
}

/** An identifier that stands for a variable, whether it reads, binds or declares it. */
export interface Occurrence {
  readonly node: Node;
  /** The scope in which the code stands. */
  readonly scope: Scope;
  /** True for `x += 1` and `del x` too. */
  readonly reads: boolean;
}

export interface Binding extends Occurrence {
  readonly kind: BindingKind;
  /** The construct that binds: a definition, assignment, parameter, loop, `as` pattern or imported name. */
  readonly by: Node;
  readonly imported?: Import;
}

/** The name under which Python keeps an identifier: inside class `C`, `__x` is `_C__x`. */
export function keyOf(name: string, scope: Scope): string {
  if (!name.startsWith("__") || name.endsWith("__")) return name;
  let around: Scope | undefined = scope;
  while (around && around.kind !== "class") around = around.parent;
  const owner = around?.node.child("name")?.text.replace(/^_+/, "");
  return owner ? `_${owner}${name}` : name;
}

const NONE_DECLARED: Scope["declared"] = new Map();

const OPENS_SCOPE = new Set([
  ...COMPREHENSIONS,
  "type_alias_statement",
  "function_definition",
  "class_definition",
  "lambda",
]);
/** Only a child of one of these can run in another scope than its parent. */
const PLACES_PARTS = new Set([
  ...OPENS_SCOPE,
  ...words("for_in_clause generic_type typed_parameter default_parameter typed_default_parameter"),
]);

/** Every so many nodes, one is entered in `places`. */
const SPACING = 16;

/** The scopes of a module, with every binding and use of a name. */
export class Scopes {
  readonly module: Scope;
  /** By the name as it is written, each list in source order. */
  readonly occurrences = new Map<string, Occurrence[]>();
  readonly starImports: Import[] = [];
  /** The names that imports bind, in any scope. */
  readonly importedNames = new Set<string>();
  /** The leaves of an excerpt in place. Each is searched once for a key. */
  private readonly unread = new Map<Scope, Node[]>();
  private readonly searched = new Map<Scope, Set<string>>();
  /** The keys that a `global` or `nonlocal` sends to another scope. */
  private readonly sent = new Set<string>();
  private readonly opened = new Map<Node, Scope>();
  /** The nodes that run in another scope than their parents, and some that lie deep. */
  private readonly places = new Map<Node, Scope>();

  constructor(private readonly tree: Tree) {
    const { root } = tree;
    this.module = this.open("module", root, undefined);
    this.places.set(root, this.module);
    for (const binding of this.collect(root)) {
      const key = keyOf(binding.node.text, binding.scope);
      const { bindings } = this.homeOf(binding, key);
      if (!bindings.get(key)?.push(binding)) bindings.set(key, [binding]);
    }
  }

  /** The scope in which a node is evaluated. That of a definition is the one around it. */
  scopeAt(node: Node): Scope {
    for (let at: Node | undefined = node; at; at = at.parent) {
      const scope = this.places.get(at);
      if (scope) return scope;
    }
    return this.module;
  }

  /** The scope that a function, class, lambda or comprehension opens. */
  scopeOf(node: Node): Scope | undefined {
    return this.opened.get(node);
  }

  /** The scope whose variable a name means in `scope`. `undefined` for a builtin, or one that the module never binds. */
  ownerOf(name: string, scope: Scope): Scope | undefined {
    const key = keyOf(name, scope);
    for (let at: Scope | undefined = scope; at; at = at.parent) {
      if (at.kind === "class" && at !== scope && (scope.kind !== "type parameters" || at !== scope.parent))
        continue;
      if (at.declared !== NONE_DECLARED && at.declared.get(key) === "global")
        return this.binds(this.module, key) ? this.module : undefined;
      if (this.binds(at, key)) return at;
    }
    return undefined;
  }

  /** Every binding of the variable that a name means in `scope`. */
  bindingsOf(name: string, scope: Scope): readonly Binding[] {
    const owner = this.ownerOf(name, scope);
    return owner ? this.bindingsIn(owner, keyOf(name, scope)) : [];
  }

  /** A scope's own bindings of a key. Unlike `Scope.bindings`, it takes unread code into account. */
  bindingsIn(scope: Scope, key: string): readonly Binding[] {
    if (this.unread.size > 0)
      for (const each of this.sent.has(key) ? [...this.unread.keys()] : [scope]) this.searchUnread(each, key);
    return scope.bindings.get(key) ?? [];
  }

  private binds(scope: Scope, key: string): boolean {
    return scope.bindings.has(key) || (this.unread.size > 0 && this.bindingsIn(scope, key).length > 0);
  }

  /** Adds the definitions that may bind a key. For any other statement that binds it, the whole text is needed. */
  private searchUnread(scope: Scope, key: string): void {
    const leaves = this.unread.get(scope);
    const searched = leaves && cached(this.searched, scope, () => new Set<string>());
    if (!leaves || !searched || searched.has(key)) return;
    searched.add(key);
    const others = leaves.filter((leaf) => !isOfDefinitions(leaf));
    const binds = (leaf: Node) => {
      const own = treeIfBinding(leaf, key);
      return own !== undefined && (own.unparsed.length > 0 || scopesOf(own).module.bindings.has(key));
    };
    if (others.some((leaf) => mayBePrivate(key) || binds(leaf))) this.tree.askForWhole();
    for (const by of unreadDefinitions(leaves.filter(isOfDefinitions), key)) {
      const node = by.children[0] as Node;
      if (keyOf(node.text, scope) !== key) continue;
      const kind = by.kind === "class_definition" ? "class" : "function";
      const binding: Binding = { node, scope, reads: false, kind, by, imported: undefined };
      const { bindings } = this.homeOf(binding, key);
      bindings.set(
        key,
        [...(bindings.get(key) ?? []), binding].sort((a, b) => a.node.start - b.node.start),
      );
    }
  }

  /** Returns the bindings, those that `global` or `nonlocal` sends elsewhere last. */
  private collect(root: Node): Binding[] {
    const bindings: Binding[] = [];
    const imports = new Map<Node, Import>();
    const pending = [root];
    let visited = 0;
    const around = [this.module];
    for (let node = pending.pop(); node; node = pending.pop()) {
      const scope = around.pop() as Scope;
      const { kind, children } = node;
      if (children.length === 0) {
        if (kind === "identifier") this.note(node, scope, imports, bindings);
        else if (kind === UNREAD) append(this.unread, scope, node);
        continue;
      }
      // In a long chain of operators, the way up to the next entry would be long.
      if (children.length > 1 && ++visited % SPACING === 0) this.places.set(node, scope);
      const mayPlace = PLACES_PARTS.has(kind);
      if (mayPlace && OPENS_SCOPE.has(kind)) this.placeParts(node, scope);
      else if (isImport(node)) {
        for (const each of importsOf(node)) {
          if (each.member === "*") this.starImports.push(each);
          else imports.set(each.node, each);
        }
      }
      for (let index = children.length - 1; index >= 0; index--) {
        const child = children[index] as Node;
        if (!child.named || child.kind === "string_start" || child.kind === "string_end") continue;
        pending.push(child);
        around.push((mayPlace && this.places.get(child)) || scope);
      }
    }
    const isSent = ({ node, scope }: Binding) =>
      scope.declared.size > 0 && scope.declared.get(keyOf(node.text, scope)) === "nonlocal";
    return [...bindings.filter((each) => !isSent(each)), ...bindings.filter(isSent)];
  }

  private note(node: Node, scope: Scope, imports: ReadonlyMap<Node, Import>, bindings: Binding[]): void {
    const role = roleOf(node);
    if (!role) return;
    const name = node.text;
    let occurrence: Occurrence = { node, scope, reads: role.does === "use" };
    if (role.does === "declaration") {
      this.sent.add(keyOf(name, scope));
      if (scope.declared === NONE_DECLARED) scope.declared = new Map();
      scope.declared.set(
        keyOf(name, scope),
        node.parent?.kind === "global_statement" ? "global" : "nonlocal",
      );
    } else if (role.does === "binding") {
      const { kind, by } = role;
      const reads = kind === "deletion" || by.kind === "augmented_assignment";
      const binding = { node, scope, reads, kind, by, imported: imports.get(by) };
      bindings.push(binding);
      if (binding.imported) this.importedNames.add(name);
      occurrence = binding;
    }
    if (!this.occurrences.get(name)?.push(occurrence)) this.occurrences.set(name, [occurrence]);
  }

  private homeOf({ scope, by }: Binding, key: string): Scope {
    let home = scope;
    while (by.kind === "named_expression" && home.kind === "comprehension" && home.parent) home = home.parent;
    const declared = home.declared.get(key);
    if (declared !== "nonlocal") return declared ? this.module : home;
    for (let at = home.parent; at?.parent; at = at.parent) {
      if (at.kind !== "class" && at.bindings.has(key)) return at;
    }
    return home;
  }

  private open(kind: Scope["kind"], node: Node, parent: Scope | undefined): Scope {
    const scope = { kind, node, parent, bindings: new Map(), declared: NONE_DECLARED };
    this.opened.set(node, scope);
    return scope;
  }

  /** Opens a node's scopes, and says which of its parts run in which. */
  private placeParts(node: Node, outer: Scope): void {
    const place = (part: Node | undefined, scope: Scope) => part && this.places.set(part, scope);
    if (COMPREHENSIONS.has(node.kind)) {
      const inner = this.open("comprehension", node, outer);
      for (const part of node.children) place(part, inner);
      const first = node.children.find(({ kind }) => kind === "for_in_clause");
      for (const iterable of first?.childrenIn("right") ?? []) place(iterable, outer);
    } else if (node.kind === "type_alias_statement") {
      const list = node.child("left")?.children[0]?.children.find(({ kind }) => kind === "type_parameter");
      if (!list || !declaresTypes(list)) return;
      const inner = this.open("type parameters", list, outer);
      place(list, inner);
      place(node.child("right"), inner);
    } else {
      const list = node.child("type_parameters");
      const typed = list ? this.open("type parameters", list, outer) : outer;
      const kind =
        node.kind === "lambda" ? "lambda" : node.kind === "class_definition" ? "class" : "function";
      const inner = this.open(kind, node, typed);
      for (const part of [list, node.child("superclasses"), node.child("return_type")]) place(part, typed);
      for (const part of [node.child("parameters"), node.child("body")]) place(part, inner);
      for (const parameter of node.child("parameters")?.children ?? []) {
        place(parameter.child("type"), typed);
        place(parameter.child("value"), outer);
      }
    }
  }
}

const findScopes = (tree: Tree) => new Scopes(tree);

export function scopesOf(tree: Tree): Scopes {
  return tree.memo(findScopes);
}
