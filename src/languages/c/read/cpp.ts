// Tells C++ in a `.h` file from C that is merely hard to read.
import type { Node } from "../../../syntax/node.js";

/** How items begin that only C++ has. */
const OPENINGS = [
  /^(?:inline\s+)?namespace\b[\s\w:()]*\{/,
  /^template\s*</,
  /^class\s+\w[\s\w]*[{:]/,
  /^enum\s+class\s+\w/,
  /^struct\s+\w+\s*:\s*[\w\s:,<>]+\{/,
  /^using\s+(?:namespace\b|\w+\s*(?:=|::))/,
  /^(?:public|private|protected)\s*:/,
  /^[\w\s*&<]*\w::~?\w/,
  /^[\w\s*&]*\boperator\s*(?:[-+*/=!<>]+|\(\)|\[\])\s*\(/,
];
const REFERENCE_PARAMETER = /^(?:const\s+)?\w+\s*&\s*\w*$/;
const METHOD = /^\w[\w\s*&]*[\s*&]\w+\([^()]*\)[\w\s]*\{/;
const LONGEST_OPENING = 200;

/** Only a text with unparsed code is in doubt. `items` are its top-level nodes. */
export function isCpp(items: readonly Node[], unparsed: readonly Node[]): boolean {
  if (unparsed.length === 0) return false;
  const fields = unparsed
    .flatMap((node) => node.parent?.parent ?? [])
    .filter(({ kind }) => kind === "field_declaration");
  return [...unparsed, ...fields, ...items].some((node) => showsCpp(node) && !node.ancestor(isMeantForCpp));
}

function showsCpp({ source, start, end, parent }: Node): boolean {
  const opening = source.slice(start, Math.min(end, start + LONGEST_OPENING));
  if (parent?.kind === "parameter_list" && REFERENCE_PARAMETER.test(opening)) return true;
  if (parent?.kind === "field_declaration_list" && METHOD.test(opening)) return true;
  return OPENINGS.some((each) => each.test(opening));
}

/** A C header may well have a part for C++, in a macro or under `#ifdef __cplusplus`. */
function isMeantForCpp({ kind, children }: Node): boolean {
  return (
    kind.endsWith("_def") ||
    (/^preproc_(?:if|elif)/.test(kind) && /__cplusplus/.test(children[1]?.text ?? ""))
  );
}
