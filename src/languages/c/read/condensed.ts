// The tree of a large file outlives several collections of V8's young generation, each of which copies it. So a caller
// that looks at each function or table once can do that as soon as it is read, and have its body dropped.
import type { Hints, Reading } from "../../../syntax/language.js";
import type { Node } from "../../../syntax/node.js";
import { splitChunks } from "./chunks.js";
import type { Context } from "./code.js";
import { readChunks } from "./file.js";

export interface CondensingHints extends Hints {
  /**
   * Is shown an item without unparsed code, as the only one of a root of its own. If it returns true, the `body` of the
   * function or table becomes a leaf. The comments around such an item are not in the tree.
   */
  readonly takeBody?: (item: Node, body: Node) => boolean;
}

/** There is no answer unless the hints ask for this. */
export function readCondensed(context: Context): Reading | undefined {
  const { takeBody }: CondensingHints = context.hints ?? {};
  if (!takeBody) return undefined;
  const parts = splitChunks(context.source).map((chunk) => {
    if (!chunk.isPlain || !chunk.body || chunk.shape !== "items") return chunk;
    const { root, unparsed } = readChunks(context, [chunk]);
    const [item, more] = root.namedChildren;
    if (!item || more || unparsed.length > 0) return chunk;
    const body = item.child("body") ?? item.child("declarator")?.child("value");
    if (body?.start !== chunk.body.start || !takeBody(item, body)) return chunk;
    body.adopt([]);
    return item;
  });
  return readChunks(context, parts);
}
