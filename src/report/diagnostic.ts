import type { Diagnostic } from "../source/diagnostic.js";
import type { Range } from "../source/edits.js";
import { type Colors, printable, printableLine } from "./style.js";

const LEVEL_COLORS = { error: "red", warning: "yellow", info: "cyan", hint: "cyan", off: "gray" } as const;
export type Level = keyof typeof LEVEL_COLORS;

/** A line, or the part of a long one, with a range of it to point at. */
export interface Excerpt {
  readonly text: string;
  readonly marked: Range;
}

const EXCERPT_WIDTH = 160;
const WIDE =
  /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff01-\uff60\u{1f300}-\u{1faff}\u{20000}-\u{3fffd}]/u;

/** `from` and `to` are indexes into the line's `characters`. */
export function excerptOf(characters: readonly string[], from: number, to: number): Excerpt {
  const start = characters.length <= EXCERPT_WIDTH || from < EXCERPT_WIDTH / 2 ? 0 : from - EXCERPT_WIDTH / 4;
  const end = start + EXCERPT_WIDTH;
  const part = (first: number, last: number) => characters.slice(first, Math.min(last, end)).join("");
  const [before, inside] = [(start > 0 ? "…" : "") + part(start, from), part(from, to)];
  return {
    text: before + inside + part(to, end) + (end < characters.length ? "…" : ""),
    marked: { start: before.length, end: before.length + inside.length },
  };
}

/** A numbered line, as `shown`, above carets. */
export function formatExcerpt(
  line: number,
  { text, marked }: Excerpt,
  shown: string,
  colors: Colors,
): string {
  const cells = (part: string, fill: string) =>
    part.replace(/[^\t]/gu, (one) =>
      one < "\x80" ? fill : /\p{M}/u.test(one) ? "" : WIDE.test(one) ? fill + fill : fill,
    );
  const carets = cells(text.slice(marked.start, marked.end), "^") || "^";
  const gutter = (label: string) => colors.gray(`${label.padStart(Math.max(5, String(line).length))} |`);
  return `${gutter(String(line))} ${shown}\n${gutter("")} ${cells(text.slice(0, marked.start), " ")}${colors.red(carets)}\n`;
}

/** `where: level: message`. Further lines of the message are set off, so that none can pass for a line of its own. */
export function formatProblem(level: Level, where: string, message: string, colors: Colors): string {
  const label = colors.bold(colors[LEVEL_COLORS[level]](`${level}:`));
  return `${where && `${colors.bold(printableLine(where))}: `}${label} ${hanging(message)}\n`;
}

export function formatAdvice(label: string, advice: string, colors: Colors): string {
  return `  ${colors.cyan(`${label}:`)} ${hanging(advice)}\n`;
}

function hanging(text: string): string {
  return printable(text.trimEnd()).replace(/\r?\n/g, "\n      | ");
}

/** The problem, its line with a caret, and the advice. */
export function formatDiagnostic(
  level: Level,
  { message, place, advice }: Diagnostic,
  colors: Colors,
): string {
  let text = formatProblem(
    level,
    place ? `${place.file}:${place.line}:${place.column}` : "",
    message,
    colors,
  );
  if (place) {
    const excerpt = excerptOf([...place.lineText], place.column - 1, place.column - 1);
    text += formatExcerpt(place.line, excerpt, printable(excerpt.text), colors);
  }
  return advice ? text + formatAdvice("help", advice, colors) : text;
}
