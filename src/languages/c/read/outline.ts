import {
  type Edit,
  firstIndex,
  holdsOffset,
  type Range,
  sortEdits,
  survives,
} from "../../../source/edits.js";
import type { MacroHints } from "../../../syntax/language.js";
import type { Node } from "../../../syntax/node.js";
import type { Outline, Wanted } from "../../../syntax/outline.js";
import { landmarks } from "../landmarks.js";
import { sideArms } from "./arms.js";
import { type Chunk, chunksOfFile } from "./chunks.js";
import { Code, type Context } from "./code.js";
import { items } from "./statements.js";
import { lex } from "./tokens.js";

const BLANK_LINES = /(?:[ \t]*(?:\r\n?|\n))*/y;

/** They are kept for the next rule, at several KB each. */
const MOST_SKELETONS_KEPT = 1000;

export function outline(source: string, hints?: MacroHints): Outline {
  const chunks = chunksOfFile(source);
  // Where an unclosed chunk ends, and what its braces pair with, depends on all the rest.
  if (chunks.some(({ shape }) => shape === "unclosed")) return () => [];
  const skeletons = new Map<Chunk, Skeleton | undefined>();
  const skeletonOf = (chunk: Chunk) => {
    if (skeletons.has(chunk)) return skeletons.get(chunk);
    const skeleton = Skeleton.of({ source, hints, outlining: true }, chunk);
    if (skeletons.size < MOST_SKELETONS_KEPT) skeletons.set(chunk, skeleton);
    return skeleton;
  };
  return (wanted) => {
    const isOfComments = wanted.kinds.has("comment");
    const edits: Edit[] = [];
    let [seen, kept] = [0, 0];
    const cutUpTo = (end: number) => {
      BLANK_LINES.lastIndex = kept;
      const start = kept > 0 && BLANK_LINES.test(source) ? BLANK_LINES.lastIndex : kept;
      if (start < end) edits.push({ start, end, text: "" });
    };
    for (const offset of wanted.offsets) {
      const chunk = offset < seen ? undefined : chunks[firstIndex(chunks, ({ end }) => end > offset)];
      if (!chunk || (offset < chunk.code && !isOfComments)) continue;
      if (chunk.shape === "wrapper") return [];
      seen = chunk.end;
      if (!wanted.mayHold(chunk) || !mayEnclose(source.slice(chunk.code, chunk.end), wanted)) continue;
      const skeleton = isOfComments ? undefined : skeletonOf(chunk);
      if (wanted.seesSiblings && !skeleton?.holdsSiblings(wanted)) return [];
      if (!wanted.mayHoldSiblings(chunk)) continue;
      const cuts = skeleton && !wanted.seesSiblings ? skeleton.cuts(wanted) : [];
      if (!cuts) continue;
      cutUpTo(chunk.start);
      kept = chunk.end;
      for (const cut of cuts) edits.push(cut);
    }
    cutUpTo(source.length);
    return kept > 0 ? edits : undefined;
  };
}

function mayEnclose(code: string, { inside }: Wanted): boolean {
  const mayHold = (kind: string) =>
    landmarks.tokensOf(kind).every((tokens) => tokens.some((token) => code.includes(token)));
  return inside.every((kinds) => [...kinds].some(mayHold));
}

const isBlockNode = ({ kind }: Node) => kind === "compound_statement";

/** The extents of a chunk's statements. Each block is read when it is first asked for. */
class Skeleton {
  private readonly items: readonly Node[];
  private readonly unread = new Map<Node, () => Node[]>();

  private constructor(
    private readonly code: Code,
    private readonly directiveStarts: readonly number[],
  ) {
    this.items = items(code, { from: 0, to: code.tokens.length }, "file");
  }

  /** `undefined` for a chunk that has no blocks, or whose statements cannot be told apart so simply. */
  static of(context: Context, chunk: Chunk): Skeleton | undefined {
    const { source } = context;
    if (source[chunk.code] === "#" || !source.slice(chunk.code, chunk.end).includes("{")) return undefined;
    const lexed = lex(source, chunk);
    if (sideArms(lexed).length > 0) return undefined;
    const code = new Code(context, lexed.tokens);
    const directiveStarts = lexed.directives.map(({ start }) => start);
    return code.hasUnpairedBracket() ? undefined : new Skeleton(code, directiveStarts);
  }

