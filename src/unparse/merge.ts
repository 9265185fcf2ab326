import { contains } from "../source/edits.js";
import { holeOf } from "../syntax/fragment.js";
import type { Capture } from "../syntax/match.js";
import { type Node, walk } from "../syntax/node.js";
import {
  containerOf,
  endOf,
  isLeaf,
  isSplicedInto,
  leafOf,
  nodeLike,
  sameKind,
  tokensOf,
} from "../syntax/shape.js";
import type { Alignment } from "./align.js";
import { assemble } from "./assemble.js";
import { attachedTo, type Orphan, withComments, within, withOrphans } from "./comments.js";
import type { Fix } from "./fix.js";
import type { Frame, Item } from "./item.js";
import { type Page, pin } from "./page.js";
import { type Piece, pieceOf, refused } from "./piece.js";
import { frameOf, type Rewritten, type Site } from "./rebuild.js";
import { reseat } from "./seat.js";
import { filledIn, type Template } from "./template.js";
import { whyNotKept } from "./unmentioned.js";

const UNALIGNED: Alignment = { counterparts: new Map(), seats: new Map(), unchanged: new Set() };

/**
 * The code that takes a site's place. It is a three-way merge of trees: the pattern is the base, the matched code
 * adds its layout, comments and unmentioned parts, and the fix adds its changes.
 */
export function merge(page: Page, site: Site, rewritten: Rewritten): Piece {
  return new Merger(page, site, rewritten, site.fix.template).result();
}

/** A child of the fix, or of the source, on its way to being an item. */
interface Child {
  /** The source tokens whose place it keeps. */
  readonly home?: readonly Node[];
  /** The source code that it moves here. */
  readonly moved?: readonly Node[];
  readonly items: readonly Item[];
}

class Merger {
  private readonly fix: Fix;
  private readonly place: Node;
  private readonly indent: string;
  private readonly alignment: Alignment;
  /** The source's comments that have a place, and its nodes that are there whole. */
  private readonly used = new Set<Node>();
  private readonly reused = new Set<Node>();

  constructor(
    private readonly page: Page,
    private readonly site: Site,
    private readonly rewritten: Rewritten,
    private readonly template: Template,
  ) {
    this.fix = site.fix;
    this.place = site.tokens.at(-1) as Node;
    this.indent = page.indentAt((site.tokens[0] as Node).start);
    const { overlay } = site.fix.match;
    this.alignment =
      overlay && template === site.fix.template ? template.alignedWith(overlay.pattern) : UNALIGNED;
  }

  result(): Piece {
    const { page, place, indent, used } = this;
    const { tokens } = this.site;
    const role = page.placement.roleOf(place);
    const isInline = page.placement.braces && !page.startsLine((tokens[0] as Node).start);
    const frame = { start: (tokens[0] as Node).start, end: endOf(place), tokens };
    const items = this.itemsOf(this.template.nodes, frame, indent, true).map((item) => {
      const takesSlot = item.role !== "other" || this.template.nodes.length === 1;
      const lead = isInline && item.role === "statement" ? " " : item.lead;
      return takesSlot ? { ...item, lead, slot: place, role: role === "body" ? "statement" : role } : item;
    });
    const [only, second] = items;
    let piece =
      only && !second && only.piece.nodes.length < 2
        ? { ...only.piece, changes: undefined }
        : items.length > 0
          ? assemble(page, items, { frame: tokens.length > 1 ? frame : undefined, indent, place, used })
          : pieceOf([], "", indent);
    const added = this.freshComments().map(({ text }) => ({ text, isAlone: false }));
    piece = withOrphans(page, piece, [...added, ...this.orphans()], role, place);
    const reason = whyNotKept(page, this.fix, this.alignment, this.reused);
    return reason ? refused(piece, this.fix, reason) : piece;
  }

  private orphans(): Orphan[] {
    const { page, site, used, reused } = this;
    const range = { start: (site.tokens[0] as Node).start, end: endOf(this.place) };
    if (page.commentsIn(range).length === 0) return [];
    const inReused = new Set<Node>();
    for (const token of site.tokens) {
      walk(
        token,
        (node) => !reused.has(node) || (page.commentsIn(node).forEach((each) => inReused.add(each)), false),
      );
    }
    return page
      .commentsIn(range)
      .filter((comment) => !used.has(comment) && !inReused.has(comment))
      .map(({ start, end }) => ({ text: page.slice(start, end).trimEnd(), isAlone: page.startsLine(start) }));
  }

