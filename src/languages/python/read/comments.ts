// Comments that are masked for the grammar, and put back into its tree.
import type { Edit, Range } from "../../../source/edits.js";
import { Node, walk } from "../../../syntax/node.js";

/** Fewer comment lines in a row cost too little to be worth joining. */
export const LONG_RUN = 32;
const COMMENT_LINE = /[\n\r]([ \t\f]*)#[^\n\r]*/g;

/**
 * At each comment, the grammar's scanner reads ahead to the next code, which takes quadratic time. These masks make
 * one comment of the lines between `start` and `end`. A line that is indented less than all before it starts a new
 * one, since a block may end there.
 */
export function commentJoints(text: string, start: number, end: number): Edit[] {
  let lines = 0;
  for (let at = start; at < end && lines < LONG_RUN; at++) if (text.charCodeAt(at) === 35) lines++;
  if (lines < LONG_RUN) return [];
  const joints: Edit[] = [];
  let [least, previousEnd] = [Infinity, start];
  for (const { 0: line, 1: indent = "", index } of text.slice(start, end).matchAll(COMMENT_LINE)) {
    const width = indent.replace(/^.*\f/, "").replaceAll("\t", " ".repeat(8)).length;
    const lineStart = start + index + 1;
    if (width < least) least = width;
    else joints.push({ start: previousEnd, end: lineStart, text: " ".repeat(lineStart - previousEnd) });
    previousEnd = start + index + line.length;
  }
  return joints.length < LONG_RUN ? [] : joints;
}

/** Gives each line of a joined comment its own node. */
export function splitComments(root: Node): void {
  const linesOf = ({ source, text, start }: Node) =>
    [...text.matchAll(/#[^\n\r]*/g)].map(
      ({ 0: line, index }) => new Node(source, "comment", true, start + index, start + index + line.length),
    );
  walk(root, (node) => {
    if (node.children.some(({ kind }) => kind === "comment"))
      node.adopt(node.children.flatMap((child) => (child.kind === "comment" ? linesOf(child) : child)));
  });
}

/** Adds the comments that were blanked out. */
export function restoreComments(root: Node, comments: readonly Range[]): void {
  const byParent = new Map<Node, Node[]>();
  for (const { start, end } of comments) {
    const parent = root.descendantAt({ start, end });
    const comment = new Node(root.source, "comment", true, start, end);
    if (parent.children.length > 0 && !byParent.get(parent)?.push(comment)) byParent.set(parent, [comment]);
  }
  for (const [parent, own] of byParent)
    parent.adopt([...parent.children, ...own].sort((a, b) => a.start - b.start));
}
