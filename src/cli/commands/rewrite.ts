import { existsSync } from "node:fs";
import { formatAdvice } from "../../report/diagnostic.js";
import { summaryOf, type Tally } from "../../report/summary.js";
import { discover } from "../../run/files/discover.js";
import { exclusionTest } from "../../run/files/exclude.js";
import { refuseIfPending } from "../../run/files/journal.js";
import { relativePath } from "../../run/files/paths.js";
import { rewriteFiles, type RewriteOptions, rewriterOnThisThread } from "../../run/commands/rewrite.js";
import { languagesOf, type RuleSet } from "../../run/config/rule-set.js";
import type { LanguageName } from "../../syntax/language.js";
import { defineCommand, EXIT, usageError } from "../command.js";
import { whatToTry } from "../no-matches.js";
import { chosenLanguage, openProject } from "../project.js";
import { REWRITE_OPTIONS, type RewriteFlags } from "../rewrite-options.js";
import { type Destination, formatOf, isSearch, openOutput } from "../rewrite-output.js";
import { chooseRules } from "../rule-flags.js";
import { readAllInput } from "../stdin.js";
import { printProblems, stderr, stdout } from "../terminal.js";
import { isNotebook, languageOf } from "../../languages/index.js";
import type { SourceFile } from "../../project/sources.js";

const STDIN = "-";

interface Task {
  readonly flags: RewriteFlags;
  readonly ruleSet: RuleSet;
  readonly options: RewriteOptions & { readonly languages: readonly LanguageName[] };
}

export const command = defineCommand({
  usage: "[--rules FILE|DIR|PACK]... [-p PATTERN [-r FIX]] [PATH...]",
  options: REWRITE_OPTIONS,
  examples: [
    ["rewrite -p 'strcpy($DEST, $SRC)' src", "Find code. Single quotes keep the shell from reading $DEST."],
    ["rewrite -p 'pow($A, $B)' -r '$A ** $B' -l python --diff", "See what a rewrite would change."],
    ["rewrite --rules rules.yaml src", "Apply a rule file in place."],
    ["rewrite --rules python-modern --interactive", "Run a pack, and choose fix by fix."],
    ["rewrite --check --format github", "Enforce the rules of rewrite.yaml in CI."],
  ],
  async run(flags, paths) {
    checkUsage(flags, paths);
    const language = chosenLanguage(flags);
    const { options, config } = await openProject(flags);
    const { pattern, fix } = flags;
    const given = [...flags.rules, ...(pattern === undefined ? [] : [{ pattern, fix, language }])];
    const advice = "pass --rules FILE or -p PATTERN, or run `rewrite init`; --help has examples";
    const ruleSet = await chooseRules(given, config, advice, flags.loose);
    const languages = language ? [language] : languagesOf(ruleSet);
    const notebooks = flags.notebooks || config?.notebooks;
    const task = {
      flags,
      ruleSet,
      options: { ...options, languages, notebooks, unsafe: flags.unsafe, shortcuts: !flags["no-shortcuts"] },
    };
    return paths.includes(STDIN) ? runOnInput(task) : runOnFiles(task, paths);
  },
});

function checkUsage(flags: RewriteFlags, paths: readonly string[]): void {
  formatOf(flags);
  if (flags.fix !== undefined && flags.pattern === undefined)
    throw usageError(
      "-r gives the fix for a pattern, but there is no -p",
      flags.fix && existsSync(flags.fix) ? `did you mean --rules ${flags.fix}?` : undefined,
    );
  if (!paths.includes(STDIN)) {
    if (flags["stdin-filename"] !== undefined) throw usageError("--stdin-filename needs the path -");
  } else if (paths.length > 1) throw usageError("the path - cannot be given with other paths");
  else if (flags.interactive) throw usageError("--interactive needs standard input for its answers");
}

