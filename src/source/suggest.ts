import { distance } from "fastest-levenshtein";

const lettersOf = (word: string) => [...word].sort().join("");

/** The known word that `word` most likely misspells, if any is close. */
export function closestWord(word: string, known: Iterable<string>): string | undefined {
  let best: string | undefined;
  let limit = word.length < 4 ? 1 : Math.max(2, Math.floor(word.length / 4));
  for (const candidate of known) {
    const [typed, meant] = [word.toLowerCase(), candidate.toLowerCase()];
    const edits = distance(typed, meant);
    // Two letters that changed places are one slip.
    const apart = edits === 2 && lettersOf(typed) === lettersOf(meant) ? 1 : edits;
    if (apart <= limit) [best, limit] = [candidate, apart - 1];
  }
  return best;
}
