// Which bodies of functions and classes need no parsing: those that an excerpt in place leaves out, and those that an edit has
// left as they were. The parser makes a leaf of each. A copy of the old tree then takes the place of the second kind.
import { editedRanges, type Range, touching } from "../../../source/edits.js";
import type { Earlier } from "../../../syntax/language.js";
import { Node, UNREAD, walk } from "../../../syntax/node.js";
import { renamesTypeForms } from "./quoted-annotations.js";
import { afterSpaceAndComments } from "./scan.js";
import { startsWith, type Unit } from "./units.js";

const DEFINITION = /(?:(?:async\s+)?def|class)\b/y;
/** With these, a body binds names of its module. */
const BINDS_GLOBALS = /\bglobal\b|import[\s\\(]*\*/;
const HOLDS_FUNCTIONS = /^(?:module|block)$|^(?!expression_)\w+_(?:statement|clause|definition)$/;

/** Where the bodies begin that are not wanted. A function that is wanted is read in full. */
export function unwantedBodies(
  text: string,
  units: readonly Unit[],
  wants: (item: Range) => boolean,
): Set<number> {
  const starts = new Set<number>();
  const visit = (unit: Unit, end: number) =>
    unit.clauses.forEach(({ line, body }, index) => {
      const limit = unit.clauses[index + 1]?.line.start ?? end;
      if (!body[0]) return;
      const isDefinition = startsWith(DEFINITION, text, line);
      if (
        isDefinition &&
        !wants({ start: unit.start, end: limit }) &&
        !BINDS_GLOBALS.test(text.slice(line.end, unit.end))
      )
        starts.add(body[0].start);
      else if (!isDefinition || text[line.start] === "c") visitAll(body, limit);
    });
  // A block holds the comments below it.
  const visitAll = (block: readonly Unit[], end: number): void =>
    block.forEach((unit, index) => visit(unit, block[index + 1]?.start ?? end));
  visitAll(units, text.length);
  return starts;
}

/** The bodies to leave out after edits, by where they now begin. One that has been read comes with its old block. */
export function untouchedBodies(text: string, { reading, edits }: Earlier): Map<number, Node | undefined> {
  const { root, unparsed } = reading;
  const bodies = new Map<number, Node | undefined>();
  if (unparsed.length > 0) return bodies;
  const moved = editedRanges(edits);
  let mayCopy: boolean | undefined;
  walk(root, (node) => {
    const body = node.kind.endsWith("_definition") ? node.child("body") : undefined;
    if (!body) return HOLDS_FUNCTIONS.test(node.kind);
    const isUnread = body.children[0]?.kind === UNREAD;
    // Which comments a block holds depends on the line that follows them.
    if (
      !isUnread &&
      touching(edits, { start: node.start, end: afterSpaceAndComments(root.source, body.end) })[0]
    )
      return true;
    if (isUnread || (mayCopy ??= !renamesTypeForms(root.source) && !renamesTypeForms(text)))
      bodies.set(moved(body).start, isUnread ? undefined : body);
    return false;
  });
  return bodies;
}

export function copyChildren(original: Node, copy: Node): void {
  const shift = copy.start - original.start;
  for (const pending = [original, copy]; pending.length > 0;) {
    const to = pending.pop() as Node;
    const children = (pending.pop() as Node).children.map((child) => {
      const made = new Node(
        to.source,
        child.kind,
        child.named,
        child.start + shift,
        child.end + shift,
        child.field,
      );
      if (child.children.length > 0) pending.push(child, made);
      return made;
    });
    to.adopt(children);
  }
}
