// Variables, and how imports make one symbol of several.
import type { ProjectFile } from "../../../project/project.js";
import { providerOf, starProviderOf } from "../../../semantics/python/points-to/link/star-imports.js";
import { reachOf } from "../../../semantics/python/reaching.js";
import { type Binding, keyOf, type Occurrence, type Scope } from "../../../semantics/python/scopes.js";
import type { Node } from "../../../syntax/node.js";
import { type FileNode, fileNode, scopesIn } from "../places.js";
import type { Analysis } from "./analysis.js";

/** Its list of bindings is its identity. */
export interface Variable {
  readonly file: ProjectFile;
  readonly scope: Scope;
  readonly bindings: readonly Binding[];
}

export function variableIn(file: ProjectFile, scope: Scope | undefined, key: string): Variable | undefined {
  const bindings = scope?.bindings.get(key);
  return scope && bindings && { file, scope, bindings };
}

export function moduleVariable(file: ProjectFile, name: string): Variable | undefined {
  return file.text.includes(name) ? variableIn(file, scopesIn(file).module, name) : undefined;
}

/** The binding that best counts as the definition. */
export function mainBindingOf({ bindings }: Variable): Binding {
  const rank = ({ kind }: Binding) => ["parameter", "class", "function"].includes(kind);
  return bindings.find(rank) ?? bindings.find(({ kind }) => kind !== "import") ?? (bindings[0] as Binding);
}

export const definitionOf = (variable: Variable): FileNode =>
  fileNode(variable.file, mainBindingOf(variable).node);

/** The variable that a module has under the name, its own or through star imports. */
export function providedBy(
  analysis: Analysis,
  file: ProjectFile,
  name = analysis.name,
): Variable | undefined {
  const provider = providerOf(analysis.topLevels, file, name);
  return provider && moduleVariable(provider, name);
}

/** The variable that `from module import name` takes, if it is of the project. */
export function importedBy(analysis: Analysis, file: ProjectFile, module: string): Variable | undefined {
  const source = analysis.namespaces.sourceOf(module, file);
  return source && providedBy(analysis, source);
}

/** Imports that keep the name: `from m import f`, and `from m import f as f`. */
const keepsName = ({ imported }: Binding) =>
  imported?.member !== undefined && imported.member === imported.name;

/**
 * The variable that another only passes on, or else that one itself. A variable that has a definition of its own,
 * or several sources, is its own symbol, and an import into it gets an alias when its source is renamed.
 */
export function originOf(analysis: Analysis, variable: Variable, seen = new Set<unknown>()): Variable {
  const { file, scope, bindings } = variable;
  const sources = bindings.filter(
    ({ kind }) => kind === "import" || kind === "function" || kind === "class" || kind === "parameter",
  );
  if (scope.kind === "class" || sources.length === 0 || !sources.every(keepsName) || seen.has(bindings))
    return variable;
  const origins = sources.map(({ imported }) => {
    const source = importedBy(analysis, file, imported?.module ?? "");
    return source && originOf(analysis, source, new Set(seen).add(bindings));
  });
  const [first] = origins;
  return first && origins.every((each) => each?.bindings === first.bindings) ? first : variable;
}

/** Only imports under the same name bind it, so its definition is elsewhere. */
export function isOnlyImported({ bindings }: Variable): boolean {
  return bindings.every(
    (each) => each.kind === "deletion" || (each.imported && (!each.imported.alias || keepsName(each))),
  );
}

/** The variables that a name may mean at a place. There are two where a class body or a star import leaves it open. */
export function variablesAt(
  analysis: Analysis,
  file: ProjectFile,
  { node, scope, reads }: Occurrence,
  name = node.text,
): Variable[] {
  const scopes = scopesIn(file);
  const own = variableIn(file, scopes.ownerOf(name, scope), keyOf(name, scope));
  const hasStars = scopes.starImports.length > 0;
  if (!own) return [hasStars && providedBy(analysis, file, name)].filter((each) => !!each);
  if (!reads || (own.scope.kind !== "class" && (own.scope.kind !== "module" || !hasStars))) return [own];
  const { bindings, mayBeUnbound } = reachOf(scopes, name, node);
  const isOwn = bindings.some((each) => own.bindings.includes(each));
  const global = moduleVariable(file, name);
  const starred = hasStars && starredInto(analysis, file, name);
  const others = [
    own.scope.kind === "class" && bindings.some((each) => global?.bindings.includes(each)) && global,
    starred &&
      (mayBeUnbound || (own.scope.kind === "module" && starred.start > lastOf(own).start)) &&
      starred.variable,
  ].filter((each) => !!each);
  return isOwn || (others.length === 0 && own.scope.kind === "module") ? [own, ...others] : others;
}

const lastOf = ({ bindings }: Variable): Node => (bindings.at(-1) as Binding).node;

/** What the last star import that has the name brings into a file. */
function starredInto(analysis: Analysis, file: ProjectFile, name: string) {
  for (const { module, node } of scopesIn(file).starImports.toReversed()) {
    const provider = starProviderOf(analysis.topLevels, file, [module], name);
    const variable = provider && moduleVariable(provider, name);
    if (variable) return { variable, start: node.start };
  }
  return undefined;
}

/** The dotted name of a scope, as the graph has it. */
export function qualifiedNameOf(file: ProjectFile, scope: Scope): string {
  const names: string[] = [];
  for (let at = scope; at.parent; at = at.parent) {
    if (at.kind === "lambda") names.unshift("<lambda>");
    else if (at.kind === "comprehension") names.unshift("<comprehension>");
    else if (at.kind === "function" || at.kind === "class") names.unshift(at.node.child("name")?.text ?? "");
  }
  return [file.modules[0], ...names].join(".");
}

/** The variables of a name in a file. */
export function variablesNamed(file: ProjectFile, name: string): Variable[] {
  if (!file.text.includes(name)) return [];
  const scopes = scopesIn(file);
  const all = new Map<unknown, Variable>();
  for (const { scope } of scopes.occurrences.get(name) ?? []) {
    const variable = variableIn(file, scopes.ownerOf(name, scope), keyOf(name, scope));
    if (variable) all.set(variable.bindings, variable);
  }
  return [...all.values()];
}
