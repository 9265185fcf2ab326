// Gives preprocessor lines their nodes, once it is known where in the tree each one stands.
import type { Range } from "../../../source/edits.js";
import type { Node } from "../../../syntax/node.js";
import type { Branching } from "./characters.js";
import { branch, type Context, inField } from "./code.js";
import { conditionalLine, directiveNode, lineAt } from "./directives.js";

/** A `directive` leaf that has been placed in the tree. */
export interface Placed {
  readonly node: Node;
  readonly branching: Branching | undefined;
}

const LISTS = new Set([
  "translation_unit",
  "compound_statement",
  "field_declaration_list",
  "enumerator_list",
  "preproc_arm",
]);

const KINDS: Readonly<Record<string, string>> = {
  "#if": "preproc_if",
  "#ifdef": "preproc_ifdef",
  "#ifndef": "preproc_ifdef",
  "#elif": "preproc_elif",
  "#elifdef": "preproc_elifdef",
  "#elifndef": "preproc_elifdef",
  "#else": "preproc_else",
};

/** Expands the lines that stand where the grammar allows them, and adds the comments in them to `comments`. */
export function expandDirectives(context: Context, placed: readonly Placed[], comments: Range[]): void {
  const read = (node: Node) => {
    const line = lineAt(context, node);
    for (const comment of line.comments) comments.push(comment);
    return line;
  };
  const nesting = wellNested(placed);
  for (const { node, branching } of placed) {
    if (nesting.has(node) || !node.parent) continue;
    const line = read(node);
    const expanded = branching ? undefined : directiveNode(line);
    if (expanded && LISTS.has(node.parent.kind))
      Object.assign(node, { kind: expanded.kind, end: expanded.end }).adopt(expanded.children);
    // Wherever it stands, a macro's body is code that rules must see.
    else if (expanded?.kind.endsWith("_def")) node.adopt([expanded]).end = expanded.end;
    // So are the comments at the end of a line.
    else if (line.comments.length > 0) node.end = (line.tokens.at(-1) ?? line.keyword).end;
  }
  for (const parent of new Set([...nesting.keys()].map((node) => node.parent as Node))) {
    const outer: Node[][][] = [];
    let arms: Node[][] = [[]];
    for (const child of parent.children) {
      const branching = nesting.get(child);
      if (!branching) (arms.at(-1) as Node[]).push(child);
      else if (branching === "else") arms.push(conditionalLine(read(child)));
      else if (branching === "endif") {
        const node = conditional(arms, conditionalLine(read(child)));
        arms = outer.pop() as Node[][];
        (arms.at(-1) as Node[]).push(node);
      } else {
        outer.push(arms);
        arms = [conditionalLine(read(child))];
      }
    }
    parent.adopt(arms[0] as Node[]);
  }
}

/** The lines of the conditionals that are closed, and that stand in one list from `#if` to `#endif`. */
function wellNested(placed: readonly Placed[]): Map<Node, Branching | undefined> {
  const nesting = new Map<Node, Branching | undefined>();
  const open: Placed[][] = [];
  for (const line of placed) {
    if (line.branching === "if" || line.branching === "never") open.push([line]);
    else if (line.branching) open.at(-1)?.push(line);
    const group = line.branching === "endif" ? open.pop() : undefined;
    const { parent } = line.node;
    if (parent && LISTS.has(parent.kind) && group?.every(({ node }) => node.parent === parent))
      for (const { node, branching } of group) nesting.set(node, branching);
  }
  return nesting;
}

function conditional(arms: readonly Node[][], ending: readonly Node[]): Node {
  let rest: Node[] = [];
  for (let index = arms.length - 1; ; index--) {
    const children = (arms[index] as Node[]).concat(rest, index === 0 ? ending : []);
    const node = branch(KINDS[(children[0] as Node).kind] ?? "preproc_if", children);
    if (index === 0) return node;
    rest = [inField("alternative", node)];
  }
}

/** Pairs each `extern "C" {` with its `}`, which until now was an error. */
export function closeLinkages(root: Node): void {
  const open: Node[] = [];
  const pending = [root];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (node === root || /^preproc_(?:if|el|arm)/.test(node.kind))
      for (const child of node.children.toReversed()) pending.push(child);
    else if (node.kind === "linkage_specification" && node.children.at(-1)?.kind === "{") open.push(node);
    else if (node.kind === "ERROR" && node.text === "}") {
      const linkage = open.pop();
      if (!linkage) continue;
      Object.assign(node, { kind: "}", named: false });
      const parent = node.parent as Node;
      if (parent !== linkage.parent) continue;
      const siblings = parent.children as Node[];
      const first = siblings.indexOf(linkage) + 1;
      const members = siblings.splice(first, siblings.indexOf(node) + 1 - first);
      const body = branch("declaration_list", linkage.children.slice(-1).concat(members));
      linkage.adopt([...linkage.children.slice(0, -1), inField("body", body)]).end = body.end;
    }
  }
}
