import { setFlagsFromString } from "node:v8";
import { optimizeEagerly, optimizeLessEagerly, ownsProcess } from "../../process.js";
import { POINTS_TO } from "../../semantics/points-to.js";
import { assembleGraph } from "../../graph/assemble.js";
import type { Linked } from "../../semantics/calls.js";
import { checkQuery, type GraphQuery, PLACE } from "../../graph/query.js";
import type { GraphResult } from "../../graph/results.js";
import type { LanguageName } from "../../syntax/language.js";
import type { ProjectOptions } from "../config/options.js";
import { RewriteError } from "../../source/diagnostic.js";
import { projectOnDisk } from "../files/disk.js";
import { relativePath } from "../files/paths.js";
import { runJob } from "../threads/pool.js";
import { surveyOf, type Survey } from "./survey.js";

export interface GraphOptions extends ProjectOptions, GraphQuery {}

/** The call graph of files and folders, as `rewrite graph` prints it. Throws `RewriteError` for a name that it lacks. */
export async function buildGraph(paths: readonly string[], options: GraphOptions = {}): Promise<GraphResult> {
  return graphOf(surveyOf(paths, options), options);
}

export async function graphOf(survey: Survey, options: GraphOptions): Promise<GraphResult> {
  checkQuery(options);
  return resultOf(survey, await link(survey, options), options);
}

export function resultOf(survey: Survey, linked: readonly Linked[], query: GraphQuery): GraphResult {
  const [from, to] = [withProjectPaths(query.from), withProjectPaths(query.to)];
  return { version: 1, ...assembleGraph(linked, { ...query, from, to }), ...survey.gaps };
}

/** Spells the path in `FILE:LINE`, `FILE::name` and `FILE` as ids do. */
export function withProjectPaths(names: readonly string[] = []): string[] {
  return names.map((name) => {
    const path = /^.+(?=::)/s.exec(name)?.[0] ?? PLACE.exec(name)?.[1] ?? (/[\\/]/.test(name) ? name : "");
    return path && !path.includes("(") ? relativePath(path) + name.slice(path.length) : name;
  });
}

/** By then the workers have loaded the program, which they do more slowly once a flag has changed. */
const FILES_BEFORE_FLAGS = 20;

/** A function of its own, so that the facts are garbage by the time the graph is sorted and grouped. */
export async function link(survey: Survey, options: ProjectOptions): Promise<Linked[]> {
  const facts = new Map<LanguageName, unknown[]>(survey.files.map(({ language }) => [language, []]));
  let count = 0;
  for await (const done of runJob("graph", survey.setup, survey.files, options)) {
    if (++count === FILES_BEFORE_FLAGS && !facts.has("c")) optimizeLessEagerly();
    const found = survey.take(done);
    if (found !== undefined) facts.get(done.file.language)?.push(found);
  }
  // V8 would see that what the linkers allocate first lives long, and put their short-lived objects in the old
  // generation too. That doubles the peak memory.
  if (ownsProcess()) setFlagsFromString("--no-allocation-site-pretenuring");
  optimizeEagerly();
  const compiled = facts.get("c")?.length;
  if (survey.setup.build && compiled === 0 && survey.gaps.errors.length === 0)
    throw new RewriteError({
      message: "the compilation database has none of these C files",
      advice: "give the paths of files that it compiles, or leave out --compile-commands",
    });
  const project = projectOnDisk(survey.setup);
  return [...facts].map(([language, files]) => POINTS_TO[language].link(files, project));
}
