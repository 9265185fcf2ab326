import { formatSettingsOf } from "../project/format-settings.js";
import { semanticsOf } from "../semantics/index.js";
import { RewriteError } from "../source/diagnostic.js";
import { applyEdits, type Edit, sortEdits } from "../source/edits.js";
import { HOLES } from "../syntax/fragment.js";
import type { Language } from "../syntax/language.js";
import { textOf } from "../syntax/match.js";
import { BYTES_PER_MATCH, countAllocated } from "../syntax/memory.js";
import { type Style, styleOf } from "../unparse/index.js";
import { runInBatches } from "./batched-pass.js";
import { changeImports } from "./change-imports.js";
import type { Step } from "./compile-step.js";
import type { DeferredStep, Rule } from "./compile.js";
import { NoValue } from "./expression/values.js";
import { History } from "./history.js";
import { labelsOf } from "./labels.js";
import { type Hit, type Pass, runPass } from "./pass.js";
import type { View } from "./shortcuts/excerpt.js";
import { Revision } from "./shortcuts/revision.js";
import { planOf } from "./shortcuts/plan.js";
import { Prefilter } from "./shortcuts/prefilter.js";
import { mentionsSuppression } from "./suppression.js";
import { Values } from "./transforms.js";
import type { ApplyOptions, Finding, Outcome, Source } from "./types.js";

/** A rule with `repeat` gets this many passes, and this many that make the text longer. */
const MAX_PASSES = 1000;
const MAX_GROWING_PASSES = 100;

const prefilters = new WeakMap<readonly Rule[], Map<Language, Prefilter>>();
const activeIn = (rules: readonly Rule[], language: Language) =>
  rules.filter((rule) => rule.language === language && rule.severity !== "off");

/** The literals that a file must hold for a step to match. */
export const clausesOf = (step: DeferredStep) => step.clauses ?? planOf(step.compiled()).clauses;

function prefilterFor(rules: readonly Rule[], language: Language): Prefilter {
  const known = prefilters.get(rules) ?? new Map<Language, Prefilter>();
  const prefilter =
    known.get(language) ??
    new Prefilter(activeIn(rules, language).flatMap(({ steps }) => steps.map(clausesOf)));
  prefilters.set(rules, known.set(language, prefilter));
  return prefilter;
}

/** A test that is false for the bytes of a file in which no rule can match. */
export function byteFilter(rules: readonly Rule[], language: Language): (bytes: Buffer) => boolean {
  const prefilter = prefilterFor(rules, language);
  return (bytes) => prefilter.admits(bytes);
}

/** Runs rules in order, each on the result of the one before. Throws `RewriteError` for a text past a limit. */
export function applyRules(rules: readonly Rule[], source: Source, options: ApplyOptions = {}): Outcome {
  const run = new Run(source, options, prefilterFor(rules, source.language));
  for (const rule of activeIn(rules, source.language)) {
    if (rule.appliesTo(source.path)) for (const step of rule.steps) run.apply(rule, step);
  }
  return run.outcome();
}

class Run {
  private readonly history: History;
  private readonly style: Style;
  private readonly findings: Finding[] = [];
  private readonly unparsed = new Map<number, { startLine: number; endLine: number; rules: string[] }>();
  private takesShortcuts: boolean | undefined;

  constructor(
    private readonly source: Source,
    private readonly options: ApplyOptions,
    prefilter: Prefilter,
  ) {
    const { text, language } = source;
    if (text.includes("\0"))
      throw new RewriteError({ message: "the text holds a NUL character, so it is not source code" });
    this.history = new History(
      new Revision(
        { language, hints: language.hintsIn(text, { ...options.hints, file: source.file }), prefilter },
        text,
      ),
    );
    this.style = styleOf(text, language, () => (source.file ? formatSettingsOf(source.file) : {}));
  }

  apply(rule: Rule, deferred: DeferredStep): void {
    if (this.options.shortcuts !== false && !this.history.current.holdsAll(clausesOf(deferred))) return;
    const step = deferred.compiled();
    // A cycle comes back to the text of pass 1, 2, 4, 8 and so on, sooner or later.
    let landmark = this.history.current.text;
    const { length } = this.history.current.text;
    for (let passes = 1, growing = 0; ; passes++) {
      const before = this.history.current;
      const findings = this.pass(rule, step);
      const { text } = this.history.current;
      const isLast = !rule.repeat || text === before.text;
      // What is skipped, or changes nothing, comes up again in the next pass.
      const changes = ({ replacement, text, labels }: Finding) =>
        (replacement ?? text) !== text || labels?.some((label) => label.replacement !== undefined);
      for (const each of findings) if (isLast || changes(each)) this.findings.push(each);
      if (isLast) return;
      if (text.length > before.text.length) growing++;
      const isCycle = text === landmark;
      if (Number.isInteger(Math.log2(passes))) landmark = text;
      if (
        isCycle ||
        passes >= MAX_PASSES ||
        growing >= MAX_GROWING_PASSES ||
        text.length > 4 * length + 100_000
      ) {
        throw new RewriteError({
          message: `the rule ${rule.id} does not settle: ${isCycle ? "its results form a cycle" : `it still changes the text after ${passes} passes`}`,
          advice: "make sure that its fix does not match its pattern, or remove `repeat`",
        });
      }
    }
  }

