import { declaringItemsOf } from "../../languages/c/read/unread.js";
import { append } from "../../source/collections.js";
import { contains, firstIndex } from "../../source/edits.js";
import type { Node } from "../../syntax/node.js";
import type { Tree } from "../../syntax/tree.js";
import { armAround, firstArmOf, rangeOfArm } from "./conditionals.js";
import {
  type Declarator,
  declaratorsOf,
  hasStorageClass,
  headHolderOf,
  headOf,
  readDeclarator,
} from "./declarators.js";

/** Macros are kept with the ordinary names, since an `#ifdef` often chooses between a macro and a function. */
export type Space = "ordinary" | "tag" | "label" | "field";

export type BindingKind =
  | "function"
  | "variable"
  | "parameter"
  | "typedef"
  | "enum constant"
  | "macro"
  | "macro parameter"
  | "tag"
  | "label"
  | "field";

/** One declaration of a name. */
export interface Binding {
  readonly name: string;
  readonly kind: BindingKind;
  /** The name in the declaration. */
  readonly node: Node;
  readonly declaration: Node;
  readonly declarator: Declarator | undefined;
  /** The block, function, macro or parameter list at whose end it is forgotten, or the root. */
  readonly scope: Node;
  /** False for a prototype, an `extern` variable and `struct s;`. */
  readonly defines: boolean;
}

interface Local {
  readonly binding: Binding;
  readonly from: number;
  /** The one of the same name that was in force before it. */
  outer: Local | undefined;
}

const SPACES: Partial<Record<BindingKind, Space>> = { tag: "tag", label: "label", field: "field" };

export function spaceOfBinding(binding: Binding): Space {
  return SPACES[binding.kind] ?? "ordinary";
}

export function isMacroDefinition(node: Node): boolean {
  return node.kind === "preproc_def" || node.kind === "preproc_function_def";
}

/** Whether it names something at file scope, as `extern int n;` and a prototype do even inside a block. */
export function isFileLevel({ kind, scope, defines }: Binding): boolean {
  return !scope.parent || (!defines && (kind === "function" || kind === "variable"));
}

/** False when an `#ifdef` can leave the declaration out and the code at `offset` in. */
export function isCertainAt({ declaration, scope }: Binding, offset: number): boolean {
  const arm = armAround(declaration, scope);
  return !arm || contains(rangeOfArm(arm), { start: offset, end: offset + 1 });
}

/** The arm of a declaration, if `offset` is in a later arm of the same conditional. */
function armLeftAt({ declaration, scope }: Binding, offset: number): Node | undefined {
  let arm = armAround(declaration, scope);
  while (arm && offset >= arm.end) arm = armAround(firstArmOf(arm), scope);
  return arm && offset >= rangeOfArm(arm).end ? arm : undefined;
}

/** Every declaration of a file, and which of them a name means at a place. */
export class Scopes {
  readonly bindings: Binding[] = [];
  /** The `#define` nodes, in order. */
  readonly macros: Node[] = [];
  /** The function definitions, in order. */
  readonly functions: Node[] = [];
  private readonly locals = new Map<string, Local[]>();
  private readonly globals = new Map<string, Binding[]>();

  /** `unread` gives the items that the tree lacks and that may declare a name, each only once. */
  constructor(
    private readonly root: Node,
    private readonly unread?: (name: string) => readonly Node[],
  ) {
    this.bindAllIn([root]);
  }

  private bindAllIn(nodes: Node[]): void {
    const { root } = this;
    const scopes = nodes.map(() => root);
    for (let node = nodes.pop(); node; node = nodes.pop()) {
      const scope = this.enter(node, scopes.pop() ?? root);
      for (let index = node.children.length - 1; index >= 0; index--) {
        const child = node.children[index] as Node;
        if (child.children.length === 0) continue;
        nodes.push(child);
        scopes.push(scope ?? this.scopeInFunction(node, child));
      }
    }
    for (const locals of this.locals.values()) if (locals.length > 1) chain(locals);
  }

