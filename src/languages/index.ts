import type { Language, LanguageName } from "../syntax/language.js";
import { c } from "./c/index.js";
import { python } from "./python/index.js";

export const LANGUAGES: Readonly<Record<LanguageName, Language>> = { c, python };

const SPELLINGS = new Map([
  ["c", c],
  ["python", python],
  ["py", python],
]);

/** The language that a rule or a flag names, in any letter case. */
export function languageNamed(name: string): Language | undefined {
  return SPELLINGS.get(name.toLowerCase());
}
