// Places that may depend on the name without spelling it.
import type { Calls } from "./calls.js";
import { fileNode, scopesIn } from "../places.js";
import { type Analysis, valuesIn } from "./analysis.js";
import { buildsName, mayBeAskedFor, takesName } from "./built-names.js";
import { fateOfKeywords } from "./forwarding.js";
import type { PythonSymbol } from "./symbols.js";
import { definitionOf } from "./variables.js";
import { judgeObject, type Use } from "./verdicts.js";

export function implicitUses(analysis: Analysis, symbol: PythonSymbol, calls: Calls | undefined): Use[] {
  if (!calls) return [];
  return [
    ...inCalls(analysis, symbol, calls),
    ...starsFromOutside(analysis, symbol),
    ...mangled(analysis, symbol),
  ];
}

/** `getattr(x, "visit_" + kind)` and `f(**options)`. */
function inCalls(analysis: Analysis, symbol: PythonSymbol, calls: Calls): Use[] {
  if (symbol.visibility === "module" && !mayBeAskedFor(analysis.files, symbol.key)) return [];
  const uses: Use[] = [];
  for (const { unit, step } of analysis.steps()) {
    if (step.does !== "call") continue;
    const note = (decision: string) => uses.push({ ...analysis.offsetAt(unit.file, step), decision });
    // A function that only hands its own keywords on is judged at its callers.
    const takesMapping =
      symbol.visibility !== "module" && step.mappings?.length && calls.judge({ unit, step }).includes("same");
    if (takesMapping && fateOfKeywords(analysis, unit) !== "forwards")
      note("the keywords of this call come from a mapping");
    if (symbol.visibility === "parameter") continue;
    const [object, name] = step.positional;
    if (!object || !name || !takesName(step)) continue;
    // A constant that is written out is listed where it stands.
    const isBuilt = unit.code.steps.some(buildsName);
    const fits = valuesIn(unit, name).some((value) =>
      value.kind === "template"
        ? symbol.key.startsWith(value.prefix) && symbol.key.endsWith(value.suffix)
        : isBuilt && value.kind === "constant" && value.value === symbol.key,
    );
    const mayHave = () =>
      valuesIn(unit, object).some(
        (value) => judgeObject(analysis, symbol, value) === "same" || value.kind === "unknown",
      );
    if (fits && mayHave()) note("the name may be put together here");
  }
  return uses;
}

/** `from _speedups import *` may replace the definition. */
function starsFromOutside(analysis: Analysis, { visibility, variables }: PythonSymbol): Use[] {
  if (visibility !== "module") return [];
  return variables.flatMap((variable) => {
    const { file } = variable;
    return scopesIn(file)
      .starImports.filter(
        ({ module, node }) =>
          node.start > definitionOf(variable).start && !analysis.namespaces.modules.find(module, file),
      )
      .map(({ node }) => ({
        ...fileNode(file, node),
        decision: `this import may bring a ${analysis.name} of its own`,
      }));
  });
}

/** A private name that is written out as Python keeps it, and those that hold the name of a class. */
function mangled(analysis: Analysis, { key, kind, definition }: PythonSymbol): Use[] {
  const scope =
    kind === "class" && definition.node.parent && scopesIn(definition.file).scopeOf(definition.node.parent);
  if (key === analysis.name && !scope) return [];
  const prefix = scope ? `_${analysis.name.replace(/^_+/, "")}__` : key;
  return analysis.files
    .filter(({ text }) => text.includes(prefix))
    .flatMap((file) =>
      [...file.text.matchAll(new RegExp(`(?<!\\p{ID_Continue})${prefix}`, "gu"))].map(({ index }) => ({
        file,
        start: index,
      })),
    )
    .map((place) => ({ ...place, decision: "a private name is written out with its class's name" }));
}