  /** The items for siblings of the fix, seated among the source tokens whose layout they inherit. */
  private itemsOf(nodes: readonly Node[], frame: Frame | undefined, indent: string, isRoot = false): Item[] {
    const { page } = this;
    const children: Child[] = [];
    nodes.forEach((node, index) => {
      const seat = this.alignment.seats.get(node);
      const home = frame && seat && this.homeOf(seat, frame);
      // Brackets that both pattern and fix have, and the source has not, stay out.
      const isLeftOut = frame && seat && !home && node.parent && page.shapes.isOptional(node, node.parent);
      if (isLeftOut && nodes.some((each) => page.placement.roleOf(each) === "element")) return;
      const previous = nodes[index - 1];
      const lead = previous ? this.leadOf(previous, node, nodes[0] as Node, indent) : "";
      children.push(this.childOf(node, lead, home, frame));
    });
    const all = frame && !isRoot ? this.withUnmentioned(children, frame) : children;
    const items = reseat(
      all.flatMap((child) => child.items),
      frame?.tokens ?? [],
      page.placement,
      isRoot,
    );
    let index = 0;
    return all.flatMap((child) =>
      child.items.map((before) => {
        const item = items[index++] as Item;
        const staysHome = child.home && before.seat?.[0] === item.seat?.[0];
        const moved = child.moved ?? (staysHome || !before.was ? undefined : [before.was]);
        return moved ? this.withItsComments(item, moved) : item;
      }),
    );
  }

  /** The tokens of a frame that a node of the pattern matched. */
  private homeOf(pattern: Node, { tokens }: Frame): Node[] | undefined {
    const matched = this.fix.match.overlay?.pairs.get(pattern);
    const [first] = matched ?? [];
    if (!matched || !first) return undefined;
    const range = { start: first.start, end: (matched.at(-1) as Node).end };
    const home = tokens.filter((token) => contains(range, token));
    const around = home.length > 0 ? undefined : tokens.find((token) => contains(token, range));
    return around ? [around] : home.length > 0 ? home : undefined;
  }

  private childOf(
    node: Node,
    lead: string,
    home: readonly Node[] | undefined,
    frame: Frame | undefined,
  ): Child {
    const { page, fix, alignment } = this;
    const role = page.placement.roleOf(node);
    const first = home && frame ? frame.tokens.indexOf(home[0] as Node) : -1;
    const hole = holeOf(node);
    const standIn = alignment.unchanged.has(node) ? undefined : fix.standIns?.get(node);
    const capture = standIn || !hole?.name ? undefined : fix.match.captures.get(hole.name);
    const counterpart = alignment.counterparts.get(node);
    const matched = counterpart && fix.match.overlay?.pairs.get(counterpart);
    const isHome =
      home !== undefined && alignment.seats.get(node) === (capture ? alignment.seats.get(node) : counterpart);
    const isWhole = capture !== undefined || (matched !== undefined && alignment.unchanged.has(node));
    const adopt = (item: Item): Item => this.withFixComments({ ...item, slot: node, role, lead, fix }, node);

    if (
      isWhole &&
      isHome &&
      (!capture ||
        this.sourceOf(fix.match.overlay?.pairs.get(alignment.seats.get(node) ?? node) ?? []).length ===
          home.length)
    ) {
      const items = this.reuse(home).map((item) => {
        const [from = 0, to = 0] = item.seat ?? [];
        return { ...item, seat: [first + from, first + to] as const };
      });
      return {
        home,
        items: items.map((item, at) => (at === 0 ? adopt(item) : { ...adopt(item), piece: item.piece })),
      };
    }
    const seat = home && ([first, first + home.length - 1] as const);
    if (isWhole) {
      const isAll = this.template.nodes.length === 1 && this.template.nodes[0] === node;
      const moved = this.sourceOf(capture?.nodes ?? matched ?? []);
      return {
        moved,
        items: [
          adopt({
            piece: this.move(moved, isAll ? this.place : node, capture),
            slot: node,
            role,
            lead,
            seat,
          }),
        ],
      };
    }
    const piece = standIn
      ? new Merger(page, this.site, this.rewritten, standIn).standIn()
      : this.build(node, matched?.[0], isHome ? home[0] : undefined);
    return { home, items: [adopt({ piece, slot: node, role, lead, seat })] };
  }

  standIn(): Piece {
    const items = this.itemsOf(this.template.nodes, undefined, this.indent);
    return items[0]?.piece ?? pieceOf([], "", this.indent);
  }

  /** Captured nodes as tokens: a block is its statements. */
  private sourceOf(nodes: readonly Node[]): Node[] {
    const { shapes } = this.page;
    return nodes.flatMap((node) =>
      node.parent && isSplicedInto(shapes, node, node.parent) && !shapes.wrapped(node)
        ? tokensOf(shapes, node)
        : [node],
    );
  }

