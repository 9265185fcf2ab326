import { allOf } from "../match/logic.js";
import { capturesOf, type Matcher, matcherOf, type MatchState, type Relation } from "../match/matcher.js";
import { HOLES, parseHole, syntaxFault } from "../syntax/fragment.js";
import type { Language } from "../syntax/language.js";
import { FixCode } from "../unparse/index.js";
import { checkOutsideWalks } from "./compile-flow.js";
import { fixPartsOf, type Part } from "./compile-gaps.js";
import { MatcherCompiler, type Unit } from "./compile-matcher.js";
import type { Path } from "./document.js";
import { holds } from "./expression/index.js";
import type { GapFix } from "./gaps.js";
import type { ChangeSpec, RuleSpec } from "./schema.js";
import { compileTransforms, expressionAt, type Transform, Values } from "./transforms.js";
import { suggestion } from "./validate.js";

/** What a rule and a rewriter both are: something to find, and perhaps what to make of it. */
export interface Change {
  readonly language: Language;
  readonly matcher: Matcher;
  readonly transforms: ReadonlyMap<string, Transform>;
  readonly fix?: FixCode;
  /** If the fix has gaps, `fix` is only its first part. */
  readonly gapFix?: GapFix;
  /** How a fix takes in the siblings before and after its match. */
  readonly expansions: readonly Relation[];
  /** The holes of which it says what they hold. */
  readonly constrained: ReadonlySet<string>;
  /** It says something about what is around its match. */
  readonly knowsPlace: boolean;
  /** The names that a fix or a message may use. */
  readonly holes: ReadonlySet<string>;
}

export interface Surroundings {
  readonly utils: ReadonlyMap<string, { spec: RuleSpec; path: Path }>;
  readonly holes: Iterable<string>;
  readonly rewriters: ReadonlyMap<string, Change | undefined>;
}

export function utilsOf(spec: ChangeSpec, path: Path): Surroundings["utils"] {
  return new Map(
    Object.entries(spec.utils ?? {}).map(([id, util]) => [id, { spec: util, path: [...path, "utils", id] }]),
  );
}

