// Gathers nodes and edges, and decides whether a call in a macro is the macro's or that of the function using it.
import type { EdgeKind, GraphNode, Linked, Site, UnresolvedCall } from "../../calls.js";
import type { Bound, Callable, Frame, FunctionCell, Macro } from "./entities.js";
import { writtenAt } from "./expansion.js";
import { Cell } from "./flow.js";
import { SiteLog } from "./site-log.js";
import type { Term } from "./terms.js";

export type Target = Callable | Macro | FunctionCell;

interface Use {
  readonly from: GraphNode | undefined;
  readonly targets: readonly Target[];
  readonly site: Site;
  readonly text: string;
}

/** One call in the body of a macro, with what it reached at each use. */
interface MacroCall {
  readonly macro: Macro;
  readonly site: Site;
  readonly uses: Use[];
}

export class Edges {
  private readonly nodes = new Set<GraphNode>();
  private readonly sites = new SiteLog();
  private readonly unresolved: UnresolvedCall[] = [];
  /** Calls of pointers and macros, which wait until it is known what those hold and whether these call anything. */
  private readonly waiting: Use[] = [];
  private readonly ofFunctions = new Map<Term, MacroCall>();
  private readonly ofMacros = new Map<Term, MacroCall>();

  constructor(private readonly nodeOf: (macro: Macro) => GraphNode) {}

  addNode(node: GraphNode): void {
    this.nodes.add(node);
  }

  add(from: GraphNode | undefined, to: GraphNode, kind: EdgeKind, site: Site): void {
    if (from) this.sites.add(from, to, kind, site);
  }

  /** A macro that calls something is a node, and so are those that it was expanded from in this function. */
  noteCallIn(frame: Frame, user: GraphNode | undefined): void {
    for (
      let { expansion } = frame;
      expansion && expansion.user === user;
      expansion = expansion.outer.expansion
    )
      if (!expansion.macro.node) this.addNode((expansion.macro.node = this.nodeOf(expansion.macro)));
  }

  /** Notes a call, or the use of a macro, that `writer` spells. With no targets it is unresolved. */
  use(
    writer: Bound,
    targets: readonly Target[],
    from: GraphNode | undefined,
    site: Site,
    text: string,
  ): void {
    const { term, frame } = writer;
    const use = { from, targets, site, text };
    const written = frame.expansion && frame.expansion.user === from ? writtenAt(term) : undefined;
    if (!frame.expansion || !written) return this.settle(use);
    const calls = targets.some(isMacro) ? this.ofMacros : this.ofFunctions;
    const call = calls.get(term);
    if (call) call.uses.push(use);
    else calls.set(term, { macro: frame.expansion.macro, site: written, uses: [use] });
  }

  /** Call this once the flow is solved. */
  finish(): Omit<Linked, "sharedVariables"> {
    for (const call of [...this.ofFunctions.values(), ...this.ofMacros.values()]) this.divide(call);
    for (const use of this.waiting) this.resolve(use);
    const edges = this.sites.edgesFrom(this.nodes);
    const unresolved = new Map(this.unresolved.map((call) => [JSON.stringify(call), call]));
    return { nodes: [...this.nodes], edges, unresolved: [...unresolved.values()] };
  }

  /** What a call reaches at every use is the macro's. The rest belongs to each function that uses it. */
  private divide({ macro, site, uses }: MacroCall): void {
    const [first] = uses as [Use];
    const common = macro.node
      ? first.targets.filter((one) => uses.every(({ targets }) => targets.includes(one)))
      : [];
    const isUnresolved = macro.node !== undefined && uses.every(({ targets }) => targets.length === 0);
    if (isUnresolved || common.length > 0)
      this.settle({ from: macro.node, targets: common, site, text: first.text });
    for (const use of isUnresolved ? [] : uses) {
      const targets = use.targets.filter((one) => !common.includes(one));
      if (targets.length > 0 || use.targets.length === 0) this.settle({ ...use, targets });
    }
  }

  private settle(use: Use): void {
    if (!use.from) return;
    if (use.targets.every(isSettled)) this.resolve(use);
    else this.waiting.push(use);
  }

  private resolve({ from, targets, site, text }: Use): void {
    let isResolved = false;
    for (const target of targets) {
      if (target instanceof Cell) {
        for (const { node } of target.needed?.held ?? []) this.add(from, node, "indirect", site);
        isResolved ||= Boolean(target.needed?.held.size);
      } else {
        if (target.node) this.add(from, target.node, "call", site);
        isResolved = true;
      }
    }
    if (!isResolved && from && (this.nodes.has(from) || from.kind !== "macro"))
      this.unresolved.push({ from: from.id, text, ...site });
  }
}

function isMacro(target: Target): boolean {
  return !(target instanceof Cell) && target.kind === "macro";
}

function isSettled(target: Target): boolean {
  return !(target instanceof Cell) && target.node !== undefined;
}
