// An excerpt in place: the tree of a whole text in which most top-level items are `unread` leaves. Offsets, directives
// and the text of every node are the file's. What an unread item declares is read when a name in it is looked up.
import { contains, editedRanges, firstIndex, type Range } from "../../../source/edits.js";
import type { Earlier, Reading } from "../../../syntax/language.js";
import { Node, UNREAD, walk } from "../../../syntax/node.js";
import type { Tree } from "../../../syntax/tree.js";
import { isBlank, isNewline, isWordCharacter } from "./characters.js";
import { type Chunk, chunksOfFile } from "./chunks.js";
import { Code, type Context } from "./code.js";
import { readChunks } from "./file.js";
import { topLevelItems } from "./statements.js";
import { lex } from "./tokens.js";
import { hintsIn } from "./typedefs.js";

/** Even a table can declare a name at file scope: `{ sizeof(enum { A }) }`. */
const DEFINES_TAG = /\b(?:enum|struct|union)\b[^,;={]*\{/;

/** There is no answer unless the hints ask for an excerpt in place of this text, or of the `earlier` one. */
export function readInPlace(context: Context, earlier: Earlier | undefined): Reading | undefined {
  const { source, hints } = context;
  const wantsItem = hints?.wantsItem;
  if (!wantsItem || (!earlier && source !== hints.whole)) return undefined;
  const before =
    earlier &&
    new Set(
      leavesIn(earlier.reading)
        .map(editedRanges(earlier.edits))
        .map(({ start }) => start),
    );
  const parts = chunksOfFile(source).map((chunk) => {
    if (!chunk.isPlain || chunk.shape !== "items" || chunk.code === chunk.end) return chunk;
    const leaf = leafFor(source, chunk);
    return (before ? before.has(leaf.start) : !wantsItem(chunk)) ? leaf : chunk;
  });
  return readChunks(context, parts);
}

function leafFor(source: string, { start, end }: Range): Node {
  const isSpace = (at: number) => isBlank(source.charCodeAt(at)) || isNewline(source.charCodeAt(at));
  while (isSpace(start)) start++;
  while (isSpace(end - 1)) end--;
  return new Node(source, UNREAD, true, start, end);
}

function leavesIn({ root }: Reading): Node[] {
  const leaves: Node[] = [];
  walk(root, (node) => {
    if (node.kind === UNREAD) leaves.push(node);
    return node.kind !== "function_definition";
  });
  return leaves;
}

/**
 * Makes a function that reads the unread items which may declare a name, and which it has not read before. Each has
 * the parent of its leaf, but is not among that node's children.
 */
export function declaringItemsOf(tree: Tree): (name: string) => Node[] {
  const { text } = tree;
  const context = { source: text, hints: hintsIn(text, tree.hints) };
  const asked = new Set<string>();
  let known: { leaves: (Node | undefined)[]; chunks: Chunk[] } | undefined;
  const index = () => {
    const [leaves, all] = [leavesIn(tree), chunksOfFile(text)];
    const chunks = leaves.map(({ start }) => all[firstIndex(all, ({ end }) => end > start)] as Chunk);
    return { leaves, chunks };
  };
  return (name) => {
    const items: Node[] = [];
    if (!name || asked.size === asked.add(name).size) return items;
    for (let at = text.indexOf(name); at >= 0; at = text.indexOf(name, at + 1)) {
      if (isWordCharacter(text.charCodeAt(at - 1)) || isWordCharacter(text.charCodeAt(at + name.length)))
        continue;
      const { leaves, chunks } = (known ??= index());
      const place = firstIndex(chunks, ({ end }) => end > at);
      const [leaf, chunk] = [leaves[place], chunks[place]];
      if (!leaf || !chunk || at < chunk.code) continue;
      if (
        chunk.body &&
        contains(chunk.body, { start: at, end: at + 1 }) &&
        !mayDeclareIn(text, chunk, chunk.body)
      ) {
        at = chunk.body.end - 1;
        continue;
      }
      leaves[place] = undefined;
      for (const item of withoutBody(context, chunk) ?? readChunks(context, [chunk]).root.children) {
        item.parent = leaf.parent;
        items.push(item);
      }
    }
    return items;
  };
}

/** Whether the braces are no function's, and may declare a name for the whole file. */
function mayDeclareIn(text: string, { code, end }: Chunk, body: Range): boolean {
  return /\S/.test(text.slice(body.end, end)) && DEFINES_TAG.test(text.slice(code, end));
}

/** The items of a chunk, read as if nothing stood between the braces of its function or table. */
function withoutBody(context: Context, chunk: Chunk): Node[] | undefined {
  const { source } = context;
  const { code, body, end } = chunk;
  if (!body || mayDeclareIn(source, chunk, body)) return undefined;
  const head = lex(source, { start: code, end: body.start + 1 });
  const tail = lex(source, { start: body.end - 1, end });
  if (head.directives.length + tail.directives.length > 0) return undefined;
  return topLevelItems(new Code(context, head.tokens.concat(tail.tokens)));
}
