/** A set written as words with white space between them. */
export function words(text: string): ReadonlySet<string> {
  return new Set(text.trim().split(/\s+/));
}

/** Where a word stands in a text with no letter, digit or `_` next to it. */
export function offsetsOfWord(text: string, word: string, shift = 0): number[] {
  const offsets: number[] = [];
  for (let at = text.indexOf(word); at >= 0; at = text.indexOf(word, at + 1))
    if (!/\w/.test(text.charAt(at - 1) + text.charAt(at + word.length))) offsets.push(shift + at);
  return offsets;
}
