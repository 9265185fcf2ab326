import { packageVersion } from "../package.js";
import { fileProblems, textReporter } from "../report/matches-text.js";
import type { Reporter } from "../report/reporter.js";
import { PLAIN } from "../report/style.js";
import { Tally } from "../report/summary.js";
import type { Detail, FileReport } from "../rules/results.js";
import type { RuleInfo } from "../rules/types.js";
import type { FileProblem } from "../run/files/file-error.js";
import { usageError } from "./command.js";
import type { RewriteFlags } from "./rewrite-options.js";
import { ClosedPipe, printProblems, stderr, stdout, writePieces } from "./terminal.js";

/** Where the new text goes. */
export type Destination = "files" | "patch" | "stdout" | "nowhere";

export interface RewriteOutput {
  readonly details: readonly Detail[];
  readonly tally: Tally;
  file(report: FileReport): Promise<void>;
  end(errors: readonly FileProblem[]): void;
}

export function formatOf({ format, json, diff }: RewriteFlags) {
  if (json && format && format !== "json") throw usageError(`--json cannot be used with --format ${format}`);
  if (diff && (format === "sarif" || format === "github"))
    throw usageError(`--diff cannot be used with --format ${format}`, "--check also writes nothing");
  return json ? "json" : (format ?? "text");
}

export function isSearch({ pattern, fix, rules }: RewriteFlags): boolean {
  return pattern !== undefined && fix === undefined && rules.length === 0;
}

/** Starts the report that the flags ask for. */
export async function openOutput(
  flags: RewriteFlags,
  rules: readonly RuleInfo[],
  destination: Destination,
  encoding: string | undefined,
): Promise<RewriteOutput> {
  const format = formatOf(flags);
  const isTaken = format === "text" && (destination === "patch" || destination === "stdout");
  const output = isTaken ? stderr : stdout;
  const patches = destination === "patch" ? await import("./print-patch.js") : undefined;
  const diffs: string[] = [];
  const reporters: Record<typeof format, () => Promise<Reporter>> = {
    async text() {
      const fixes = isTaken ? "none" : destination === "files" ? "count" : "each";
      return textReporter({ colors: output.colors, rules, isSearch: isSearch(flags), fixes });
    },
    json: async () =>
      (await import("../report/matches-json.js")).jsonReporter(() =>
        patches ? { diff: diffs.join("") } : {},
      ),
    sarif: async () => (await import("../report/matches-sarif.js")).sarifReporter(rules, packageVersion()),
    github: async () => (await import("../report/matches-github.js")).githubReporter(),
  };
  const reporter = await reporters[format]();
  const tally = new Tally();

  const print = (pieces: Iterable<string>) => {
    try {
      writePieces(output, pieces);
    } catch (error) {
      // `rewrite ... | head` must not leave half of the files rewritten.
      if (!(error instanceof ClosedPipe && destination === "files")) throw error;
    }
  };
  print([reporter.start ?? ""]);
  return {
    details: destination === "nowhere" ? reporter.details : [...reporter.details, "bytes"],
    tally,
    async file(report) {
      tally.add(report);
      writePieces(stderr, fileProblems(report, stderr.colors));
      print(reporter.file(report));
      if (!patches || !report.change) return;
      const change = { path: report.file, language: report.language, encoding, ...report.change };
      if (format === "json") diffs.push(patches.decodedPatch(change, PLAIN));
      else patches.printPatch(change);
    },
    end(errors) {
      tally.failedFiles += errors.length;
      printProblems("error", errors);
      print([reporter.end?.(errors) ?? ""]);
      const message = reporter.warning?.();
      if (message) printProblems("warning", [{ file: "", message }]);
    },
  };
}
