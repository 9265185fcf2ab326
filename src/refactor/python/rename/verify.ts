// Resolves the new name in the edited project: the renamed places, and no others, must mean the symbol.
import type { ProjectFile } from "../../../project/project.js";
import { isImport } from "../../../semantics/python/imports.js";
import { roleOf } from "../../../semantics/python/roles.js";
import { keyOf } from "../../../semantics/python/scopes.js";
import { type Edit, originalRanges, sortEdits } from "../../../source/edits.js";
import type { Node } from "../../../syntax/node.js";
import { projectAfter } from "../../plan.js";
import { type FileNode, fileNode, type FileOffset, refusal, scopesIn } from "../places.js";
import type { Analysis } from "./analysis.js";
import { Calls } from "./calls.js";
import { isTypedDict } from "./classes.js";
import { isAttribute, keyAt, objectsAt } from "./hierarchy.js";
import { decideIdentifier, identifiersFor } from "./identifiers.js";
import { includes, type PythonSymbol } from "./symbols.js";
import { TypedDictKeys } from "./typed-dicts.js";
import { definitionOf, variableIn, variablesAt } from "./variables.js";
import { judgeObject, type Use } from "./verdicts.js";

/**
 * Refuses a capture. Gives the places that hold the new name already, and that may come to mean the symbol.
 * `isSettled` says that no renamed place can depend on one that is only listed.
 */
export function verify(
  before: Analysis,
  old: PythonSymbol,
  name: string,
  edits: ReadonlyMap<string, readonly Edit[]>,
  isSettled: boolean,
): Use[] {
  const { project } = old.definition.file;
  const after = before.inEdited(projectAfter(project, { edits, undecided: [] }), edits, name);
  // With a name that no code has yet, the same values then reach each renamed attribute and call as before. Only
  // variables can mean something else, and those are resolved without the solver.
  const valuesStay =
    isSettled &&
    old.visibility !== "local" &&
    ![before.name, name].some((each) => each.startsWith("__")) &&
    ![...old.hierarchy].some(isTypedDict) &&
    before.identifiers(name).length === 0;
  const symbol = symbolIn(after, valuesStay ? { ...old, hierarchy: new Set() } : old);
  const calls = symbol.visibility === "local" || valuesStay ? undefined : new Calls(after, symbol);
  const keys = TypedDictKeys.of(after, symbol);
  const mappings = new Map([...edits].map(([file, list]) => [file, originalRanges(sortEdits(list))]));
  const original = ({ file, node }: FileNode): FileOffset => ({
    file: before.sourceOf(file),
    start: (mappings.get(file.file)?.(node) ?? node).start,
  });

  const doubtful: Use[] = [];
  for (const place of identifiersFor(after, symbol)) {
    const { file, node } = place;
    const role = roleOf(node);
    if (node.ancestor(isImport) || (valuesStay && !role)) continue;
    const at = original(place);
    const decision = keys?.isKey(file, node) ?? decideIdentifier(after, symbol, calls, place);
    if (edits.get(file.file)?.some(({ start }) => start === at.start)) {
      // A place that is only listed keeps the old name, so fewer values may reach an attribute than before.
      if (role ? decision === true : decision !== false) continue;
      const occurrence = { node, scope: scopesIn(file).scopeAt(node), reads: role?.does === "use" };
      const other = role && variablesAt(after, file, occurrence).find((each) => !includes(symbol, each));
      throw other
        ? refusal(original(definitionOf(other)), `${name} would collide with the one here`)
        : refusal(at, `with the name ${name}, this would mean something else`);
    }
    if (role ? decision !== false : decision === true)
      throw refusal(at, `this ${name} means something else, and would be captured`);
    const isSame = () => objectsAt(after, place).some((each) => judgeObject(after, symbol, each) === "same");
    if (decision && isAttribute(place) && isSame())
      doubtful.push({ ...at, decision: `this ${name} may come to mean what is renamed` });
  }
  return doubtful;
}

/** The same variables and classes in the edited files, where a rename has left every scope in its place. */
function symbolIn(after: Analysis, old: PythonSymbol): PythonSymbol {
  const { name } = after;
  const counterpart = (file: ProjectFile, node: Node) =>
    after.sourceOf(file).tree().nodesOfKind(node.kind)[file.tree().nodesOfKind(node.kind).indexOf(node)];
  const variables = old.variables.map((variable) => {
    const file = after.sourceOf(variable.file);
    const node = counterpart(variable.file, variable.scope.node);
    const scope = node && scopesIn(file).scopeOf(node);
    const written = variable.bindings[0]?.scope ?? variable.scope;
    const renamed = variableIn(file, scope, keyOf(name, written));
    if (renamed?.bindings.length === variable.bindings.length) return renamed;
    throw refusal(definitionOf(variable), `with the name ${name}, this code would be read differently`);
  });
  const hierarchy = [...old.hierarchy].flatMap(
    (each) => after.linkedOf(after.sourceOf(each.file)).classes[each.file.classes.indexOf(each)] ?? [],
  );
  const file = after.sourceOf(old.definition.file);
  const definition = variables[0] ? definitionOf(variables[0]) : fileNode(file, file.tree().root);
  return { ...old, definition, key: keyAt(old.definition, name), variables, hierarchy: new Set(hierarchy) };
}
