import { startsWith } from "./units.js";
import type { Edit } from "../../../source/edits.js";
import { KEYWORDS } from "../kinds.js";
import type { Line } from "./scan.js";

/** The keywords that the heads below may have. Any other is looked for apart, which keeps those quick to compile. */
const EXPECTED = ["not", "in", "is", "as", "None", "True", "False"];
const UNEXPECTED = new RegExp(
  `\\b(?:${[...KEYWORDS].filter((word) => !EXPECTED.includes(word)).join("|")}|print|exec)\\b`,
);
const NAME = String.raw`(?!(?:${EXPECTED.join("|")})\b)[A-Za-z_]\w*`;
const ATOM = String.raw`(?:${NAME}(?:\.${NAME})*|None|True|False|-?(?:0|[1-9]\d*)|'[ -&(-[\]-~]*'|"[ !#-[\]-~]*")`;
const listOf = (item: string) => String.raw`(?:${item}(?:,\s*${item})*)?`;
const CALL = String.raw`${NAME}(?:\.${NAME})*\(${listOf(`(?:${NAME}=)?${ATOM}`)}\)`;
const OPERAND = `(?:${CALL}|${ATOM})`;
const CONDITION = `(?:not )?${OPERAND}(?: (?:[=!<>]=|[<>]|is|is not|in|not in) ${OPERAND})?`;
const PARAMETERS = listOf(String.raw`(?:\*\*?${NAME}|${NAME}(?:=${ATOM})?)`);

/** Only a head that surely parses is replaced: one that does not makes all its block unparsed code. */
const HEADS: readonly (readonly [keyword: RegExp, rest: RegExp, short: string])[] = (
  [
    ["(?:async )?def ", String.raw`${NAME}\(${PARAMETERS}\):`, "_():"],
    ["class ", String.raw`${NAME}(?:\(${listOf(ATOM)}\))?:`, "_:"],
    ["(?:if|elif|while) ", `${CONDITION}:`, "_:"],
    ["(?:async )?with ", `${OPERAND}(?: as ${NAME})?:`, "_:"],
    ["(?:async )?for ", `${NAME}(?:, ${NAME})* in ${OPERAND}:`, "_ in _:"],
    ["@", `(?:${CALL}|${NAME}(?:\\.${NAME})*)`, "_"],
  ] as const
).map(([keyword, rest, short]) => [new RegExp(keyword, "y"), new RegExp(`^(?:${rest})$`), short]);

/** The edit that makes a head quicker to parse, and leaves its kind. */
export function shortHead(text: string, line: Line): Edit | undefined {
  for (const [keyword, form, short] of HEADS) {
    if (!startsWith(keyword, text, line)) continue;
    const start = keyword.lastIndex;
    const rest = text.slice(start, line.end);
    return form.test(rest) && !UNEXPECTED.test(rest) ? { start, end: line.end, text: short } : undefined;
  }
  return undefined;
}
