// A step that needs the whole file seldom needs all of it parsed. In an excerpt in place, the items without a match
// are leaves, and the semantics reads one only to look up a name. An item is a top-level one in C. In Python it is any
// statement, and if that proves too little, a function or class.
import type { Goal } from "../../match/goal.js";
import { holesIn } from "../../syntax/fragment.js";
import { type Range, touching } from "../../source/edits.js";
import type { Hints, Language } from "../../syntax/language.js";
import { Tree } from "../../syntax/tree.js";
import type { Step } from "../compile-step.js";
import type { View } from "./excerpt.js";
import { type Clause, holdsAll } from "./literals.js";

/** A test for the items that touch one of the sorted `places`, or that hold all the literals of one of the `others`. */
export function wantedItems(
  text: string,
  places: readonly Range[],
  others: readonly (readonly Clause[])[],
): (item: Range) => boolean {
  let reached = 0;
  const outermost = places.filter(({ end }) => end > reached && (reached = end));
  return (item) =>
    touching(outermost, item).length > 0 ||
    others.some((clauses) => holdsAll(text.slice(item.start, item.end), clauses));
}

export interface ViewInPlace extends View {
  /** The items that were not wanted. */
  readonly passedOver: readonly Range[];
}

export function viewInPlace(
  { language, hints }: { language: Language; hints: Hints | undefined },
  text: string,
  isWanted: (item: Range) => boolean,
  leavesOut: Hints["leavesOut"],
): ViewInPlace {
  const passedOver: Range[] = [];
  const wantsItem = (item: Range) => isWanted(item) || !passedOver.push(item);
  const tree = new Tree(language, text, { ...hints, whole: text, wantsItem, leavesOut });
  const hidesNeighbours = !language.landmarks.leavesStatementsUnread && passedOver.length > 0;
  const showsNeighboursOf = (range: Range) =>
    !hidesNeighbours ||
    tree.root
      .descendantAt(range)
      .ancestor(
        ({ kind, start, end }) => end - start > range.end - range.start && !!language.landmarks.grainOf(kind),
      ) !== undefined;
  return { tree, isWhole: false, toWhole: (range) => range, showsNeighboursOf, passedOver };
}

/** Whether a step takes the body of a class as it is, as `class $C(object): $$$BODY` to `class $C: $$$BODY` does. */
export function readsOnlyHead({ matcher: { form }, fix, gapFix, transforms, expansions }: Step): boolean {
  const [goal, second]: readonly Goal[] =
    form.is === "pattern" && form.strictness === "smart" ? form.goals : [];
  const body = goal?.parts.at(-1);
  const [all, more] = body?.node.field === "body" ? body.parts : [];
  if (!goal || second || !all?.run || more || goal.node.kind !== "class_definition") return false;
  const isOnce = (names: readonly string[]) => names.filter((name) => name === all.hole?.name).length <= 1;
  if (!isOnce(holesIn([goal.node])) || gapFix || transforms.size + expansions.length > 0) return false;
  const [made, next] = fix?.templateFor(goal.node)?.nodes ?? [];
  return (
    !fix ||
    (!next &&
      made?.kind === goal.node.kind &&
      made.child("body")?.text === all.node.text &&
      isOnce(fix.names))
  );
}

/** What must be read of the definitions whose heads hold some offsets. One edit may reach from a head to one nested in it. */
export function headsAt(text: string, offsets: readonly number[]): Range[] {
  const places: Range[] = [];
  let blockEnd = -1;
  for (const at of offsets) {
    if (at < blockEnd) places.push({ start: (places.pop() as Range).start, end: at + 1 });
    else {
      places.push({ start: at, end: at + 1 });
      const indent = text.slice(text.lastIndexOf("\n", at) + 1, at + 1).search(/\S/);
      const dedent = new RegExp(`\\n[ \\t]{0,${indent}}[\\w@]`, "g");
      dedent.lastIndex = at;
      blockEnd = dedent.exec(text)?.index ?? text.length;
    }
  }
  return places;
}
