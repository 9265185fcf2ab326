// A rule that leaves its own item may need more of an excerpt in place than the items with a match:
//
//     inside: { kind: translation_unit, stopBy: end, has: { pattern: setup(), stopBy: end } }
//
// An item without the word `setup` has no match of that `has`, whether it is read or not. So those with it are read.
// The same goes for a hole that the rule's pattern has bound, and a word of the code that it took.
import type { Goal } from "../../match/goal.js";
import type { Kinds, Matcher, Relation } from "../../match/matcher.js";
import { semanticsOf } from "../../semantics/index.js";
import type { Match } from "../../syntax/match.js";
import { type Node, walk } from "../../syntax/node.js";
import type { Step } from "../compile-step.js";
import { type Clause, isSearchable, literalOf } from "./literals.js";
import { loosened } from "./loosened.js";
import { needsOf } from "./needs.js";

/** An item is needed if, for one of these, it holds all the literals and the code of the hole. */
export type OtherItems = readonly {
  readonly clauses: readonly Clause[];
  readonly hole: string | undefined;
}[];

/** The literals of the other items, given the matches of the pattern; `undefined` if any item may be needed. */
export function literalsOfItems(
  others: OtherItems,
  matches: readonly Match[],
): (readonly Clause[])[] | undefined {
  const all = others.map(({ clauses, hole }) => {
    const names =
      hole === undefined ? [] : matches.map(({ captures }) => firstNameIn(captures.get(hole)?.nodes[0]));
    if (names.length === 0 || names.includes(undefined)) return clauses;
    return [...clauses, [...new Set(names as string[])].map((name) => literalOf(name))];
  });
  const distinct = new Map(
    all.map((clauses, index) => [others[index]?.clauses.length === 0 ? others[index]?.hole : index, clauses]),
  );
  return all.some(({ length }) => length === 0) ? undefined : [...distinct.values()];
}

function firstNameIn(root: Node | undefined): string | undefined {
  let name: string | undefined;
  if (root)
    walk(
      root,
      ({ kind, text }) => void (name ??= kind === "identifier" && isSearchable(text) ? text : undefined),
    );
  return name;
}

/** The holes that a step binds before it looks around, and in only one way. */
function holesBoundFirst({ language, matcher }: Step): readonly string[] {
  let first = matcher;
  while (first.form.is === "all" && first.form.matchers[0]) first = first.form.matchers[0];
  const { form } = first;
  const hasChoice = ({ run, isType, parts }: Goal): boolean => !!run || !!isType || parts.some(hasChoice);
  const isSure = form.is === "pattern" && form.strictness === "smart" && !form.goals.some(hasChoice);
  return isSure && !language.shapes.types ? needsOf(language, first).singleHoles : [];
}

/** The fields that can hold an item. */
const FIELDS_OF_BLOCKS = new Set(["body", "consequence", "alternative", "definition"]);

/**
 * Where a matcher is tried: on a part of an item that is read; on such an item or a part of it; on a node that has been
 * read, but may hold unread items; or on any node, even an unread item.
 */
type Reach = "part" | "item" | "above" | "anywhere";

/**
 * What a step needs besides the items that hold a match; `undefined` if it may be any. It `needsFunctions` whole
 * if it follows control or values.
 */
export function otherItemsFor(step: Step): { items: OtherItems; needsFunctions: boolean } | undefined {
  const { language } = step;
  // An include is added in a whole tree.
  if (step.changesImports && !semanticsOf(language).importsBindNames) return undefined;
  const wanted: OtherItems[number][] = [];
  let needsFunctions = false;
  let bound = holesBoundFirst(step);
  const visited: [Matcher, Reach][] = [];
  const want = (matcher: Matcher) =>
    wanted.push({
      clauses: needsOf(language, loosened(language, matcher)).within,
      hole: needsOf(language, matcher).singleHoles.find((hole) => bound.includes(hole)),
    });
  const wantAll = () => wanted.push({ clauses: [], hole: undefined });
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
        needsFunctions = true;
        if (!isRead(reach)) wantAll();
        if (form.is === "walk") visit(form.target, reach);
        return form.others.forEach((each) => visit(each, reach));
      case "test":
        if (form.util) return visitOnce(form.util(), reach);
        needsFunctions ||= form.asksDeclarations ?? false;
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
    if (direction === "has" && field !== undefined && !FIELDS_OF_BLOCKS.has(field))
      return tried.forEach((each) => visit(each, "item"));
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
    [bound, visited.length] = [[], 0];
  }
  return wanted.some(({ clauses, hole }) => clauses.length === 0 && hole === undefined)
    ? undefined
    : { items: wanted, needsFunctions };
}
