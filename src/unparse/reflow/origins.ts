import { firstEndingFrom, type Range } from "../../source/edits.js";
import type { Node } from "../../syntax/node.js";
import { tokensOf } from "../../syntax/shape.js";
import type { Tree } from "../../syntax/tree.js";
import type { PrintContext } from "../print-context.js";
import { logicalLinesIn, type Token } from "./logical-line.js";

export interface LineOrigins {
  /** The token of the old text that a token of the new text is a copy of. */
  originOf(token: Token): Token | undefined;
  /** A token of the old logical lines that `originOf` has reached. */
  oldTokenAt(offset: number): Token | undefined;
}

export const NO_ORIGINS: LineOrigins = { originOf: () => undefined, oldTokenAt: () => undefined };

/**
 * The intended tree holds the old tree's own nodes wherever code was reused, and has the shape of the new tree, so
 * one walk of the two pairs the old nodes with the new. The walk goes on from one logical line to the next.
 */
export class Origins {
  /** Pairs of an intended node and a new one, the earliest last. */
  private pending: [Node, Node][] | undefined;

  constructor(
    private readonly before: PrintContext,
    private readonly intended: Node,
  ) {}

  /** The ranges must be asked for in order. */
  within(after: Tree, range: Range): LineOrigins {
    const nodes = this.pairsIn(after, range);
    const tokens = new Map<number, Token>();
    return {
      oldTokenAt: (offset) => tokens.get(offset),
      originOf: ({ node }) => {
        const start = nodes.get(node)?.start;
        if (start === undefined) return undefined;
        for (const line of tokens.has(start) ? [] : logicalLinesIn(this.before, { start, end: start }))
          for (const token of line.tokens) tokens.set(token.start, token);
        return tokens.get(start);
      },
    };
  }

  private pairsIn(after: Tree, { start, end }: Range): Map<Node, Node> {
    const { shapes, tree } = this.before;
    const pending = (this.pending ??= [[this.intended, after.root]]);
    const nodes = new Map<Node, Node>();
    // A declaration's parts can be grouped otherwise at its start, so the pairs are counted from the end.
    const pairUp = (olds: readonly Node[], news: readonly Node[]) => {
      const skipped = Math.max(firstEndingFrom(news, start + 1), news.length - olds.length);
      for (let back = 1; back <= news.length - skipped; back++)
        pending.push([olds.at(-back) as Node, news.at(-back) as Node]);
    };
    while ((pending.at(-1)?.[1].start ?? end) < end) {
      const [old, now] = pending.pop() as [Node, Node];
      if (now.end <= start) continue;
      // A node that the unparser has made leaves its children their own parents.
      const isReused = old.source === tree.text && (old.children[0]?.parent ?? old) === old;
      const [oldInner, newInner] = old.kind === now.kind ? [] : [shapes.wrapped(old), shapes.wrapped(now)];
      if (newInner && (!oldInner || now.start === newInner.start)) pending.push([old, newInner]);
      else if (oldInner) pending.push([oldInner, now]);
      else if (isReused && old.children.length === now.children.length) {
        nodes.set(now, old);
        pairUp(old.children, now.children);
      } else pairUp(tokensOf(shapes, old), tokensOf(shapes, now));
    }
    return nodes;
  }
}
