import { extentOf } from "../../../semantics/python/definitions.js";
import { isReceiver } from "../../../semantics/python/points-to/link/values.js";
import { importsOf, isImport } from "../../../semantics/python/imports.js";
import { roleOf } from "../../../semantics/python/roles.js";
import { contains } from "../../../source/edits.js";
import type { Candidate, Mention, Renamer } from "../../renamer.js";
import { Calls } from "./calls.js";
import { isIdentifier } from "../module-paths.js";
import { declarersFor, isAttribute, keyAt, objectsAt, selfClassAt } from "./hierarchy.js";
import { importedObjectsAt } from "./imported-objects.js";
import { modulesAt, modulesNamed } from "./module-candidates.js";
import { slotsNamed } from "./slots.js";
import { plan } from "./plan.js";
import { type FileNode, fileNode, mentionOf, scopesIn } from "../places.js";
import { Analysis } from "./analysis.js";
import { includes, memberOf, type PythonSymbol, symbolOf } from "./symbols.js";
import {
  importedBy,
  isOnlyImported,
  originOf,
  mainBindingOf,
  providedBy,
  qualifiedNameOf,
  type Variable,
  variablesAt,
  variablesNamed,
} from "./variables.js";
import type { Module } from "../../../project/modules.js";
import type { Origin } from "../../../project/origin.js";
import type { ProjectFile } from "../../../project/project.js";

/** A name, perhaps with `FILE::` and some of its qualifiers before it, and `@LINE` after it. */
const NAME = /^(?:(?<path>.+)::)?(?<dotted>(?:.+\.)?(?<name>[^.@]+))(?:@(?<line>\d+))?$/s;

export const renamer: Renamer = (files, target) =>
  "name" in target ? named(files, target.name) : pointedAt(files, target);

function candidateOf(analysis: Analysis, symbol: PythonSymbol): Candidate {
  const { kind, qualifiedName, definition } = symbol;
  return {
    kind,
    name: analysis.name,
    qualifiedName,
    ...mentionOf(definition),
    plan: (newName) => plan(analysis, symbol, newName),
  };
}

/** One symbol for all the variables that are renamed together. */
function symbolsOf(analysis: Analysis, variables: readonly Variable[]): PythonSymbol[] {
  const symbols: PythonSymbol[] = [];
  for (const variable of variables) {
    if (symbols.some((symbol) => includes(symbol, variable)) || isOnlyImported(originOf(analysis, variable)))
      continue;
    symbols.push(symbolOf(analysis, variable));
  }
  return symbols;
}

/** The attributes that methods set on `self` or `__slots__` declares, and no class body binds. */
function fieldsOf(analysis: Analysis): PythonSymbol[] {
  const symbols: PythonSymbol[] = [];
  for (const place of analysis.identifiers()) {
    const owner = place.node.field === "attribute" && selfClassAt(analysis, place);
    const key = keyAt(place);
    if (!owner || !owner.facts.fields.includes(key) || analysis.stepAt(place)?.step.does !== "set attribute")
      continue;
    if (!symbols.some(({ hierarchy }) => hierarchy.has(owner)))
      symbols.push(memberOf(analysis, owner, key, place, "attribute"));
  }
  for (const file of analysis.files)
    for (const { node, scope } of slotsNamed(file, analysis.name)) {
      const owner = analysis.classOf(file, scope);
      const place = fileNode(file, node);
      if (owner && !symbols.some(({ hierarchy }) => hierarchy.has(owner)))
        symbols.push(memberOf(analysis, owner, keyAt(place), place, "attribute"));
    }
  return symbols;
}

