import type { Strictness } from "../match/goal.js";
import { allOf, anyOf, not } from "../match/logic.js";
import {
  bindingOf,
  type Direction,
  type Matcher,
  matcherOf,
  nodesOf,
  probe,
  type Relation,
  type MatchState,
  testOf,
  probeEach,
} from "../match/matcher.js";
import { compilePattern, PatternError } from "../match/pattern.js";
import { compileRegex, deferredRegex, type Regex } from "../match/regex.js";
import { nthChild, related } from "../match/relations.js";
import { ofType } from "../match/type.js";
import { semanticsOf } from "../semantics/index.js";
import { compileType } from "../semantics/type-patterns.js";
import { tidy } from "../syntax/fragment.js";
import type { Language, MacroHints } from "../syntax/language.js";
import { unwrap } from "../syntax/shape.js";
import { flowMatchers } from "./compile-flow.js";
import { type GapOptions, patternWithGaps } from "./compile-gaps.js";
import type { Path } from "./document.js";
import { notationAdvice } from "./notation.js";
import { type ChangeSpec, FAMILIES, type RelationSpec, type RuleSpec } from "./schema.js";
import { type Reporter, suggestion } from "./validate.js";

/** What the parts of one rule share while they are compiled. */
export interface Unit {
  readonly language: Language;
  readonly report: Reporter;
  readonly resolve: boolean;
  readonly hints: MacroHints | undefined;
  /** For the patterns that name none. */
  readonly strictness?: Strictness;
  readonly gaps?: GapOptions;
  /** The rule is known to have no fault, so a util that it does not use need not be compiled. */
  readonly isChecked?: boolean;
}

/** Stands for a part with a fault, so that the rest can be checked. */
const FAULTY = testOf(() => false, { kinds: new Set(["ERROR"]) });

const SEES_FILE = { form: { is: "test", sees: "file" } } as const;
const ASKS_DECLARATIONS = { form: { is: "test", sees: "file", asksDeclarations: true } } as const;

