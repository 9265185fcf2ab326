import {
  byPlace,
  type Edge,
  type GraphNode,
  type Linked,
  type Site,
  type UnresolvedCall,
} from "../../../calls.js";
import { releaseHeap } from "../../../../syntax/memory.js";
import type { Code, Facts } from "../facts.js";
import { entry, extended } from "./cells.js";
import { solve } from "./solve.js";
import type { Targets } from "./targets.js";
import { unresolvedFinder } from "./unresolved.js";

/** What is kept of a function once the solver is gone. */
interface Caller {
  readonly node: GraphNode;
  readonly targets: Targets<Code>;
}

function solved(files: readonly Facts[]) {
  const program = solve(files);
  const unresolvedIn = unresolvedFinder(program);
  const callers: Caller[] = [];
  const unresolved: UnresolvedCall[] = [];
  for (const { top, units } of program.files) {
    for (const unit of [top.unit, ...units.filter(({ code }) => !code.isOverload)]) {
      for (const call of unresolvedIn(unit)) unresolved.push(call);
      callers.push({ node: unit.node, targets: unit.targets.converted(({ code }) => code) });
    }
  }
  return { callers, unresolved };
}

export function link(files: readonly Facts[]): Linked {
  const { callers, unresolved } = solved(files);
  releaseHeap();
  const nodes = new Map<string, GraphNode>();
  const edges: Edge[] = [];
  for (const caller of callers) {
    nodes.set(caller.node.id, caller.node);
    for (const edge of edgesFrom(caller, nodes)) edges.push(edge);
  }
  return {
    nodes: [...nodes.values()],
    edges,
    unresolved,
    sharedVariables: files.flatMap((file) =>
      file.sharedVariables.map((ids) => ids.filter((id) => nodes.has(id))),
    ),
  };
}

function externalNode(id: string): GraphNode {
  return {
    id,
    name: id.slice(id.lastIndexOf(".") + 1),
    qualifiedName: id,
    kind: "external",
    language: "python",
  };
}

/** Adds to `nodes` those that it meets outside the project. */
function edgesFrom({ node, targets }: Caller, nodes: Map<string, GraphNode>): Edge[] {
  const edges: (Edge & { sites: Site[] })[] = [];
  const byCallee = new Map<string, typeof edges>();
  const unsorted = new Set<(typeof edges)[number]>();
  targets.forEach(({ line, column }, callee, kind) => {
    if (typeof callee !== "string" && callee.isOverload) return;
    const key = typeof callee === "string" ? callee : callee.node.id;
    const known = byCallee.get(key);
    const edge = known?.find((each) => each.kind === kind);
    const site = { line, column };
    if (edge) {
      const order = byPlace(edge.sites[edge.sites.length - 1] as Site, site);
      if (order !== 0) edge.sites = extended(edge.sites, site);
      if (order > 0) unsorted.add(edge);
      return;
    }
    const to = typeof callee === "string" ? entry(nodes, callee, () => externalNode(callee)).id : key;
    const first = { from: node.id, to, kind, sites: [site] };
    edges.push(first);
    byCallee.set(key, extended(known ?? [], first));
  });
  for (const edge of unsorted) edge.sites = distinct(edge.sites);
  return edges;
}

/** In the order of the source. Several steps can have one place, as the two calls of `f()()` have. */
function distinct(sites: Site[]): Site[] {
  return sites
    .sort(byPlace)
    .filter((site, at) => at === 0 || byPlace(sites[at - 1] as Site, site) !== 0)
    .slice();
}
