// What a line needs around it to be parsed alone, and which lines make one statement.
import type { Clause, Unit } from "./units.js";

/** What must stand before and after a line, by its first word, for it to parse alone. */
const SURROUNDINGS: readonly [RegExp, string, string][] = [
  [/^@/, "", "\ndef f(): pass"],
  [/^el(if|se)\b/, "if x: pass\n", ""],
  [/^(except|finally)\b/, "try: pass\n", ""],
  [/^try\b/, "", "\nfinally: pass"],
];

const FIRST_WORD = /(?:async[\s\\]+)?(@|except\*|\w*)/y;
/** Not `pass`, which the grammar would take for an annotation in `x: pass`. */
const BODY = " del x";
const CLAUSE_ORDER =
  /^(?:if( elif)*( else)?|(?:for|while)( else)?|try(?: finally|( except\*?)\4*( else)?( finally)?)|(@ )+(def|class)|(?!(?:elif|else|except\*?|finally|try)$|@)\S*)$/;

export const isMatch = (code: string) => /^match\b/.test(code);

/** `inMatch` says that the line is a `case`. */
export function surroundingsOf(
  code: string,
  opensBlock: boolean,
  inMatch: boolean,
): [before: string, after: string] {
  if (inMatch) return ["match x:\n ", `${opensBlock ? BODY : ""}\n`];
  const [, before = "", after = ""] = SURROUNDINGS.find(([head]) => head.test(code)) ?? [];
  const body = !opensBlock ? "" : isMatch(code) ? "\n case _: pass" : BODY;
  return [before, `${body}${after}\n`];
}

export function firstWordOf(text: string, { line }: Clause): string | undefined {
  FIRST_WORD.lastIndex = line.start;
  return FIRST_WORD.exec(text)?.[1];
}

export function hasClausesInOrder(text: string, { clauses }: Unit): boolean {
  return CLAUSE_ORDER.test(clauses.map((clause) => firstWordOf(text, clause)).join(" "));
}
