// Which statements need no parsing: the definitions that an excerpt in place leaves out, and whatever an edit has left as it
// was. The parser makes a leaf of each. A copy of the old tree then takes the place of the second kind.
import {
  editedRanges,
  firstEndingFrom,
  firstStartingFrom,
  type Range,
  touching,
} from "../../../source/edits.js";
import type { Earlier, Hints } from "../../../syntax/language.js";
import { Node, UNREAD } from "../../../syntax/node.js";
import { renamesTypeForms } from "./quoted-annotations.js";
import { afterSpaceAndComments, type Line } from "./scan.js";
import { type Clause, startsWith, type Unit, unitsOfFile } from "./units.js";

const DEFINITION = /(?:(?:async\s+)?def|class)\b/y;
const DEFINED_NAME = /((?:async[\s\\]+)?def|class)[\s\\]+([^\s\\([:]+)/y;
/** With these, a body binds names of its module. */
const BINDS_GLOBALS = /\bglobal\b|import[\s\\(]*\*/g;
const NEXT_COMMENT = /(\s*)#[^\n\r]*/y;
const HOLDS_STATEMENTS = /^(?!expression_)\w+_(?:statement|clause|definition)$/;

export interface LeftOut extends Range {
  /** The statement that stood here before the edits, if it had been read. */
  readonly original?: Node;
}

/** The runs of definitions that are not wanted, or with `keepsHeads` their bodies. A function that is wanted is read in full. */
export function unwantedRanges(text: string, { wantsItem, keepsHeads }: Hints): LeftOut[] {
  const { scanned, units } = unitsOfFile(text);
  // Where a line with an open bracket or string ends depends on what follows it.
  if (scanned.hasBrokenLine) return [];
  const ranges: Range[] = [];
  const globals = [...text.matchAll(BINDS_GLOBALS)].map(({ index }) => index);
  let nextGlobal = 0;
  const bindsOthers = ({ start, end }: Unit, head: Line) => {
    while ((globals[nextGlobal] ?? end) < start) nextGlobal++;
    return (globals[nextGlobal] ?? end) < end || text.slice(start, head.end).includes(":=");
  };

  function visit(units: readonly Unit[], end: number): void {
    let run: Unit | undefined;
    units.forEach((unit, index) => {
      // A block holds the comments below it.
      const limit = units[index + 1]?.start ?? end;
      const { start, clauses, broken } = unit;
      const last = clauses[clauses.length - 1] as Clause;
      const { firstBelow } = last;
      const isDefinition = firstBelow !== undefined && startsWith(DEFINITION, text, last.line);
      if (isDefinition && !broken && !bindsOthers(unit, last.line) && !wantsItem?.({ start, end: limit })) {
        const from = keepsHeads ? firstBelow.start : run ? (ranges.pop() as Range).start : start;
        ranges.push({ start: from, end: afterOwnComments(text, unit.end, firstBelow) });
        run = unit;
        return;
      }
      run = undefined;
      if (isDefinition && text[last.line.start] !== "c") return;
      clauses.forEach(
        (clause, at) => clause.hasBody && visit(clause.body, clauses[at + 1]?.line.start ?? limit),
      );
    });
  }
  visit(units, text.length);
  return ranges;
}

/** A block ends after the comments that are indented as far as its first line, as the grammar counts. */
function afterOwnComments(text: string, end: number, { start, indentLength }: Line): number {
  const widthOf = (indent: string) => indent.replaceAll("\t", " ".repeat(8)).length;
  for (let found; (NEXT_COMMENT.lastIndex = end) && (found = NEXT_COMMENT.exec(text)?.[1]) !== undefined;) {
    const indent = /[ \t]*$/.exec(found)?.[0] ?? "";
    if (/[\n\r]/.test(found) && widthOf(indent) < widthOf(text.slice(start - indentLength, start))) break;
    end = NEXT_COMMENT.lastIndex;
  }
  return end;
}

/** The definitions that a leaf stands for, each with nothing but its name. */
export function definitionsIn(leaf: Node): Node[] {
  const { source } = leaf;
  let { units } = unitsOfFile(source);
  const from = () => firstEndingFrom(units, leaf.start + 1);
  for (let unit; (unit = units[from()]) && unit.start < leaf.start;)
    units = unit.clauses.findLast(({ line }) => line.start < leaf.start)?.body ?? [];
  return units.slice(from(), firstStartingFrom(units, leaf.end)).flatMap(({ clauses, end }) => {
    const { start } = (clauses.at(-1) as Clause).line;
    DEFINED_NAME.lastIndex = start;
    const [, keyword, name] = DEFINED_NAME.exec(source) ?? [];
    if (!name) return [];
    const { lastIndex } = DEFINED_NAME;
    const kind = keyword === "class" ? "class_definition" : "function_definition";
    const definition = new Node(source, kind, true, start, end);
    definition.parent = leaf.parent;
    return definition.adopt([
      new Node(source, "identifier", true, lastIndex - name.length, lastIndex, "name"),
    ]);
  });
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
    } else if (isUnread) findAgain(statement, from);
    else visitParts(statement);
  }
  /** One edit may reach from a change above some code to one below it. */
  function findAgain({ start, end }: Node, from: number): void {
    const around = moved({ start: from, end });
    const least = Math.max(around.start, ranges.at(-1)?.end ?? 0);
    const at = least + text.slice(least, around.end).indexOf(source.slice(from, end));
    if (at >= least && /[\n\r]/.test(text.charAt(at - 1)))
      ranges.push({ start: at + start - from, end: at + end - from, original: undefined });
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
