// A step that needs the whole file seldom needs all of it parsed. In an excerpt in place, the items without a match
// are leaves, and the semantics reads one only to look up a name. An item is a top-level one in C, and the body of a
// function or class in Python. A rule that leaves its own item may need more:
//
//     inside: { kind: translation_unit, stopBy: end, has: { pattern: setup(), stopBy: end } }
//
// An item without the word `setup` has no match of that `has`, whether it is read or not. So those with it are read.
import type { Kinds, Matcher, Relation } from "../../match/matcher.js";
import { semanticsOf } from "../../semantics/index.js";
import { type Range, touching } from "../../source/edits.js";
import type { Hints, Language } from "../../syntax/language.js";
import { UNREAD } from "../../syntax/node.js";
import { Tree } from "../../syntax/tree.js";
import type { Step } from "../compile-step.js";
import type { View } from "./excerpt.js";
import { type Clause, holdsAll } from "./literals.js";
import { loosened } from "./loosened.js";
import { needsOf } from "./needs.js";

/** An item is needed if it holds all the literals of one of these sets. */
export type OtherItems = readonly (readonly Clause[])[];

/** A test for the items that touch one of the sorted `places`, or that are among the `others`. */
export function wantedItems(
  text: string,
  places: readonly Range[],
  others: OtherItems,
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
): ViewInPlace {
  const passedOver: Range[] = [];
  const wantsItem = (item: Range) => isWanted(item) || !passedOver.push(item);
  const tree = new Tree(language, text, { ...hints, whole: text, wantsItem });
  // In Python a leaf is all of its block, and so is no statement's neighbour.
  const hasUnreadItems = tree
    .nodesOfKind(UNREAD)
    .some(({ parent }) => parent?.kind !== language.shapes.bareBlock);
  const showsNeighboursOf = (range: Range) =>
    !hasUnreadItems ||
    tree.root
      .descendantAt(range)
      .ancestor(
        ({ kind, start, end }) => end - start > range.end - range.start && !!language.landmarks.grainOf(kind),
      ) !== undefined;
  return { tree, isWhole: false, toWhole: (range) => range, showsNeighboursOf, passedOver };
}

/**
 * Where a matcher is tried: on a part of an item that is read; on such an item or a part of it; on a node that has been
 * read, but may hold unread items; or on any node, even an unread item.
 */
type Reach = "part" | "item" | "above" | "anywhere";

/** What a step needs besides the items that hold a match; `undefined` if it may be any. */
export function otherItemsFor(step: Step): OtherItems | undefined {
  const { language } = step;
  // An include is added in a whole tree.
  if (step.changesImports && !semanticsOf(language).importsBindNames) return undefined;
  const wanted: (readonly Clause[])[] = [];
  const visited: [Matcher, Reach][] = [];
  const want = (matcher: Matcher) => wanted.push(needsOf(language, loosened(language, matcher)).within);
  const wantAll = () => wanted.push([]);
  const isInOneItem = (kinds: Kinds) =>
    kinds !== undefined && [...kinds].every(language.landmarks.isReadInFull);
  const isRead = (reach: Reach) => reach === "part" || reach === "item";

  function visit(matcher: Matcher, given: Reach): void {
    const { form, kinds } = matcher;
    // An unread item is of no kind, and a node that lies in one item is read in full.
    const reach = isRead(given) || !kinds ? given : isInOneItem(kinds) ? "item" : "above";
    switch (form.is) {
      case "kind":
      case "regex":
        return;
      case "all":
      case "any":
        return form.matchers.forEach((each) => visit(each, reach));
      case "not":
        return visit(form.matcher, reach);
      case "position":
        if (reach !== "part") wantAll();
        return form.among && visit(form.among, reach);
      case "relation":
        return visitRelation(form.relation, reach);
      case "constraint":
        return visit(form.matcher, "item");
      case "pattern":
        if (!isRead(reach) || (form.goals.length > 1 && reach !== "part")) wantAll();
        return;
      case "walk":
      case "point":
        if (!isRead(reach)) wantAll();
        if (form.is === "walk") visit(form.target, reach);
        return form.others.forEach((each) => visit(each, reach));
      case "test":
        if (form.util) return visitOnce(form.util(), reach);
        if (form.asksDeclarations ? !isRead(reach) : form.sees === "file") wantAll();
    }
  }

  /** A util may use itself. */
  function visitOnce(util: Matcher | undefined, reach: Reach): void {
    if (!util || visited.some(([each, how]) => each === util && how === reach)) return;
    visited.push([util, reach]);
    visit(util, reach);
  }

  function visitRelation({ direction, other, stopBy, field }: Relation, reach: Reach): void {
    const tried = typeof stopBy === "string" ? [other] : [other, stopBy];
    if (direction === "inside") return tried.forEach((each) => visit(each, "above"));
    if (direction === "has" ? isRead(reach) : reach === "part")
      return tried.forEach((each) => visit(each, "part"));
    if (direction !== "has") tried.filter(mayBeItem).forEach(want);
    // A top-level item is in no field.
    else if (stopBy !== "neighbor" || field === undefined) want(other);
    tried.forEach((each) => visit(each, "anywhere"));
  }

  /** A directive between the items is always read. */
  const mayBeItem = ({ kinds }: Matcher) => kinds?.size !== 1 || !kinds.has("directive");

  for (const { matcher, expansions } of [step, ...step.rewriters]) {
    visit(matcher, "item");
    if (expansions.length > 0) wantAll();
  }
  return wanted.some((clauses) => clauses.length === 0) ? undefined : wanted;
}
