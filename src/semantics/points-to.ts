import type { Origin } from "../project/origin.js";
import type { Project, ProjectFile } from "../project/project.js";
import type { LanguageName } from "../syntax/language.js";
import type { Tree } from "../syntax/tree.js";
import { parseForFacts } from "./c/points-to/early.js";
import { facts as cFacts } from "./c/points-to/facts.js";
import { asCompiled, linkProject } from "./c/points-to/index.js";
import type { Linked } from "./calls.js";
import { facts as pythonFacts } from "./python/points-to/extract/index.js";
import { link as pythonLink } from "./python/points-to/link/index.js";
import { pack, type PackedFacts, unpack } from "./python/points-to/packed.js";

/** Finds which functions each call can reach. `Facts` are plain data, small enough to keep for every file and to pass between threads. */
export interface PointsToAnalysis<Facts> {
  /** The text to parse in the place of a file, or nothing if the file is no part of the program. */
  prepare?(file: ProjectFile): ProjectFile | undefined;
  /** A tree that serves for `facts` and for finding unparsed code, and is made faster than the whole one. */
  parse?(file: ProjectFile): Tree;
  facts(tree: Tree, origin: Origin): Facts;
  link(files: readonly Facts[], project: Project): Linked;
}

export const POINTS_TO: Readonly<Record<LanguageName, PointsToAnalysis<unknown>>> = {
  c: { prepare: asCompiled, parse: parseForFacts, facts: cFacts, link: linkProject },
  python: {
    facts: (tree, origin) => pack(pythonFacts(tree, origin)),
    link: (files: readonly PackedFacts[]) => pythonLink(unpack(files)),
  },
};
