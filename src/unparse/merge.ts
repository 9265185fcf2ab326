import { flatMap } from "../source/collections.js";
import { contains } from "../source/edits.js";
import { holeOf, usesOf } from "../syntax/fragment.js";
import type { Capture } from "../syntax/match.js";
import type { Node } from "../syntax/node.js";
import { holdsStatement } from "../syntax/placement.js";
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
import { withOrphans } from "./comments.js";
import type { Fix, Site } from "./fix.js";
import { FixLayout } from "./fix-layout.js";
import {
  type Child,
  type Frame,
  frameOf,
  isStatement,
  type Item,
  itemOf,
  type Rewritten,
  type Assembly,
} from "./item.js";
import { ownerOfLastComment } from "./comment-owner.js";
import { CommentTracker } from "./comment-tracker.js";
import { insideBrackets, needsBrackets } from "./needless-brackets.js";
import { type PrintContext, pin } from "./print-context.js";
import { type PrintedFragment, printedOf, refused, surround } from "./printed.js";
import { assignAnchors, inSourceOrder } from "./anchors.js";
import { filledContent, filledIn, isContentOfLikeString, type Template } from "./template.js";
import { whyNotKept, withUnmentioned } from "./unmentioned.js";

const UNALIGNED: Alignment = { counterparts: new Map(), anchors: new Map(), unchanged: new Set() };

/**
 * The code that takes a site's place. It is a three-way merge of trees: the pattern is the base, the matched code
 * adds its layout, comments and unmentioned parts, and the fix adds its changes.
 */
export function merge(context: PrintContext, site: Site, rewritten: Rewritten): PrintedFragment {
  return new Merger(context, site, rewritten, site.fix.template).result();
}

class Merger {
  private readonly fix: Fix;
  private readonly place: Node;
  private readonly indent: string;
  private readonly alignment: Alignment;
  private readonly replacesStatement: boolean;
  private readonly layout: FixLayout;
  private readonly comments: CommentTracker;

  constructor(
    private readonly context: PrintContext,
    private readonly site: Site,
    private readonly rewritten: Rewritten,
    private readonly template: Template,
  ) {
    this.fix = site.fix;
    this.place = site.tokens.at(-1) as Node;
    // Where a match begins with a label, the indentation is that of the statement after it.
    const first =
      site.tokens.find((token) => context.placement.roleOf(token) !== "other") ?? (site.tokens[0] as Node);
    this.indent = context.indentAt(first.start);
    this.replacesStatement = holdsStatement(context.placement.roleOf(this.place));
    this.layout = new FixLayout(context, template, this.place);
    this.comments = new CommentTracker(context, site.tokens, template, this.layout, rewritten.claimed);
    const { pairing } = site.fix.match;
    this.alignment =
      pairing && template === site.fix.template ? template.alignedWith(pairing.pattern) : UNALIGNED;
  }

  result(): PrintedFragment {
    const { context, place, indent } = this;
    const { tokens } = this.site;
    const role = context.placement.roleOf(place);
    for (const [name, { nodes }] of context.commentsIn(this.fix.match).length > 0
      ? this.fix.match.captures
      : []) {
      const uses = usesOf(name, this.template.nodes);
      if (uses.length > 0 && !uses.some((use) => this.alignment.anchors.has(use)))
        this.comments.reserve(this.sourceOf(nodes));
    }
    const isInline = context.placement.braces && !context.startsLine((tokens[0] as Node).start);
    const frame = { start: (tokens[0] as Node).start, end: endOf(place), tokens };
    const items = this.itemsOf(this.template.nodes, frame, indent, true).map((item) => {
      const takesSlot = item.role !== "other" || this.template.nodes.length === 1;
      const lead = isInline && item.role === "statement" ? " " : item.lead;
      return takesSlot ? { ...item, lead, slot: place, role: role === "body" ? "statement" : role } : item;
    });
    const [only, second] = items;
    let printed =
      only && !second && only.printed.nodes.length < 2
        ? { ...only.printed, changes: undefined }
        : items.length > 0
          ? this.assemble(items, { frame: tokens.length > 1 ? frame : undefined, indent })
          : printedOf([], "", indent);
    const outdent = indent.slice(context.indentAt(frame.start).length);
    if (outdent && isStatement(only) && printed.text !== "") printed = surround(printed, outdent, "");
    if (outdent) printed = { ...printed, indent: context.indentAt(frame.start) };
    printed = withOrphans(context, printed, this.comments.orphans(), role, place);
    const reason = whyNotKept(context, this.fix, this.alignment, this.comments.reused);
    return reason ? refused(printed, this.fix, reason) : printed;
  }

