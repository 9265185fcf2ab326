// The shortcuts: how little of a file must be parsed for one step of a rule. Take the pattern `memset($P, 0, $N)`.
//
// 1. needs.ts derives what the text of every match holds: the word `memset`, called with three arguments, of which
//    the second holds `0`. It also derives the lookaround: this pattern looks at nothing outside its node.
// 2. prefilter.ts searches the bytes of each file for that. Most files lack it, and are never parsed.
// 3. excerpt.ts cuts each other file down to the statements that hold it, inside the heads of what encloses them:
//
//        int f(void) { setup(); memset(p, 0, n); }    int g(void) { ... }
//        int f(void) { ;        memset(p, 0, n); }
//
//    The excerpt is parsed, matched, rewritten and checked as if it were the file, and the edits are mapped back.
// 4. A rule that needs more of the file, say to resolve a name, is first tried on the excerpt without that part.
// 5. Where this precheck matches, in-place.ts parses the items around it in the whole text, and leaves the others unread.
//
// revision.ts offers these views in turn, and last the whole file, until one is enough for the rule and its fixes.
//
// A shortcut may let through code that does not match, but must never leave out code that does.
import type { Matcher } from "../../match/matcher.js";
import { semanticsOf } from "../../semantics/index.js";
import type { Wanted } from "../../syntax/outline.js";
import type { Step } from "../compile-step.js";
import { aliasPatternFor } from "./aliases.js";
import { byRarity, type Clause, holdsAll, rarityOfClause } from "./literals.js";
import { loosened } from "./loosened.js";
import { clausesOf, type Needs, needsOf, ofRelation, lookaroundOf } from "./needs.js";
import { readsOnlyHead } from "./in-place.js";
import { type OtherItems, otherItemsFor } from "./other-items.js";

export interface Plan {
  /** All that a file must hold, the rarest first. */
  readonly clauses: readonly Clause[];
  /** Absent if no literal locates the matches, so that the whole file must be parsed. */
  readonly cut?: ExcerptPlan;
  /** Whether code that does not parse has the rule's names, so that a match may hide in it. */
  mayHideIn(code: string): boolean;
}

/** How to cut an excerpt. */
export interface ExcerptPlan {
  /**
   * The rarest literal of a match. Its offsets locate the candidate statements, which must hold `others` and
   * `backReferences` too.
   */
  readonly locator: Clause;
  readonly others: readonly Clause[];
  readonly backReferences: Needs["backReferences"];
  readonly beside: Needs["beside"];
  /** The locator does not count in a string or a comment. */
  readonly isCode: boolean;
  /** What is kept depends on the kinds of the statements, not only on their extents. */
  readonly asksKinds: boolean;
  /** The part of the request to an outline that is the same for every file. */
  readonly wanted: Pick<Wanted, "isInHead" | "kinds" | "inside" | "opened" | "seesSiblings" | "isEdited">;
  /** The step can be run on the excerpt, though one of its fixes may turn out to need more. */
  readonly isEnough: boolean;
  /** More than the excerpt is needed only where this matches in it. */
  readonly precheck: Matcher;
  /** If present, the step then needs only the items in which the precheck matches, and those that hold one of these. */
  readonly otherItems?: OtherItems;
  /** The offsets of the locator alone tell which items to read. */
  readonly mayGoWithoutPrecheck: boolean;
  /** The other statements of a function with a match need not be read. */
  readonly mayLeaveStatements: boolean;
  /** The definitions in a match need not be read. */
  readonly readsOnlyHead: boolean;
  /** Finds an import that renames one of the step's names, which the precheck would then miss. */
  readonly alias?: RegExp;
  /** Each match lies in one simple statement or one head. */
  readonly isInOneStatement: boolean;
}

const plans = new WeakMap<Step, Plan>();

