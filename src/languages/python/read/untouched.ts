// After an edit, the parser makes a leaf of each statement that is as it was. A copy of the old tree then takes its place.
import { editedRanges, firstEndingFrom, type Range, touching } from "../../../source/edits.js";
import type { Earlier } from "../../../syntax/language.js";
import { Node, UNREAD } from "../../../syntax/node.js";
import { renamesTypeForms } from "./quoted-annotations.js";
import { afterSpaceAndComments } from "./scan.js";

const HOLDS_STATEMENTS = /^(?!expression_)\w+_(?:statement|clause|definition)$/;

export interface LeftOut extends Range {
  /** The statement that stood here before the edits, if it had been read. */
  readonly original?: Node;
}

/** The statements that edits have left as they were, where they now stand. */
export function untouchedRanges(text: string, { reading: { root, unparsed }, edits }: Earlier): LeftOut[] {
  const ranges: LeftOut[] = [];
  if (unparsed.length > 0) return ranges;
  const { source } = root;
  const moved = editedRanges(edits);
  let mayCopy: boolean | undefined;

  function visit(statement: Node): void {
    const { kind, start, end } = statement;
    const isUnread = kind === UNREAD;
    // Which comments a block holds depends on the line that follows them.
    const reach = isUnread ? end - 1 : afterSpaceAndComments(source, end);
    let from = start;
    while (source[from - 1] === " " || source[from - 1] === "\t") from--;
    const first = edits[firstEndingFrom(edits, from)];
    // An import is added at the start of a line, and leaves that line as it is.
    const isAbove = first?.end === from && /[\n\r]$/.test(first.text);
    const isTouched = isAbove
      ? touching(edits, { start: from, end: reach }).length > 1
      : first && first.start <= reach;
    if (!isTouched && (isUnread || (mayCopy ??= !renamesTypeForms(source) && !renamesTypeForms(text)))) {
      const now = moved(statement);
      ranges.push({ start: now.start, end: now.end, original: isUnread ? undefined : statement });
    } else visitParts(statement);
  }
  function visitParts({ kind, children }: Node): void {
    for (const child of children) {
      if (kind !== "module" && kind !== "block") {
        if (child.kind === "block" || (child.children.length > 0 && HOLDS_STATEMENTS.test(child.kind)))
          visitParts(child);
      } else if (child.kind === "case_clause") visitParts(child);
      else if (child.named && !child.isTrivia) visit(child);
    }
  }
  visitParts(root);
  return ranges;
}

/** Makes a leaf a copy of a statement, and notes the body of each definition in it with its original. */
export function copyStatement(original: Node, leaf: Node, bodies: Map<Node, Node>): void {
  const { source } = leaf;
  const shift = leaf.start - original.start;
  leaf.kind = original.kind;
  leaf.field = original.field;
  for (const pending = [original, leaf]; pending.length > 0;) {
    const to = pending.pop() as Node;
    const from = pending.pop() as Node;
    if (to.field === "body" && to.parent?.kind.endsWith("_definition")) bodies.set(to, from);
    const children = from.children.slice();
    for (let index = 0; index < children.length; index++) {
      const child = children[index] as Node;
      const copy = new Node(
        source,
        child.kind,
        child.named,
        child.start + shift,
        child.end + shift,
        child.field,
      );
      copy.parent = to;
      children[index] = copy;
      if (child.children.length > 0) pending.push(child, copy);
    }
    to.children = children;
  }
}
