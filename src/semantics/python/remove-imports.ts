import { flatMap } from "../../source/collections.js";
import { dottedName } from "./meaning.js";
import { isPackageFile } from "../../project/modules.js";
import { type Edit, sortEdits } from "../../source/edits.js";
import type { Node } from "../../syntax/node.js";
import type { Tree } from "../../syntax/tree.js";
import { type Import, importsOf, memberOf } from "./imports.js";
import { type Occurrence, type Scopes, scopesOf } from "./scopes.js";
import { stringStartOf } from "../../languages/python/docstrings.js";
import { fileOf } from "../../project/project.js";
import { DOCTEST_LINE, isReadAsCode } from "./name-uses.js";
import { inUnreadCode } from "./unread.js";
import { parseImports } from "./in-force.js";

/** Comments that instruct a tool about their line, and so would mislead without it. */
const DIRECTIVE = /^#\s*(?:type|pylint|pyright|isort|ruff|pragma):/;

/** Edits to `after` that remove the imports used in `before` and no longer, unless they serve another end. */
export function removeOrphanedImports(
  before: Tree,
  after: Tree,
  path: string,
  isWanted: (each: Import) => boolean = () => false,
): Edit[] {
  const orphans = orphanedImports(before, after, path);
  return removeImports(
    after,
    orphans.filter((each) => !loadsUsedSubmodule(after, each) && !isWanted(each)),
  );
}

/** The imports of `after` whose names were used in `before` and no longer are. */
export function orphanedImports(before: Tree, after: Tree, path: string): Import[] {
  if (isPackageFile(path)) return [];
  const keyIn = (tree: Tree, each: Import) => {
    const path = [each.name, each.target];
    for (let scope = scopesOf(tree).scopeAt(each.node); scope.parent; scope = scope.parent)
      path.push(scope.node.child("name")?.text ?? "");
    return path.join(" ");
  };
  // Only code that has been read can have lost a use.
  const olds = allImports(before);
  const wasUsed = (now: Import) => {
    const same = olds.filter((old) => old.name === now.name && keyIn(before, old) === keyIn(after, now));
    return same.length > 0 && same.every((old) => isUsedInTree(before, scopesOf(before), old));
  };
  const readsIn = (tree: Tree, name: string) =>
    scopesOf(tree)
      .occurrences.get(name)
      ?.filter(({ reads }) => reads).length ?? 0;
  // Without the statements around, a fix can bind no name anew, and so only one that is read less often can be unused.
  const isReadAsOften = ({ name }: Import) =>
    readsIn(before, name) > 0 && readsIn(after, name) >= readsIn(before, name);
  const isOfStatements = before.isInPlace && !before.hasWholeFunctions;
  return allImports(after).filter(
    (each) =>
      !(isOfStatements && isReadAsOften(each)) &&
      !isRead(scopesOf(after), each) &&
      wasUsed(each) &&
      !isNamedInText(after, each.name) &&
      !servesAnotherEnd(after, each) &&
      !isUsedInUnread(after, each),
  );
}

/** Edits that remove the imports whose names `statements` now bind to something else. */
export function removeDisplacedImports(tree: Tree, statements: readonly string[]): Edit[] {
  const wanted = statements.flatMap(parseImports);
  const isDisplaced = (each: Import) =>
    each.statement.parent === tree.root &&
    wanted.some(({ name, target }) => name === each.name && target !== each.target);
  return removeImports(tree, allImports(tree).filter(isDisplaced));
}

/** Whether an import can give its name to another: it is at the top level, and only the code in `rewritten` needs it. */
export function isDisplaceable(tree: Tree, imported: Import, rewritten: ReadonlySet<Node>): boolean {
  const scopes = scopesOf(tree);
  const uses =
    scopes.occurrences
      .get(imported.name)
      ?.filter(({ reads, scope }) => reads && scopes.ownerOf(imported.name, scope) === scopes.module) ?? [];
  const isKept =
    servesAnotherEnd(tree, imported) ||
    isNamedInText(tree, imported.name) ||
    isUsedInUnread(tree, imported) ||
    isPackageFile(fileOf(tree)?.file ?? "");
  return (
    imported.statement.parent === tree.root &&
    !isKept &&
    uses.length > 0 &&
    uses.every(({ node }) => rewritten.has(node))
  );
}

export function removeImports(after: Tree, orphans: readonly Import[]): Edit[] {
  const gone = new Set(orphans.map(({ node }) => node));
  const statements = [...new Set(orphans.map(({ statement }) => statement))];
  const isEmptied = (statement: Node) => importsOf(statement).every(({ node }) => gone.has(node));
  return sortEdits([
    ...removeStatements(after, statements.filter(isEmptied)),
    ...statements.filter((each) => !isEmptied(each)).flatMap((each) => removeNames(after, each, gone)),
  ]);
}

