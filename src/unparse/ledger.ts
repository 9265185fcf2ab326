import { contains, type Range } from "../source/edits.js";
import { type Node, walk } from "../syntax/node.js";
import { endOf } from "../syntax/shape.js";
import { attachedTo, type Orphan, withComments, within } from "./comments.js";
import type { FixLayout } from "./fix-layout.js";
import type { Item } from "./item.js";
import type { Page } from "./page.js";
import type { Template } from "./template.js";

/** Keeps account of the comments of one match and of its fix, so that each is in the result exactly once. */
export class Ledger {
  /** The comments that have a place. */
  readonly used = new Set<Node>();
  /** The source's nodes that are in the result whole, with their comments. */
  readonly reused = new Set<Node>();
  private readonly bounds: Range;
  private readonly place: Node;

  constructor(
    private readonly page: Page,
    private readonly tokens: readonly Node[],
    private readonly template: Template,
    private readonly layout: FixLayout,
  ) {
    this.place = tokens.at(-1) as Node;
    this.bounds = { start: (tokens[0] as Node).start, end: endOf(this.place) };
  }

  useAllIn(range: Range): void {
    for (const comment of this.page.commentsIn(range)) this.used.add(comment);
  }

  /** An item with the comments that the fix has beside its node. */
  withFixComments(item: Item, node: Node): Item {
    const fresh = this.freshComments();
    if (fresh.length === 0) return item;
    const { page, layout, template, place } = this;
    const attached = attachedTo(page, [node], within(fresh));
    for (const comment of [...attached.before, ...attached.after]) this.used.add(comment);
    const role = template.nodes.includes(node) ? page.placement.roleOf(place) : item.role;
    const relaid = (text: string) => layout.relaid(text, node, item.piece.indent);
    const range = { start: node.start, end: endOf(node) };
    return { ...item, piece: withComments(page, item.piece, range, attached, role, relaid) };
  }

  /** An item with the comments that stood beside the source code that it moves. */
  withItsComments(item: Item, moved: readonly Node[]): Item {
    const { page, used, bounds } = this;
    const [first] = moved;
    if (!first || page.commentsIn(bounds).length === 0) return item;
    const attached = attachedTo(page, moved, (range) =>
      page.commentsIn(range).filter((comment) => contains(bounds, comment) && !used.has(comment)),
    );
    for (const comment of [...attached.before, ...attached.after]) used.add(comment);
    const range = { start: first.start, end: endOf(moved.at(-1) as Node) };
    const role =
      page.placement.roleOf(first) === "element" && item.role === "statement" ? "other" : item.role;
    return { ...item, piece: withComments(page, item.piece, range, attached, role) };
  }

  /** The comments that have found no place. */
  orphans(): Orphan[] {
    const { page, used, reused } = this;
    const added = this.freshComments().map(({ text }) => ({ text, isAlone: false }));
    const comments = page.commentsIn(this.bounds);
    if (comments.length === 0) return added;
    for (const token of this.tokens) {
      walk(token, (node) => {
        if (reused.has(node)) this.useAllIn(node);
        return !reused.has(node);
      });
    }
    const left = comments
      .filter((comment) => !used.has(comment))
      .map(({ start, end }) => ({ text: page.slice(start, end).trimEnd(), isAlone: page.startsLine(start) }));
    return [...added, ...left];
  }

  /** The fix's comments that the result does not have yet. */
  private freshComments(): readonly Node[] {
    const { comments, nodes } = this.template;
    if (comments.length === 0) return comments;
    const known = this.page.commentsIn(this.bounds).map(({ text }) => text.trimEnd());
    return comments.filter(
      (each) => !known.includes(each.text.trimEnd()) && !this.used.has(each) && !nodes.includes(each),
    );
  }
}
