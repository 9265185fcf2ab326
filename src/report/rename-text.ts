import type { RenameResult } from "../refactor/results.js";
import { Lines } from "../source/lines.js";
import { formatDiagnostic } from "./diagnostic.js";
import { type Colors, counted, printableLine } from "./style.js";

/** One line for each file. */
export function changedFiles({ matches }: RenameResult, colors: Colors): string[] {
  const counts = new Map<string, number>();
  for (const { file } of matches) counts.set(file, (counts.get(file) ?? 0) + 1);
  return [...counts].map(
    ([file, count]) => `${colors.bold(printableLine(file))}: ${counted(count, "place")}\n`,
  );
}

/** A warning with its line for each place that was left alone. */
export function* undecidedPlaces(
  { undecided }: RenameResult,
  textOf: (file: string) => string,
  colors: Colors,
): Iterable<string> {
  let lines = new Lines("");
  for (const [index, { reason, ...mention }] of undecided.entries()) {
    if (mention.file !== undecided[index - 1]?.file) lines = new Lines(textOf(mention.file));
    const place = { ...mention, lineText: lines.textOf(mention.line) };
    yield formatDiagnostic("warning", { message: `left alone: ${reason}`, place }, colors);
  }
}

export function renameSummary(
  { target, newName, matches, changed, undecided }: RenameResult,
  isApplied: boolean,
): string {
  const what = printableLine(`${target.kind} ${target.qualifiedName} to ${newName}`);
  const where = `${counted(matches.length, "place")} in ${counted(changed.length, "file")}`;
  const left = undecided.length > 0 ? `; left ${counted(undecided.length, "place")} for you to check` : "";
  return `${isApplied ? "Renamed" : "Would rename"} ${what}: ${where}${left}\n`;
}