export const allImports = (tree: Tree): readonly Import[] => tree.memo(findImports);

function findImports(tree: Tree): Import[] {
  return [...tree.nodesOfKind("import_statement"), ...tree.nodesOfKind("import_from_statement")]
    .sort((a, b) => a.start - b.start)
    .flatMap(importsOf);
}

/** Whether code reads an imported name, or it is named in `__all__`, a quoted annotation, a type comment, a doctest or unparsed code. */
export function isUsed(tree: Tree, scopes: Scopes, imported: Import): boolean {
  return isUsedInTree(tree, scopes, imported) || isUsedInUnread(tree, imported);
}

function isUsedInUnread(tree: Tree, { name, node }: Import): boolean {
  const isUsedIn = (more: Tree) =>
    allImports(more).some(
      (each) => each.node.start === node.start && isUsedInTree(more, scopesOf(more), each),
    );
  return inUnreadCode(tree, name, isUsedIn, node);
}

function isUsedInTree(tree: Tree, scopes: Scopes, imported: Import): boolean {
  return isRead(scopes, imported) || isNamedInText(tree, imported.name);
}

function isRead(scopes: Scopes, { name, node }: Import): boolean {
  const owner = scopes.ownerOf(name, scopes.scopeAt(node));
  const isOfOwner = ({ reads, scope }: Occurrence) =>
    reads && (scope.kind === "class" || scopes.ownerOf(name, scope) === owner);
  return name === "*" || (scopes.occurrences.get(name)?.some(isOfOwner) ?? false);
}

