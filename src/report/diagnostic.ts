import type { Diagnostic } from "../source/diagnostic.js";
import { type Colors, printable, printableLine } from "./style.js";

export type Level = "error" | "warning";

const EXCERPT_WIDTH = 160;

/** The part of a long line around an offset, and where that offset lies in it. */
export function excerpt(line: string, offset: number): { text: string; offset: number } {
  if (line.length <= EXCERPT_WIDTH) return { text: line, offset };
  const start = offset < EXCERPT_WIDTH / 2 ? 0 : offset - EXCERPT_WIDTH / 4;
  const end = start + EXCERPT_WIDTH;
  const text = `${start > 0 ? "…" : ""}${line.slice(start, end)}${end < line.length ? "…" : ""}`;
  return { text, offset: offset - start + (start > 0 ? 1 : 0) };
}

/** The blank that puts a caret below the end of `text`, whatever the width of a tab. */
export function blankUnder(text: string): string {
  return text.replace(/[^\t]/gu, (one) => (/\p{M}/u.test(one) ? "" : WIDE.test(one) ? "  " : " "));
}

const WIDE =
  /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff01-\uff60\u{1f300}-\u{1faff}\u{20000}-\u{3fffd}]/u;

/** `where: level: message`, on one line. */
export function formatProblem(level: Level, where: string, message: string, colors: Colors): string {
  const label = colors.bold((level === "error" ? colors.red : colors.yellow)(`${level}:`));
  return `${where && `${colors.bold(printableLine(where))}: `}${label} ${printable(message)}\n`;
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
    const before = [...place.lineText].slice(0, place.column - 1).join("");
    const shown = excerpt(place.lineText, before.length);
    text += `  ${printable(shown.text)}\n  ${blankUnder(shown.text.slice(0, shown.offset))}${colors.red("^")}\n`;
  }
  return advice ? `${text}  ${colors.cyan("help:")} ${printable(advice)}\n` : text;
}
