// How a file is written. Each habit is worked out from the whole text, and only when a fix first needs it.
import { once } from "../source/collections.js";
import type { FormatSettings } from "../project/format-settings.js";
import { lineEndOf } from "../source/lines.js";
import type { Language } from "../syntax/language.js";

export interface Style {
  lineEnd(): string;
  indentStep(): string;
  /** Whether the `{` after `if (...)` usually starts a line. */
  hasBracesOnOwnLines(): boolean;
  /** The limit on a line that the project sets, else the one that the file shows. */
  lineLimit(): number;
  /** The limit that the project sets, else the least customary one that a width is within. It measures no text. */
  tightestLimitFor(width: number): number;
  tabWidth(): number;
  /** Whether a continuation line has tabs as far as they go, and not only those of its statement. */
  alignsWithTabs(): boolean;
  breaksBeforeOperators(): boolean;
  /** Whether a wrapped list usually begins on the line after its bracket. */
  hangsLists(): boolean;
  /** Whether the bracket that closes such a list usually has a line to itself. */
  closesOnOwnLine(): boolean;
}

/** The share of its lines that a file may have past its limit: long strings, addresses and tables. */
const SHARE_OF_LONG_LINES = 0.02;
/** A file with fewer lines, few of them full and none wrapped, shows no limit. It gets the widest customary one. */
const ENOUGH_LINES = 30;
const ENOUGH_FULL_LINES = 3;
const WRAPPED_LINE = /(?:[,(+|&]|\b(?:and|or)) ?\r?\n|\n[ \t]+(?:[+|&]|and |or )/;
/** A habit shows in this many characters. */
const SAMPLE = 100_000;

export function styleOf(
  text: string,
  { placement, layout }: Language,
  read = (): FormatSettings => ({}),
): Style {
  const settings = once(read);
  const count = (pattern: RegExp, within = text.slice(0, SAMPLE)) => within.match(pattern)?.length ?? 0;
  const prefers = (one: RegExp, other: RegExp, otherwise: boolean) => {
    const lead = count(one) - count(other);
    return lead === 0 ? otherwise : lead > 0;
  };
  const indentStep = once(() => indentStepOf(text) ?? placement.defaultIndent);
  const tabWidth = once(() => settings().tabWidth ?? tabWidthOf(text.slice(0, SAMPLE)));
  const lineLimit = once(() => settings().lineLimit ?? lineLimitOf(text, tabWidth(), layout.lineLimits));
  return {
    lineEnd: once(() => lineEndOf(text)),
    indentStep,
    hasBracesOnOwnLines: once(() => count(/^[ \t]+\{[ \t]*$/gm, text) > count(/\)[ \t]*\{[ \t]*$/gm, text)),
    lineLimit,
    tightestLimitFor: (width) =>
      settings().lineLimit ?? layout.lineLimits.find((limit) => limit >= width) ?? width,
    tabWidth,
    alignsWithTabs: once(
      () =>
        (text.includes("\t") || indentStep() === "\t") &&
        prefers(/^(\t*)[^\t\r\n].*,\r?\n\1\t/gm, /,\r?\n\t* {8}/g, indentStep() === "\t"),
    ),
    breaksBeforeOperators: once(() =>
      prefers(
        /^[ \t]+(?:&&|\|\||and|or|[+|]|[=!]=) /gm,
        / (?:&&|\|\||[+|]|[=!]=)[ \t\\]*$|[)\]] (?:and|or)[ \\]*$/gm,
        layout.breaksBeforeOperators,
      ),
    ),
    hangsLists: once(() => prefers(/\w\($/gm, /\w\([^()\r\n]+,$/gm, settings().hangsLists ?? false)),
    closesOnOwnLine: once(
      () => count(/^[ \t]*\)[,:;]?$/gm) * 2 >= Math.max(count(/\($/gm), placement.braces ? 1 : 0),
    ),
  };
}

/** The column after a text without line breaks that begins at `column`. A character counts as one column. */
export function columnAfter(
  text: string,
  start: number,
  end: number,
  column: number,
  tabWidth: number,
): number {
  for (let at = start; at < end; at++) {
    const code = text.charCodeAt(at);
    if (code === 9) column += tabWidth - (column % tabWidth);
    else if (code < 0xdc00 || code > 0xdfff) column++;
  }
  return column;
}

/** The least customary limit that nearly all lines keep to. A file that keeps to none may be as wide as it is. */
function lineLimitOf(text: string, tabWidth: number, customary: readonly number[]): number {
  const least = customary[0] ?? 0;
  const long: number[] = [];
  let [lines, full] = [0, 0];
  const hasTabs = text.includes("\t");
  const plain = text.includes("\r") ? text.replaceAll("\r", "\n") : text;
  for (let start = 0, end; start < plain.length; start = end + 1) {
    end = plain.indexOf("\n", start);
    if (end < 0) end = plain.length;
    if (end === start) continue;
    const width = end - start + (hasTabs ? (text.slice(start, end).lastIndexOf("\t") + 1) * tabWidth : 0);
    if (width > least) long.push(columnAfter(text, start, end, 0, tabWidth));
    if (width > least * 0.75) full++;
    lines++;
  }
  const usual = long.sort((a, b) => b - a)[Math.floor(lines * SHARE_OF_LONG_LINES)] ?? 0;
  const showsLimit = lines >= ENOUGH_LINES || full >= ENOUGH_FULL_LINES || WRAPPED_LINE.test(text);
  if (!showsLimit) return Math.max(usual, ...customary);
  return customary.find((limit) => limit >= usual) ?? usual;
}

/** Eight, unless most continuation lines are aligned with the bracket above them only if a tab is four columns. */
function tabWidthOf(text: string): number {
  if (!text.includes("\t")) return 8;
  let [lead, lines] = [0, 0];
  for (const { index, 1: indent = "" } of text.matchAll(/,\r?\n(\t[ \t]*)/g)) {
    const line = text.slice(text.lastIndexOf("\n", index) + 1, index);
    if (!/\([^()]+$/.test(line)) continue;
    lines++;
    const isAlignedBy = (width: number) =>
      columnAfter(line, 0, line.lastIndexOf("(") + 1, 0, width) ===
      columnAfter(indent, 0, indent.length, 0, width);
    lead += Number(isAlignedBy(4)) - Number(isAlignedBy(8));
  }
  return lead > Math.max(1, lines / 2) ? 4 : 8;
}

/** The most frequent step from a line that opens a block to the next. */
export function indentStepOf(text: string): string | undefined {
  const counts = new Map<string, number>();
  let seen = 0;
  for (const { index, 1: inner = "" } of text.matchAll(/[:{][ \t]*[\r\n]+([ \t]+)(?=\S)/g)) {
    let start = index;
    while (start > 0 && text[start - 1] !== "\n" && text[start - 1] !== "\r") start--;
    const outer = /^[ \t]*(?![ \t#*])/.exec(text.slice(start, index + 1))?.[0];
    if (outer === undefined) continue;
    const step = inner.startsWith(outer) ? inner.slice(outer.length) : "";
    if (step) counts.set(step, (counts.get(step) ?? 0) + 1);
    if (++seen === 500) break;
  }
  return [...counts].sort((a, b) => b[1] - a[1])[0]?.[0];
}
