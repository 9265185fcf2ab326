// A file with includes inlined is linked by the lines of the whole text. This leads back to the lines of real files.
import { firstIndex } from "../../../source/edits.js";
import type { Lines } from "../../../source/lines.js";
import type { Edge, GraphNode, Linked, Site } from "../../calls.js";
import { type InlinedFile, lineOf } from "../preprocessor/inlining.js";
import type { Inlining } from "./terms.js";

export function inliningOf({ segments, unread }: InlinedFile, lines: Lines): Inlining {
  return {
    parts: segments.map(({ start, file, offset }) => ({
      line: lines.lineAt(start),
      file: file.file,
      sourceLine: lineOf({ file, offset }),
    })),
    unread: unread.map(({ offset, header }) => ({ ...lines.positionAt(offset), text: `#include ${header}` })),
  };
}

/** A line as one of `file`. For a line of another file, that is the line of the `#include` that leads there. */
function lineIn({ parts }: Inlining, file: string, line: number): number {
  let at = line;
  for (let index = firstIndex(parts, (part) => part.line > line) - 1; index >= 0; index--) {
    const part = parts[index] as Inlining["parts"][number];
    if (part.file === file) return part.sourceLine + at - part.line;
    at = part.line - 1;
  }
  return line;
}

/** A function in a file that is included twice becomes one node, with the edges of both copies. */
export function inSourceLines(linked: Linked, inlinings: ReadonlyMap<string | undefined, Inlining>): Linked {
  if (inlinings.size === 0) return linked;
  const moved = new Map<string, { readonly node: GraphNode; readonly site: (site: Site) => Site }>();
  const unresolved = [...linked.unresolved];
  for (const node of linked.nodes) {
    const inlining = inlinings.get(node.file);
    const { startLine = 0, endLine = 0 } = node;
    const file = inlining?.parts.findLast(({ line }) => line <= startLine)?.file;
    if (!inlining || file === undefined) continue;
    const real = (line: number) => lineIn(inlining, file, line);
    const label = node.id
      .slice(`${node.file}::`.length)
      .replace(/@(\d+)/, (_, line) => `@${real(Number(line))}`);
    moved.set(node.id, {
      node: { ...node, id: `${file}::${label}`, file, startLine: real(startLine), endLine: real(endLine) },
      site: ({ line, column }) => ({ line: real(line), column }),
    });
    for (const include of node.kind === "function" ? inlining.unread : [])
      if (startLine < include.line && include.line < endLine) unresolved.push({ from: node.id, ...include });
  }
  const idOf = (id: string) => moved.get(id)?.node.id ?? id;
  // An edge can have a copy only if one of its ends has moved, or is where another node has moved to.
  const touched = new Set([...moved].flatMap(([id, { node }]) => [id, node.id]));
  const edges: Edge[] = [];
  const joined = new Map<string, Edge>();
  for (const edge of linked.edges) {
    if (!touched.has(edge.from) && !touched.has(edge.to)) {
      edges.push(edge);
      continue;
    }
    const [from, to, source] = [idOf(edge.from), idOf(edge.to), moved.get(edge.from)];
    const key = `${edge.kind} ${from}\0${to}`;
    const sites = (joined.get(key)?.sites ?? []).concat(source ? edge.sites.map(source.site) : edge.sites);
    joined.set(key, { from, to, kind: edge.kind, sites: distinct(sites) });
  }
  return {
    nodes: [
      ...new Map(linked.nodes.map((node) => [idOf(node.id), moved.get(node.id)?.node ?? node])).values(),
    ],
    edges: edges.concat([...joined.values()]),
    unresolved: distinct(
      unresolved.map((call) => ({ ...call, from: idOf(call.from), ...moved.get(call.from)?.site(call) })),
    ),
    sharedVariables: linked.sharedVariables.map((users) => users.map(idOf)),
  };
}

function distinct<Item>(items: Item[]): Item[] {
  return items.length < 2 ? items : [...new Map(items.map((item) => [JSON.stringify(item), item])).values()];
}
