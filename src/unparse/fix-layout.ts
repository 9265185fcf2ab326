import { cached } from "../source/collections.js";
import { holeOf } from "../syntax/fragment.js";
import type { Match } from "../syntax/match.js";
import type { Node } from "../syntax/node.js";
import { endOf } from "../syntax/shape.js";
import { isStatement, type Item } from "./item.js";
import type { PrintContext } from "./print-context.js";
import type { Template } from "./template.js";

/** A fix's own layout, in the line ends and indentation of the place where it is made. */
export class FixLayout {
  constructor(
    private readonly context: PrintContext,
    private readonly template: Template,
    private readonly place: Node,
  ) {}

  /** The layout between two siblings, without comments. The `first` of the siblings lands on a line with `indent`. */
  between(previous: Node, node: Node, first: Node, indent: string): string {
    const lead = cached(this.template.leads, node, () => {
      const comments = new RegExp(`(?:\\n?[ \\t]*(?:${this.context.placement.comment.source}))+`, "g");
      const bare = node.source.slice(endOf(previous), node.start).replace(comments, "");
      return bare.includes("\n") ? bare : bare.replace(/ +/g, " ");
    });
    return this.reindented(lead, first, indent);
  }

  /** The items of braces that the fix writes on one line, on lines of their own if what they hold had its own. */
  opened(block: Node, items: Item[], { captures }: Match, indent: string): Item[] {
    const { context } = this;
    if (block.kind !== context.placement.braces?.kind || block.text.includes("\n")) return items;
    const captured = block.namedChildren.flatMap(
      (each) => captures.get(holeOf(each)?.name ?? "")?.nodes ?? [],
    );
    if (!captured.some(({ start }) => context.startsLine(start))) return items;
    const newLine = context.breakAt(this.place) + indent;
    return items.map((item) => ({
      ...item,
      lead: isStatement(item) ? newLine + context.style.indentStep() : newLine,
    }));
  }

  reindented(layout: string, first: Node, indent: string): string {
    if (!layout.includes("\n")) return layout;
    const { context, place } = this;
    const lineStart = first.source.lastIndexOf("\n", first.start) + 1;
    const base = /^[ \t]*/.exec(first.source.slice(lineStart))?.[0].length ?? 0;
    const step = this.template.indentStep?.length ?? 1;
    return layout.replace(
      /[ \t]*(\\?)\n([ \t]*)(?=(\n)?)/g,
      (_, continued: string, own: string, blank?: string) => {
        const extra = Math.max(0, own.length - base);
        const steps = extra < step ? "" : context.style.indentStep().repeat(Math.floor(extra / step));
        const lineEnd = continued ? ` \\${context.style.lineEnd()}` : context.breakAt(place);
        return blank ? lineEnd : lineEnd + indent + steps + " ".repeat(extra % step);
      },
    );
  }
}
