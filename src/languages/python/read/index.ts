import { applyEdits, type Range, sortEdits } from "../../../source/edits.js";
import type { Earlier, Hints, Reader, Reading } from "../../../syntax/language.js";
import { Node } from "../../../syntax/node.js";
import { restoreComments, splitComments } from "./comments.js";
import { findDamage } from "./damage.js";
import { exceptionLists, restoreExceptionList } from "./exception-lists.js";
import { grammar } from "./grammar.js";
import { mask } from "./masks.js";
import { outline } from "./outline.js";
import { repair } from "./repair.js";
import { parseByLines } from "./statements.js";
import { unitsIn, type Unit } from "./units.js";
import { unwantedRanges } from "./unread.js";
import { copyStatement, type LeftOut, untouchedRanges } from "./untouched.js";

export const reader: Reader = { read, outline, hintsIn: (_text, hints) => hints };

function read(text: string, hints?: Hints, earlier?: Earlier): Reading {
  const isInPlace = hints?.wantsItem && text === hints.whole;
  const leftOut = earlier ? untouchedRanges(text, earlier) : isInPlace ? unwantedRanges(text, hints) : [];
  // Unparsed code is read with all that is around it.
  return readWithout(text, leftOut, hints) ?? (readWithout(text, [], hints) as Reading);
}

/** `undefined` if the rest does not parse without the statements that are left out. */
function readWithout(text: string, leftOut: readonly LeftOut[], hints?: Hints): Reading | undefined {
  const { scanned, units } = unitsIn(text, leftOut);
  const lists = exceptionLists(text, scanned.lines, read);
  const isOutsideLists = ({ start }: Range) =>
    !lists.some(({ standIn }) => standIn.start <= start && start < standIn.end);
  const masks = [...scanned.masks.filter(isOutsideLists), ...lists.map(({ standIn }) => standIn)];
  const masked = mask(
    text,
    masks,
    leftOut.length > 0 ? scanned.lines.filter(({ isLeftOut }) => isLeftOut) : [],
  );

  const sound = parseByLines(text, masked, units);
  if (!sound && leftOut.length > 0) return undefined;
  const { root, unparsed } = sound ? { root: sound.root, unparsed: [] } : readDamaged(text, masked, units);
  root.start = 0;
  root.end = text.length;
  if (scanned.maskedComments.length > 0) restoreComments(root, scanned.maskedComments.filter(isOutsideLists));
  repair(root, { parse: soundTree, file: hints?.whole ?? text });
  for (const list of lists) restoreExceptionList(root, list);
  if (scanned.joinsComments) splitComments(root);
  const copied = new Map<Node, Node>();
  let index = 0;
  for (const leaf of sound?.unread ?? []) {
    while ((leftOut[index] as LeftOut).start < leaf.start) index++;
    const { original } = leftOut[index] as LeftOut;
    if (original) copyStatement(original, leaf, copied);
  }
  return { root, unparsed, copied };
}

function soundTree(text: string): Node | undefined {
  const { root, unparsed } = read(text);
  return unparsed.length === 0 ? root : undefined;
}

function readDamaged(text: string, masked: string, units: readonly Unit[]): Reading {
  const damage = findDamage(masked, units, (code) => grammar.accepts(code));
  const blanks = damage.unparsed.map(({ start, end, clauses }) => {
    // An indent before the first statement goes with it.
    const from = start === units[0]?.start ? start - (clauses[0]?.line.indentLength ?? 0) : start;
    return { start: from, end, text: "_".repeat(end - from) };
  });
  const { root, hasError } = grammar.parse(text, applyEdits(masked, sortEdits([...damage.masks, ...blanks])));
  return hasError ? allUnparsed(text) : { root, unparsed: blanks.map((blank) => markUnparsed(root, blank)) };
}

function markUnparsed(root: Node, range: Range): Node {
  const name = root.descendantAt(range);
  const statement = name.parent ?? name;
  statement.kind = "ERROR";
  return statement.adopt([]);
}

function allUnparsed(text: string): Reading {
  const error = new Node(text, "ERROR", true, 0, text.length);
  return { root: new Node(text, "module", true, 0, text.length).adopt([error]), unparsed: [error] };
}
