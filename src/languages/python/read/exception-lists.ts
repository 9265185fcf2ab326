// `except A, B, C:` of Python 3.14. The grammar is shown one name, and the list is read by itself.
import { startsWith } from "./units.js";
import type { Edit } from "../../../source/edits.js";
import type { Reading } from "../../../syntax/language.js";
import { type Node, walk } from "../../../syntax/node.js";
import type { Line } from "./scan.js";

export interface ExceptionList {
  readonly standIn: Edit;
  readonly node: Node;
}

const KEYWORD = /except\b(?:[\s\\]*\*)?[\s\\]*/y;
/** Strings and comments are passed over whole. */
const SPECIAL = /("""|'''|["'])(?:\\[^]|[^\\])*?\1|#[^\n\r]*|[()[\]{},:]|\bas\b/g;

export function exceptionLists(
  text: string,
  lines: readonly Line[],
  read: (text: string) => Reading,
): ExceptionList[] {
  const lists: ExceptionList[] = [];
  for (const line of lines) {
    if (text[line.start] !== "e" || line.broken || !startsWith(KEYWORD, text, line)) continue;
    const start = KEYWORD.lastIndex;
    const code = bareList(text.slice(start, line.end));
    const reading = code === undefined ? undefined : read(code);
    const node = reading?.unparsed.length === 0 ? reading.root.children[0]?.children[0] : undefined;
    if (node?.kind !== "expression_list") continue;
    walk(node, (each) => {
      [each.source, each.start, each.end] = [text, each.start + start, each.end + start];
    });
    lists.push({ node, standIn: { start, end: node.end, text: " ".repeat(node.end - start - 1) + "_" } });
  }
  return lists;
}

/** The text before the colon, if it has a comma outside brackets. With `as`, Python still demands brackets. */
function bareList(rest: string): string | undefined {
  let [depth, hasComma] = [0, false];
  for (const { 0: token, index } of rest.matchAll(SPECIAL)) {
    if ("([{".includes(token)) depth++;
    else if (")]}".includes(token)) depth--;
    else if (depth > 0) continue;
    else if (token === ",") hasComma = true;
    else if (token === ":") return hasComma ? rest.slice(0, index) : undefined;
    else if (token === "as") return undefined;
  }
  return undefined;
}

export function restoreExceptionList(root: Node, { node }: ExceptionList): void {
  const name = root.descendantAt({ start: node.end - 1, end: node.end });
  if (name.kind !== "identifier") return;
  node.field = name.field;
  name.parent?.adopt(name.parent.children.map((child) => (child === name ? node : child)));
}