export function regexAt({ report, isChecked }: Unit, source: string, path: Path): Regex | undefined {
  if (isChecked) return deferredRegex(source);
  try {
    return compileRegex(source);
  } catch (error) {
    const cause = (error as Error).message.replace("error parsing regexp: ", "");
    const isUnsupported = /\(\?<?[=!]|\\[1-9]/.test(source);
    const at = source.indexOf(/`(.*)`$/s.exec(cause)?.[1] ?? "");
    const advice = isUnsupported ? "look-around and back-references are not supported" : undefined;
    report.error(
      { path, after: source.slice(0, Math.max(0, at)) },
      `expected a regular expression, found ${cause}`,
      advice,
    );
    return undefined;
  }
}

/** Turns rule objects into matchers. */
export class MatcherCompiler {
  /** False once a pattern failed, so that its holes are unknown. */
  knowsHoles = true;
  private readonly compiled = new Map<string, Matcher>();
  /** The utils being compiled. `undefined` marks a step to another node, after which one may use itself. */
  private readonly open: (string | undefined)[] = [];

  constructor(
    readonly unit: Unit,
    private readonly utils: ReadonlyMap<string, { spec: RuleSpec; path: Path }>,
  ) {
    if (!unit.isChecked) for (const [id, { path }] of utils) this.util(id, path);
  }

  rule(spec: RuleSpec, path: Path): Matcher {
    const { language, report } = this.unit;
    const at = (...steps: (string | number)[]) => [...path, ...steps];
    const each = (key: "all" | "any") => spec[key]?.map((inner, index) => this.rule(inner, at(key, index)));
    const [all, any] = [each("all"), each("any")];
    const { range, origin, declaredAs } = spec;
    const relations = (["inside", "has", "precedes", "follows"] as const).map((direction) => {
      const inner = spec[direction];
      return inner && related(this.relation(direction, inner, at(direction)));
    });
    const parts = [
      spec.pattern === undefined
        ? undefined
        : (patternWithGaps(this, spec.pattern, at("pattern")) ?? this.pattern(spec.pattern, at("pattern"))),
      spec.kind === undefined ? undefined : this.kind(spec.kind, at("kind")),
      spec.regex === undefined ? undefined : this.regex(spec.regex, at("regex")),
      spec.nthChild === undefined ? undefined : this.nthChild(spec.nthChild, at("nthChild")),
      range && atRange(range),
      all && allOf(all),
      any && anyOf(any),
      spec.not && not(this.rule(spec.not, at("not"))),
      spec.matches === undefined ? undefined : this.util(spec.matches, at("matches")),
      ...relations,
      origin === undefined
        ? undefined
        : testOf((node, tree) => semanticsOf(language).comesFrom(tree, node, origin), ASKS_DECLARATIONS),
      declaredAs &&
        testOf(
          (node, tree) => semanticsOf(language).declaredAs(tree, node) === declaredAs,
          ASKS_DECLARATIONS,
        ),
      spec.type === undefined ? undefined : this.type(spec.type, at("type")),
      ...flowMatchers(this, spec, path),
    ].filter((part) => part !== undefined);
    if (parts.length === 0)
      report.error({ path }, "expected a key such as `pattern` or `kind`, found an empty rule");
    return allOf(parts);
  }

  relation(direction: Direction, spec: RelationSpec, path: Path): Relation {
    const { stopBy = "neighbor", field } = spec;
    const { language, report } = this.unit;
    const { fields } = language.grammar.vocabulary();
    if (field !== undefined && direction !== "inside" && direction !== "has") {
      report.error(
        { path: [...path, "field"], isKey: true },
        "`field` is supported only in `inside` and `has`",
      );
    } else if (field !== undefined && !fields.has(field) && field !== "head") {
      const advice = suggestion(field, fields) ?? "`rewrite tree` shows the fields";
      report.error(
        { path: [...path, "field"] },
        `expected a field of ${language.name}, found \`${field}\``,
        advice,
      );
    }
    this.open.push(undefined);
    const other = this.rule(spec, path);
    const stop = typeof stopBy === "string" ? stopBy : this.rule(stopBy, [...path, "stopBy"]);
    this.open.pop();
    return { direction, other, stopBy: stop, field };
  }

  /** Each node that a hole took must match. A hole that is not bound asks nothing. */
  constraint(
    name: string,
    spec: NonNullable<ChangeSpec["constraints"]>[string],
    path: Path,
    on: Matcher,
  ): Matcher {
    const { shapes } = this.unit.language;
    const isRule = typeof spec === "object" && !Array.isArray(spec);
    const inner = isRule
      ? this.rule(spec, path)
      : anyOf([spec].flat().map((kind) => this.kindOrFamily(kind, path)));
    return matcherOf({
      match(_, state, next) {
        const binding = bindingOf(state, name);
        const nodes = (binding ? nodesOf(binding) : []).map((outer) =>
          inner.kinds?.has(outer.kind) ? outer : unwrap(shapes, outer),
        );
        if (binding?.isSequence)
          return nodes.every((node) => probe(inner, node, state)) ? next(state) : undefined;
        const from = (index: number, now: MatchState): ReturnType<typeof next> =>
          nodes[index] ? probeEach(inner, nodes[index], now, (bound) => from(index + 1, bound)) : next(now);
        return from(0, state);
      },
      holes: inner.holes,
      form: { is: "constraint", hole: name, matcher: inner, on },
    });
  }

  private kindOrFamily(name: string, path: Path): Matcher {
    const family = FAMILIES.find((each) => each === name);
    const { shapes } = this.unit.language;
    return family ? testOf((node) => shapes.isOfFamily(node, family)) : this.kind(name, path, FAMILIES);
  }

  /** For a part of a pattern with gaps, `before` is the code that comes before it. */
  pattern(spec: NonNullable<RuleSpec["pattern"]>, path: Path, before = ""): Matcher {
    const { language, report, resolve, hints, strictness } = this.unit;
    const options: { context: string; selector?: string; strictness?: Strictness } =
      typeof spec === "string" ? { context: spec } : spec;
    const { context, selector } = options;
    try {
      if (selector === undefined || this.kind(selector, [...path, "selector"]) !== FAULTY) {
        return compilePattern(language, context, {
          strictness,
          ...options,
          hints,
          resolver: resolve ? semanticsOf(language) : undefined,
        });
      }
    } catch (error) {
      if (!(error instanceof PatternError)) throw error;
      const spot = error.isOfSelector
        ? { path: [...path, "selector"] }
        : {
            path: typeof spec === "string" ? path : [...path, "context"],
            after: before + tidy(context).slice(0, error.offset),
          };
      const advice = error.isOfSelector ? "`rewrite tree -p` shows the kinds" : notationAdvice(context)[0];
      report.error(spot, error.message, advice);
    }
    this.knowsHoles = false;
    return FAULTY;
  }

  private kind(kind: string, path: Path, others: readonly string[] = []): Matcher {
    const { language, report } = this.unit;
    const known = [...language.grammar.vocabulary().kinds, ...language.addedKinds, "ERROR"];
    if (known.includes(kind))
      return testOf((node) => node.kind === kind && node.named, {
        kinds: new Set([kind]),
        form: { is: "kind" },
      });
    if (/[\s>+~,:]/.test(kind.trim())) {
      report.error(
        { path },
        `ESQuery selectors are not supported: expected one kind, found \`${kind}\``,
        "use `inside`, `has`, `any` and the like",
      );
    } else {
      const advice = suggestion(kind, [...known, ...others]) ?? "`rewrite tree` shows the kinds";
      report.error({ path }, `expected a kind of ${language.name} node, found \`${kind}\``, advice);
    }
    return FAULTY;
  }

  private type(spec: string | readonly string[], path: Path): Matcher {
    const { language, report, hints } = this.unit;
    const options = [spec].flat().map((text, index) => {
      const type = compileType(language, text, hints);
      if (typeof type !== "string") return ofType(type);
      const spot = { path: typeof spec === "string" ? path : [...path, index] };
      report.error(spot, `expected ${type}, found \`${text}\``);
      this.knowsHoles = false;
      return FAULTY;
    });
    return anyOf(options);
  }

  private regex(source: string, path: Path): Matcher {
    const regex = regexAt(this.unit, source, path);
    return regex
      ? testOf((node) => regex.test(node.text), { form: { is: "regex", source } })
      : testOf(() => false);
  }

  private nthChild(spec: NonNullable<RuleSpec["nthChild"]>, path: Path): Matcher {
    const { position, ofRule, reverse = false } = typeof spec === "object" ? spec : { position: spec };
    const formula = String(position).replace(/\s/g, "");
    const [found, step, offset = "0"] = /^(?:([-+]?\d*)n)?([-+]?\d+)?$/i.exec(formula) ?? [];
    if (!found)
      this.unit.report.error({ path }, `expected a number or a formula such as 2n+1, found \`${position}\``);
    const factor = step === undefined ? 0 : Number(/\d/.test(step) ? step : `${step}1`);
    return nthChild(factor, Number(offset), reverse, ofRule && this.rule(ofRule, [...path, "ofRule"]));
  }

  private util(id: string, path: Path): Matcher {
    const { report } = this.unit;
    const util = this.utils.get(id);
    if (!util) {
      const advice =
        suggestion(id, this.utils.keys()) ?? "define it under `utils`; global utils are not supported";
      report.error({ path }, `expected the id of a util, found \`${id}\``, advice);
      return FAULTY;
    }
    const entered = this.open.lastIndexOf(id);
    if (entered >= 0) {
      const cycle = this.open.slice(entered);
      if (cycle.includes(undefined)) {
        return matcherOf({
          match: (node, state, next) => this.compiled.get(id)?.match(node, state, next),
          form: { ...SEES_FILE.form, util: () => this.compiled.get(id) },
        });
      }
      const advice = "a util may use itself only through `inside`, `has`, `precedes` or `follows`";
      report.error({ path }, `expected utils without a cycle, found ${[...cycle, id].join(" -> ")}`, advice);
      return FAULTY;
    }
    if (!this.compiled.has(id)) {
      this.open.push(id);
      this.compiled.set(id, this.rule(util.spec, util.path));
      this.open.pop();
    }
    return this.compiled.get(id) ?? FAULTY;
  }
}

function atRange({ start, end }: NonNullable<RuleSpec["range"]>): Matcher {
  return testOf(
    (node, { lines }) =>
      node.start === lines.offsetAt({ line: start.line + 1, column: start.column + 1 }) &&
      node.end === lines.offsetAt({ line: end.line + 1, column: end.column + 1 }),
    SEES_FILE,
  );
}