export function planOf(step: Step): Plan {
  let plan = plans.get(step);
  if (!plan) {
    const needs = needsOf(step.language, step.matcher);
    const clauses = byRarity(clausesOf(needs));
    plans.set(step, (plan = { clauses, cut: cutFor(step, needs), mayHideIn: namesTest(needs) }));
  }
  return plan;
}

function cutFor(step: Step, own: Needs): ExcerptPlan | undefined {
  const { language, matcher, rewriters } = step;
  const helpers = [
    ...rewriters.map((each) => needsOf(language, each.matcher)),
    ...[step, ...rewriters].flatMap(({ expansions }) => expansions.map((each) => ofRelation(language, each))),
  ];
  const seen = lookaroundOf([own, ...helpers]);
  const isEnough =
    seen.lookaround !== "file" &&
    !step.changesImports &&
    // These run while a fix is made, when it is too late for a walk to ask for the whole file.
    !helpers.some(({ opened }) => opened.includes("function_definition")) &&
    !(own.looksUp && lookaroundOf(helpers).lookaround === "siblings");
  const precheck = isEnough ? undefined : loosened(language, matcher);
  const needs = precheck
    ? needsOf(language, precheck)
    : { ...own, lookaround: seen.lookaround, opened: seen.opened };
  const [rarest, ...others] = byRarity(needs.within);
  const { kinds } = needs.pivot ?? matcher;
  const seesSiblings = needs.lookaround === "siblings";
  const isOfComments = kinds?.size === 1 && kinds.has("comment") && !seen.looksUp && !seesSiblings;
  if (!rarest || !kinds || !(isOfComments || [...kinds].every(language.landmarks.grainOf))) return undefined;
  const { inside, opened, backReferences, beside } = needs;
  const isSimple = [...kinds].every((kind) => language.landmarks.grainOf(kind) === "statement");
  const { items: otherItems, needsFunctions } = otherItemsFor(step) ?? {};
  const isInOneStatement = isSimple && !needs.pivot;
  const isOfHead = readsOnlyHead(step);
  const mayLeaveStatements =
    (isInOneStatement || isOfHead) && !needsFunctions && language.landmarks.leavesStatementsUnread;
  return {
    locator: rarest,
    // The search of a whole file skips `later`, so it is tested again on each statement's own text.
    others: rarest.some(({ later }) => later) ? [rarest, ...others] : others,
    backReferences,
    // An outline that looks for no siblings holds these against a whole top-level item, or not at all.
    beside: seesSiblings ? beside : [...beside, ...needs.inFunction],
    isCode: rarest.every(({ isCode }) => isCode),
    asksKinds: seesSiblings || inside.length + opened.length > 0 || !isSimple,
    wanted: {
      isInHead: rarest.every(({ isInHead }) => isInHead),
      kinds,
      inside,
      opened: new Set(opened),
      seesSiblings,
      isEdited: !precheck && step.fix !== undefined,
    },
    isEnough,
    precheck: precheck ?? matcher,
    otherItems,
    mayGoWithoutPrecheck:
      !isEnough && mayLeaveStatements && !!otherItems?.every(({ hole }) => hole === undefined),
    readsOnlyHead: isOfHead,
    mayLeaveStatements,
    alias: semanticsOf(language).importsBindNames
      ? aliasPatternFor([step, ...rewriters].map((each) => each.matcher))
      : undefined,
    isInOneStatement,
  };
}

/** Broken code may lack a bracket, so only a rule's names count, if it has any. */
function namesTest({ within, beside, elsewhere }: Needs): Plan["mayHideIn"] {
  const isName = (clause: Clause) =>
    clause.every(({ text }) => /\w/.test(text)) || rarityOfClause(clause) > 3;
  const [inner, outer] = [within.filter(isName), [...beside, ...elsewhere].filter(isName)];
  if (inner.length > 0) return (code) => holdsAll(code, inner);
  return (code) =>
    holdsAll(code, within) && (outer.length === 0 || outer.some((clause) => holdsAll(code, [clause])));
}
