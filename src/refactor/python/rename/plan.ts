// Goes through every place that spells the name, and edits it, lists it or leaves it.
import { importsOf, isImport } from "../../../semantics/python/imports.js";
import { roleOf } from "../../../semantics/python/roles.js";
import { append } from "../../../source/collections.js";
import { contains, type Edit } from "../../../source/edits.js";
import type { Plan, Undecided } from "../../plan.js";
import { type FileNode, mentionOf, refusal, scopesIn } from "../places.js";
import type { Analysis } from "./analysis.js";
import { Calls } from "./calls.js";
import { checkCollisions, checkName } from "./checks.js";
import { selfClassAt } from "./hierarchy.js";
import { decideIdentifier, identifiersFor } from "./identifiers.js";
import { implicitUses } from "./implicit-uses.js";
import { outsideUses } from "./outside-uses.js";
import { textualUses } from "./strings.js";
import { includes, type PythonSymbol } from "./symbols.js";
import { TypedDictKeys } from "./typed-dicts.js";
import { importedBy } from "./variables.js";
import type { Use } from "./verdicts.js";
import { verify } from "./verify.js";

export function plan(analysis: Analysis, symbol: PythonSymbol, newName: string): Plan {
  checkName(symbol, newName);
  const calls = symbol.visibility === "local" ? undefined : new Calls(analysis, symbol);
  const keys = TypedDictKeys.of(analysis, symbol);
  const edits = new Map<string, Edit[]>();
  const uses: Use[] = [];
  const renamed: FileNode[] = [];
  for (const place of identifiersFor(analysis, symbol)) {
    if (place.node.ancestor(isImport)) {
      const edit = editInImport(analysis, symbol, place, newName);
      if (edit) append(edits, place.file.file, edit);
      continue;
    }
    const decision = keys?.isKey(place.file, place.node) ?? decideIdentifier(analysis, symbol, calls, place);
    uses.push({ ...place, decision });
    if (decision === true) renamed.push(place);
  }
  uses.push(
    ...checkCollisions(analysis, symbol, newName, renamed),
    ...textualUses(analysis, symbol, keys),
    ...(keys?.foreign ?? []),
    ...(calls ? outsideUses(analysis, symbol, calls, newName) : []),
    ...implicitUses(analysis, symbol, calls),
  );
  for (const { file, start, decision } of uses)
    if (decision === true)
      append(edits, file.file, { start, end: start + analysis.name.length, text: newName });

  const undecided = new Map<string, Undecided>();
  const isSettled =
    uses.every(({ decision }) => typeof decision !== "string") ||
    renamed.every((place) => roleOf(place.node) || isOnOwnClass(analysis, symbol, place));
  for (const use of [...uses, ...verify(analysis, symbol, newName, edits, isSettled)])
    if (typeof use.decision === "string")
      undecided.set(`${use.file.file}:${use.start}`, { ...mentionOf(use), reason: use.decision });
  return { edits, undecided: [...undecided.values()] };
}

/** `self.name` in a class that declares the name means the symbol, whatever values get there. */
function isOnOwnClass(analysis: Analysis, { hierarchy }: PythonSymbol, place: FileNode): boolean {
  const owner = hierarchy.size > 0 && selfClassAt(analysis, place);
  return !!owner && hierarchy.has(owner);
}

/** An import names two symbols: what it takes, and the variable that it binds. Where only one is renamed, `as` joins them. */
function editInImport(
  analysis: Analysis,
  symbol: PythonSymbol,
  place: FileNode,
  newName: string,
): Edit | undefined {
  const { file, node } = place;
  const { start, end, text: name } = node;
  const statement = node.ancestor(isImport);
  const entry = statement && importsOf(statement).find((each) => contains(each.node, node));
  if (!entry) return undefined;
  const { member, module, alias } = entry;
  const scopes = scopesIn(file);
  const scope = scopes.scopeAt(entry.statement);
  const bindings = scopes.bindingsOf(entry.name, scope);
  const binds = entry.name === name && symbol.variables.some((each) => each.bindings === bindings);
  const takes =
    member === name && symbol.visibility === "module" && includes(symbol, importedBy(analysis, file, module));
  const taken = entry.node.child("name") ?? entry.node;
  // Undoes what the other direction has added.
  const isShared = bindings.length > 1 || scope.kind === "class";

  if (node.field === "alias") {
    if (!binds) return undefined;
    return isShared && (member ?? module) === newName
      ? { start: taken.end, end, text: "" }
      : { start, end, text: newName };
  }
  if (alias !== undefined)
    return takes
      ? { start, end: isShared && alias === newName ? entry.node.end : end, text: newName }
      : undefined;
  if (start !== taken.start || (!binds && !takes)) return undefined;
  if (end !== taken.end)
    throw refusal(
      place,
      `${name} is also bound by this import, which cannot give it another name`,
      "give the import an alias first",
    );
  return {
    start,
    end,
    text: binds && takes ? newName : binds ? `${name} as ${newName}` : `${newName} as ${name}`,
  };
}