  /** The declarations in a block, function or macro that a name means at `offset`: several with `#ifdef` arms. */
  localsAt(name: string, offset: number, space: Space = "ordinary"): Binding[] {
    const locals = this.locals.get(keyOf(name, space));
    if (!locals) return [];
    const found: Binding[] = [];
    // A macro's body means the names of the place where it is used, not of the function where it is defined.
    const earliest = this.macroAt(offset)?.start ?? 0;
    for (let local = lastUpTo(locals, offset); local && local.from >= earliest;) {
      const { binding } = local;
      const isInScope = offset < binding.scope.end;
      if (isInScope && found[0] && found[0].scope !== binding.scope) break;
      const arm = isInScope ? armLeftAt(binding, offset) : undefined;
      if (isInScope && !arm) found.push(binding);
      // All the earlier arms are passed at once, since there can be thousands. A label holds from before them.
      local = arm && binding.kind !== "label" ? lastUpTo(locals, firstArmOf(arm).start - 1) : local.outer;
    }
    return found.reverse();
  }

  /** The declarations at file scope, wherever they stand. For fields, those of every struct. */
  globalsNamed(name: string, space: Space = "ordinary"): readonly Binding[] {
    const items = this.unread?.(name);
    if (items?.length) this.bindAllIn([...items]);
    const globals = this.globals.get(keyOf(name, space)) ?? [];
    return items ? globals.toSorted((a, b) => a.node.start - b.node.start) : globals;
  }

  /** The declarations at file scope that come before `offset` and can be compiled together with it. */
  globalsAt(name: string, offset: number): Binding[] {
    return this.globalsNamed(name).filter((one) => one.node.start <= offset && !armLeftAt(one, offset));
  }

  macroAt(offset: number): Node | undefined {
    if (this.macros.length === 0) return undefined;
    const macro = this.macros[firstIndex(this.macros, (one) => one.end > offset)];
    return macro && macro.start <= offset ? macro : undefined;
  }

  /** Binds what `node` declares and returns the scope of its children; for a function, that depends on the child. */
  private enter(node: Node, scope: Node): Node | undefined {
    switch (node.kind) {
      case "compound_statement":
        return node.parent?.kind === "function_definition" ? scope : node;
      case "for_statement":
      case "macro_loop_statement":
        return node;
      case "parameter_list":
        return scope.kind === "function_definition" && isOwnList(node, scope) ? scope : node;
      case "function_definition":
        this.functions.push(node);
        this.outside.set(node, scope);
        this.bindFunction(node, scope);
        return undefined;
      case "preproc_def":
      case "preproc_function_def":
        this.macros.push(node);
        this.bind("macro", node.child("name"), node, this.root);
        for (const name of node.child("parameters")?.children ?? [])
          if (name.kind === "identifier") this.bind("macro parameter", name, node, node);
        return node;
      case "declaration":
      case "type_definition":
      case "parameter_declaration":
      case "field_declaration":
        if (
          node.kind === "parameter_declaration" &&
          scope.kind === "function_definition" &&
          headHolderOf(scope) === node
        )
          return scope;
        for (const declarator of declaratorsOf(node)) this.bindDeclarator(node, declarator, scope);
        return scope;
      case "enumerator":
        this.bind("enum constant", node.child("name"), node, scope);
        return scope;
      case "struct_specifier":
      case "union_specifier":
      case "enum_specifier": {
        const defines = node.child("body") !== undefined;
        if (defines || (node.field !== "type" && node.parent?.kind !== "argument_list"))
          this.bind("tag", node.child("name"), node, scope, defines);
        return scope;
      }
      case "labeled_statement":
        this.bind("label", node.child("label"), node, labelScope(scope));
        return scope;
      default:
        return scope;
    }
  }

  private readonly outside = new Map<Node, Node>();

  /** `struct s { ... } f(void) { ... }` declares its tag outside the function. */
  private scopeInFunction(definition: Node, child: Node): Node {
    return child.field === "type" ? (this.outside.get(definition) ?? definition) : definition;
  }

  private bindFunction(definition: Node, scope: Node): void {
    const { name, parameters } = headOf(definition);
    this.bind(
      "function",
      name,
      definition,
      scope,
      true,
      readDeclarator(headHolderOf(definition).child("declarator")),
    );
    for (const { name, typed, declarator } of parameters)
      if (typed?.kind !== "parameter_declaration")
        this.bind("parameter", name, typed ?? definition, definition, true, declarator);
  }

