// The sites of a project's edges, as numbers. Until they are sorted into edges, the garbage collector has nothing to trace.
import type { Edge, EdgeKind, GraphNode, Site } from "../../calls.js";

const KINDS: readonly EdgeKind[] = ["call", "indirect", "reference"];
/** The fields of an entry. `NEXT` is the offset of the entry before it with the same source, or -1. */
const [TARGET, KIND, LINE, COLUMN, NEXT, SIZE] = [0, 1, 2, 3, 4, 5];

export class SiteLog {
  private readonly numbers = new Map<GraphNode, number>();
  private readonly nodes: GraphNode[] = [];
  /** For each node, the offset of the last entry of which it is the source. */
  private readonly lasts: number[] = [];
  private entries = new Int32Array(1024 * SIZE);
  private length = 0;

  add(from: GraphNode, to: GraphNode, kind: EdgeKind, { line, column }: Site): void {
    if (this.length === this.entries.length) {
      const full = this.entries;
      (this.entries = new Int32Array(2 * full.length)).set(full);
    }
    const { entries, length: at } = this;
    const source = this.numberOf(from);
    entries[at + TARGET] = this.numberOf(to);
    entries[at + KIND] = KINDS.indexOf(kind);
    entries[at + LINE] = line;
    entries[at + COLUMN] = column;
    entries[at + NEXT] = this.lasts[source] as number;
    this.lasts[source] = at;
    this.length += SIZE;
  }

  /** The edges that leave some nodes, each with its distinct sites in order. Their targets are added to the nodes. */
  edgesFrom(sources: Set<GraphNode>): Edge[] {
    const { entries, nodes } = this;
    const field = (at: number, offset: number) => entries[at + offset] as number;
    const byEdge = (a: number, b: number) =>
      field(a, TARGET) - field(b, TARGET) || field(a, KIND) - field(b, KIND);
    const bySite = (a: number, b: number) =>
      byEdge(a, b) || field(a, LINE) - field(b, LINE) || field(a, COLUMN) - field(b, COLUMN);
    const siteAt = (at: number): Site => ({ line: field(at, LINE), column: field(at, COLUMN) });
    const edges: Edge[] = [];
    const isTarget = new Uint8Array(nodes.length);
    for (const [number, from] of nodes.entries()) {
      if (!sources.has(from)) continue;
      const all: number[] = [];
      for (let at = this.lasts[number] as number; at >= 0; at = field(at, NEXT)) all.push(at);
      const own = all
        .sort(bySite)
        .filter((at, index) => index === 0 || bySite(all[index - 1] as number, at) !== 0);
      for (let start = 0, end = 0; start < own.length; start = end) {
        const first = own[start] as number;
        while (end < own.length && byEdge(first, own[end] as number) === 0) end++;
        const to = nodes[field(first, TARGET)] as GraphNode;
        isTarget[field(first, TARGET)] = 1;
        const kind = KINDS[field(first, KIND)] as EdgeKind;
        edges.push({ from: from.id, to: to.id, kind, sites: own.slice(start, end).map(siteAt) });
      }
    }
    for (const [number, node] of nodes.entries()) if (isTarget[number]) sources.add(node);
    return edges;
  }

  private numberOf(node: GraphNode): number {
    let number = this.numbers.get(node);
    if (number === undefined) {
      this.numbers.set(node, (number = this.nodes.push(node) - 1));
      this.lasts.push(-1);
    }
    return number;
  }
}
