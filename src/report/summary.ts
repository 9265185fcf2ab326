import type { FileReport } from "../rules/results.js";
import type { LanguageName } from "../syntax/language.js";
import { counted } from "./style.js";

const TITLES: Readonly<Record<LanguageName, string>> = { c: "C", python: "Python" };

/** The counts that the summary and the exit status rest on. */
export class Tally {
  fixes = 0;
  changedFiles = 0;
  skippedFixes = 0;
  /** Matches that were only reported. */
  findings = 0;
  /** Matches of severity `error` that no fix removed. */
  remainingErrors = 0;
  failedFiles = 0;

  add({ matches, change, error }: FileReport): void {
    if (change) this.changedFiles++;
    if (error !== undefined) this.failedFiles++;
    for (const { fixed, skipped, severity } of matches) {
      this[fixed ? "fixes" : skipped === undefined ? "findings" : "skippedFixes"]++;
      if (!fixed && severity === "error") this.remainingErrors++;
    }
  }

  get matches(): number {
    return this.fixes + this.skippedFixes + this.findings;
  }
}

/** One line. `searched` has the number of files of each language that the rules are for. */
export function summaryOf(
  tally: Tally,
  searched: ReadonlyMap<LanguageName, number>,
  isApplied: boolean,
): string {
  const { fixes, changedFiles, skippedFixes, findings, failedFiles } = tally;
  const present = [...searched].filter(([, count]) => count > 0);
  const files = (present.length > 0 ? present : [...searched])
    .map(([language, count]) => counted(count, `${TITLES[language]} file`))
    .join(" and ");
  const fixed = `${counted(fixes, "match", "matches")} in ${counted(changedFiles, "file")}`;
  const parts = [
    tally.matches === 0 && "no matches",
    fixes > 0 && `${isApplied ? "fixed" : "would fix"} ${fixed}`,
    skippedFixes > 0 && `skipped ${counted(skippedFixes, "fix", "fixes")}`,
    findings > 0 &&
      `found ${counted(findings, "match", "matches")}${fixes + skippedFixes > 0 ? " more" : ""}`,
    failedFiles > 0 && `${counted(failedFiles, "file")} failed`,
  ].filter(Boolean);
  return `${parts.join(", ")} (searched ${files || "no files"})\n`.replace(/^./, (first) =>
    first.toUpperCase(),
  );
}