  private assemble(
    items: readonly Item[],
    { model, frame, indent }: Omit<Assembly, "place">,
  ): PrintedFragment {
    const { place, comments, rewritten } = this;
    return assemble(this.context, items, {
      model,
      frame,
      indent,
      place,
      used: comments.used,
      claimed: rewritten.claimed,
    });
  }

  /** The items for siblings of the fix, anchored to the source tokens whose layout they inherit. */
  private itemsOf(nodes: readonly Node[], frame: Frame | undefined, indent: string, isRoot = false): Item[] {
    const { context } = this;
    const children: Child[] = [];
    nodes.forEach((node, index) => {
      const anchor = this.alignment.anchors.get(node);
      const anchorTokens = frame && anchor && this.anchorTokensOf(anchor, frame);
      // Brackets that both pattern and fix have, and the source has not, stay out.
      const isLeftOut =
        frame && anchor && !anchorTokens && node.parent && context.shapes.isOptional(node, node.parent);
      if (isLeftOut && nodes.some((each) => context.placement.roleOf(each) === "element")) return;
      const previous = nodes[index - 1];
      const lead = previous ? this.layout.between(previous, node, nodes[0] as Node, indent) : "";
      children.push({ node, ...this.childOf(node, lead, anchorTokens, frame) });
    });
    const all =
      frame && !isRoot
        ? withUnmentioned(context, this.fix, inSourceOrder(children), frame, (token) => this.reuse([token]))
        : children;
    const items = assignAnchors(
      flatMap(all, (child) => child.items),
      frame?.tokens ?? [],
      context.placement,
      isRoot,
    );
    let index = 0;
    return flatMap(all, (child) =>
      child.items.map((before, at) => {
        const item = items[index++] as Item;
        const staysInPlace = child.anchorTokens && before.anchor?.[0] === item.anchor?.[0];
        const moved = child.moved ?? (staysInPlace || !before.was ? undefined : [before.was]);
        const commented = moved ? this.comments.withItsComments(item, moved) : item;
        const mayInherit =
          child.node && at === child.items.length - 1 && isStatement(item) && this.replacesStatement;
        const owner = () => ownerOfLastComment(context, this.fix, this.alignment);
        return mayInherit ? this.comments.withLastComment(commented, child.node, owner) : commented;
      }),
    );
  }

  /** The tokens of a frame that a node of the pattern matched. */
  private anchorTokensOf(pattern: Node, { tokens }: Frame): Node[] | undefined {
    const matched = this.fix.match.pairing?.pairs.get(pattern);
    const [first] = matched ?? [];
    if (!matched || !first) return undefined;
    const range = { start: first.start, end: (matched.at(-1) as Node).end };
    const isParted = this.isParted(matched);
    const anchorTokens = tokens.filter((token) =>
      isParted ? matched.includes(token) : contains(range, token),
    );
    const around = anchorTokens.length > 0 ? undefined : tokens.find((token) => contains(token, range));
    return around ? [around] : anchorTokens.length > 0 ? anchorTokens : undefined;
  }

  /** A loose pattern can take an item from among those of a `$$$` hole. */
  private isParted(nodes: readonly Node[]): boolean {
    const [first, second] = nodes;
    if (!first?.parent || !second || this.context.placement.roleOf(first) !== "element") return false;
    const peers = first.parent.namedChildren;
    return peers.indexOf(nodes.at(-1) as Node) - peers.indexOf(first) >= nodes.length;
  }

