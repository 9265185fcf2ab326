// Splits a text into top-level chunks.
import { branchingAt } from "./characters.js";
import { type Chunk, scanChunk } from "./chunk-scan.js";

export type { Chunk };

const OLD_STYLE_HEAD = /\w\s*\(\s*\w+(?:\s*,\s*\w+)*\s*\)(?:\s*\)\s*\(\s*\))?[\s)]*[\w/]/;
const HEAD_IN_ARM = /^[^{]*#[ \t]*endif.*[\r\n]\s*\{/;
const MOST_OLD_STYLE_LINES = 64;
/** The end of a function whose braces do not pair up: a `}` at the margin, or else the next function's head. */
const LIKELY_END = /^\}.*(?:\r\n?|\n|$)|^(?=[A-Za-z_][^;{}()\r\n]*[ *]\w+ ?\([^;{}]{0,500}\)\s*\{)/gm;

/** A text is often outlined, and then read. */
let latest: { readonly text: string; readonly chunks: readonly Chunk[] } | undefined;

/** The same as `splitChunks`, for the text of a file. */
export function chunksOfFile(text: string): readonly Chunk[] {
  if (latest?.text !== text) latest = { text, chunks: splitChunks(text) };
  return latest.chunks;
}

export function splitChunks(text: string): Chunk[] {
  const chunks: Chunk[] = [];
  for (let start = 0; start < text.length;) {
    let chunk = scanChunk(text, start);
    if (chunk.shape === "unclosed") chunk = { ...chunk, end: likelyEnd(text, chunk.code), isPlain: false };
    const lines = oldStyleLines(text, chunks, chunk);
    const [head] = lines > 0 ? chunks.splice(-lines) : [];
    if (head) chunk = { ...chunk, start: head.start, code: head.code, isPlain: false };
    chunks.push(chunk);
    start = chunk.end;
  }
  return chunks;
}

/** How many chunks belong to this one: each `;` of `f(a, b) int a; int b; { }` looked like the end of an item. */
function oldStyleLines(text: string, earlier: readonly Chunk[], chunk: Chunk): number {
  const previous = earlier[earlier.length - 1];
  const isOtherHead =
    previous?.shape === "wrapper" &&
    branchingAt(text, previous.code) === "else" &&
    HEAD_IN_ARM.test(text.slice(chunk.code, chunk.end));
  if (text[chunk.code] !== "{" && !isOtherHead) return 0;
  for (let lines = 1; lines <= MOST_OLD_STYLE_LINES; lines++) {
    const candidate = earlier[earlier.length - lines];
    if (!candidate || (isOtherHead && lines > 1 && candidate.shape === "wrapper")) break;
    if (text[candidate.code] !== "#" && OLD_STYLE_HEAD.test(text.slice(candidate.code, candidate.end)))
      return lines;
  }
  return 0;
}

function likelyEnd(text: string, code: number): number {
  LIKELY_END.lastIndex = Math.max(code, text.indexOf("{", code)) + 1;
  return LIKELY_END.test(text) ? LIKELY_END.lastIndex : text.length;
}
