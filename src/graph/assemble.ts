import { type Arc, at, componentLabels, strongComponentLabels } from "./adjacency.js";
import { communityLabels } from "./communities.js";
import { byPlace, type Edge, type GraphNode, type Linked } from "../semantics/calls.js";
import { betweenFiles } from "./files.js";
import { type GraphQuery, select } from "./query.js";
import type { Graph } from "./results.js";

interface NumberedEdge extends Arc {
  readonly edge: Edge;
}

const byText = (a: string, b: string) => (a < b ? -1 : a > b ? 1 : 0);

/** Joins what each language linked, keeps the part that `query` asks for, sorts it and finds its groups. */
export function assembleGraph(parts: readonly Linked[], query: GraphQuery = {}): Graph {
  if (query.level !== "file") return grouped(selected(parts, query));
  const { from = [], to = [], depth, kind } = query;
  // Paths from a function follow functions, and paths from a file follow files.
  const files = new Set(parts.flatMap(({ nodes }) => nodes.map(({ file }) => file)));
  const isOfFiles = [...from, ...to].every((name) => files.has(name));
  const { nodes, edges, unresolved } = selected(parts, isOfFiles ? { kind } : query);
  const sharedVariables = parts.flatMap((part) => part.sharedVariables);
  const whole = betweenFiles({ nodes, edges, unresolved, sharedVariables });
  return grouped(selected([whole], isOfFiles ? { from, to, depth } : {}));
}

function grouped({ groups, ...graph }: ReturnType<typeof selected>): Graph {
  return { ...graph, ...groups() };
}

function selected(parts: readonly Linked[], query: GraphQuery) {
  const kinds = [query.kind ?? []].flat();
  const edgesOf = ({ edges }: Linked) =>
    kinds.length > 0 ? edges.filter(({ kind }) => kinds.includes(kind)) : edges;
  // C and Python can each have an external of one name.
  const nodes = parts
    .flatMap((part) => part.nodes)
    .sort((a, b) => byText(a.id, b.id))
    .filter((node, index, all) => node.id !== all[index - 1]?.id);
  const numbers = new Map(nodes.map(({ id }, index) => [id, index]));
  const numberOf = (id: string) => {
    const number = numbers.get(id);
    if (number === undefined) throw new Error(`the graph has no node ${id}`);
    return number;
  };
  const all = parts.flatMap((part) =>
    edgesOf(part).map((edge) => ({ source: numberOf(edge.from), target: numberOf(edge.to), edge })),
  );
  const { hasNode: isSelected, hasArc, isOpened } = select(nodes, all, query);
  // An external function is in the graph only for the edges that lead to it.
  const targets = kinds.length > 0 ? new Set(all.map(({ target }) => target)) : undefined;
  const hasNode = (node: number) =>
    isSelected(node) && (at(nodes, node).kind !== "external" || (targets?.has(node) ?? true));
  const arcs = all
    .filter(hasArc)
    .sort((a, b) => a.source - b.source || a.target - b.target || byText(a.edge.kind, b.edge.kind));
  const variables = parts.flatMap((part) => part.sharedVariables.map((users) => users.map(numberOf)));
  return {
    nodes: nodes.filter((_, number) => hasNode(number)),
    edges: arcs.map(({ edge }) => withSortedSites(edge)),
    unresolved: parts
      .flatMap((part) => part.unresolved.map((call) => ({ source: numberOf(call.from), call })))
      .filter(({ source }) => isOpened(source))
      .sort((a, b) => a.source - b.source || byPlace(a.call, b.call) || byText(a.call.text, b.call.text))
      .map(({ call }) => call),
    groups: () =>
      groupsOf(nodes, arcs, variables, (node) => hasNode(node) && at(nodes, node).kind !== "external"),
  };
}

function withSortedSites(edge: Edge): Edge {
  const isSorted = edge.sites.every((site, index) => byPlace(edge.sites[index - 1] ?? site, site) <= 0);
  return isSorted ? edge : { ...edge, sites: edge.sites.toSorted(byPlace) };
}

function groupsOf(
  nodes: readonly GraphNode[],
  arcs: readonly NumberedEdge[],
  variables: readonly (readonly number[])[],
  isMember: (node: number) => boolean,
): Pick<Graph, "components" | "cycles" | "modules"> {
  const inner = arcs.filter(({ source, target }) => isMember(source) && isMember(target));
  const calls = inner.filter(({ edge }) => edge.kind !== "reference");
  const recursive = new Set(calls.filter((arc) => arc.source === arc.target).map(({ edge }) => edge.from));
  // Sorted, so that the modules do not depend on the order in which a linker met the variables.
  const shared = variables
    .map((users) => [...new Set(users)].filter(isMember).sort((a, b) => a - b))
    .filter((users) => users.length > 1)
    .sort((a, b) => a.length - b.length || a.reduce((order, user, index) => order || user - at(b, index), 0));

  const members = (labels: Int32Array) => {
    const groups = new Map<number, string[]>();
    labels.forEach((label, node) => {
      if (!isMember(node)) return;
      const group = groups.get(label);
      if (group) group.push(at(nodes, node).id);
      else groups.set(label, [at(nodes, node).id]);
    });
    return [...groups.values()];
  };
  return {
    components: members(componentLabels(nodes.length, inner)),
    cycles: members(strongComponentLabels(nodes.length, calls)).filter(
      (group) => group.length > 1 || recursive.has(at(group, 0)),
    ),
    modules: members(communityLabels(nodes.length, inner, shared)),
  };
}
