import { flatMap } from "../source/collections.js";
import type { Node } from "../syntax/node.js";
import type { Placement } from "../syntax/placement.js";
import { type Child, isGone, type Item } from "./item.js";

/**
 * Anchors new items to the source tokens that they replace, so that `f(a,\n  b)` stays on two lines whatever
 * becomes of `a` and `b`. With `fillsFrame`, the items reach from the first token to the last in any case.
 */
export function assignAnchors(
  items: readonly Item[],
  tokens: readonly Node[],
  placement: Placement,
  fillsFrame: boolean,
): readonly Item[] {
  if (tokens.length === 0) return items;
  const anchors = items.map((item) => item.anchor);
  const present = flatMap(items, (item, index) => (isGone(item) && !item.anchor ? [] : [index]));
  const suits = (index: number, token: number) =>
    items[index]?.role === placement.roleOf(tokens[token] as Node);
  const isOneForOne = (indexes: readonly number[], from: number, to: number) =>
    indexes.length === to - from && indexes.every((index, at) => fillsFrame || suits(index, from + at));
  const anchorInOrder = (indexes: readonly number[], from: number) =>
    indexes.forEach((index, at) => (anchors[index] = [from + at, from + at]));

  const isSingle = (index: number) => (anchors[index]?.[0] ?? 0) === (anchors[index]?.[1] ?? 0);
  if (isOneForOne(present, 0, tokens.length) && present.every(isSingle)) anchorInOrder(present, 0);
  else {
    let waiting: number[] = [];
    let free = 0;
    for (const index of [...present, items.length]) {
      const anchor = index < items.length ? anchors[index] : ([tokens.length, tokens.length] as const);
      if (!anchor) waiting.push(index);
      else {
        if (isOneForOne(waiting, free, anchor[0])) anchorInOrder(waiting, free);
        else if (free < anchor[0]) {
          const [first, last] = [waiting[0], waiting.at(-1)];
          const fits = (index: number | undefined, token: number): index is number =>
            index !== undefined && (fillsFrame || suits(index, token));
          if (first === last && fits(first, free) && fits(last, anchor[0] - 1))
            anchors[first] = [free, anchor[0] - 1];
          else {
            const takesFirst = fits(first, free);
            if (takesFirst) anchors[first] = [free, free];
            if (fits(last, anchor[0] - 1) && (!takesFirst || (last !== first && anchor[0] - 1 > free))) {
              anchors[last] = [anchor[0] - 1, anchor[0] - 1];
            }
          }
        }
        [waiting, free] = [[], anchor[1] + 1];
      }
    }
  }
  return items.map((item, index) =>
    anchors[index] === item.anchor ? item : { ...item, anchor: anchors[index] },
  );
}

/**
 * A loose pattern finds keyword arguments, `except` clauses and the like in any order, and they keep the order that
 * they have. What a fix adds stays behind all that it follows in the fix.
 */
export function inSourceOrder(children: readonly Child[]): readonly Child[] {
  const anchors = flatMap(children, ({ items }) => flatMap(items, ({ anchor }) => anchor?.[0] ?? []));
  if (anchors.every((anchor, at) => anchor >= (anchors[at - 1] ?? 0))) return children;
  let reached = -1;
  const single = flatMap(children, ({ items, anchorTokens, ...child }) =>
    items.map((item) => {
      const own = items.length > 1 && item.was ? [item.was] : anchorTokens;
      reached = Math.max(reached, item.anchor?.[0] ?? -1);
      return { place: item.anchor?.[0] ?? reached, child: { ...child, anchorTokens: own, items: [item] } };
    }),
  );
  return single.sort((a, b) => a.place - b.place).map(({ child }) => child);
}
