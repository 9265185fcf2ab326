import { grammar, reader } from "../../../../src/languages/c/read/index.js";
import { walk } from "../../../../src/syntax/node.js";

const SHOWN_AS_TEXT = /^(?:identifier|primitive_type|\w+_literal)$/;

/** A tree on one line: `(call f (argument_list x))`, with no punctuation, and unparsed code as `«text»`. */
export function sketch(node) {
  if (node.kind === "ERROR") return `«${node.text}»`;
  if (SHOWN_AS_TEXT.test(node.kind)) return node.text;
  const kind = node.kind.replace(/_expression$/, "");
  const parts = node.namedChildren.map(sketch);
  return `(${kind} ${parts.length > 0 ? parts.join(" ") : node.text})`;
}

/** One line for each node, with its depth, field, kind and range. */
export function listing(root, isOpaque = () => false) {
  const lines = [];
  const depths = new Map([[root.parent, -1]]);
  walk(root, (node) => {
    depths.set(node, depths.get(node.parent) + 1);
    lines.push(`${depths.get(node)} ${node.field ?? ""} ${node.kind} ${node.start}-${node.end}`);
    return !isOpaque(node);
  });
  return lines;
}

/** The listings by the reader and by the bare grammar, which keeps a macro's body as one token. */
export function bothListings(text) {
  const trees = [reader.read(text).root, grammar.parse(text).root];
  return trees.map((root) => listing(root, ({ kind }) => kind === "preproc_arg").slice(1));
}

/** What is wrong with a reading as a tree, whatever the text: nodes nest, no code is left out, no error is hidden. */
export function flawOf({ root, unparsed }) {
  const errors = new Set(unparsed);
  const isSpace = (start, end) => /^[\s\\]*$/.test(root.source.slice(start, end));
  let flaw;
  walk(root, (node) => {
    const complain = (what) => (flaw ??= `${node.kind} at ${node.start} ${what}`);
    if (node.kind === "ERROR" && !errors.delete(node)) complain("is not listed as unparsed");
    let at = node.start;
    for (const child of node.children) {
      if (child.parent !== node) complain("has a child with another parent");
      if (child.start < at || child.end < child.start) complain(`has a ${child.kind} out of order`);
      if (!isSpace(at, child.start)) complain(`leaves out the code at ${at}`);
      at = child.end;
    }
    if (at > node.end) complain("ends before its last child");
    if (node.children.length > 0 && !isSpace(at, node.end)) complain(`leaves out the code at ${at}`);
  });
  return flaw ?? (errors.size > 0 ? "an unparsed node is not in the tree" : undefined);
}
