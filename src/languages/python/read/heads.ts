import type { Edit } from "../../../source/edits.js";
import { KEYWORDS } from "../kinds.js";
import type { Line } from "./scan.js";

const NAME = String.raw`(?!(?:${[...KEYWORDS].join("|")}|print|exec)\b)[A-Za-z_]\w*`;
const ATOM = String.raw`(?:${NAME}(?:\.${NAME})*|None|True|False|-?(?:0|[1-9]\d*)|'[ -&(-[\]-~]*'|"[ !#-[\]-~]*")`;
const listOf = (item: string) => String.raw`(?:${item}(?:,\s*${item})*)?`;
const CALL = String.raw`${NAME}(?:\.${NAME})*\(${listOf(`(?:${NAME}=)?${ATOM}`)}\)`;
const OPERAND = `(?:${CALL}|${ATOM})`;
const CONDITION = `(?:not )?${OPERAND}(?: (?:[=!<>]=|[<>]|is|is not|in|not in) ${OPERAND})?`;
const PARAMETERS = listOf(String.raw`(?:\*\*?${NAME}|${NAME}(?:=${ATOM})?)`);

/** Only a head that surely parses is replaced: one that does not makes all its block unparsed code. */
const HEADS: readonly (readonly [RegExp, string])[] = (
  [
    ["(?:async )?def ", String.raw`${NAME}\(${PARAMETERS}\):`, "_():"],
    ["class ", String.raw`${NAME}(?:\(${listOf(ATOM)}\))?:`, "_:"],
    ["(?:if|elif|while) ", `${CONDITION}:`, "_:"],
    ["(?:async )?with ", `${OPERAND}(?: as ${NAME})?:`, "_:"],
    ["(?:async )?for ", `${NAME}(?:, ${NAME})* in ${OPERAND}:`, "_ in _:"],
    ["@", `(?:${CALL}|${NAME}(?:\\.${NAME})*)`, "_"],
  ] as const
).map(([keyword, rest, short]) => [new RegExp(`(${keyword})${rest}`, "y"), short]);

/** The edit that makes a head quicker to parse, and leaves its kind. */
export function shortHead(text: string, line: Line): Edit | undefined {
  for (const [head, short] of HEADS) {
    head.lastIndex = line.start;
    const keyword = head.exec(text)?.[1];
    if (keyword && head.lastIndex === line.end)
      return { start: line.start + keyword.length, end: line.end, text: short };
  }
  return undefined;
}
