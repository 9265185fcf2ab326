import type { Node } from "../syntax/node.js";
import { containerOf } from "../syntax/shape.js";
import { assemble } from "./assemble.js";
import type { Fix, Site } from "./fix.js";
import { frameOf, type Item, itemOf, type Rewritten } from "./item.js";
import { printLike } from "./like-sites.js";
import { merge } from "./merge.js";
import { areLeftOver } from "./needless-brackets.js";
import { patchOf } from "./patch.js";
import type { PrintContext } from "./print-context.js";
import { type PrintedFragment, verbatim } from "./printed.js";

export interface Rebuilt {
  readonly rewritten: Rewritten;
  readonly replacements: Map<Fix, string>;
}

/**
 * Rebuilds the ancestors of all sites from the bottom up, so that each fix sees the results of those inside it. It
 * stops short of `top`.
 */
export function rebuild(context: PrintContext, sites: readonly Site[], top?: Node): Rebuilt {
  const { placement, shapes } = context;
  const changed = new Map<Node, PrintedFragment>();
  const replaced = new Map<Node, { site: Site; printed: PrintedFragment }>();
  const replacements = new Map<Fix, string>();

  const claimed = new Set<Node>();
  /** The nodes in which only whole statements changed, and stayed one each: nothing around them can be affected. */
  const settled = new Set<Node>();
  const rewritten: Rewritten = {
    claimed,
    itemsOf(tokens) {
      const items: Item[] = [];
      for (let index = 0; index < tokens.length; index++) {
        const token = tokens[index] as Node;
        const found = replaced.get(token);
        const last = index + (found?.site.tokens.length ?? 1) - 1;
        const slot = tokens[last] ?? token;
        const printed = found?.printed ?? changed.get(token) ?? verbatim(context, token);
        const role = placement.roleOf(slot);
        items.push(itemOf(printed, slot, role, [index, last], slot, found?.site.fix));
        index = last;
      }
      return items;
    },
  };

  const sitesIn = new Map<Node, Site[]>(top && [[top, []]]);
  for (const site of sites) {
    let node: Node | undefined = site.container;
    for (; node && !sitesIn.has(node); node = containerOf(shapes, node)) sitesIn.set(node, []);
    sitesIn.get(site.container)?.push(site);
  }
  for (const node of bottomUp([...sitesIn.keys()])) {
    // A run of statements may hold a smaller one.
    for (const site of sitesIn.get(node)?.toReversed() ?? []) {
      const first = site.tokens[0] as Node;
      const merged = () => merge(context, site, rewritten);
      const holdsOthers = sitesIn.has(first) || replaced.has(first);
      replaced.set(first, { site, printed: holdsOthers ? merged() : printLike(context, site, merged) });
    }
    if (node === top) break;
    const inner = replaced.get(shapes.wrapped(node) as Node);
    if (inner && areLeftOver(context, node, inner.printed)) {
      replaced.set(node, { site: { ...inner.site, tokens: [node] }, printed: inner.printed });
      continue;
    }
    const frame = frameOf(context, node);
    const assembly = {
      model: node,
      frame,
      claimed,
      indent: context.indentAt(node.start),
      place: frame.tokens[0] ?? node,
    };
    const patch = claimed.size === 0 ? patchOf(context, assembly, { changed, replaced, settled }) : undefined;
    if (patch) {
      for (const [fix, text] of patch.replacements) replacements.set(fix, text);
      changed.set(node, patch.printed);
      if (patch.isSettled) settled.add(node);
      continue;
    }
    const onPlaced = ({ fix }: Item, text: string) => void (fix && replacements.set(fix, text));
    changed.set(node, assemble(context, rewritten.itemsOf(frame.tokens), assembly, onPlaced));
  }
  return { rewritten, replacements };
}

/** Children before parents. */
function bottomUp(nodes: readonly Node[]): Node[] {
  const stepsUp = (node: Node) => {
    let steps = 0;
    for (let up = node.parent; up?.start === node.start && up.end === node.end; up = up.parent) steps++;
    return steps;
  };
  return nodes.toSorted((a, b) => a.end - a.start - (b.end - b.start) || stepsUp(b) - stepsUp(a));
}
