// What modules give to those who import them.
import { BUILTINS, isStandard } from "../../../../languages/python/standard.js";
import { absoluteName, type Module } from "../../../../project/modules.js";
import { memberOf } from "../../imports.js";
import { entry } from "./cells.js";
import type { File, Program } from "./program.js";
import { unknownFrom } from "./provenance.js";
import { isExportedBy, type ModuleNames, providerOf, starProviderOf } from "./star-imports.js";
import { type PointsToSet, UNKNOWN } from "./values.js";

/** A query takes the standard library for outside, and with one file everything, so that those keep their names. */
function modulesNamed({ modules, query, files }: Program, dotted: string, from: File): Module<File>[] {
  if (query && (files.length === 1 || isStandard(dotted))) return [];
  return entry(from.imports, dotted, () => modules.findAll(dotted, from));
}

/** The import path of something outside. In a query, `.json.load` must not turn into `json.load`. */
function outside(program: Program, file: File, dotted: string, member?: string): PointsToSet {
  const module = absoluteName(dotted, file, program.query !== undefined);
  const path = module && member ? memberOf(module, member) : module || member;
  return program.only(path ? program.external(path) : UNKNOWN);
}

/** A definition's qualified name under each of the names that import its file. */
export function qualifiedNamesOf({ modules }: File, qualifiedName: string): string[] {
  return modules.map((module) => module + qualifiedName.slice(modules[0]?.length));
}

export function moduleNamesIn(program: Program): ModuleNames<File> {
  return {
    binds: ({ facts }, name) => facts.variables.has(name),
    starsOf: ({ facts }) => facts.stars,
    sourceOf: (module, from) => modulesNamed(program, module, from)[0]?.files[0],
    exports: ({ facts }, name) => isExportedBy(facts.exported, name),
  };
}

function variableOf(file: File, name: string): PointsToSet {
  const variable = file.facts.variables.get(name);
  return variable ? file.top.at(variable.final) : file.top.program.nothing;
}

/** What the one star import from outside the project must have brought. */
function fromOutside(program: Program, file: File | undefined, name: string): PointsToSet {
  const stars = new Set<string>();
  const reached = new Set(file && [file]);
  for (const each of reached)
    for (const star of each.facts.stars) {
      const source = modulesNamed(program, star, each)[0]?.files[0];
      if (!source) stars.add(absoluteName(star, each, program.query !== undefined));
      else if (isExportedBy(source.facts.exported, name)) reached.add(source);
    }
  const [star] = stars;
  if (!star || name.startsWith("__")) return program.unknown;
  if (stars.size === 1) return program.only(program.external(memberOf(star, name)));
  return program.only(
    unknownFrom(program, { is: "content", of: [...stars].find((each) => !isStandard(each)) ?? star }),
  );
}

export function moduleMember(program: Program, module: Module<File>, name: string): PointsToSet {
  const [file] = module.files;
  const provider = file && providerOf(program.names, file, name);
  if (provider) return variableOf(provider, name);
  const child = module.children.get(name);
  if (child) return program.only(program.moduleValue(child));
  // A folder without `__init__.py` may be one part of a package that is installed elsewhere.
  if (!file && module.name) return program.only(program.external(`${module.name}.${name}`));
  const starred = fromOutside(program, file, name);
  // In a query, the name may be that of a module that was not read.
  const isUnread = program.query && starred === program.unknown;
  return isUnread ? program.only(program.external(`${module.name}.${name}`)) : starred;
}

export function setModuleMember(module: Module<File>, name: string, value: PointsToSet): void {
  for (const { facts, top } of module.files) {
    const variable = facts.variables.get(name);
    // A function that replaces another module's definition is most often a test's, and soon undoes it.
    if (variable?.named && top.program.isPastTopLevels) continue;
    for (const register of variable ? [variable.final, variable.shared] : []) value.each(top.at(register));
  }
}

export function imported(
  program: Program,
  file: File,
  dotted: string,
  member: string | undefined,
): PointsToSet {
  const found = modulesNamed(program, dotted, file).map((module) => {
    if (member === undefined) return program.only(program.moduleValue(module));
    // In its own `__init__.py`, a package's variable is the very thing that is being bound.
    const child = module.files.includes(file) && module.children.get(member);
    if (child === undefined && program.query) return outside(program, file, dotted, member);
    return child ? program.only(program.moduleValue(child)) : moduleMember(program, module, member);
  });
  if (found.length < 2) return found[0] ?? outside(program, file, dotted, member);
  const all = program.cell();
  for (const each of found) each.each(all);
  return all;
}

/** A name that a file uses where it has not bound it. */
export function globalNamed(program: Program, file: File, name: string): PointsToSet {
  const provider = starProviderOf(program.names, file, file.facts.stars, name);
  if (provider) return variableOf(provider, name);
  if (BUILTINS.has(name)) return program.only(program.external(`builtins.${name}`));
  for (const star of file.facts.stars) {
    const module = program.modules.find(star, file);
    const child = module?.files[0]?.facts.exported?.includes(name) && module.children.get(name);
    if (child) return program.only(program.moduleValue(child));
  }
  if (name === "__name__") return program.onlyConstant(file.modules[0] ?? "");
  if (name === "__file__") return program.only(program.externalInstance("builtins.str"));
  return file.facts.variables.has(name) ? program.nothing : fromOutside(program, file, name);
}

/** What a star import puts in the place of a variable, if anything. */
export function replacedByStar(
  program: Program,
  file: File,
  star: string,
  name: string,
): PointsToSet | undefined {
  const provider = starProviderOf(program.names, file, [star], name);
  return provider && variableOf(provider, name);
}