  private reuse(tokens: readonly Node[]): Item[] {
    const items = this.rewritten.itemsOf(tokens);
    for (const token of tokens) this.reused.add(token);
    // The comments between the tokens of a nested match are that match's business.
    for (const { seat: [from, to] = [0, 0] } of items) {
      const range = { start: (tokens[from] as Node).end, end: (tokens[to] as Node).start };
      for (const comment of this.page.commentsIn(range)) this.used.add(comment);
    }
    return items;
  }

  /** Source code as one piece, for a new position. */
  private move(tokens: readonly Node[], slot: Node, capture: Capture | undefined): Piece {
    const { page, place, fix } = this;
    const [first] = tokens;
    if (!first) return pieceOf([], "", this.indent);
    if (tokens.length === 1) {
      const [item] = this.reuse([capture?.isSequence ? first : this.withoutNeededBrackets(first)]);
      return { ...(item as Item).piece, changes: undefined };
    }
    const frame = { start: first.start, end: endOf(tokens.at(-1) as Node), tokens };
    const items = this.reuse(tokens).map((item) => (item.role === "other" ? item : { ...item, slot, fix }));
    for (const comment of page.commentsIn(frame)) this.used.add(comment);
    const piece = assemble(page, items, { frame, indent: page.indentAt(first.start), place });
    const { types } = page.shapes;
    const isType = types && !capture?.isSequence && tokens.every(types.isPart);
    return isType ? { ...piece, nodes: [nodeLike(first, piece.nodes, types.kind)] } : piece;
  }

  /** Brackets that the old position needed are that position's: `(a + b) * 2` captures `a + b`. */
  private withoutNeededBrackets(node: Node): Node {
    const { shapes, placement } = this.page;
    const inner = shapes.wrapped(node);
    if (!inner || this.rewritten.itemsOf([node])[0]?.fix || !this.page.onOneLine(node.start, node.end))
      return node;
    if (inner.start === node.start) return inner;
    const binding = placement.bindingOf(inner, { slot: node, alone: false, place: this.page.tree.root });
    return binding < placement.demandOf(node) && this.page.commentsIn(node).length === 0 ? inner : node;
  }

  /** A node of the fix, laid out like the source code that its counterpart matched. */
  private build(node: Node, matched: Node | undefined, home: Node | undefined): Piece {
    const { page, place, used } = this;
    const { shapes } = page;
    if (isLeaf(shapes, node)) return this.leaf(node);
    const counterpart = this.alignment.counterparts.get(node);
    let source = matched;
    while (source && counterpart && !sameKind(shapes, counterpart, source)) source = shapes.wrapped(source);
    const pairs = this.fix.match.overlay?.pairs;
    const isLaidOver = counterpart && tokensOf(shapes, counterpart).some((token) => pairs?.has(token));
    const frame = source && isLaidOver && !isLeaf(shapes, source) ? frameOf(page, source) : undefined;
    const indent = frame ? page.indentAt(frame.start) : this.indent;
    const items = this.itemsOf(tokensOf(shapes, node), frame, indent);
    const isRival = (each: Node | undefined) =>
      page.tree.language.fragments.rivals.includes(each?.kind ?? "");
    const model =
      isRival(node) && isRival(counterpart) ? nodeLike(node, node.children, counterpart?.kind) : node;
    let piece = assemble(page, items, { model, frame, indent, place, used });
    // Brackets that the source has around code that stays in its place stay too.
    for (let inner = source; frame && home && inner && inner !== home;) {
      const outer = containerOf(shapes, inner);
      if (!outer || !contains(home, outer)) break;
      const around = frameOf(page, outer);
      const kept = this.rewritten
        .itemsOf(around.tokens)
        .map((item) => (item.slot === inner ? { ...item, piece, fix: this.fix } : item));
      piece = assemble(page, kept, {
        model: outer,
        frame: around,
        indent: page.indentAt(outer.start),
        place,
        used,
      });
      inner = outer;
    }
    return piece;
  }

  private leaf(node: Node): Piece {
    const { page, fix } = this;
    const filled = filledIn(node.text, fix.match);
    const isContent =
      page.placement.textKinds.has(node.kind) && node.kind !== "string_start" && node.kind !== "string_end";
    const text = (isContent ? filled : page.placement.quoteAt(filled, this.place)).replace(/\r?\n/g, () =>
      page.style.lineEnd(),
    );
    const leaf = leafOf(node.kind, text, node.named);
    leaf.parent = node.parent;
    const shown = text === node.text ? node : leaf;
    return pieceOf([shown], node.kind === "comment" ? text : pin(text), this.indent);
  }

