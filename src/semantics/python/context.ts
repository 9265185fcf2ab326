// Python code whose meaning depends on where it stands.
import type { Range } from "../../source/edits.js";
import type { Match } from "../../syntax/match.js";
import type { Node } from "../../syntax/node.js";
import type { Doubt } from "../meaning.js";
import { stringStartOf } from "../../languages/python/docstrings.js";

/** What the comments that open a file say, when they are about the file and not about its first statement. */
export const FILE_HEADER = /^#!|coding[:=]|copyright|licen[cs]e|spdx/i;

export function docstringOf(node: Node): Node | undefined {
  const isDefinition = node.kind === "function_definition" || node.kind === "class_definition";
  const body = isDefinition ? node.child("body") : node.kind === "module" ? node : undefined;
  return body && stringStartOf(body.children.find(({ named, isTrivia }) => named && !isTrivia));
}

export function doubtAboutMatch({ nodes: [node] }: Match): Doubt | undefined {
  const printsItself = ({ kind, children }: Node) =>
    kind === "interpolation" && children.some((child) => child.kind === "=");
  return (
    node?.ancestor(printsItself) && { reason: "the f-string prints this code's own text, which would change" }
  );
}

const STRING_FOLLOWS = /(?:[\s;(]|#.*[\r\n])*[ru]?["']/iy;
const DECLARATION = /(?:global|nonlocal)[ \t]+((?:[\p{ID_Continue}, \t]|\\\r?\n)+)/gu;
const HAS_SCOPE = /(?:lambda|for|def|class|global|nonlocal)\b/;
const WORD = /\p{ID_Continue}+/gu;

/** The names of a `global` or `nonlocal`, and the text in which a new use of one would come before it. */
interface Declared extends Range {
  readonly names: readonly string[];
}

let declared = { text: "", all: [] as readonly Declared[], future: -1 };

function declaredIn(text: string): Declared[] {
  if (!text.includes("global") && !text.includes("nonlocal")) return [];
  return [...text.matchAll(DECLARATION)].flatMap(({ index, 1: list = "" }) => {
    const lineStart = text.lastIndexOf("\n", index) + 1;
    const lead = text.slice(lineStart, index);
    if (!/(?:^|[;:\r])\s*$/.test(lead)) return [];
    const names = list.match(WORD) ?? [];
    return {
      start: lead.trim() === "" ? startOfFunction(text, lineStart, lead.length) : 0,
      end: index,
      names,
    };
  });
}

/** Where the function that holds a line begins, or 0 if plain text cannot tell. */
function startOfFunction(text: string, lineStart: number, indent: number): number {
  for (let end = lineStart - 1; end > 0;) {
    const start = text.lastIndexOf("\n", end - 1) + 1;
    const line = text.slice(start, end);
    // The lines above may be in a string.
    if (/"""|'''|\\\s*$/.test(line)) return 0;
    if (line.search(/\S/) < indent && /^\s*(?:async\s+)?def\s/.test(line)) return start;
    if (/^\s*[^\s#]/.test(line)) indent = Math.min(indent, line.search(/\S/));
    end = start - 1;
  }
  return 0;
}

/**
 * The next statement may become a docstring, a `from __future__` may follow, a `global` or `nonlocal` may bear on a name, or
 * the function may become an async generator that returns a value.
 */
export function reachesOutside(text: string, { start, end }: Range, fix: string): boolean {
  STRING_FOLLOWS.lastIndex = end;
  if (
    STRING_FOLLOWS.test(text) &&
    /[\r\n;]/.test(text.slice(end, STRING_FOLLOWS.lastIndex)) &&
    !fix.includes("(")
  )
    return true;
  if (/\b(?:yield|return)\b/.test(fix) && text.includes("async")) return true;
  if (declared.text !== text) declared = { text, all: declaredIn(text), future: lastFutureImport(text) };
  if (declared.future >= end || fix.includes("__future__")) return true;
  // An annotation of the name is a fault after the declaration too.
  const bears = (each: Declared) => each.start <= end && (start <= each.end || fix.includes(":"));
  const names = declared.all.flatMap((each) => (bears(each) ? each.names : []));
  if (names.length === 0) return false;
  // The names that the code has are no fault where they stand, so they count only if they can come to stand otherwise.
  const code = text.slice(start, end);
  const words = fix.includes(":") || HAS_SCOPE.test(code) ? `${fix} ${code}` : fix;
  return (words.match(WORD) ?? []).some((word) => names.includes(word));
}

function lastFutureImport(text: string): number {
  if (!text.includes("__future__")) return -1;
  return [...text.matchAll(/(?:^|;[ \t]*)(?:lazy\s+)?from[\s\\]+__future__/gm)].at(-1)?.index ?? -1;
}
