import { once } from "../source/collections.js";
import picomatch from "picomatch";
import { languageNamed, LANGUAGES } from "../languages/index.js";
import { type Diagnostic, placeAt, RewriteError } from "../source/diagnostic.js";
import type { Unit } from "./compile-matcher.js";
import { compileStep, type Step } from "./compile-step.js";
import { readDocuments, type RuleDocument } from "./document.js";
import { notationAdviceForRule } from "./notation.js";
import { type FileSpec, ruleFile, ruleFileEntries, type TestSpec } from "./schema.js";
import type { Clause } from "./shortcuts/literals.js";
import type { InlineRule, RuleInfo, RuleSource } from "./types.js";
import { type Reporter, suggestion, validate } from "./validate.js";
import type { MacroHints } from "../syntax/language.js";

export interface Rule extends RuleInfo {
  /** One for each row of the rule's `table`, else just one. They run in order. */
  readonly steps: readonly DeferredStep[];
  readonly spec: FileSpec;
  readonly resolve: boolean;
  readonly repeat: boolean;
  readonly unsafe: boolean;
  readonly labels: NonNullable<FileSpec["labels"]>;
  readonly tests: readonly TestSpec[];
  appliesTo(path: string): boolean;
}

export interface DeferredStep {
  /** If the step is not compiled yet, what a file must hold for that to be worth while. */
  readonly clauses?: readonly Clause[];
  compiled(): Step;
}

/** A rule with each step changed, in a way that finds no new matches. */
export function withSteps(rule: Rule, change: (step: Step) => Step): Rule {
  const steps = rule.steps.map(({ clauses, compiled }) => ({
    clauses,
    compiled: once(() => change(compiled())),
  }));
  return { ...rule, steps };
}

/** A rule that is known to be sound has nothing to report. */
const SILENT: Reporter = { error: () => undefined, warn: () => undefined };

type Defaults = Pick<Unit, "hints" | "strictness">;

/** Throws one `RewriteError` with every fault of every rule. */
export function compileRules(
  inputs: readonly (RuleSource | InlineRule)[],
  hints?: MacroHints,
): {
  rules: Rule[];
  warnings: Diagnostic[];
} {
  const errors: Diagnostic[] = [];
  const warnings: Diagnostic[] = [];
  const rules = inputs.flatMap((input) => {
    if (!("path" in input)) return compileInline(input, errors, hints);
    const defaults = { hints, strictness: input.strictness };
    // Hints and a strictness can change what a pattern needs.
    if (
      input.prepared &&
      !input.strictness &&
      (!hints || input.prepared.every(({ spec }) => spec.language !== "c"))
    )
      return input.prepared.flatMap(
        ({ spec, clauses }) => compileRule(spec, "", SILENT, defaults, clauses) ?? [],
      );
    return readDocuments(input, errors).flatMap(
      (document) => compileDocument(document, errors, warnings, defaults) ?? [],
    );
  });
  if (errors.length > 0) throw new RewriteError(errors);
  return { rules, warnings };
}

function compileInline(
  { pattern, fix, language, strictness }: InlineRule,
  errors: Diagnostic[],
  hints?: MacroHints,
): Rule[] {
  const texts: Record<string, string | undefined> = { pattern, fix, language };
  const flags: Record<string, string> = { pattern: "--pattern", fix: "--fix", language: "--language" };
  const attempts = (language === undefined ? Object.keys(LANGUAGES) : [language]).map((name) => {
    const faults: Diagnostic[] = [];
    const placeOf: RuleDocument["placeOf"] = ({ path: [key = "pattern"], after = "" }) => {
      const text = texts[key] ?? "";
      const chars = after.replace(/\s/g, "").length;
      const offset = [...text.matchAll(/\S/g)][chars]?.index ?? text.length;
      return placeAt(flags[key] ?? "--pattern", text, offset);
    };
    const data = { pattern, language: name, ...(fix !== undefined && { fix }) };
    return {
      faults,
      rule: compileDocument({ data, defaultId: "pattern", placeOf }, faults, [], { hints, strictness }),
    };
  });
  const rules = attempts.flatMap(({ rule }) => rule ?? []);
  // The language in which the pattern parsed has the fault that the user needs to see.
  const likeliest =
    attempts.findLast(({ faults }) => faults[0]?.place?.file !== "--pattern") ?? attempts.at(-1);
  if (rules.length > 0 || !likeliest) return rules;
  const parsesInNone = attempts.length > 1 && likeliest.faults[0]?.place?.file === "--pattern";
  errors.push(
    ...(parsesInNone ? inEveryLanguage(attempts.flatMap(({ faults }) => faults[0] ?? [])) : likeliest.faults),
  );
  return [];
}

