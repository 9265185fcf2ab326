// What values can one expression have? The solver first runs on its file alone. A value that comes from another of the
// project's modules, or from a caller, says so, and the solver runs again with the files that it leads to.
import { fileOf, type ProjectFile } from "../../../project/project.js";
import { shapes } from "../../../languages/python/shapes.js";
import { RewriteError } from "../../../source/diagnostic.js";
import type { Node } from "../../../syntax/node.js";
import { unwrap } from "../../../syntax/shape.js";
import type { Tree } from "../../../syntax/tree.js";
import { extract, facts } from "./extract/index.js";
import type { Facts, Probes } from "./facts.js";
import type { File, Unit } from "./link/program.js";
import { makerOf } from "./link/provenance.js";
import { solve } from "./link/solve.js";
import { type AbstractValue, isReceiver } from "./link/values.js";
import { callersOf, filesAlong, MAX_FILES } from "./related-files.js";

/** How much of the rest of the project one question may bring in. Past that, the value stays unknown. */
const MAX_CHARACTERS = 400_000;
/** How much code the solutions that are kept for one file may cover, since its questions come back to the same files. */
const KEPT_CHARACTERS = 10 * MAX_CHARACTERS;

/**
 * Yields a node's values, each time as more of the project shows them. `isAnswered` says that no other file need be
 * read for a value. What is yielded depends on the sources alone, and not on the questions asked before.
 */
export function* valuesOf(
  tree: Tree,
  node: Node,
  isAnswered?: (value: AbstractValue) => boolean,
): Generator<{ readonly values: readonly AbstractValue[]; readonly file: File }> {
  const own = homeOf(tree);
  const probe = tree.memo(probed).probes.get(unwrap(shapes, node));
  const others = new Set<ProjectFile>();
  for (let seesCallers = false; ;) {
    const file = solved(tree, others, seesCallers);
    const unit = [file.top.unit, ...file.units].find((each) => each.node.id === probe?.code);
    const values = [...new Set(probe && unit?.frames.flatMap((frame) => frame.at(probe.register).values))];
    yield { values, file };

    const read = [...others];
    const sawCallers: boolean = seesCallers;
    for (const value of values.filter((each) => !isAnswered?.(each))) {
      const callee = value.kind === "unknown" && value.from?.is === "argument" ? value.from.of : undefined;
      const leads = own ? leadsOf(value, callee, [own, ...read]) : [];
      const unread = leads.filter((each) => each !== own && !read.includes(each));
      // One value that stays in doubt spoils the answer, whatever the others turn out to be.
      if (unread.length === 0 && (!callee || sawCallers) && (isAnswered || value.kind === "unknown")) return;
      for (const each of unread) others.add(each);
      seesCallers ||= callee !== undefined;
    }
    if (others.size === read.length && seesCallers === sawCallers) return;
    if (others.size > MAX_FILES) return;
    if (charactersIn([...others]) > MAX_CHARACTERS) return;
  }
}

const charactersIn = (files: readonly ProjectFile[]) =>
  files.reduce((sum, each) => sum + each.textIfReadable.length, 0);

/** The project's own entry for a tree's file, by which its other files know it. */
function homeOf(tree: Tree): ProjectFile | undefined {
  const file = fileOf(tree);
  return file?.project.file(file.file, "python");
}

function probed(tree: Tree) {
  const probes: Probes = new Map();
  const own = extract(tree, fileOf(tree) ?? { file: "", modules: ["__main__"] }, probes);
  return { own, probes, solutions: new Recent<string, File>(KEPT_CHARACTERS) };
}

/** Keeps the entries that were used last, as long as their weights add up to no more than a budget. */
class Recent<Key, T> {
  private readonly entries = new Map<Key, { readonly value: T; readonly weight: number }>();
  private total = 0;

  constructor(private readonly budget: number) {}

  of(key: Key, weight: number, make: () => T): T {
    const known = this.entries.get(key);
    this.entries.delete(key);
    if (!known) this.total += weight;
    for (const [oldest, each] of this.entries) {
      if (this.total <= this.budget) break;
      this.entries.delete(oldest);
      this.total -= each.weight;
    }
    const entry = known ?? { value: make(), weight };
    this.entries.set(key, entry);
    return entry.value;
  }
}

function solved(tree: Tree, others: ReadonlySet<ProjectFile>, seesCallers: boolean): File {
  const { own, solutions } = tree.memo(probed);
  const file = homeOf(tree);
  const sorted = [...others].sort((a, b) => (a.file < b.file ? -1 : 1));
  const hasOtherCallers = (unit: Unit) =>
    !seesCallers || (!!file && callersOf(unit, file.project).some((one) => one !== file && !others.has(one)));
  const key = [seesCallers, ...sorted.map((each) => each.file)].join("\0");
  return solutions.of(
    key,
    Math.min(tree.text.length, MAX_CHARACTERS) + charactersIn(sorted),
    () => solve([own, ...sorted.flatMap(factsOf)], { hasOtherCallers }).files[0] as File,
  );
}

const factsCache = () => new Recent<ProjectFile, Facts[]>(8 * MAX_FILES);

/** A file that cannot be read has none, and so counts as outside the project. */
function factsOf(file: ProjectFile): Facts[] {
  return file.project.memo(factsCache).of(file, 1, () => {
    try {
      return [facts(file.parse(), file)];
    } catch (error) {
      if (error instanceof RewriteError) return [];
      throw error;
    }
  });
}

/** The files that would tell more about a value: the callers of `callee`, or the modules that it comes from. */
function leadsOf(
  value: AbstractValue,
  callee: Unit | undefined,
  files: readonly [ProjectFile, ...ProjectFile[]],
) {
  const along = (path: unknown) =>
    typeof path === "string" ? files.flatMap((from) => filesAlong(path, from)) : [];
  // A package can hand a function on by a star import, without naming it.
  if (callee) return [...callersOf(callee, files[0].project), ...along(callee.file.modules[0])];
  if (isReceiver(value)) return value.of.outside.flatMap(along);
  return along(value.kind === "unknown" ? value.from?.of : makerOf(value));
}
