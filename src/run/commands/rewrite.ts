import type { Detail, FileReport } from "../../rules/results.js";
import type { Finding } from "../../rules/types.js";
import { releaseTrees } from "../../syntax/memory.js";
import { reasonOf } from "../files/file-error.js";
import type { ProjectOptions } from "../config/options.js";
import { runJob } from "../threads/pool.js";
import { refuseIfPending } from "../files/journal.js";
import { peekBytes } from "../files/read.js";
import { rewriter, type RewriteSetup } from "./rewrite-job.js";
import type { RuleSet } from "../config/rule-set.js";
import { replaceFile } from "../files/write.js";
import type { SourceFile } from "../../project/sources.js";
import type { Listing } from "../files/discover.js";
import { projectSetup } from "../files/disk.js";

export interface RewriteOptions extends ProjectOptions {
  /** Write the changed files. Without it, the run only tells what would change. */
  readonly write?: boolean;
  /** Apply fixes that repeat a capture which may have a side effect. */
  readonly unsafe?: boolean;
  /** `false` parses every file whole. The result is the same, only slower. */
  readonly shortcuts?: boolean;
  /** Asked before each fix, with the whole text as it is and as this fix alone would make it. */
  readonly review?: (finding: Finding, before: string, after: string, file: string) => boolean;
}

export interface RunOptions extends RewriteOptions {
  /** The files and folders that the run was given. */
  readonly paths: readonly string[];
  readonly listing?: Listing;
  readonly details: readonly Detail[];
}

/** Past this, files are written though other files may still read them. */
const MAX_HELD_BYTES = 64 * 2 ** 20;

/** Rewrites files in order, and yields a report for each one that has something to say. */
export async function* rewriteFiles(
  ruleSet: RuleSet,
  files: readonly SourceFile[],
  options: RunOptions,
): AsyncGenerator<FileReport> {
  if (options.write) refuseIfPending(files);
  const finish = (report: FileReport) => (options.write ? written(report) : report);
  const onThisThread = rewriterOnThisThread(ruleSet, options);
  if (options.review) {
    for (const file of files) {
      const report = await onThisThread(file);
      if (report) yield finish(report);
    }
    return;
  }
  // Rules read headers and imported modules, and must find them as they were, whichever thread comes first.
  const held: FileReport[] = [];
  let heldBytes = 0;
  for await (const { file, result, error } of runJob("rewrite", setupOf(ruleSet, options), files, options)) {
    const report =
      error !== undefined
        ? failure(file, error)
        : result === "too large to send"
          ? await onThisThread(file)
          : result;
    if (!report) continue;
    const mayBeRead = options.write && report.change !== undefined && !file.path.endsWith(".c");
    held.push(report);
    heldBytes += 2 * (report.change?.after.length ?? 0);
    if ((mayBeRead || held.length > 1) && heldBytes < MAX_HELD_BYTES) continue;
    heldBytes = 0;
    for (const each of held.splice(0)) yield finish(each);
  }
  for (const report of held) yield finish(report);
}

/** Rewrites one file, or bytes that stand for it, and writes nothing. */
export function rewriterOnThisThread(ruleSet: RuleSet, options: RunOptions) {
  const rewrite = rewriter(setupOf(ruleSet, options));
  const { review } = options;
  return async (file: SourceFile, bytes?: Buffer): Promise<FileReport | undefined> => {
    try {
      return await rewrite(
        file,
        bytes ?? peekBytes(file.path),
        review && ((...fix) => review(...fix, file.path)),
      );
    } catch (error) {
      return failure(file, reasonOf(error));
    } finally {
      await releaseTrees();
    }
  };
}

function setupOf({ inputs, root, ...ruleSet }: RuleSet, options: RunOptions): RewriteSetup {
  const details = options.write ? [...options.details, "bytes" as const] : options.details;
  const { unsafe, hints = ruleSet.hints, shortcuts } = options;
  return {
    inputs,
    root,
    details,
    unsafe,
    hints,
    shortcuts,
    project: projectSetup(options.paths, { ...options, hints }),
  };
}

function failure({ path, language }: SourceFile, error: string): FileReport {
  return { file: path, language, matches: [], unparsed: [], warnings: [], error };
}

async function written(report: FileReport): Promise<FileReport> {
  if (!report.change) return report;
  try {
    const warnings = await replaceFile({ path: report.file, ...report.change });
    return { ...report, warnings: [...report.warnings, ...warnings] };
  } catch (error) {
    const matches = report.matches.map((match) => ({ ...match, fixed: false }));
    return { ...report, matches, change: undefined, error: reasonOf(error) };
  }
}