/** A pattern that no language takes: its one fault if all find the same, or else each language's. */
function inEveryLanguage(faults: readonly Diagnostic[]): Diagnostic[] {
  const ofNoLanguage = faults.find(({ message }) => !/ as \w+:/.test(message));
  if (ofNoLanguage) return [ofNoLanguage];
  const general = faults.map((fault) => ({ ...fault, message: fault.message.replace(/ as \w+:/, ":") }));
  return new Set(general.map(({ message }) => message)).size === 1 ? general.slice(0, 1) : [...faults];
}

function compileDocument(
  document: RuleDocument,
  errors: Diagnostic[],
  warnings: Diagnostic[],
  defaults: Defaults,
): Rule | undefined {
  const faults = new Map<string, Diagnostic>();
  const report: Reporter = {
    error(spot, message, advice) {
      const place = document.placeOf(spot);
      faults.set(`${place?.line}:${place?.column}:${message}`, { message, place, advice });
    },
    warn: (spot, message) => warnings.push({ message, place: document.placeOf(spot) }),
  };
  const spec = specOf(document.data, report);
  const rule = spec && compileRule(spec, document.defaultId, report, defaults);
  const order = ({ place }: Diagnostic) => (place?.line ?? 0) * 1e6 + (place?.column ?? 0);
  errors.push(...[...faults.values()].sort((a, b) => order(a) - order(b)));
  return faults.size === 0 ? rule : undefined;
}

/** What is sound of a rule's data, so that its other faults can be found too. */
function specOf(data: unknown, report: Reporter): FileSpec | undefined {
  const known = Object.keys(ruleFileEntries);
  if (typeof data !== "object" || data === null || Array.isArray(data)) {
    report.error(
      { path: [] },
      "expected a rule, a mapping with `language` and `pattern`, found something else",
    );
    return undefined;
  }
  // Semgrep has a `paths` too, which lists files.
  if ("paths" in data && typeof data.paths === "object") {
    report.warn(
      { path: ["paths"], isKey: true },
      "`paths` does not choose files and has no effect; use `files`",
    );
    return specOf(Object.fromEntries(Object.entries(data).filter(([key]) => key !== "paths")), report);
  }
  const misspelt: string[] = [];
  for (const key of Object.keys(data).filter((each) => !known.includes(each))) {
    const advice = suggestion(key, known);
    if (advice)
      report.error({ path: [key], isKey: true }, `expected a key of a rule, found \`${key}\``, advice);
    else report.warn({ path: [key], isKey: true }, `the key \`${key}\` is unknown and has no effect`);
    if (advice) misspelt.push(advice);
  }
  const { output, wrong } = validate(ruleFile, data, report);
  const isVital = (key: unknown) =>
    ["language", "pattern", "rule", "utils", "transform", "table"].includes(String(key));
  if (misspelt.some((advice) => isVital(/`(\w+)`/.exec(advice)?.[1]))) return undefined;
  if (output) return output;
  const sound = Object.entries(data).filter(([key]) => !wrong.some((path) => path[0] === key));
  return wrong.some(([key]) => isVital(key))
    ? undefined
    : validate(ruleFile, Object.fromEntries(sound), report).output;
}

function compileRule(
  spec: FileSpec,
  defaultId: string,
  report: Reporter,
  defaults: Defaults,
  clauses?: readonly (readonly Clause[])[],
): Rule | undefined {
  const language = languageNamed(spec.language);
  if (!language) {
    const advice = suggestion(spec.language, ["python"]);
    report.error(
      { path: ["language"] },
      `expected the language c or python, found \`${spec.language}\`, which is not supported`,
      advice,
    );
    return undefined;
  }
  const {
    id = defaultId,
    severity = "hint",
    resolve = false,
    repeat = false,
    unsafe = false,
    labels = {},
    tests = [],
    strictness = defaults.strictness,
  } = spec;
  const unit = {
    language,
    report,
    resolve,
    strictness,
    hints: defaults.hints,
    isChecked: clauses !== undefined,
  };
  const steps = (spec.table ?? [{}]).map((row, index): DeferredStep => {
    let step = clauses ? undefined : compileStep(unit, spec, row);
    return { clauses: clauses?.[index], compiled: () => (step ??= compileStep(unit, spec, row)) };
  });
  const [only, never] = [globsOf(spec.files), globsOf(spec.ignores)];
  const { message = "", note, url, metadata } = spec;
  return {
    ...{ id, language, severity, message, note, url, metadata, hasFix: spec.fix !== undefined },
    notationAdvice: () => notationAdviceForRule(spec),
    ...{ spec, steps, resolve, repeat, unsafe, labels, tests },
    appliesTo: (path) => (only?.(path) ?? true) && !never?.(path),
  };
}

function globsOf(globs: FileSpec["files"]): ((path: string) => boolean) | undefined {
  const tests = globs?.map((each) => {
    const { glob, caseInsensitive = false } = typeof each === "string" ? { glob: each } : each;
    // As in ast-grep, `*` also crosses folders.
    return picomatch(glob.replace(/^\.\//, "") || "/", { dot: true, bash: true, nocase: caseInsensitive });
  });
  return tests && ((path) => tests.some((test) => test(path)));
}
