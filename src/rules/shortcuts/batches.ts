// A text with many matches is done in several excerpts, one after another. The trees, matches and printed fragments of
// one are garbage before the next is parsed, so memory stays bounded and few objects outlive the young generation.

/** The number of offsets in a batch is between this and twice this. */
const BATCH = 32;

/** Cuts sorted offsets into batches, where possible at a line that begins further left, such as a function's head. */
export function* batchesOf(text: string, offsets: readonly number[]): Generator<number[]> {
  const indentAt = (offset: number) =>
    text.slice(text.lastIndexOf("\n", offset) + 1, offset + 1).search(/\S/);
  const isBoundary = (index: number) => {
    const [above, below] = [offsets[index - 1] as number, offsets[index] as number];
    const least = Math.min(indentAt(above), indentAt(below));
    return [...text.slice(above, below).matchAll(/\n([ \t]*)\w/g)].some(([, own = ""]) => own.length < least);
  };
  for (let from = 0; from < offsets.length;) {
    let to = from + BATCH;
    while (to < from + 2 * BATCH && to < offsets.length && !isBoundary(to)) to++;
    if (to + BATCH / 2 > offsets.length) to = offsets.length;
    yield offsets.slice(from, to);
    from = to;
  }
}

export const needsBatches = (offsets: readonly number[]) => offsets.length > 2 * BATCH;