function named(files: readonly ProjectFile[], text: string): Candidate[] {
  const { path, dotted = "", name = "", line } = NAME.exec(text)?.groups ?? {};
  const analysis = new Analysis(files, name);
  const byPath = /\/|\.pyi?$/.test(text) && !path ? modulesNamed(analysis.namespaces, text, "path") : [];
  if (byPath.length > 0 || !isIdentifier(name)) return byPath;
  const endsRight = (qualifiedName: string) => `.${qualifiedName}`.endsWith(`.${dotted}`);
  const namesOf = ({ file, scope }: Variable) => {
    const inner = qualifiedNameOf(file, scope).slice(file.modules[0]?.length);
    return file.modules.map((module) => `${module}${inner}.${name}`);
  };
  const isAtLine = ({ file, bindings }: Variable) =>
    line === undefined || bindings.some(({ by }) => extentOf(file.tree(), by).startLine === Number(line));
  const all = files
    .filter(({ file }) => path === undefined || file === path)
    .flatMap((file) => variablesNamed(file, name))
    .filter((variable) => namesOf(variable).some(endsRight) && isAtLine(variable));
  const isProminent = (variable: Variable) =>
    variable.scope.kind === "module" ||
    variable.scope.kind === "class" ||
    /^(?:function|class)$/.test(mainBindingOf(variable).kind);
  // `x` means a local or a parameter only if no module or class defines an `x`.
  const tiers = [
    () =>
      symbolsOf(
        analysis,
        all.filter((variable) => namesOf(variable).includes(dotted)),
      ),
    () =>
      symbolsOf(
        analysis,
        all.filter((variable) => isProminent(variable) && !isOnlyImported(variable)),
      ),
    () => [
      ...symbolsOf(analysis, all),
      ...fieldsOf(analysis).filter(
        ({ hierarchy, definition }) =>
          [...hierarchy].some(({ facts }) => endsRight(`${facts.qualifiedName}.${name}`)) &&
          (path ?? definition.file.file) === definition.file.file,
      ),
    ],
    () =>
      symbolsOf(
        analysis,
        files
          .filter(({ modules }) => modules.some((module) => `${module}.${name}` === dotted))
          .flatMap((file) => providedBy(analysis, file) ?? []),
      ),
  ];
  for (const [rank, tier] of tiers.entries()) {
    // A module's whole name comes before a member, a local or a parameter that is only named alike.
    const modules = rank === (dotted === name ? 2 : 1) ? modulesNamed(analysis.namespaces, text, "name") : [];
    if (modules.length > 0) return modules;
    const symbols = tier();
    if (symbols.length > 0) return symbols.map((symbol) => candidateOf(analysis, symbol));
  }
  return modulesNamed(analysis.namespaces, text, "end");
}

function pointedAt(files: readonly ProjectFile[], position: Mention): Candidate[] {
  const file = files.find((each) => each.file === position.file);
  if (!file || position.line > file.tree().lines.count) return [];
  const start = file.tree().lines.offsetAt(position);
  const node = file.tree().root.descendantAt({ start, end: start + 1 });
  if (node.kind !== "identifier") return [];
  const analysis = new Analysis(files, node.text);
  const modules = modulesAt(analysis.namespaces, file, node);
  if (modules.length > 0) return modules;
  return symbolsAt(analysis, fileNode(file, node)).map((symbol) => candidateOf(analysis, symbol));
}

function symbolsAt(analysis: Analysis, place: FileNode): PythonSymbol[] {
  const { file, node } = place;
  const statement = node.field !== "alias" && node.ancestor(isImport);
  if (statement) {
    const entry = importsOf(statement).find((each) => each.member && contains(each.node, node));
    const variable = entry && importedBy(analysis, file, entry.module);
    return symbolsOf(analysis, variable ? [variable] : []);
  }
  const role = roleOf(node);
  if (role)
    return symbolsOf(
      analysis,
      variablesAt(analysis, file, { node, scope: scopesIn(file).scopeAt(node), reads: role.does === "use" }),
    );
  const all = analysis.files.flatMap((each) => variablesNamed(each, analysis.name));
  if (!isAttribute(place)) {
    const parameters = symbolsOf(
      analysis,
      all.filter((variable) => mainBindingOf(variable).kind === "parameter"),
    );
    return parameters.filter(
      (symbol) =>
        symbol.visibility === "parameter" && new Calls(analysis, symbol).decideKeyword(place) === true,
    );
  }
  const providedByAll = (modules: readonly Module<Origin>[]) =>
    modules.flatMap(({ files: [each] }) => (each && providedBy(analysis, analysis.sourceOf(each))) ?? []);
  const modules = importedObjectsAt(analysis, place);
  if (modules) return symbolsOf(analysis, providedByAll(modules));
  const objects = objectsAt(analysis, place).map((object) =>
    object.kind === "super" ? object.receiver : object,
  );
  const provided = providedByAll(
    objects.flatMap((object) => (object.kind === "module" ? object.module : [])),
  );
  const classes = objects.filter(isReceiver).flatMap((receiver) => declarersFor(receiver, keyAt(place)));
  const members = all.filter(({ scope }) => classes.some((each) => analysis.scopeOf(each) === scope));
  const symbols = symbolsOf(analysis, [...provided, ...members]);
  const isNew = (owner: (typeof classes)[number]) =>
    classes.includes(owner) && !symbols.some(({ hierarchy }) => hierarchy.has(owner));
  return [...symbols, ...fieldsOf(analysis).filter(({ hierarchy }) => [...hierarchy].some(isNew))];
}