/** The strings and comments that can name a variable, and the unparsed code. */
function textsWithNames(tree: Tree): string[] {
  const holdsNames = (around: Node) =>
    around.kind === "type" ||
    around.kind === "subscript" ||
    (around.kind === "expression_statement" && around.source.startsWith("__all__", around.start)) ||
    (around.kind === "call" &&
      /(?:^|\.)(?:cast|TypeVar|eval|exec)$/.test(around.child("function")?.text ?? ""));
  const inString = (content: Node): readonly string[] => {
    if (isReadAsCode(content)) return [];
    const { text } = content;
    return content.ancestor(holdsNames)
      ? [text]
      : /[>.]{3} /.test(text)
        ? (text.match(DOCTEST_LINE) ?? [])
        : [];
  };
  return [
    ...tree.unparsed.map(({ text }) => text),
    ...flatMap(tree.nodesOfKind("string_content"), inString),
    ...tree
      .nodesOfKind("comment")
      .map(({ text }) => text)
      .filter((text) => /^#\s*type:/.test(text)),
  ];
}

function isNamedInText(tree: Tree, name: string): boolean {
  return tree
    .memo(textsWithNames)
    .some((text) => text.includes(name) && text.split(/[^\p{ID_Continue}]+/u).includes(name));
}

/** After `import logging.config as lc`, `logging.config` can be used too, though `import logging` does not load it. */
function loadsUsedSubmodule(tree: Tree, imported: Import): boolean {
  const others = allImports(tree).filter(({ node }) => node !== imported.node);
  const loaded = ({ module, member }: Import) => (member ? memberOf(module, member) : module);
  const isWithin = (dotted: string, prefix: string) => `${dotted}.`.startsWith(`${prefix}.`);
  const parts = loaded(imported).split(".");
  // What `from os import getcwd` takes is seldom a module, but `from xml import dom` shows no difference.
  const packages = parts.map((_, index) => parts.slice(0, index + 1).join(".")).slice(1);
  const needed = packages.filter(
    (each) => each !== "os.path" && !others.some((other) => isWithin(loaded(other), each)),
  );
  if (needed.length === 0 || tree.askForWhole()) return false;
  return others.some(({ name, target }) =>
    scopesOf(tree)
      .occurrences.get(name)
      ?.some(({ node }) => {
        let path = node;
        while (path.field === "object" && path.parent?.kind === "attribute") path = path.parent;
        const dotted = target + (dottedName(path) ?? name).slice(name.length);
        const isModule = (each: string) => isWithin(imported.module, each) || dotted.startsWith(`${each}.`);
        return needed.some((each) => each.length > target.length && isWithin(dotted, each) && isModule(each));
      }),
  );
}

/** It is re-exported, makes a class attribute, tests whether a module is there, or is marked to stay. */
function servesAnotherEnd({ lines }: Tree, { statement, node, alias, member, module }: Import): boolean {
  const holder = statement.parent?.parent;
  const isMarked = [statement, node].some(({ start }) =>
    /#.*\bnoqa\b(?!:)|#.*\bF401\b/i.test(lines.textOf(lines.lineAt(start))),
  );
  return (
    alias === (member ?? module) ||
    holder?.kind === "class_definition" ||
    holder?.kind === "try_statement" ||
    isMarked
  );
}

function removeNames(tree: Tree, statement: Node, gone: ReadonlySet<Node>): Edit[] {
  return removeItems(
    tree,
    statement,
    importsOf(statement).map(({ node }) => node),
    gone,
  );
}

/** Takes some of the items, which commas part, out of an import or a list. */
export function removeItems(
  { lines, text }: Tree,
  statement: Node,
  items: readonly Node[],
  gone: ReadonlySet<Node>,
): Edit[] {
  const lastKept = items.findLastIndex((item) => !gone.has(item));
  return items
    .flatMap((item, index) => {
      if (!gone.has(item)) return [];
      const line = lines.lineAt(item.start);
      const whole = lines.rangeOf(line);
      const comma = /^[ \t]*,[ \t]*/.exec(text.slice(item.end, whole.end))?.[0] ?? "";
      const end = item.end + comma.length;
      const opensLine = text.slice(whole.start, item.start).trim() === "";
      if (opensLine && end === whole.end && end < statement.end)
        return { start: whole.start, end: lines.rangeOf(line + 1).start, text: "" };
      const previous = items[index - 1];
      const follows = previous && !text.slice(previous.end, item.start).includes("#");
      if (follows && index > lastKept && !(opensLine && comma))
        return { start: previous.end, end: item.end, text: "" };
      if (follows && !opensLine && (end === whole.end || text[end] === "#") && !gone.has(previous))
        return { start: previous.end, end: item.end, text: "" };
      const next = items[index + 1];
      const isCommaLater = !comma && next && !text.slice(item.end, next.start).includes("#");
      return { start: item.start, end: isCommaLater ? next.start : end, text: "" };
    })
    .reduce<Edit[]>(withoutOverlap, []);
}

function withoutOverlap(edits: Edit[], edit: Edit): Edit[] {
  return [...edits, { ...edit, start: Math.max(edit.start, edits.at(-1)?.end ?? 0) }];
}

function removeStatements(tree: Tree, statements: readonly Node[]): Edit[] {
  const { lines, text } = tree;
  const edits: Edit[] = [];
  const removedLines = new Set<number>();
  for (const statement of statements) {
    const siblings = statement.parent?.namedChildren ?? [];
    const isLastHope = siblings.at(-1) === statement && siblings.every((each) => statements.includes(each));
    const [first, last] = [lines.lineAt(statement.start), lines.lastLineOf(statement)];
    const before = text.slice(lines.rangeOf(first).start, statement.start);
    const [, gap = "", rest = ""] =
      /^(\s*;?\s*)(.*)$/s.exec(text.slice(statement.end, lines.rangeOf(last).end)) ?? [];
    const { start, end } = statement;
    // Without it, a string would come first and be a docstring.
    const index = siblings.indexOf(statement);
    const shieldsString =
      stringStartOf(siblings[index + 1]) &&
      siblings.slice(0, index).every((each) => statements.includes(each));
    if ((isLastHope && statement.parent?.kind === "block") || shieldsString)
      edits.push({ start, end, text: "pass" });
    else if (before.trim() === "" && (rest === "" || DIRECTIVE.test(rest)))
      for (let line = first; line <= last; line++) removedLines.add(line);
    else if (before.trim() === "" || /^[^#]/.test(rest))
      edits.push({ start, end: end + gap.length, text: "" });
    else edits.push({ start: start - (/\s*;\s*$/.exec(before)?.[0].length ?? 0), end, text: "" });
  }
  return sortEdits([...edits, ...removeLines(tree, removedLines)]).reduce<Edit[]>(withoutOverlap, []);
}

/** Where the blank lines above and below would meet, the longer run stays, and at the top of a file or block neither. */
export function removeLines({ lines }: Tree, removed: ReadonlySet<number>): Edit[] {
  const isBlank = (line: number) => line >= 1 && line < lines.count && lines.textOf(line).trim() === "";
  const edits: Edit[] = [];
  for (const first of [...removed].filter((line) => !removed.has(line - 1))) {
    let next = first;
    while (removed.has(next)) next++;
    let above = 0;
    while (isBlank(first - 1 - above)) above++;
    const isAtTop =
      first === 1 ||
      /:\s*$/.test(lines.textOf(first - 1).replace(/#.*/, "")) ||
      (edits[0]?.end === lines.rangeOf(first).start && edits[0].start === 0);
    for (; isBlank(next) && (isAtTop || above > 0); above--) next++;
    edits.push({ start: lines.rangeOf(first).start, end: lines.rangeOf(next).start, text: "" });
  }
  return edits;
}