  outcome(): Outcome {
    return {
      text: this.history.current.text,
      findings: this.findings.sort((a, b) => a.startLine - b.startLine || a.startColumn - b.startColumn),
      unparsed: [...this.unparsed.values()].sort((a, b) => a.startLine - b.startLine),
      notice: this.unparsed.size > 0 ? this.history.current.tree.notice : undefined,
    };
  }

  private pass(rule: Rule, step: Step): Finding[] {
    const { history, options } = this;
    const before = history.current;
    const plan = planOf(step);
    const { review } = options;
    const accepts =
      review &&
      ((hit: Hit) =>
        review(this.findingOf(rule, step, hit), before.text, applyEdits(before.text, hit.alone() ?? [])));
    const run = (view: View) =>
      runPass(view, rule, step, { style: this.style, unsafe: options.unsafe ?? false, accepts });
    this.takesShortcuts ??= options.shortcuts !== false && !review && !mentionsSuppression(this.source.text);
    const batches = this.takesShortcuts ? before.batchesFor(plan) : undefined;
    const batched = batches && runInBatches(batches, run, (hit) => this.findingOf(rule, step, hit));
    if (batched) {
      history.apply(batched.edits);
      return batched.reports;
    }
    for (const view of this.takesShortcuts ? before.viewsFor(plan) : [before.whole]) {
      const pass = run(view);
      if (pass) return this.commit(rule, step, view, pass);
    }
    return [];
  }

  private commit(rule: Rule, step: Step, view: View, pass: Pass): Finding[] {
    const { history } = this;
    const before = history.current;
    for (const range of before.unparsedCandidates(planOf(step), view)) {
      const { startLine, endLine } = history.spanOf(range);
      const rules = this.unparsed.get(startLine)?.rules ?? [];
      this.unparsed.set(startLine, { startLine, endLine, rules: [...new Set([...rules, rule.id])] });
    }
    const findings = pass.hits.map((hit) => this.findingOf(rule, step, hit));
    if (pass.edits.length === 0 && !pass.displaces) return findings;
    history.apply(pass.edits, view.isWhole || view.tree.isInPlace ? pass.after : undefined);
    if (step.changesImports)
      changeImports(
        history,
        pass,
        { revision: before, view },
        { path: this.source.path, style: this.style, removesOrphans: rule.resolve },
      );
    return findings;
  }

  private findingOf(rule: Rule, step: Step, hit: Hit): Finding {
    const { found, range, replacement, skipped } = hit;
    const { history, options } = this;
    countAllocated(BYTES_PER_MATCH);
    const shift = range.start - found.start;
    const filled = (text: string) => fillHoles(text, step, hit);
    const labels = labelsOf(rule, hit, filled).map(({ start, end, ...label }) => ({
      ...history.spanOf({ start: start + shift, end: end + shift }),
      ...label,
    }));
    const { startLine, startColumn, endLine, endColumn } = history.spanOf(range);
    const captures: Record<string, string> = {};
    found.captures.forEach(({ nodes }, name) => (captures[name] = textOf(nodes)));
    const finding: { -readonly [Key in keyof Finding]: Finding[Key] } = {
      rule: rule.id,
      severity: rule.severity,
      message: filled(step.message),
      startLine,
      startColumn,
      endLine,
      endColumn,
      text: found.state.tree.text.slice(found.start, found.end),
      captures,
    };
    if (replacement !== undefined) finding.replacement = replacement;
    if (skipped !== undefined) finding.skipped = skipped;
    if (labels.length > 0) finding.labels = labels;
    if (options.editsPerFix && replacement !== undefined) finding.edits = this.editsOf(step, hit);
    return finding;
  }

  private editsOf({ language }: Step, hit: Hit): Edit[] | undefined {
    const { history } = this;
    const { imports = [] } = hit;
    const edits = hit.alone();
    const added =
      imports.length > 0
        ? semanticsOf(language).addImports(history.current.tree, imports, [hit.range.start])
        : [];
    return edits && history.originalEdits(sortEdits([...added, ...edits]));
  }
}

function fillHoles(text: string, step: Step, { found }: Hit): string {
  if (!text.includes("$")) return text;
  return text.replace(HOLES, (hole) => {
    const name = hole.replaceAll("$", "");
    try {
      return step.holes.has(name)
        ? new Values(step.transforms, found.captures, found.state).text(name)
        : hole;
    } catch (error) {
      if (error instanceof NoValue) return hole;
      throw error;
    }
  });
}
