import { firstIndex } from "../../../source/edits.js";
import type { Node } from "../../../syntax/node.js";

/**
 * Puts nodes that lie between tokens, such as comments, each into the smallest node around it.
 * One that lies inside a leaf is dropped, and keeps no parent.
 */
export function place(root: Node, loose: Node[]): void {
  loose.sort((a, b) => a.start - b.start || b.end - a.end);
  const pending = loose.length > 0 ? [{ parent: root, from: 0, to: loose.length }] : [];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { parent, to } = next;
    const children: Node[] = [];
    let at = next.from;
    const take = (child: Node) => {
      children.push(child);
      if (at === to || (loose[at] as Node).start >= child.end) return;
      const past = firstIndex(loose, ({ start }) => start >= child.end);
      if (child.children.length > 0) pending.push({ parent: child, from: at, to: past });
      at = past;
    };
    for (const child of parent.children) {
      while (at < to && (loose[at] as Node).start < child.start) take(loose[at++] as Node);
      take(child);
    }
    while (at < to) take(loose[at++] as Node);
    parent.adopt(children);
  }
}
