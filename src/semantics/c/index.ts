import type { Type } from "./types.js";
import { typerOf } from "./type-of.js";
import { definesOf } from "./defines.js";
import { isStandardInteger } from "./arithmetic-types.js";
import type { Node } from "../../syntax/node.js";
import type { Tree } from "../../syntax/tree.js";
import type { DeclaredAs, Resolver } from "../resolver.js";
import { addIncludes, includeFault } from "./includes.js";
import { isFileLevel, scopesOf, spaceOf } from "./scopes.js";

function dottedName(node: Node): string | undefined {
  return spaceOf(node) === "ordinary" ? node.text : undefined;
}

function isShadowed(tree: Tree, name: string, offset: number): boolean {
  return !scopesOf(tree).localsAt(name, offset).every(isFileLevel);
}

/** Whether unparsed code earlier in the function has a name where a declarator could stand. */
function mayBeDeclaredUnseen({ unparsed }: Tree, use: Node, name: string): boolean {
  const start =
    unparsed.length > 0 ? use.ancestor(({ kind }) => kind === "function_definition")?.start : undefined;
  if (start === undefined) return false;
  const declarator = new RegExp(
    String.raw`[\w*,)]\s*(?<![\w$])${name.replaceAll("$", "\\$")}(?![\w$]|\s*\()`,
  );
  return unparsed.some(
    (error) => error.start >= start && error.end <= use.start && declarator.test(error.text),
  );
}

function declaredAs(tree: Tree, node: Node): DeclaredAs | undefined {
  const name = dottedName(node);
  if (name === undefined || node.kind !== "identifier") return undefined;
  return declaredShape(tree, node, name) ?? (definesOf(tree, name).length > 0 ? "macro" : undefined);
}

function declaredShape(tree: Tree, node: Node, name: string): DeclaredAs | undefined {
  if (scopesOf(tree).macroAt(node.start) || mayBeDeclaredUnseen(tree, node, name)) return undefined;
  const typer = typerOf(tree);
  const declarations = typer.declarationsAt(name, node.start);
  if (declarations.length === 0 || declarations.some(({ kind }) => kind === "typedef")) return undefined;
  // `#ifdef` arms need to agree only on what is asked: `char a[8]` and `char a[16]` are both arrays.
  const [first, ...others] = declarations.map(({ kind, type }) =>
    shapeOf(typer.expanded(type), kind === "parameter"),
  );
  const isMacro = definesOf(tree, name).some(({ parameters }) => !parameters);
  return !isMacro && others.every((other) => other === first) ? first : undefined;
}

function shapeOf(type: Type, isParameter: boolean): DeclaredAs | undefined {
  if (type.is === "unknown" || type.is === "typedef") return isStandardInteger(type) ? "value" : undefined;
  if (type.is === "basic" || type.is === "record") return "value";
  if (isParameter) return "pointer";
  return type.is === "array" && type.size === undefined ? undefined : type.is;
}

export const resolver: Resolver = {
  importsBindNames: false,
  dottedName,
  declaredAs,
  refersTo: (tree, node, dotted) => dottedName(node) === dotted && !isShadowed(tree, dotted, node.start),
  spell: (tree, place, dotted) => (isShadowed(tree, dotted, place.start) ? undefined : { text: dotted }),
  doubtAbout: (tree, node, name) =>
    mayBeDeclaredUnseen(tree, node, name)
      ? `code that could not be parsed may declare \`${name}\``
      : undefined,
  isMeantAsGlobal: ({ field }) => field === "function",
  comesFrom: (_tree, _node, origin) => origin === "unknown",
  importFault: includeFault,
  importedMember: () => undefined,
  importConflict: () => undefined,
  removeDisplacedImports: () => [],
  addImports: addIncludes,
  mayReferTo: (_tree, { text }, dotted) => text.endsWith(dotted.slice(dotted.lastIndexOf(".") + 1)),
  importsInText: () => [],
  // What else a header provides is not known without reading it.
  orphansImports: () => false,
  removeOrphanedImports: () => [],
};
