// Reads top-level chunks, and puts their items, directives and comments together into one tree.
import type { Range } from "../../../source/edits.js";
import type { Reading } from "../../../syntax/language.js";
import { Node } from "../../../syntax/node.js";
import { readVariants } from "./arms.js";
import type { Chunk } from "./chunks.js";
import type { Context } from "./code.js";
import { isCpp } from "./cpp.js";
import { closeLinkages, expandDirectives, type Placed } from "./nesting.js";
import { place } from "./placing.js";
import { topLevelItems } from "./statements.js";
import { lex } from "./tokens.js";

/** A node among the chunks is an item that needs no reading. */
export function readChunks(context: Context, chunks: readonly (Chunk | Node)[]): Reading {
  const { source } = context;
  const leaf = (kind: string, { start, end }: Range) => new Node(source, kind, true, start, end);
  const top: Node[] = [];
  const loose: Node[] = [];
  const directives: Placed[] = [];
  const comments: Range[] = [];
  for (const chunk of chunks) {
    if (chunk instanceof Node) {
      top.push(chunk);
      continue;
    }
    const lexed = lex(source, chunk);
    for (const comment of lexed.comments) comments.push(comment);
    for (const directive of lexed.directives) {
      const node = leaf("directive", directive);
      loose.push(node);
      directives.push({ node, branching: directive.branching });
    }
    if (lexed.tokens.length === 0) continue;
    const { nodes, arms } = readVariants(context, lexed, topLevelItems);
    for (const node of nodes) top.push(node);
    for (const arm of arms) loose.push(arm);
  }
  const root = leaf("translation_unit", { start: 0, end: source.length }).adopt(top);
  place(root, loose);
  expandDirectives(context, directives, comments);
  closeLinkages(root);
  place(
    root,
    comments.map((comment) => leaf("comment", comment)),
  );
  const unparsed = errorsIn(root);
  return isCpp(top, unparsed)
    ? { root, unparsed, notice: "this looks like C++, which is not supported" }
    : { root, unparsed };
}

function errorsIn(root: Node): Node[] {
  const errors: Node[] = [];
  const pending = [root];
  for (let node = pending.pop(); node; node = pending.pop())
    for (const child of node.children)
      if (child.children.length > 0) pending.push(child);
      else if (child.kind === "ERROR") errors.push(child);
  return errors.sort((a, b) => a.start - b.start || a.end - b.end);
}
