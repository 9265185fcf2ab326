import type { Edit } from "../source/edits.js";
import type { Node } from "../syntax/node.js";
import type { Tree } from "../syntax/tree.js";

export type DeclaredAs = "array" | "pointer" | "function" | "value" | "macro";

/** A way to write a name, with the import that it `needs`, if the file lacks that. */
export interface Spelling {
  readonly text: string;
  readonly needs?: string;
}

/** An import statement as plain text shows it. */
export interface ImportText {
  readonly text: string;
  /** The names that it binds are among these. `undefined` if they may be any. */
  readonly words: readonly string[] | undefined;
}

/** What rules ask about names. Each function caches what it learns about a tree, so it is cheap to call per match. */
export interface Resolver {
  /** Whether imports bind names, so that one can give a name another spelling, and a fix can need or orphan one. */
  readonly importsBindNames: boolean;
  /** The dotted name that a node spells (`os.path.join`, `free`), if it is a plain name in a place where names are used. */
  dottedName(node: Node): string | undefined;
  /** Whether a node refers to what a pattern means by `dotted`: through imports and aliases, and not shadowed. */
  refersTo(tree: Tree, node: Node, dotted: string): boolean;
  /** The same for an excerpt that shows no import or binding: it is true wherever that is, unless `as` renames the last word. */
  mayReferTo(tree: Tree, node: Node, dotted: string): boolean;
  /** The imports that can bind names. */
  importsInText(text: string): readonly ImportText[];
  /** What else a node that `refersTo` a name may mean, so that it is not safe to rewrite. */
  doubtAbout(tree: Tree, node: Node, dotted: string): string | undefined;
  /** If a plain name surely means what `from module import` took, that name as the import spells it. */
  importedMember(tree: Tree, node: Node, module: string): Node | undefined;
  /** Whether a name in a fix surely means no local: it is a builtin in Python, or is called in C. */
  isMeantAsGlobal(name: Node): boolean;
  /** Whether a node's value comes from a module. `stdlib`, `local` and `unknown` are origins too. */
  comesFrom(tree: Tree, node: Node, origin: string): boolean;
  /**
   * How code at `place` can write `dotted`: as it is, or through an alias in force there. `undefined` when that
   * would mean something else or nothing there. `imports` are about to be added, and count as present.
   */
  spell(tree: Tree, place: Node, dotted: string, imports: readonly string[]): Spelling | undefined;
  /**
   * What the declaration in scope makes a plain name. An array parameter is a pointer, and an array counts only if
   * `sizeof` can measure it there. `undefined` when unknown, when `#ifdef` arms disagree, and in a macro's body.
   */
  declaredAs(tree: Tree, node: Node): DeclaredAs | undefined;
  /** Why `statement` is not an import or include, if it is not. */
  importFault(statement: string): string | undefined;
  /**
   * Why code at `place` could not rely on `statement`: a name that it binds means something else there. An import
   * whose uses are all among the `rewritten` names is no obstacle, since `removeDisplacedImports` takes it away.
   */
  importConflict(
    tree: Tree,
    place: Node,
    statement: string,
    rewritten?: ReadonlySet<Node>,
  ): string | undefined;
  removeDisplacedImports(tree: Tree, statements: readonly string[]): Edit[];
  /** Adds those of `statements` that are not yet in force at all of `uses` (offsets), each in its usual place. */
  addImports(tree: Tree, statements: readonly string[], uses: readonly number[]): Edit[];
  /** False if `removeOrphanedImports` has nothing to do, whatever imports are added first. */
  orphansImports(before: Tree, after: Tree, path: string): boolean;
  /** Edits to `after` that remove the imports used in `before` and no longer, unless they are re-exported. */
  removeOrphanedImports(before: Tree, after: Tree, path: string): Edit[];
}