async function runOnFiles({ flags, ruleSet, options }: Task, paths: readonly string[]): Promise<number> {
  const found = discover(paths, options);
  const write = !flags.diff && !flags.check && ruleSet.rules.some((rule) => rule.hasFix);
  // Asked this early so that no JSON is begun and left unfinished.
  if (write) refuseIfPending(found.files);
  const destination = flags.diff ? "patch" : write ? "files" : "nowhere";
  const review = flags.interactive ? new (await import("../review.js")).Review() : undefined;
  const output = await openOutput(flags, ruleSet.rules, destination, options.encoding);
  printProblems("warning", found.warnings);
  for (const file of options.notebooks ? [] : paths.filter(isNotebook))
    printProblems("warning", [{ file, message: "a notebook is left out unless you add --notebooks" }]);
  const runOptions = {
    ...options,
    paths,
    listing: found.listing,
    write,
    details: output.details,
    review: review?.ask,
  };
  for await (const report of rewriteFiles(ruleSet, found.files, runOptions)) {
    await output.file(report);
    if (review?.isOver) break;
  }
  output.end(found.errors);
  printSummary(output.tally, found.files, options.languages, destination);
  if (output.tally.matches === 0 && output.tally.failedFiles === 0) {
    for (const advice of await whatToTry(flags, found, ruleSet, { ...options, paths }))
      stderr.write(formatAdvice("help", advice, stderr.colors));
  }
  if (review?.isUnanswered)
    throw usageError(
      "standard input ended before every fix had an answer",
      "run --interactive in a terminal",
    );
  return exitStatus(output.tally, flags);
}

async function runOnInput({ flags, ruleSet, options }: Task): Promise<number> {
  const name = flags["stdin-filename"];
  const path = name ? relativePath(name) : "<stdin>";
  const bytes = readAllInput();
  const [onlyLanguage] = options.languages.length === 1 && (!name || flags.language) ? options.languages : [];
  const language = isNotebook(path)
    ? "python"
    : (languageOf(path, () => bytes.toString("latin1", 0, 256)) ?? onlyLanguage);
  if (!language)
    throw usageError(
      `cannot tell the language of ${path}`,
      "add -l c or -l python, or a --stdin-filename such as a.py",
    );
  const isExcluded = exclusionTest(options.exclude ?? [])(path, ".");
  const files = isExcluded || !options.languages.includes(language) ? [] : [{ path, language }];

  const printsCode = !flags.check && formatOf(flags) === "text" && !isSearch(flags);
  const destination = flags.diff ? "patch" : printsCode ? "stdout" : "nowhere";
  const output = await openOutput(flags, ruleSet.rules, destination, options.encoding);
  const rewrite = rewriterOnThisThread(ruleSet, { ...options, paths: [path], details: output.details });
  const report = files[0] && (await rewrite(files[0], bytes));
  if (report) await output.file(report);
  output.end([]);
  // Even after an error, since an editor may put this output in place of its buffer.
  if (destination === "stdout") stdout.write(report?.change?.after ?? bytes);
  printSummary(output.tally, files, options.languages, destination);
  return exitStatus(output.tally, flags);
}

function printSummary(
  tally: Tally,
  files: readonly SourceFile[],
  languages: readonly LanguageName[],
  destination: Destination,
): void {
  const counts = languages.map(
    (name) => [name, files.filter((file) => file.language === name).length] as const,
  );
  stderr.write(summaryOf(tally, new Map(counts), destination === "files" || destination === "stdout"));
}

function exitStatus(
  { failedFiles, changedFiles, remainingErrors, matches }: Tally,
  flags: RewriteFlags,
): number {
  if (failedFiles > 0) return EXIT.failed;
  if (flags["exit-non-zero-on-match"] && matches > 0) return EXIT.found;
  const failsOnChange = flags.check || flags["exit-non-zero-on-fix"];
  return remainingErrors > 0 || (failsOnChange && changedFiles > 0) ? EXIT.found : EXIT.done;
}