  private childOf(
    node: Node,
    lead: string,
    anchorTokens: readonly Node[] | undefined,
    frame: Frame | undefined,
  ): Child {
    const { context, fix, alignment } = this;
    const role = context.placement.roleOf(node);
    const first = anchorTokens && frame ? frame.tokens.indexOf(anchorTokens[0] as Node) : -1;
    // `"$X"` takes the text of a capture, which is the capture itself only if that is the content of a like string.
    const isRespelled =
      node.kind === "string_content" && !isContentOfLikeString(context.tree.language, node, fix.match);
    const hole = isRespelled ? undefined : holeOf(node);
    const standIn = alignment.unchanged.has(node) ? undefined : fix.standIns?.get(node);
    const capture = standIn || !hole?.name ? undefined : fix.match.captures.get(hole.name);
    const counterpart = alignment.counterparts.get(node);
    const matched = counterpart && fix.match.pairing?.pairs.get(counterpart);
    const kept = alignment.anchors.get(node);
    const isInPlace = anchorTokens !== undefined && (capture !== undefined || kept === counterpart);
    const isWhole =
      capture !== undefined || (matched !== undefined && !isRespelled && alignment.unchanged.has(node));
    const adopt = (item: Item): Item =>
      this.comments.withFixComments({ ...item, slot: node, role, lead, fix }, node);

    const fillsAnchor = () =>
      this.sourceOf(fix.match.pairing?.pairs.get(kept ?? node) ?? []).length === anchorTokens?.length;
    if (isWhole && isInPlace && (!capture || fillsAnchor())) {
      const indexOf = (at: number) => frame?.tokens.indexOf(anchorTokens[at] as Node, first + at) ?? -1;
      const items = this.reuse(capture ? this.inNewSlot(anchorTokens, node) : anchorTokens).map((item) => {
        const [from = 0, to = 0] = item.anchor ?? [];
        return { ...item, anchor: [indexOf(from), indexOf(to)] as const };
      });
      return {
        anchorTokens,
        items: items.map((item, at) => (at === 0 ? adopt(item) : { ...adopt(item), printed: item.printed })),
      };
    }
    const anchor = anchorTokens && ([first, first + anchorTokens.length - 1] as const);
    if (isWhole) {
      const isAll = this.template.nodes.length === 1 && this.template.nodes[0] === node;
      const moved = this.sourceOf(capture?.nodes ?? matched ?? []);
      const start = moved[0]?.start ?? 0;
      const ownIndent =
        start > this.fix.match.start && context.startsLine(start) ? context.indentAt(start) : undefined;
      return {
        moved,
        items: [
          adopt({
            ...itemOf(this.move(moved, isAll ? this.place : node, capture), node, role, anchor),
            ownIndent,
          }),
        ],
      };
    }
    const printed = standIn
      ? new Merger(context, this.site, this.rewritten, standIn).standIn()
      : this.build(node, matched?.[0], isInPlace ? anchorTokens[0] : undefined);
    return { anchorTokens, items: [adopt(itemOf(printed, node, role, anchor))] };
  }

  standIn(): PrintedFragment {
    const items = this.itemsOf(this.template.nodes, undefined, this.indent);
    return items[0]?.printed ?? printedOf([], "", this.indent);
  }

  /** Captured nodes as tokens: a block is its statements. */
  private sourceOf(nodes: readonly Node[]): Node[] {
    const { shapes } = this.context;
    return flatMap(nodes, (node) =>
      node.parent && isSplicedInto(shapes, node, node.parent) && !shapes.wrapped(node)
        ? tokensOf(shapes, node)
        : [node],
    );
  }

  private reuse(tokens: readonly Node[]): Item[] {
    const items = this.rewritten.itemsOf(tokens);
    for (const token of tokens) this.comments.reused.add(token);
    // The comments between the tokens of a nested match are placed by that match.
    for (const { anchor: [from, to] = [0, 0] } of items) {
      const range = { start: (tokens[from] as Node).end, end: (tokens[to] as Node).start };
      this.comments.useAllIn(range);
    }
    return items;
  }

  /** Source code as one printed fragment, for a new position. */
  private move(tokens: readonly Node[], slot: Node, capture: Capture | undefined): PrintedFragment {
    const { context, fix } = this;
    const [first] = tokens;
    if (!first) return printedOf([], "", this.indent);
    if (tokens.length === 1) {
      const [item] = this.reuse([capture?.isSequence ? first : this.withoutNeededBrackets(first)]);
      return { ...(item as Item).printed, changes: undefined };
    }
    const frame = { start: first.start, end: endOf(tokens.at(-1) as Node), tokens };
    const items = this.reuse(tokens).map((item) => (item.role === "other" ? item : { ...item, slot, fix }));
    const indent = context.indentAt(first.start);
    const printed = this.isParted(tokens)
      ? this.assemble(
          items.map((item) => ({ ...item, anchor: undefined, lead: " " })),
          { indent },
        )
      : this.assemble(items, { frame, indent });
    const { types } = context.shapes;
    const isType = types && !capture?.isSequence && tokens.every(types.isPart);
    return isType ? { ...printed, nodes: [nodeLike(first, printed.nodes, types.kind)] } : printed;
  }

