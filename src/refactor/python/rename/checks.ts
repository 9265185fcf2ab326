// Why a new name will not do.
import { KEYWORDS } from "../../../languages/python/kinds.js";
import type { Step } from "../../../semantics/python/points-to/facts.js";
import { providerOf } from "../../../semantics/python/points-to/link/star-imports.js";
import { isSpecial, mayHaveMethod } from "../../../semantics/python/points-to/link/outside.js";
import { words } from "../../../languages/words.js";
import { isImport } from "../../../semantics/python/imports.js";
import { keyOf } from "../../../semantics/python/scopes.js";
import { contains } from "../../../source/edits.js";
import { isIdentifier } from "../module-paths.js";
import { someCode } from "./excerpts.js";
import { declarersFor, isAttribute, keyAt, objectsAt } from "./hierarchy.js";
import type { Use } from "./verdicts.js";
import { type FileNode, fileNode, refusal, scopesIn } from "../places.js";
import type { Analysis } from "./analysis.js";
import { includes, type PythonSymbol } from "./symbols.js";
import { definitionOf, moduleVariable, providedBy, variableIn } from "./variables.js";
import type { ProjectFile } from "../../../project/project.js";

export function checkName({ definition, visibility }: PythonSymbol, name: string): void {
  if (!isIdentifier(name))
    throw refusal(
      definition,
      `"${name}" is not a valid name in Python`,
      "use letters, digits and _, and no digit first",
    );
  if (KEYWORDS.has(name) || name === "__debug__") throw refusal(definition, `${name} is a keyword of Python`);
  const normal = name.normalize("NFKC");
  if (normal !== name) throw refusal(definition, `Python reads ${name} as ${normal}`, `use ${normal}`);
  if (visibility !== "member" && visibility !== "module") return;
  const special = [definition.node.text, name].find(
    (each) => isSpecial(each) && (visibility === "member" || MODULE_HOOKS.has(each)),
  );
  if (special)
    throw refusal(
      definition,
      `${special} may be used by Python itself, under that name`,
      "rename it by hand",
    );
}

const MODULE_HOOKS = words(
  "__all__ __dir__ __doc__ __file__ __getattr__ __name__ __package__ __path__ __spec__",
);

/**
 * `renamed` are the identifiers that change, other than those in imports.
 * Gives the unparsed code that holds the new name already.
 */
export function checkCollisions(
  analysis: Analysis,
  symbol: PythonSymbol,
  name: string,
  renamed: readonly FileNode[],
): Use[] {
  const key = keyAt(symbol.definition, name);
  for (const place of renamed) {
    if ((isKeyword(place) ? name : keyAt(place, name)) !== key)
      throw refusal(place, `${name} is private to a class, and would mean something else here`);
    if (name === "_" && place.node.ancestor(({ kind }) => kind === "case_pattern"))
      throw refusal(place, "in a pattern, _ matches anything and binds nothing");
  }
  for (const { file, scope } of symbol.variables) {
    const other = variableIn(file, scope, keyOf(name, scope));
    if (other) throw collision(definitionOf(other));
  }
  if (symbol.visibility === "module") checkModules(analysis, symbol, name, renamed);
  if (symbol.visibility === "member") {
    checkClasses(analysis, symbol, key);
    checkNotOverride(analysis, symbol);
  }
  return symbol.variables.flatMap(({ file, scope }) =>
    file
      .tree()
      .unparsed.filter(
        (node) => contains(scope.node, node) && node.text.split(/\P{ID_Continue}+/u).includes(name),
      )
      .map((node) => ({
        ...fileNode(file, node),
        decision: `this code could not be parsed, and holds ${name}`,
      })),
  );
}

const isKeyword = ({ node }: FileNode) => node.parent?.kind === "keyword_argument" && node.field === "name";
const collision = (place: FileNode) => refusal(place, `${place.node.text} would collide with the one here`);

function checkModules(
  analysis: Analysis,
  symbol: PythonSymbol,
  name: string,
  renamed: readonly FileNode[],
): void {
  const { topLevels } = analysis;
  const homes = symbol.variables.filter(({ scope }) => scope.kind === "module").map(({ file }) => file);
  for (const file of analysis.files) {
    const isHome = homes.includes(file);
    if (!isHome && !seesByStar(analysis, file, symbol, name)) continue;
    const provider = providerOf(topLevels, file, name);
    const other = provider && moduleVariable(provider, name);
    if (other) throw collision(definitionOf(other));
    if (topLevels.modules.of(file).children.has(name) && !replacesModule(analysis, file, name))
      throw refusal(symbol.definition, `${name} would collide with the module ${file.modules[0]}.${name}`);
    if (isHome) continue;
    const [star] = scopesIn(file).starImports;
    const isNeeded =
      renamed.some((place) => place.file === file || isAttribute(place)) ||
      analysis.identifiers().some(({ node }) => node.ancestor(isImport));
    if (star && isNeeded && name.startsWith("_") && !isListedFor(analysis, file))
      throw refusal(
        fileNode(file, star.node),
        `this import would no longer bring ${name}, which starts with _`,
      );
  }
}

