/** An edge between nodes that are numbered from 0. */
export interface Arc {
  readonly source: number;
  readonly target: number;
}

/** The neighbours of node `n` are `targets[starts[n]]` up to `targets[starts[n + 1]]`. */
export interface Adjacency {
  readonly starts: Int32Array;
  readonly targets: Int32Array;
}

export type Direction = "forward" | "backward";

export function adjacencyOf(size: number, arcs: readonly Arc[], direction: Direction): Adjacency {
  const isForward = direction === "forward";
  const starts = new Int32Array(size + 1);
  for (const { source, target } of arcs) (starts[isForward ? source : target] as number)++;
  for (let node = 1; node <= size; node++) starts[node] = at(starts, node) + at(starts, node - 1);
  const targets = new Int32Array(arcs.length);
  for (const { source, target } of arcs)
    targets[--(starts[isForward ? source : target] as number)] = isForward ? target : source;
  return { starts, targets };
}

export function neighbours({ starts, targets }: Adjacency, node: number): Int32Array {
  return targets.subarray(starts[node], starts[node + 1]);
}

/** An item whose index is known to be in range. */
export function at<T>(items: ArrayLike<T>, index: number): T {
  return items[index] as T;
}

/** The fewest edges from one of `roots` to each node; `Infinity` where none leads. */
export function distancesFrom(roots: readonly number[], adjacency: Adjacency): Float64Array {
  const distances = new Float64Array(adjacency.starts.length - 1).fill(Infinity);
  for (const root of roots) distances[root] = 0;
  const queue = [...roots];
  for (const node of queue) {
    for (const next of neighbours(adjacency, node)) {
      if (distances[next] !== Infinity) continue;
      distances[next] = at(distances, node) + 1;
      queue.push(next);
    }
  }
  return distances;
}

/** Gives equal labels to the nodes that arcs connect, in either direction. */
export function componentLabels(size: number, arcs: readonly Arc[]): Int32Array {
  const both = [adjacencyOf(size, arcs, "forward"), adjacencyOf(size, arcs, "backward")];
  return flood(
    Int32Array.from({ length: size }, (_, node) => node),
    both,
  );
}

/** Gives equal labels to the nodes that can all reach one another, by Kosaraju's algorithm. */
export function strongComponentLabels(size: number, arcs: readonly Arc[]): Int32Array {
  const order = postorder(adjacencyOf(size, arcs, "forward")).reverse();
  return flood(order, [adjacencyOf(size, arcs, "backward")]);
}

/** Labels each node with the first one in `order` that reaches it. */
function flood(order: Int32Array, ways: readonly Adjacency[]): Int32Array {
  const labels = new Int32Array(order.length).fill(-1);
  for (const root of order) {
    if (labels[root] !== -1) continue;
    labels[root] = root;
    const queue = [root];
    for (const node of queue) {
      for (const way of ways) {
        for (const next of neighbours(way, node)) {
          if (labels[next] !== -1) continue;
          labels[next] = root;
          queue.push(next);
        }
      }
    }
  }
  return labels;
}

function postorder({ starts, targets }: Adjacency): Int32Array {
  const size = starts.length - 1;
  const order = new Int32Array(size);
  const isSeen = new Uint8Array(size);
  const cursors = starts.slice();
  let finished = 0;
  for (let root = 0; root < size; root++) {
    const path = isSeen[root] ? [] : [root];
    for (let node = path.at(-1); node !== undefined; node = path.at(-1)) {
      isSeen[node] = 1;
      const cursor = at(cursors, node);
      if (cursor === starts[node + 1]) {
        order[finished++] = node;
        path.pop();
      } else {
        cursors[node] = cursor + 1;
        if (!isSeen[at(targets, cursor)]) path.push(at(targets, cursor));
      }
    }
  }
  return order;
}