  /** Drops the brackets that only the old position needed: `(a + b) * 2` captures `a + b`. */
  private withoutNeededBrackets(node: Node): Node {
    const inner = this.context.shapes.wrapped(node);
    if (!inner || this.rewritten.itemsOf([node])[0]?.fix || !this.context.onOneLine(node.start, node.end))
      return node;
    if (inner.start === node.start) return inner;
    return insideBrackets(this.context, node) && needsBrackets(this.context, inner, node) ? inner : node;
  }

  /** The same for a capture that keeps its place beside another operator, unless its brackets still help there. */
  private inNewSlot(tokens: readonly Node[], slot: Node): readonly Node[] {
    const { context } = this;
    const [only, second] = tokens;
    const inner = only && !second && insideBrackets(context, only) ? this.withoutNeededBrackets(only) : only;
    if (!only || !inner || inner === only) return tokens;
    const isKept =
      needsBrackets(context, inner, slot) || context.tree.language.layout.keepsBrackets(inner, slot, only);
    return isKept || context.placement.minPrecedenceOf(slot) === context.placement.minPrecedenceOf(only)
      ? tokens
      : [inner];
  }

  /** A node of the fix, laid out like the source code that its counterpart matched. */
  private build(node: Node, matched: Node | undefined, anchorTokens: Node | undefined): PrintedFragment {
    const { context } = this;
    const { shapes } = context;
    if (isLeaf(shapes, node)) return this.leaf(node);
    const counterpart = this.alignment.counterparts.get(node);
    let source = matched;
    while (source && counterpart && !sameKind(shapes, counterpart, source)) source = shapes.wrapped(source);
    const pairs = this.fix.match.pairing?.pairs;
    const isPaired = counterpart && tokensOf(shapes, counterpart).some((token) => pairs?.has(token));
    // The spaces inside `{ a, b }` do not suit other brackets.
    const isPadded = (list: Node) =>
      node.text.startsWith("(") && list.text.startsWith("{ ") && context.onOneLine(list.start, list.end);
    const frame =
      source && isPaired && !isLeaf(shapes, source) && !isPadded(source)
        ? frameOf(context, source)
        : undefined;
    const indent = frame ? context.indentAt(frame.start) : this.indent;
    const own = this.itemsOf(tokensOf(shapes, node), frame, indent);
    const items = frame ? own : this.layout.opened(node, own, this.fix.match, indent);
    const isAmbiguous = (each: Node | undefined) =>
      context.tree.language.fragments.ambiguousKinds.includes(each?.kind ?? "");
    const model =
      isAmbiguous(node) && isAmbiguous(counterpart) ? nodeLike(node, node.children, counterpart?.kind) : node;
    let printed = this.assemble(items, { model, frame, indent });
    // Brackets that the source has around code that stays in its place stay too.
    for (let inner = source; frame && anchorTokens && inner && inner !== anchorTokens;) {
      const outer = containerOf(shapes, inner);
      if (!outer || !contains(anchorTokens, outer)) break;
      const around = frameOf(context, outer);
      const kept = this.rewritten
        .itemsOf(around.tokens)
        .map((item) => (item.slot === inner ? { ...item, printed, fix: this.fix } : item));
      printed = this.assemble(kept, { model: outer, frame: around, indent: context.indentAt(outer.start) });
      inner = outer;
    }
    return printed;
  }

  private leaf(node: Node): PrintedFragment {
    const { context, fix } = this;
    const filled =
      (node.kind === "string_content" && node.parent
        ? filledContent(context.tree.language, node, fix.match)
        : undefined) ?? filledIn(node.text, fix.match);
    const isContent =
      context.placement.textKinds.has(node.kind) &&
      node.kind !== "string_start" &&
      node.kind !== "string_end";
    const text = (isContent ? filled : context.placement.quoteAt(filled, this.place)).replace(/\r?\n/g, () =>
      context.style.lineEnd(),
    );
    const leaf = leafOf(node.kind, text, node.named);
    leaf.parent = node.parent;
    const shown = text === node.text ? node : leaf;
    return printedOf([shown], node.kind === "comment" ? text : pin(text), this.indent);
  }
}
