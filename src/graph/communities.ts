import { UndirectedGraph } from "graphology";
import louvainModule from "graphology-communities-louvain";
import { adjacencyOf, type Arc, at, neighbours } from "./adjacency.js";

// The package's types describe an ES module, but it is CommonJS, whose default export is the function itself.
const louvain = louvainModule as unknown as typeof louvainModule.default;

/**
 * Gives equal labels to nodes that belong together, by the Louvain method. Two nodes are tied once, however
 * many arcs join them. Each variable is a further node, tied to its users: a tie between every two users would
 * be quadratic, and would let one much-used variable outweigh all calls.
 */
export function communityLabels(
  size: number,
  arcs: readonly Arc[],
  variables: readonly (readonly number[])[],
): Int32Array {
  const [callees, callers] = [adjacencyOf(size, arcs, "forward"), adjacencyOf(size, arcs, "backward")];
  const ties = Array.from({ length: size }, (_, node): readonly number[] => {
    const others = new Set(neighbours(callees, node));
    for (const caller of neighbours(callers, node)) others.add(caller);
    return [...others].filter((other) => other < node);
  });
  const communities = louvain(graphOver(ties.concat(variables)), {
    getEdgeWeight: null,
    rng: seededRandom(),
  });
  return Int32Array.from({ length: size }, (_, node) => communities[node] ?? -1);
}

/**
 * A graph that answers what Louvain asks from `ties`, which lists each node's neighbours of lower number.
 * Adding a million edges to a real one takes several times as long as Louvain itself, and half a gigabyte.
 */
function graphOver(ties: readonly (readonly number[])[]): UndirectedGraph {
  const degrees = Int32Array.from(ties, (others) => others.length);
  const size = degrees.reduce((sum, degree) => sum + degree, 0);
  for (const others of ties) for (const other of others) degrees[other] = at(degrees, other) + 1;
  const attributes = {};
  const answers = {
    order: ties.length,
    size,
    undirectedDegreeWithoutSelfLoops: (node: number) => degrees[node],
    forEachNode: (visit: (node: number) => void) => ties.forEach((_, node) => visit(node)),
    forEachEdge(visit: (key: string, attributes: object, source: number, target: number) => void) {
      ties.forEach((others, node) => others.forEach((other) => visit("", attributes, other, node)));
    },
  };
  return Object.create(new UndirectedGraph(), Object.getOwnPropertyDescriptors(answers)) as UndirectedGraph;
}

/** The Park-Miller generator. */
function seededRandom(): () => number {
  const modulus = 2 ** 31 - 1;
  let state = 1;
  return () => (state = (state * 48271) % modulus) / modulus;
}
