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
import { reread } from "./reread.js";
import { scan } from "./scan.js";
import { parseByLines } from "./statements.js";
import { type Unit, unitsOf } from "./units.js";

export const reader: Reader = { read, outline, hintsIn: (_text, hints) => hints };

function read(text: string, hints?: Hints, earlier?: Earlier): Reading {
  const again = earlier && reread(text, earlier, (shorter) => read(shorter, hints));
  if (again) return again;
  const scanned = scan(text);
  const units = unitsOf(text, scanned.lines);
  const lists = exceptionLists(text, scanned.lines, (code) => read(code));
  const isOutsideLists = ({ start }: Range) =>
    !lists.some(({ standIn }) => standIn.start <= start && start < standIn.end);
  const masked = mask(text, [
    ...scanned.masks.filter(isOutsideLists),
    ...lists.map(({ standIn }) => standIn),
  ]);
  const sound = parseByLines(text, masked, units);
  const { root, unparsed } = sound ? { root: sound, unparsed: [] } : readDamaged(text, masked, units);
  [root.start, root.end] = [0, text.length];
  restoreComments(root, scanned.maskedComments.filter(isOutsideLists));
  repair(root, { parse: soundTree, file: hints?.whole ?? text });
  for (const list of lists) restoreExceptionList(root, list);
  if (scanned.joinsComments) splitComments(root);
  return { root, unparsed };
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
