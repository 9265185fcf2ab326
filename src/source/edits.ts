/** A span of text in UTF-16 code units; `end` is exclusive. */
export interface Range {
  readonly start: number;
  readonly end: number;
}

/** Replaces a range of the original text. Lists of edits are sorted and do not overlap. */
export interface Edit extends Range {
  readonly text: string;
}

export function sortEdits(edits: readonly Edit[]): Edit[] {
  return edits.toSorted((a, b) => a.start - b.start || a.end - b.end);
}

export function applyEdits(text: string, edits: readonly Edit[]): string {
  const pieces: string[] = [];
  let copied = 0;
  for (const edit of edits) {
    if (edit.start < copied) throw new Error(`edits overlap at offset ${edit.start}`);
    pieces.push(text.slice(copied, edit.start), edit.text);
    copied = edit.end;
  }
  pieces.push(text.slice(copied));
  return pieces.join("");
}

/** The edits that undo `edits`, at offsets of the edited text. */
export function invertEdits(text: string, edits: readonly Edit[]): Edit[] {
  return newRangesOf(edits).map(({ start, end }, index) => {
    const edit = edits[index] as Edit;
    return { start, end, text: text.slice(edit.start, edit.end) };
  });
}

/** Shrinks an edit to the characters that it really changes, never splitting a CRLF or a surrogate pair. */
export function trimEdit(text: string, edit: Edit): Edit {
  const most = Math.min(edit.end - edit.start, edit.text.length);
  const splitsPair = (offset: number) => {
    const before = offset > 0 && offset < text.length ? text.charCodeAt(offset - 1) : 0;
    return before === 13 ? text[offset] === "\n" : before >= 0xd800 && before <= 0xdbff;
  };
  let head = 0;
  while (head < most && text[edit.start + head] === edit.text[head]) head++;
  if (head > 0 && splitsPair(edit.start + head)) head--;
  let tail = 0;
  while (tail < most - head && text[edit.end - 1 - tail] === edit.text[edit.text.length - 1 - tail]) tail++;
  if (tail > 0 && splitsPair(edit.end - tail)) tail--;
  return {
    start: edit.start + head,
    end: edit.end - tail,
    text: edit.text.slice(head, edit.text.length - tail),
  };
}

export function contains(outer: Range, inner: Range): boolean {
  return outer.start <= inner.start && inner.end <= outer.end;
}

export function overlaps(a: Range, b: Range): boolean {
  return a.start < b.end && b.start < a.end;
}

/** The index of the first item for which `isPast` holds; it must hold for all later ones too. */
export function firstIndex<T>(items: readonly T[], isPast: (item: T) => boolean): number {
  let low = 0;
  let high = items.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (isPast(items[middle] as T)) high = middle;
    else low = middle + 1;
  }
  return low;
}

// `firstIndex` for the three searches that are made for each token or match. Without a callback they take a third of the time.

export function firstFrom(offsets: readonly number[], offset: number): number {
  let low = 0;
  for (let high = offsets.length; low < high;) {
    const middle = (low + high) >>> 1;
    if ((offsets[middle] as number) >= offset) high = middle;
    else low = middle + 1;
  }
  return low;
}

export function firstStartingFrom(ranges: readonly Range[], offset: number): number {
  let low = 0;
  for (let high = ranges.length; low < high;) {
    const middle = (low + high) >>> 1;
    if ((ranges[middle] as Range).start >= offset) high = middle;
    else low = middle + 1;
  }
  return low;
}

export function firstEndingFrom(ranges: readonly Range[], offset: number): number {
  let low = 0;
  for (let high = ranges.length; low < high;) {
    const middle = (low + high) >>> 1;
    if ((ranges[middle] as Range).end >= offset) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** Those of some sorted ranges that overlap a range or end where it begins, or the other way. */
export function touching<T extends Range>(sorted: readonly T[], { start, end }: Range): T[] {
  return sorted.slice(firstEndingFrom(sorted, start), firstStartingFrom(sorted, end + 1));
}

/** Whether a range holds one of some sorted offsets. */
export function holdsOffset({ start, end }: Range, offsets: readonly number[]): boolean {
  return (offsets[firstFrom(offsets, start)] ?? end) < end;
}

/** Whether the character at an offset is in none of the edits. */
export function survives(offset: number, edits: readonly Edit[]): boolean {
  return (edits[firstEndingFrom(edits, offset + 1)]?.start ?? Infinity) > offset;
}

/** Maps ranges of an edited text back to the original. An end inside an edit widens to that whole edit. */
export function originalRanges(edits: readonly Edit[]): (range: Range) => Range {
  return mapping(newRangesOf(edits), edits);
}

/** The other way. */
export function editedRanges(edits: readonly Edit[]): (range: Range) => Range {
  return mapping(edits, newRangesOf(edits));
}

function newRangesOf(edits: readonly Edit[]): Range[] {
  let shift = 0;
  return edits.map((edit) => {
    const start = edit.start + shift;
    shift += edit.text.length - (edit.end - edit.start);
    return { start, end: start + edit.text.length };
  });
}

/** Each range of `sources` stands for that of `targets`. */
function mapping(sources: readonly Range[], targets: readonly Range[]): (range: Range) => Range {
  return ({ start, end }) => {
    let from = start;
    let index = firstStartingFrom(sources, start + 1) - 1;
    if (index >= 0) {
      const past = start - (sources[index] as Range).end;
      from = past < 0 ? (targets[index] as Range).start : (targets[index] as Range).end + past;
    }
    if (start === end) return { start: from, end: from };
    index = firstStartingFrom(sources, end) - 1;
    const to =
      index < 0 ? end : (targets[index] as Range).end + Math.max(0, end - (sources[index] as Range).end);
    return { start: from, end: Math.max(from, to) };
  };
}