  private bindDeclarator(declaration: Node, declarator: Declarator, scope: Node): void {
    const kind = kindDeclaredBy(declaration, declarator);
    const defines =
      kind === "variable"
        ? declarator.initializer !== undefined || !hasStorageClass(declaration, "extern")
        : kind !== "function";
    this.bind(kind, declarator.name, declaration, kind === "field" ? this.root : scope, defines, declarator);
  }

  private bind(
    kind: BindingKind,
    node: Node | undefined,
    declaration: Node,
    scope: Node,
    defines = true,
    declarator?: Declarator,
  ): void {
    if (!node || node.start === node.end) return;
    const binding: Binding = { name: node.text, kind, node, declaration, declarator, scope, defines };
    const key = keyOf(binding.name, spaceOfBinding(binding));
    this.bindings.push(binding);
    if (scope === this.root) append(this.globals, key, binding);
    else
      append(this.locals, key, { binding, from: (kind === "label" ? scope : node).start, outer: undefined });
  }
}

function keyOf(name: string, space: Space): string {
  return space === "ordinary" ? name : `${space} ${name}`;
}

function lastUpTo(locals: readonly Local[], offset: number): Local | undefined {
  return locals[firstIndex(locals, (one) => one.from > offset) - 1];
}

function chain(locals: Local[]): void {
  locals.sort((a, b) => a.from - b.from);
  let previous: Local | undefined;
  for (const local of locals) {
    while (previous && previous.binding.scope.end <= local.from) previous = previous.outer;
    local.outer = previous;
    previous = local;
  }
}

function kindDeclaredBy(declaration: Node, { steps, name }: Declarator): BindingKind {
  if (declaration.kind === "type_definition") return "typedef";
  if (declaration.kind === "field_declaration") return "field";
  if (declaration.kind === "parameter_declaration" || declaration.parent?.kind === "function_definition")
    return "parameter";
  return steps[0]?.kind === "function" || (name && hasWrappedParameters(declaration, name))
    ? "function"
    : "variable";
}

/** Code that old compilers can read too has prototypes such as `int f PARAMS((int));`. */
function hasWrappedParameters(declaration: Node, name: Node): boolean {
  const macro = /^\s+(\w+)\s*\(\s*\(/.exec(
    name.source.slice(name.end, Math.min(declaration.end, name.end + 80)),
  )?.[1];
  return macro !== undefined && !/att|align|section|spec|asm/i.test(macro);
}

/** In `int (*pick(int key))(char c) { ... }`, `key` is in scope in the body and `c` is not. */
function isOwnList(list: Node, definition: Node): boolean {
  if (list.start > (definition.child("body")?.start ?? 0)) return false;
  if (headHolderOf(definition).parent === list) return true;
  const { steps } = readDeclarator(headHolderOf(definition).child("declarator"));
  const own = steps[1]?.kind === "function" ? steps[1] : steps[0];
  return own?.node === list.parent;
}

function labelScope(scope: Node): Node {
  const holdsLabels = (node: Node) => node.kind === "function_definition" || isMacroDefinition(node);
  return holdsLabels(scope) ? scope : (scope.ancestor(holdsLabels) ?? scope);
}

const findScopes = (tree: Tree) => new Scopes(tree.root, tree.hints?.wantsItem && declaringItemsOf(tree));

export function scopesOf(tree: Tree): Scopes {
  return tree.memo(findScopes);
}

const SPACE_OF_KIND = new Map<string, Space>([
  ["identifier", "ordinary"],
  ["type_identifier", "ordinary"],
  ["primitive_type", "ordinary"],
  ["true", "ordinary"],
  ["false", "ordinary"],
  ["null", "ordinary"],
  ["field_identifier", "field"],
  ["statement_identifier", "label"],
]);

/** Where the name that a leaf spells is looked up, if it is a name. */
export function spaceOf(leaf: Node): Space | undefined {
  const space = SPACE_OF_KIND.get(leaf.kind);
  if (space !== "ordinary" || leaf.field === undefined) return space;
  if (leaf.field === "name" && /^(struct|union|enum)_specifier$/.test(leaf.parent?.kind ?? "")) return "tag";
  if (leaf.field === "label") return "label";
  return leaf.field === "symbol" || leaf.parent?.kind === "attribute" ? undefined : space;
}
