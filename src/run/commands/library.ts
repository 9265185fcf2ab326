import { languageOf, LANGUAGES } from "../../languages/index.js";
import { applyRules, testRules as runTests } from "../../rules/index.js";
import { FileLists, type MatchRecord, matchRecord, type RewriteResult } from "../../rules/results.js";
import type { ApplyOptions, Outcome, TestOptions, TestResult } from "../../rules/types.js";
import { RewriteError } from "../../source/diagnostic.js";
import type { LanguageName } from "../../syntax/language.js";
import { releaseTrees } from "../../syntax/memory.js";
import { discover } from "../files/discover.js";
import { rewriteFiles, type RewriteOptions } from "./rewrite.js";
import { compiled, languagesOf, type RuleSet } from "../config/rule-set.js";

export interface TextOptions extends Omit<ApplyOptions, "editsPerFix"> {
  /** Needed only if the rules are for both languages and `path` does not tell. */
  readonly language?: LanguageName;
  /** What the rules' `files` and `ignores` are held against. Nothing is read from it. */
  readonly path?: string;
}

/** Applies rules to a string. Throws `RewriteError` for a text past a limit, or a rule that does not settle. */
export async function rewriteText(
  ruleSet: RuleSet,
  text: string,
  options: TextOptions = {},
): Promise<Outcome> {
  const { path = "<text>", hints = ruleSet.hints } = options;
  const languages = languagesOf(ruleSet);
  const language =
    options.language ?? languageOf(path, () => text) ?? (languages.length === 1 && languages[0]);
  if (!language)
    throw new RewriteError({
      message: `cannot tell the language of ${path}`,
      advice: "pass the option `language`",
    });
  const mark = text.startsWith("\ufeff") ? "\ufeff" : "";
  const source = { path, text: text.slice(mark.length), language: LANGUAGES[language] };
  const outcome = applyRules(compiled(ruleSet.inputs, hints).rules, source, { ...options, hints });
  await releaseTrees();
  return { ...outcome, text: mark + outcome.text };
}

/** Applies rules to files and folders, and gives what `--json` prints. Files are written only with `write`. */
export async function rewritePaths(
  ruleSet: RuleSet,
  paths: readonly string[],
  options: RewriteOptions = {},
): Promise<RewriteResult> {
  const { files, errors, listing } = discover(paths, { languages: languagesOf(ruleSet), ...options });
  const lists = new FileLists();
  const matches: MatchRecord[] = [];
  for await (const report of rewriteFiles(ruleSet, files, {
    ...options,
    paths,
    listing,
    details: ["texts", "cells"],
  })) {
    lists.add(report);
    for (const match of report.matches) matches.push(matchRecord(report.file, match));
  }
  return { version: 1, matches, ...lists.finish(errors) };
}

/** Runs the `tests` that the rules hold. */
export function testRules({ inputs, hints }: RuleSet, options?: TestOptions): TestResult[] {
  return runTests(compiled(inputs, hints).rules, options);
}
