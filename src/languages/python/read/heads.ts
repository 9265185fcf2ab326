// A definition whose head does not parse is unparsed code, all of it. So only one that surely parses can be left unread.
import { KEYWORDS } from "../kinds.js";

const VALUES = ["None", "True", "False"];
const KEYWORD = new RegExp(
  `\\b(?:${[...KEYWORDS].filter((word) => !VALUES.includes(word)).join("|")}|print|exec)\\b`,
);
const STRINGS = /'[ -&(-[\]-~]*'|"[ !#-[\]-~]*"/g;
const NAME = String.raw`(?!${VALUES.join("|")})[A-Za-z_]\w*`;
const DOTTED = String.raw`[A-Za-z_]\w*(?:\.${NAME})*`;
const ATOM = String.raw`(?:${DOTTED}|-?(?:0|[1-9]\d*)|\(\))`;
const listOf = (item: string) => String.raw`\(\s*(?:${item}\s*(?:,\s*|(?=\))))*\)`;
const ARGUMENTS = listOf(`(?:${NAME}=)?${ATOM}`);

const DECORATOR = new RegExp(`^@${DOTTED}(?:${ARGUMENTS})?$`);
const CLASS = new RegExp(`^class ${NAME}(?:${ARGUMENTS})?:$`);
const FUNCTION = new RegExp(
  String.raw`^(?:async )?def ${NAME}${listOf(String.raw`(?:\*\*?${NAME}|${NAME}(?:=${ATOM})?)`)}:$`,
);

/** For a decorator, or the line that opens a function or class. */
export function surelyParses(line: string): boolean {
  const code = line.replace(STRINGS, "()");
  const form = code[0] === "@" ? DECORATOR : code[0] === "c" ? CLASS : FUNCTION;
  return form.test(code) && !KEYWORD.test(code.replace(/^(?:async )?\w+/, ""));
}