  /** Whether no match can be a top-level item, whose siblings are in other chunks. */
  holdsSiblings({ kinds }: Wanted): boolean {
    const mayBeItem = (kind: string) => kind === "function_definition" || kind.startsWith("preproc_");
    return this.items.every(({ kind }) => kind === "function_definition") && ![...kinds].some(mayBeItem);
  }

  cuts(wanted: Wanted): Edit[] | undefined {
    const { code, directiveStarts } = this;
    const { offsets, kinds, opened } = wanted;
    const tokenFrom = (offset: number) => code.token(firstIndex(code.tokens, ({ start }) => start >= offset));
    const isWanted = (range: Range) => holdsOffset(range, offsets) && wanted.mayHold(range);
    const edits: Edit[] = [];
    const pending = [...this.items];
    for (let node = pending.pop(); node; node = pending.pop()) {
      if ((kinds.has(node.kind) || opened.has(node.kind)) && isWanted(node)) continue;
      const isBlock = isBlockNode(node);
      // What takes the place of a `case` can become a part of the one before.
      const holdsCase = () =>
        this.childrenOf(node).some((child) => child.kind === "case_statement" && isWanted(child));
      if (isBlock && kinds.has("case_statement") && holdsCase()) continue;
      if (!isBlock && node.kind !== "case_statement") {
        for (const child of node.children) pending.push(child);
        continue;
      }
      const children = this.childrenOf(node);
      const colon = isBlock ? 0 : children.findIndex(({ kind }) => kind === ":");
      if (!isBlock && holdsOffset({ start: node.start, end: (children[colon] as Node).end }, offsets))
        continue;
      const statements = children.slice(colon + 1, isBlock ? -1 : undefined);
      const areWanted = statements.map(isWanted);
      // What may follow a label, and whether a macro heads a loop, depends on the very next statement.
      const mayBeReplaced = (index: number) => {
        const statement = areWanted[index] && wanted.isEdited ? statements[index] : undefined;
        return statement && (kinds.has(statement.kind) || !statement.children.some(isBlockNode));
      };
      let run: Edit | undefined;
      for (const [index, statement] of statements.entries()) {
        const previous = statements[index - 1];
        const first = tokenFrom(statement.start);
        if (first.afterDirective) run = undefined;
        const isNeeded =
          areWanted[index] ||
          mayBeReplaced(index - 1) ||
          mayBeReplaced(index + 1) ||
          holdsOffset(statement, directiveStarts) ||
          !statement.named ||
          first.breaks === 0 ||
          tokenFrom(statement.end).breaks === 0 ||
          (!run && previous !== undefined && leansOn(previous, statement, offsets));
        if (isNeeded) {
          pending.push(statement);
          run = undefined;
          continue;
        }
        if (run) edits.pop();
        edits.push((run = { start: run?.start ?? statement.start, end: statement.end, text: ";" }));
      }
    }
    const cuts = sortEdits(edits);
    const [from = 0, to] = [code.token(0).start, code.token(code.tokens.length - 1).end].map((bound) =>
      firstIndex(offsets, (at) => at >= bound),
    );
    return directiveStarts.length > 0 || offsets.slice(from, to).some((at) => survives(at, cuts))
      ? cuts
      : undefined;
  }

  private childrenOf(node: Node): readonly Node[] {
    for (const deferred of this.code.deferred.splice(0)) this.unread.set(deferred.node, deferred.children);
    const read = this.unread.get(node);
    if (read) node.adopt(read());
    this.unread.delete(node);
    return node.children;
  }
}

/** Whether `statement` would be read differently with a `;` in the place of `next`. */
function leansOn(statement: Node, next: Node, offsets: readonly number[]): boolean {
  if (next.kind === "case_statement" && holdsOffset(statement, offsets)) return true;
  const last = statement.source[statement.end - 1];
  return last !== ";" && (last !== "}" || statement.kind === "ERROR" || statement.kind === "do_statement");
}