/** `from .main import main` in a package hides the module on purpose, which does no harm if nothing takes it from there. */
function replacesModule(analysis: Analysis, init: ProjectFile, name: string): boolean {
  const bindings = moduleVariable(init, analysis.name)?.bindings ?? [];
  if (!bindings.every(({ imported }) => imported?.module.endsWith(`.${name}`))) return false;
  const { modules } = analysis.topLevels;
  const takesIt = (steps: readonly Step[], file: ProjectFile) =>
    steps.some(
      (step) =>
        step.does === "import" &&
        step.member === name &&
        modules.find(step.module, file) === modules.of(init),
    );
  return !someCode(analysis.files, (code) => code.includes(name), takesIt);
}

/** Whether star imports bring the symbol into a file, under its old name or its new one. */
function seesByStar(analysis: Analysis, file: ProjectFile, symbol: PythonSymbol, name: string): boolean {
  const { topLevels, namespaces, name: old } = analysis;
  const seen = new Set([file]);
  for (const each of seen) {
    for (const star of topLevels.starsOf(each)) {
      const source = namespaces.sourceOf(star, each);
      if (!source || !topLevels.mayProvide(source, old)) continue;
      const exported = topLevels.exportedBy(source);
      if (exported ? !exported.includes(old) : name.startsWith("_") && old.startsWith("_")) continue;
      if (includes(symbol, moduleVariable(source, old))) return true;
      seen.add(source);
    }
  }
  return false;
}

/** Whether every star import that brings the name into a file does so by an `__all__`. */
function isListedFor(analysis: Analysis, file: ProjectFile): boolean {
  const { topLevels, namespaces } = analysis;
  return topLevels.starsOf(file).every((star) => {
    const source = namespaces.sourceOf(star, file);
    return !source || topLevels.exportedBy(source) !== undefined || !providedBy(analysis, source);
  });
}

/** The data attributes of the builtin classes. */
const BUILTIN_ATTRIBUTES: readonly [RegExp, ReadonlySet<string>][] = [
  [/\.[A-Z]/, words("args")],
  [
    /\.(?:OS|IO|Environment|File\w+|Connection\w*|Permission|Timeout)Error$/,
    words("errno filename filename2 strerror"),
  ],
  [/\.(?:int|float|complex)$/, words("denominator imag numerator real")],
];

function checkClasses(
  analysis: Analysis,
  { hierarchy, key: old, definition }: PythonSymbol,
  key: string,
): void {
  for (const each of hierarchy) {
    const [other] = declarersFor(each.anyInstance, key);
    const variable = other && variableIn(analysis.sourceOf(other.file), analysis.scopeOf(other), key);
    if (variable) throw collision(definitionOf(variable));
    if (other)
      throw refusal(
        analysis.offsetAt(other.file, other.facts),
        `${key} would collide with an attribute of ${other.facts.name}`,
      );
    for (const base of new Set(each.descendants.values.flatMap(({ outside }) => outside))) {
      if (
        base === "typing.NamedTuple" &&
        /^(?:_|count$|index$)/.test(key) &&
        each.facts.annotated.includes(old)
      )
        throw refusal(definition, `a named tuple cannot have a field ${key}`);
      if (!base?.startsWith("builtins.")) continue;
      const attribute = [old, key].find((name) =>
        BUILTIN_ATTRIBUTES.some(([type, names]) => type.test(base) && names.has(name)),
      );
      if (attribute)
        throw refusal(
          definition,
          `${base} has an attribute ${attribute} of its own`,
          attribute === old ? "rename it by hand" : undefined,
        );
      if (mayHaveMethod(base, old))
        throw refusal(
          definition,
          `${old} overrides ${base}.${old}, which cannot be renamed`,
          "rename it by hand",
        );
      if (mayHaveMethod(base, key)) throw refusal(definition, `${key} would override ${base}.${key}`);
    }
  }
}

/** A method that calls its namesake in a base outside the project overrides that one, which cannot follow it. */
function checkNotOverride(analysis: Analysis, { hierarchy, key }: PythonSymbol): void {
  for (const place of analysis.identifiers().filter(isAttribute)) {
    for (const object of objectsAt(analysis, place)) {
      if (object.kind !== "super" || !hierarchy.has(object.after)) continue;
      const { outside } = object.after;
      if (outside.length === 0 || object.after.definerOf(key, object.after)) continue;
      throw refusal(
        place,
        `${key} overrides a method of ${outside[0] ?? "a base class"}, which is not in these files`,
        "add the base's file to the paths",
      );
    }
  }
}
