import { type Edit, trimEdit } from "../source/edits.js";
import type { Node } from "../syntax/node.js";
import { endOf } from "../syntax/shape.js";
import type { Fix } from "./fix.js";
import { type PrintContext, PINNED, unpin } from "./print-context.js";

/** A fix that cannot be made, and why. */
export interface Refusal {
  readonly fix: Fix;
  readonly reason: string;
}

/** Text that the unparser has printed or reused, and the tree that it must parse to. */
export interface PrintedFragment {
  /** Usually one. None when code is deleted; several for statements or the items of a list. */
  readonly nodes: readonly Node[];
  readonly text: string;
  /** The first and last few characters. Reading them from a long joined `text` would copy it. */
  readonly head: string;
  readonly tail: string;
  readonly isMultiline: boolean;
  /** It may hold a `PINNED` mark. */
  readonly isPinned: boolean;
  /** The indentation of its first line, to which that of the others is relative. */
  readonly indent: string;
  /** It can share neither its first nor its last line with another statement. */
  readonly needsOwnLines?: boolean;
  readonly endsInComment?: boolean;
  /** Comments that lost their place: they go on lines of their own before it, or at the end of its line. */
  readonly above: readonly string[];
  readonly beside: readonly string[];
  readonly refusals: readonly Refusal[];
  /** Present when it is source code in its own place, with these changes inside. */
  readonly changes?: readonly (Edit | PrintedFragment)[];
}

export const EDGE = 24;
const NONE: readonly never[] = [];

/** Every printed fragment has every field, in this order, since V8 copies objects of one shape many times faster. */
export function printedOf(
  nodes: readonly Node[],
  text: string,
  indent: string,
  endsInComment = false,
  changes?: PrintedFragment["changes"],
): PrintedFragment {
  const isMultiline = text.includes("\n") || text.includes("\r");
  return {
    nodes,
    text,
    head: text.slice(0, EDGE),
    tail: text.slice(-EDGE),
    isMultiline,
    isPinned: isMultiline && text.includes(PINNED),
    indent,
    needsOwnLines: false,
    endsInComment,
    above: NONE,
    beside: NONE,
    refusals: NONE,
    changes,
  };
}

export function endsInComment(context: PrintContext, node: Node): boolean {
  let last: Node | undefined = node;
  while (last && last.kind !== "comment" && !last.kind.endsWith("expression")) last = last.children.at(-1);
  return last?.kind === "comment" && context.placement.runsToLineEnd(last.text);
}

export function verbatim(context: PrintContext, node: Node): PrintedFragment {
  return printedOf(
    [node],
    context.slice(node.start, endOf(node)),
    context.indentAt(node.start),
    endsInComment(context, node),
    NONE,
  );
}

/** The same printed fragment with text on either side. It is no longer the source as it stood. */
export function surround(printed: PrintedFragment, before: string, after: string): PrintedFragment {
  return {
    ...printed,
    text: before + printed.text + after,
    head: (before + printed.head).slice(0, EDGE),
    tail: (printed.tail + after).slice(-EDGE),
    isMultiline: printed.isMultiline || /[\r\n]/.test(before + after),
    isPinned: printed.isPinned || (before + after).includes(PINNED),
    changes: undefined,
  };
}

export function refused(printed: PrintedFragment, fix: Fix, reason: string): PrintedFragment {
  return { ...printed, refusals: [...printed.refusals, { fix, reason }] };
}

/** All the edits inside a printed fragment that stands in its own place, in order. */
export function editsOf(source: string, printed: PrintedFragment): Edit[] {
  const edits: Edit[] = [];
  const pending: (Edit | PrintedFragment)[] = [printed];
  for (let next = pending.pop(); next; next = pending.pop()) {
    if ("nodes" in next) for (const change of next.changes?.toReversed() ?? []) pending.push(change);
    else edits.push(...leastEdit(source, next));
  }
  return edits;
}

/** What an edit with pinned text really changes, if anything. */
export function leastEdit(source: string, { start, end, text }: Edit): Edit[] {
  const edit = trimEdit(source, { start, end, text: unpin(text) });
  return edit.start < edit.end || edit.text !== "" ? [edit] : [];
}
