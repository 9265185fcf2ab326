import { optimizeLessEagerly } from "../../process.js";
import type { PlanResult, RenameResult } from "../../refactor/results.js";
import { RewriteError } from "../../source/diagnostic.js";
import { mentionsInRelatedFiles } from "../files/related-files.js";
import { obstacles, type RefactoringSources } from "./refactoring-sources.js";
import { type Planned, type Refactoring, type RefactorOptions, runRefactoring } from "./refactoring.js";
import { soleMeaning } from "./target.js";

export type RenameOptions = RefactorOptions;
type Fields = Omit<RenameResult, keyof PlanResult>;

/**
 * Renames what `old` means: a name, a qualified name, a graph id or `FILE:LINE:COLUMN`. Gives what
 * `rewrite rename --json` prints. Throws `RewriteError`, with no file changed, if it refuses or a write fails.
 */
export async function rename(
  old: string,
  newName: string,
  paths: readonly string[],
  options: RenameOptions = {},
): Promise<RenameResult> {
  return (await runRename(old, newName, paths, options)).result;
}

export function runRename(
  old: string,
  newName: string,
  paths: readonly string[],
  options: RenameOptions,
): Promise<Refactoring<Fields>> {
  return runRefactoring({ words: ["rename", old, newName], paths }, options, (sources) => {
    if (isSmallPython(sources)) optimizeLessEagerly();
    return planRename(sources, old, newName);
  });
}

/** In characters. Up to about this size, the solver is done before V8's compiler has paid for itself. */
const SMALL_PROJECT = 3_000_000;

function isSmallPython({ files }: RefactoringSources): boolean {
  const size = (files.get("python") ?? []).reduce((sum, { text }) => sum + text.length, 0);
  return !files.has("c") && size < SMALL_PROJECT;
}

/** Throws `RewriteError` to refuse. */
export function planRename(sources: RefactoringSources, old: string, newName: string): Planned<Fields> {
  const { unread, found } = sources;
  const { language, candidate } = soleMeaning(sources, old, { operand: "OLD" });
  const { kind, name, qualifiedName, file, line, column } = candidate;
  const stoppers = obstacles(unread, [name, newName], language);
  if (stoppers.length > 0) throw new RewriteError(stoppers);
  if (name === newName) throw new RewriteError({ message: `${old} already has the name ${newName}` });
  const plan = candidate.plan(newName);
  const elsewhere = /local|parameter|label/.test(kind)
    ? []
    : mentionsInRelatedFiles(
        found.others.filter((path) => !candidate.included?.includes(path)),
        language,
        name,
      );
  return {
    plan: { ...plan, undecided: [...plan.undecided, ...elsewhere] },
    fields: { target: { kind, name, qualifiedName, language, file, line, column }, newName },
  };
}
