import { Node } from "../../../syntax/node.js";
import { grammar } from "./grammar.js";

const ESCAPE = /\\(?:['"abfrntv\\\n]|x[\da-fA-F]{2}|\d{1,3})/y;
const ESCAPE_IN_TEXT = new RegExp(String.raw`${ESCAPE.source}|\\(?:u[\da-fA-F]{4}|U[\da-fA-F]{8})`, "y");

/** The tree of one string token, or `undefined` if it has an error. Only fields and rare escapes need the grammar. */
export function stringNode(source: string, masked: string, start: number, end: number): Node | undefined {
  const quote = masked.charAt(end - 1);
  const opening = masked.indexOf(quote, start);
  const quotes = end - opening >= 6 && masked[opening + 1] === quote ? 3 : 1;
  const [from, to] = [opening + quotes, end - quotes];
  const prefix = opening > start ? masked.slice(start, opening).toLowerCase() : "";
  const escapes = prefix.includes("f") ? undefined : escapesIn(source, masked.slice(from, to), from, prefix);
  if (!escapes) {
    const { root, hasError } = grammar.parse(source, masked.slice(start, end), start);
    const string = root.children[0]?.children[0];
    return !hasError && string?.kind === "string" && string.end === end ? string : undefined;
  }
  const first = new Node(source, "string_start", true, start, from);
  const last = new Node(source, "string_end", true, to, end);
  const string = new Node(source, "string", true, start, end);
  if (from === to) return string.adopt([first, last]);
  const content = new Node(source, "string_content", true, from, to);
  return string.adopt([first, escapes.length > 0 ? content.adopt(escapes) : content, last]);
}

function escapesIn(
  source: string,
  content: string,
  offset: number,
  prefix: string,
): readonly Node[] | undefined {
  let at = content.indexOf("\\");
  if (at < 0) return [];
  if (prefix.includes("r")) return /\\["'\r\n]|\\$/.test(content) ? undefined : [];
  const escapes: Node[] = [];
  const escape = prefix.includes("b") ? ESCAPE : ESCAPE_IN_TEXT;
  for (; at >= 0; at = content.indexOf("\\", escape.lastIndex)) {
    escape.lastIndex = at;
    if (!escape.test(content)) return undefined;
    escapes.push(new Node(source, "escape_sequence", true, offset + at, offset + escape.lastIndex));
  }
  return escapes;
}
