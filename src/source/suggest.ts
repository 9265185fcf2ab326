import { distance } from "fastest-levenshtein";

/** The known word that `word` most likely misspells, if any is close. */
export function closestWord(word: string, known: Iterable<string>): string | undefined {
  let best: string | undefined;
  let limit = word.length < 4 ? 1 : Math.max(2, Math.floor(word.length / 4));
  for (const candidate of known) {
    const apart = distance(word.toLowerCase(), candidate.toLowerCase());
    if (apart <= limit) [best, limit] = [candidate, apart - 1];
  }
  return best;
}
