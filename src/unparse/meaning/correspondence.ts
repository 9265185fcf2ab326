// Which nodes of an edited text are the code that the original had, and which a fix made.
import {
  contains,
  type Edit,
  editedRanges,
  firstEndingFrom,
  firstIndex,
  invertEdits,
  originalRanges,
  type Range,
} from "../../source/edits.js";
import { append } from "../../source/collections.js";
import { type Node, walkNear } from "../../syntax/node.js";
import { compareCode } from "../../syntax/shape.js";
import type { Tree } from "../../syntax/tree.js";
import type { Site } from "../fix.js";
import { rangeOf } from "../nesting.js";

/** One of the two texts, and the part of it that the fixes cover. */
export class Side {
  /** The nodes with children that the regions hold or touch, so also all that hold those. */
  readonly touched: Node[] = [];
  /** The named nodes that the regions hold. */
  readonly covered: Node[] = [];
  private readonly regions: Range[] = [];

  constructor(
    readonly tree: Tree,
    ranges: readonly Range[],
    /** The bodies of definitions that are as they were. What is bound in one, or jumps there, is its own affair. */
    readonly unchanged: Pick<ReadonlySet<Node>, "has">,
  ) {
    for (const { start, end } of ranges.toSorted((a, b) => a.start - b.start)) {
      const last = this.regions.at(-1);
      if (last && start <= last.end)
        this.regions[this.regions.length - 1] = { start: last.start, end: Math.max(last.end, end) };
      else this.regions.push({ start, end });
    }
    walkNear(tree.root, this.regions, (node, isInside) => {
      if (!node.named) return false;
      if (isInside) this.covered.push(node);
      if (node.children.length === 0) return false;
      this.touched.push(node);
      return node.field !== "body" || !unchanged.has(node);
    });
  }

  touches(range: Range): boolean {
    return (this.regionFrom(range)?.start ?? Infinity) <= range.end;
  }

  /** Whether a range lies inside what the fixes cover. */
  covers(range: Range): boolean {
    const region = this.regionFrom(range);
    return region !== undefined && contains(region, range);
  }

  private regionFrom({ start }: Range): Range | undefined {
    return this.regions[firstEndingFrom(this.regions, start)];
  }
}

interface Untouched {
  readonly before: Node;
  readonly after: Node;
  isPaired?: boolean;
}

export class Correspondence {
  readonly before: Side;
  readonly after: Side;
  readonly toOriginal: (range: Range) => Range;
  readonly toEdited: (range: Range) => Range;
  private readonly kept = new Set<Node>();
  /** A node that is rebuilt around changed children is a copy, so a node of the original is known by its place. */
  private readonly pairs = new Map<number, { readonly original: Node; readonly image: Node }[]>();
  /** The subtrees that no fix touches, in order. What is below them is paired only when it is asked about. */
  private untouched: Untouched[] | undefined;

  /** `intended` is the tree that was printed, which has the nodes of `before` wherever it reuses them. */
  constructor(
    before: Tree,
    after: Tree,
    private readonly intended: Node,
    readonly edits: readonly Edit[],
    readonly sites: readonly Site[],
  ) {
    [this.toOriginal, this.toEdited] = [originalRanges(edits), editedRanges(edits)];
    const ranges = sites.map(rangeOf);
    this.before = new Side(before, ranges, new Set(after.copied?.values()));
    this.after = new Side(
      after,
      [...ranges.map(this.toEdited), ...invertEdits(before.text, edits)],
      after.copied ?? new Set(),
    );
  }

  /** What a node of the original has become: nothing if a fix drops or remakes it, several if it repeats it. */
  imagesOf(original: Node): readonly Node[] {
    this.pairAround("before", original);
    const { start, end, kind } = original;
    const pairs = this.pairs.get(start) ?? [];
    return pairs
      .filter((each) => each.original.end === end && each.original.kind === kind)
      .map(({ image }) => image);
  }

  /** Whether a node of the edited text is code of the original. */
  isKept(edited: Node): boolean {
    this.pairAround("after", edited);
    return this.kept.has(edited);
  }

  /** Whether two constructs are the same one, or a fix makes the second in the place of the first. */
  isSameConstruct(original: Node | undefined, edited: Node | undefined): boolean {
    if (!original?.parent || !edited?.parent) return !original?.parent && !edited?.parent;
    const images = this.imagesOf(original);
    return images.length > 0 ? images.includes(edited) : !this.isKept(edited);
  }

  /** Whether a node of the original is code that a hole took, so that the rule's author did not see it. */
  isCaptured(original: Node): boolean {
    return this.sitesAround(original).some(({ fix: { match, textual = [] } }) =>
      [...match.captures].some(
        ([name, { nodes }]) => !textual.includes(name) && nodes.some((node) => contains(node, original)),
      ),
    );
  }

  sitesAround(original: Range): Site[] {
    return this.sites.filter((site) => contains(rangeOf(site), original));
  }

  /** Most fixes raise no question that needs this. */
  private pairAround(side: "before" | "after", node: Node): void {
    if (!this.untouched) {
      const untouched: Untouched[] = [];
      let body: Node | undefined;
      this.pair(this.intended, this.after.tree.root, (before, after) => {
        const last = after.children.at(-1);
        if (last && this.after.unchanged.has(last)) body = last;
        const isUntouched =
          (body && contains(body, after)) || (!this.before.touches(before) && !this.after.touches(after));
        return !isUntouched || !untouched.push({ before, after });
      });
      this.untouched = untouched;
    }
    const around = this.untouched[firstIndex(this.untouched, (each) => each[side].end > node.start)];
    if (!around || around.isPaired || around[side] === node || !contains(around[side], node)) return;
    around.isPaired = true;
    this.pair(around.before, around.after, () => true);
  }

  /** `isDue` says whether to pair what is below a node of the original now. */
  private pair(printedRoot: Node, parsedRoot: Node, isDue: (printed: Node, parsed: Node) => boolean): void {
    const { language, text } = this.before.tree;
    const onSame = (printed: Node, parsed: Node) => {
      if (printed.source !== text) return true;
      if (!this.kept.has(parsed)) append(this.pairs, printed.start, { original: printed, image: parsed });
      this.kept.add(parsed);
      return isDue(printed, parsed);
    };
    compareCode(language.shapes, printedRoot, parsedRoot, () => false, onSame);
  }
}
