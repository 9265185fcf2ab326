// A file uses few words many times over, so each gets one string, not a new one at each use.
import { withoutSplices } from "./characters.js";
import { type KeywordRole, KEYWORDS } from "./words.js";

export interface Word {
  readonly text: string;
  readonly role: KeywordRole | "name";
}

/** By hash. A word takes the place of an earlier one with the same hash, so the table never grows. */
const recent = new Array<Word | undefined>(1 << 15).fill(undefined);

export function wordAt(source: string, start: number, end: number): Word {
  let hash = 0;
  for (let at = start; at < end; at++) hash = (Math.imul(hash, 31) + source.charCodeAt(at)) | 0;
  const place = (hash ^ (hash >>> 15)) & (recent.length - 1);
  const known = recent[place];
  if (known?.text.length === end - start && source.startsWith(known.text, start)) return known;
  const text = interned(withoutSplices(source.slice(start, end)));
  return (recent[place] = KEYWORDS.get(text) ?? { text, role: "name" });
}

/** V8 keeps one copy of a string that has been a key, and compares such strings by address. */
function interned(text: string): string {
  const holder = Object.create(null) as Record<string, true>;
  holder[text] = true;
  return Object.keys(holder)[0] as string;
}