  /** The fix's own layout between two of its nodes, in the file's line ends and indentation. */
  private leadOf(previous: Node, node: Node, first: Node, indent: string): string {
    const gap = node.source.slice(endOf(previous), node.start);
    const bare = gap.replace(
      new RegExp(`(?:\\n?[ \\t]*(?:${this.page.placement.comment.source}))+`, "g"),
      "",
    );
    return this.relaid(/\n/.test(bare) ? bare : bare.replace(/ +/g, " "), first, indent);
  }

  private relaid(layout: string, first: Node, indent: string): string {
    if (!layout.includes("\n")) return layout;
    const { page, place } = this;
    const lineStart = first.source.lastIndexOf("\n", first.start) + 1;
    const base = /^[ \t]*/.exec(first.source.slice(lineStart))?.[0].length ?? 0;
    const step = this.template.indentStep?.length ?? 1;
    return layout.replace(
      /[ \t]*(\\?)\n([ \t]*)(?=(\n)?)/g,
      (_, continued: string, own: string, blank?: string) => {
        const extra = Math.max(0, own.length - base);
        const steps = extra < step ? "" : page.style.indentStep().repeat(Math.floor(extra / step));
        const lineEnd = continued ? ` \\${page.style.lineEnd()}` : page.breakAt(place);
        return blank ? lineEnd : lineEnd + indent + steps + " ".repeat(extra % step);
      },
    );
  }

  /** The fix's comments that the result does not have yet. */
  private freshComments(): readonly Node[] {
    const { comments } = this.template;
    if (comments.length === 0) return comments;
    const known = this.page.commentsIn(this.fix.match).map((comment) => comment.text);
    const isCode = (comment: Node) => this.template.nodes.includes(comment);
    return comments.filter((each) => !known.includes(each.text) && !this.used.has(each) && !isCode(each));
  }

  private withFixComments(item: Item, node: Node): Item {
    const fresh = this.freshComments();
    if (fresh.length === 0) return item;
    const attached = attachedTo(this.page, [node], within(fresh));
    for (const comment of [...attached.before, ...attached.after]) this.used.add(comment);
    const role = this.template.nodes.includes(node) ? this.page.placement.roleOf(this.place) : item.role;
    const relaid = (layout: string) => this.relaid(layout, node, item.piece.indent);
    const range = { start: node.start, end: endOf(node) };
    return { ...item, piece: withComments(this.page, item.piece, range, attached, role, relaid) };
  }

  private withItsComments(item: Item, moved: readonly Node[]): Item {
    const { page, used } = this;
    const [first] = moved;
    const bounds = { start: (this.site.tokens[0] as Node).start, end: endOf(this.place) };
    if (!first || page.commentsIn(bounds).length === 0) return item;
    const attached = attachedTo(page, moved, (range) =>
      page.commentsIn(range).filter((comment) => contains(bounds, comment) && !used.has(comment)),
    );
    for (const comment of [...attached.before, ...attached.after]) used.add(comment);
    const range = { start: first.start, end: endOf(moved.at(-1) as Node) };
    const role = item.role === page.placement.roleOf(first) || item.role === "body" ? item.role : "other";
    return { ...item, piece: withComments(page, item.piece, range, attached, role) };
  }

  /** Adds the source tokens that the pattern passed over: after what they followed, or last if they were last. */
  private withUnmentioned(children: readonly Child[], frame: Frame): readonly Child[] {
    const unmentioned = this.fix.match.overlay?.unmentioned ?? [];
    const isPassed = (token: Node) => unmentioned.includes(token);
    if (!frame.tokens.some(isPassed)) return children;
    const merged = [...children];
    const lastMentioned = frame.tokens.findLastIndex((token) => !isPassed(token));
    frame.tokens.forEach((token, index) => {
      if (!isPassed(token)) return;
      const items = this.reuse([token]).map((item) => ({
        ...item,
        seat: [index, index] as const,
        lead: " ",
      }));
      const isBefore = (child: Child) => child.home && (child.home[0] as Node).start < token.start;
      const isAfter = (child: Child) => child.home && (child.home[0] as Node).start > token.start;
      const isClosing =
        index > lastMentioned || token.kind === ")" || this.page.placement.roleOf(token) === "statement";
      const following = merged.findIndex(isAfter);
      const end = following < 0 ? merged.length : following;
      const previous = merged.findLastIndex(isBefore);
      // New tokens stand where the ones that they replace did: `int __init` becomes `long __init`.
      const replaced = index - 1 - frame.tokens.indexOf(merged[previous]?.home?.at(-1) as Node);
      const at = isClosing ? end : Math.min(previous + 1 + replaced, Math.max(end, previous + 1));
      merged.splice(at, 0, { home: [token], items });
    });
    return merged;
  }
}
