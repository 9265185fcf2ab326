import { diffArrays } from "diff";
import { firstIndex, type Range } from "../source/edits.js";

/** A run of lines, by index, and the run that replaces it. */
export interface LineChange {
  readonly before: Range;
  readonly after: Range;
}

/** Myers' search costs the square of this. Past it, the lines are compared in smaller parts. */
const MAX_EDIT_LENGTH = 400;
const PART_LINES = MAX_EDIT_LENGTH / 2;

/** The changes that turn one list of lines into another, in order, in near-linear time. */
export function diffLines(before: readonly string[], after: readonly string[]): LineChange[] {
  const changes: LineChange[] = [];
  let [oldAt, newAt] = [0, 0];

  /** Compares up to these ends, unless that is too costly. */
  const advanceTo = (oldEnd: number, newEnd: number): boolean => {
    const parts = diffArrays(before.slice(oldAt, oldEnd), after.slice(newAt, newEnd), {
      maxEditLength: MAX_EDIT_LENGTH,
    });
    for (const { added, removed, count } of parts ?? []) {
      const last = changes.at(-1);
      const joined =
        (added || removed) && last?.before.end === oldAt && last.after.end === newAt && changes.pop();
      const [oldStart, newStart] = joined ? [joined.before.start, joined.after.start] : [oldAt, newAt];
      if (!added) oldAt += count;
      if (!removed) newAt += count;
      if (added || removed)
        changes.push({ before: { start: oldStart, end: oldAt }, after: { start: newStart, end: newAt } });
    }
    return parts !== undefined;
  };

  if (advanceTo(before.length, after.length)) return changes;
  for (const [oldEnd, newEnd] of [...anchors(before, after), [before.length, after.length] as const]) {
    if (advanceTo(oldEnd, newEnd)) continue;
    for (let parts = Math.ceil(Math.max(oldEnd - oldAt, newEnd - newAt) / PART_LINES); parts > 0; parts--)
      advanceTo(oldAt + Math.ceil((oldEnd - oldAt) / parts), newAt + Math.ceil((newEnd - newAt) / parts));
  }
  return changes;
}

interface Chain {
  readonly pair: readonly [number, number];
  readonly previous: Chain | undefined;
}

/** As in patience diff: the longest series, in order, of lines that occur once on each side. */
function anchors(before: readonly string[], after: readonly string[]): (readonly [number, number])[] {
  const [inBefore, inAfter] = [uniqueLines(before), uniqueLines(after)];
  const shortestEnds: Chain[] = [];
  for (const [line, oldIndex] of inBefore) {
    const newIndex = inAfter.get(line) ?? -1;
    if (oldIndex < 0 || newIndex < 0) continue;
    const length = firstIndex(shortestEnds, ({ pair }) => pair[1] > newIndex);
    shortestEnds[length] = { pair: [oldIndex, newIndex], previous: shortestEnds[length - 1] };
  }
  const pairs = [];
  for (let chain = shortestEnds.at(-1); chain; chain = chain.previous) pairs.push(chain.pair);
  return pairs.reverse();
}

/** Each line's index, or -1 if it is repeated. */
function uniqueLines(lines: readonly string[]): Map<string, number> {
  const indexes = new Map<string, number>();
  lines.forEach((line, index) => indexes.set(line, indexes.has(line) ? -1 : index));
  return indexes;
}
