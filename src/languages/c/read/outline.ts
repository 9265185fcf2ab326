import { type Edit, firstIndex, type Range, sortEdits } from "../../../source/edits.js";
import type { MacroHints, Outline } from "../../../syntax/language.js";
import type { Node } from "../../../syntax/node.js";
import { sideArms } from "./arms.js";
import { type Chunk, splitChunks } from "./chunks.js";
import { Code, type Context } from "./code.js";
import { items } from "./statements.js";
import { lex } from "./tokens.js";

const BLANK_LINES = /(?:[ \t]*(?:\r\n?|\n))*/y;

export function outline(source: string, hints?: MacroHints): Outline {
  const chunks = splitChunks(source);
  // Where an unclosed chunk ends, and what its braces pair with, depends on all the rest.
  if (chunks.some(({ shape }) => shape === "unclosed")) return () => [];
  return (offsets, grain) => {
    const edits: Edit[] = [];
    let kept = 0;
    const cutUpTo = (end: number) => {
      BLANK_LINES.lastIndex = kept;
      const start = kept > 0 && BLANK_LINES.test(source) ? BLANK_LINES.lastIndex : kept;
      if (start < end) edits.push({ start, end, text: "" });
    };
    for (const offset of offsets) {
      const chunk = offset < kept ? undefined : chunks[firstIndex(chunks, ({ end }) => end > offset)];
      if (!chunk || offset < chunk.code) continue;
      if (chunk.shape === "wrapper") return [];
      cutUpTo(chunk.start);
      kept = chunk.end;
      if (grain === "statement")
        for (const edit of statementCuts({ source, hints, outlining: true }, chunk, offsets))
          edits.push(edit);
    }
    cutUpTo(source.length);
    return edits;
  };
}

function statementCuts(context: Context, chunk: Chunk, offsets: readonly number[]): Edit[] {
  const { source } = context;
  if (source[chunk.code] === "#" || !source.slice(chunk.code, chunk.end).includes("{")) return [];
  const lexed = lex(source, chunk);
  if (sideArms(lexed).length > 0) return [];
  const code = new Code(context, lexed.tokens);
  if (code.hasUnpairedBracket()) return [];
  const directiveStarts = lexed.directives.map(({ start }) => start);
  const holds = (sorted: readonly number[], { start, end }: Range) =>
    (sorted[firstIndex(sorted, (offset) => offset >= start)] ?? end) < end;
  const tokenFrom = (offset: number) => code.token(firstIndex(code.tokens, ({ start }) => start >= offset));
  const edits: Edit[] = [];
  const unread = new Map<Node, () => Node[]>();
  const pending = items(code, { from: 0, to: code.tokens.length }, "file");
  for (let node = pending.pop(); node; node = pending.pop()) {
    for (const deferred of code.deferred.splice(0)) unread.set(deferred.node, deferred.children);
    const isBlock = node.kind === "compound_statement";
    if (!isBlock && node.kind !== "case_statement") {
      for (const child of node.children) pending.push(child);
      continue;
    }
    const children = unread.get(node)?.() ?? node.children;
    const colon = isBlock ? 0 : children.findIndex(({ kind }) => kind === ":");
    if (!isBlock && holds(offsets, { start: node.start, end: (children[colon] as Node).end })) continue;
    let previous: Node | undefined;
    let run: Edit | undefined;
    for (const statement of children.slice(colon + 1, isBlock ? -1 : undefined)) {
      const first = tokenFrom(statement.start);
      if (first.afterDirective) run = undefined;
      const isNeeded =
        holds(offsets, statement) ||
        holds(directiveStarts, statement) ||
        !statement.named ||
        first.breaks === 0 ||
        tokenFrom(statement.end).breaks === 0 ||
        (!run && previous !== undefined && leansOn(previous, statement, offsets));
      previous = statement;
      if (isNeeded) {
        pending.push(statement);
        run = undefined;
        continue;
      }
      if (run) edits.pop();
      edits.push((run = { start: run?.start ?? statement.start, end: statement.end, text: ";" }));
    }
  }
  return sortEdits(edits);
}

/** Whether `statement` would be read differently with a `;` in the place of `next`. */
function leansOn(statement: Node, next: Node, offsets: readonly number[]): boolean {
  if (next.kind === "case_statement") {
    const offset = offsets[firstIndex(offsets, (candidate) => candidate >= statement.start)];
    if (offset !== undefined && offset < statement.end) return true;
  }
  const last = statement.source[statement.end - 1];
  return last !== ";" && (last !== "}" || statement.kind === "ERROR" || statement.kind === "do_statement");
}
