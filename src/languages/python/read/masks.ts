import { applyEdits, type Edit, type Range, sortEdits } from "../../../source/edits.js";
import { Node } from "../../../syntax/node.js";

const TYPE_PARAMETERS = /\b(?:def|class|type)[ \t]+[\p{ID_Continue}$]+[ \t]*\[/gu;

/** Stand-ins that the grammar accepts. They also hit strings and comments, where they change nothing. */
const STAND_INS: readonly [RegExp, (found: string) => string][] = [
  [/\r(?!\n)/g, () => "\n"],
  // `type(o).x = 0` is no type alias.
  [/\btype(?=[ \t]*[([])/g, () => "typ_"],
  [/\bprint(?=[ \t]*>>)/g, () => "prin_"],
  [/\bexcept[ \t]+\*/g, (found) => "except*".padEnd(found.length)],
  [
    /lazy(?<=(?:^|[;:])[ \t]*lazy)[ \t]+(?:import|from)(?=[ \t]+[\w.])/gm,
    (found) => found.slice(4).trim().padEnd(found.length),
  ],
];

const MAY_NEED_STAND_IN = new RegExp(STAND_INS.map(([{ source }]) => source).join("|"), "m");

/** A text of the same length that the grammar reads as Python reads the original, but for the sorted ranges in `leftOut`. */
export function mask(text: string, masks: readonly Edit[], leftOut: readonly Range[] = []): string {
  const masked = masks.length > 0 ? applyEdits(text, sortEdits(masks)) : text;
  const standIns: Edit[] = [];
  for (let index = 0, start = 0; index <= leftOut.length; start = leftOut[index++]?.end ?? 0) {
    const end = leftOut[index]?.start ?? masked.length;
    let part = masked.slice(start, end);
    if (!MAY_NEED_STAND_IN.test(part)) continue;
    for (const [pattern, standIn] of STAND_INS) part = part.replace(pattern, standIn);
    standIns.push({ start, end, text: part });
  }
  return standIns.length > 0 ? applyEdits(masked, standIns) : masked;
}

/**
 * Further stand-ins for a line that does not parse. The grammar knows no default in `def f[T = int]`,
 * and in an annotation lets little follow `name[...]`; a number in place of the name makes it an expression.
 */
export function maskHarder(line: string): string {
  const chars = line.split("");
  let listEnd = 0;
  for (const { 0: head, index } of line.matchAll(TYPE_PARAMETERS)) {
    listEnd = index + head.length;
    for (let depth = 1; depth > 0 && listEnd < chars.length; listEnd++) {
      const char = chars[listEnd] ?? "";
      if ("([{".includes(char)) depth++;
      else if (")]}".includes(char)) depth--;
      else if (char === "=" && depth === 1) chars[listEnd] = ":";
    }
  }
  const signature = chars.slice(listEnd).join("");
  return (
    chars.slice(0, listEnd).join("") +
    signature.replace(/(?<=(?::|->|^\s*=)\s*)[a-z_]\w*(?=\[)/gi, (name) => "1".repeat(name.length))
  );
}

/** Gives a token that was parsed from a stand-in its own kind and extent again. */
export function unmask(token: Node): void {
  const first = token.source[token.start] ?? "";
  if (token.kind === "integer" && /\D/.test(first)) token.kind = "identifier";
  else if (token.kind === ":" && first === "=") token.kind = "=";
  else if (token.kind === "except*") token.end = token.source.indexOf("*", token.start) + 1;
  else if ((token.kind === "import" || token.kind === "from") && first === "l" && token.parent) {
    const lazy = new Node(token.source, "lazy", false, token.start, token.start + "lazy".length);
    token.start = token.source.indexOf(token.kind, token.start);
    token.end = token.start + token.kind.length;
    token.parent.adopt([lazy, ...token.parent.children]);
  }
}
