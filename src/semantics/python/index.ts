import { unparsedBinding } from "./unparsed.js";
import { importsInText, mayReferTo } from "./import-text.js";
import type { Resolver } from "../resolver.js";
import { addImports } from "./add-imports.js";
import { importConflict, parseImports } from "./in-force.js";
import { dottedName, importedMember, mayBeSpelling, means, splitRoot } from "./meaning.js";
import { comesFrom } from "./origins.js";
import {
  isDisplaceable,
  orphanedImports,
  removeDisplacedImports,
  removeOrphanedImports,
} from "./remove-imports.js";
import { scopesOf } from "./scopes.js";
import { spell } from "./spelling.js";
import { BUILTINS } from "../../languages/python/standard.js";

export const resolver: Resolver = {
  importsBindNames: true,
  dottedName,
  refersTo(tree, node, dotted) {
    if (!mayBeSpelling(tree, node, dotted)) return false;
    const written = dottedName(node);
    return written !== undefined && means(scopesOf(tree), node, written, dotted).may;
  },
  mayReferTo,
  importsInText,
  doubtAbout: (tree, node, dotted) =>
    means(scopesOf(tree), node, dottedName(node) ?? dotted, dotted).doubt ??
    unparsedBinding(tree, node, dottedName(node) ?? dotted),
  importedMember: (tree, node, module) => importedMember(scopesOf(tree), node, module),
  isMeantAsGlobal: ({ text }) => BUILTINS.has(splitRoot(text)[0]),
  spell(tree, place, dotted, imports) {
    const spelling = spell(tree, place, dotted, imports);
    return spelling && unparsedBinding(tree, place, spelling.text) ? undefined : spelling;
  },
  comesFrom,
  declaredAs: () => undefined,
  importFault: (statement) =>
    parseImports(statement).length > 0
      ? undefined
      : `expected one import statement, such as \`import os\` or \`from os import path\`, found \`${statement}\``,
  importConflict: (tree, place, statement, rewritten) =>
    importConflict(
      tree,
      place,
      statement,
      rewritten && ((imported) => isDisplaceable(tree, imported, rewritten)),
    ) ??
    parseImports(statement)
      .map(({ name }) => unparsedBinding(tree, place, name))
      .find(Boolean),
  removeDisplacedImports,
  addImports,
  orphansImports: (before, after, path) => orphanedImports(before, after, path).length > 0,
  removeOrphanedImports,
};