export function compileChange(unit: Unit, spec: ChangeSpec, path: Path, outer: Surroundings): Change {
  const { language, report } = unit;
  const compiler = new MatcherCompiler(unit, new Map([...outer.utils, ...utilsOf(spec, path)]));
  const main = allOf([
    ...(spec.pattern === undefined ? [] : [compiler.rule({ pattern: spec.pattern }, path)]),
    ...(spec.rule ? [compiler.rule(spec.rule, [...path, "rule"])] : []),
  ]);
  if (spec.pattern === undefined && !spec.rule) {
    compiler.knowsHoles = false;
    report.error({ path }, "expected the key `pattern` or `rule`, found neither");
  } else if (!main.kinds && !mentionsPattern(spec)) {
    const advice = "add `pattern` or `kind`, so that it says which nodes it is about";
    report.error(
      { path: [...path, "rule"] },
      "expected a rule that names what to match, found only tests",
      advice,
    );
  }

  const constraints = Object.entries(spec.constraints ?? {}).map(([key, constraint]) => {
    const name = key.replaceAll("$", "");
    return { key, name, matcher: compiler.constraint(name, constraint, [...path, "constraints", key], main) };
  });
  const bound = new Set([
    ...outer.holes,
    ...main.holes,
    ...constraints.flatMap(({ matcher }) => [...matcher.holes]),
  ]);
  const holes = new Set([...bound, ...Object.keys(spec.transform ?? {})]);
  const checkHole = (written: string, at: Path, after?: string) => {
    const name = written.replaceAll("$", "");
    if (holes.has(name) || !compiler.knowsHoles) return;
    const listed = [...holes].map((each) => `$${each}`).join(", ");
    const advice = parseHole(written)?.name
      ? (suggestion(name, holes, "$") ?? `the rule has ${listed || "no holes"}`)
      : "give the hole a name that does not start with `_`";
    report.error(
      { path: at, after, isKey: after === undefined },
      `expected a hole that the rule binds, found \`${written}\``,
      advice,
    );
  };
  for (const { key, name } of constraints) checkHole(`$${name}`, [...path, "constraints", key]);

  const scope = {
    unit,
    holes: compiler.knowsHoles ? holes : undefined,
    checkHole,
    rewriters: outer.rewriters,
  };
  const transforms = compileTransforms(scope, spec.transform ?? {}, [...path, "transform"]);
  const condition = spec.when === undefined ? undefined : expressionAt(scope, spec.when, [...path, "when"]);
  const isMet = (state: MatchState) =>
    condition && holds(condition, new Values(transforms, capturesOf(state), state).scope);
  // It can use what a rewriter makes.
  const form = { is: "test", sees: outer.rewriters.size > 0 ? "file" : "node" } as const;
  const when = condition
    ? [matcherOf({ match: (_, state, next) => (isMet(state) ? next(state) : undefined), form })]
    : [];
  const matcher = allOf([
    withEarlyTests(main, constraints),
    ...constraints.map((each) => each.matcher),
    ...when,
  ]);
  checkOutsideWalks(unit, matcher, [...path, spec.rule ? "rule" : "pattern"]);
  const tested = [
    ...constraints.map(({ name }) => name),
    ...(spec.when?.match(HOLES) ?? []).map((hole) => hole.replaceAll("$", "")),
  ];
  const knowsPlace = typeof spec.fix === "object" || (spec.rule !== undefined && looksAround(spec.rule));
  const found = { language, matcher, transforms, holes, constrained: new Set(tested), knowsPlace };
  if (spec.fix === undefined) return { ...found, expansions: [] };

  const { template, expandStart, expandEnd } =
    typeof spec.fix === "string" ? { template: spec.fix } : spec.fix;
  const at = typeof spec.fix === "string" ? [...path, "fix"] : [...path, "fix", "template"];
  const expansions = [
    expandStart && compiler.relation("follows", expandStart, [...path, "fix", "expandStart"]),
    expandEnd && compiler.relation("precedes", expandEnd, [...path, "fix", "expandEnd"]),
  ].filter((each) => each !== undefined);
  const isText = [...(main.kinds ?? [""])].some(
    (kind) => kind === "" || language.placement.textKinds.has(kind),
  );
  const compileFix = ({ code, before }: Part) => {
    // Commas follow the items of a list by themselves.
    const fix = new FixCode(
      language,
      expansions.length > 0 ? code.replace(/^,\s*|\s*,$/g, "") : code,
      unit.hints,
    );
    const parsed = fix.templateFor();
    let isComputed = false;
    for (const { 0: hole, index } of fix.code.matchAll(HOLES)) {
      isComputed ||= transforms.has(hole.replaceAll("$", ""));
      if (!parsed?.isInText(index)) checkHole(hole, at, before + fix.code.slice(0, index));
    }
    if (!parsed && !isText && !isComputed) {
      const { offset, message } = syntaxFault(language, fix.code);
      report.error(
        { path: at, after: before + fix.code.slice(0, offset) },
        `the fix does not parse as ${language.name}: ${message}`,
      );
    }
    return fix;
  };
  const parts = fixPartsOf(unit, spec, template, at).map(compileFix);
  if (parts.length < 2) return { ...found, fix: parts[0], expansions };
  const avoiding = unit.gaps?.avoiding && compiler.rule(unit.gaps.avoiding, ["avoiding"]);
  const gapFix = { parts, avoiding, constraints: allOf(constraints.map((each) => each.matcher)) };
  return { ...found, fix: parts[0], gapFix, expansions };
}

/** A rule's other keys can be costly, so the constraints that only read the text of a hole are tried before them too. */
function withEarlyTests(main: Matcher, constraints: readonly { matcher: Matcher }[]): Matcher {
  const [first, ...rest] = main.form.is === "all" ? main.form.matchers : [];
  const early = constraints
    .map(({ matcher }) => matcher)
    .filter(({ form }) => form.is === "constraint" && form.matcher.form.is === "regex");
  return first?.form.is === "pattern" && early.length > 0 ? allOf([first, ...early, ...rest]) : main;
}

function looksAround({
  inside,
  precedes,
  follows,
  nthChild,
  matches,
  all = [],
  any = [],
}: RuleSpec): boolean {
  return (
    (inside ?? precedes ?? follows ?? nthChild ?? matches) !== undefined || [...all, ...any].some(looksAround)
  );
}

/** A pattern that is only a hole has no kinds, but says plainly that any node will do. */
function mentionsPattern({ pattern, rule }: ChangeSpec): boolean {
  const mentions = (spec: RuleSpec): boolean =>
    spec.pattern !== undefined ||
    spec.matches !== undefined ||
    !!spec.all?.some(mentions) ||
    !!spec.any?.every((each) => each.kind !== undefined || mentions(each));
  return pattern !== undefined || (rule !== undefined && mentions(rule));
}
