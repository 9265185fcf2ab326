import { type Dirent, readdirSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, extname, resolve, sep } from "node:path";
import { type Diagnostic, RewriteError } from "../../source/diagnostic.js";
import type { LanguageName } from "../../syntax/language.js";
import { type Exclusion, exclusionTest } from "./exclude.js";
import { type FileProblem, reasonOf } from "./file-error.js";
import { IgnoreRules, type IgnoreScope } from "./ignore-rules.js";
import { relativePath } from "./paths.js";
import { headOf } from "./read.js";
import { isNotebook, languageOf } from "../../languages/index.js";
import type { SourceFile } from "../../project/sources.js";

export interface DiscoverOptions {
  readonly exclude?: readonly Exclusion[];
  /** Also walk into what git ignores, virtual environments and node_modules. */
  readonly noIgnore?: boolean;
  /** Only files of these languages. */
  readonly languages?: readonly LanguageName[];
  /** Count Jupyter notebooks as Python. Only rules can work on them. */
  readonly notebooks?: boolean;
  /** Which other files to list in `others`, by their names. */
  readonly alsoList?: (name: string) => boolean;
  /** The real paths of folders not to go into. */
  readonly skip?: readonly string[];
}

/** All that a walk met and that is not ignored, so that no later question needs to walk there again. Plain data. */
export interface Listing {
  /** The real paths of the folders at which it started. */
  readonly folders: readonly string[];
  /** The files of any name that are not left out, in no order. */
  readonly files: readonly string[];
  /** The files and folders in those folders that are excluded. */
  readonly excluded: readonly string[];
}

export interface Discovery {
  /** Sorted by path. A file that several paths lead to is there once. */
  readonly files: readonly SourceFile[];
  /** The files that `alsoList` asked for, sorted. */
  readonly others: readonly string[];
  readonly listing: Listing;
  /** The folders among the paths given, relative to the working directory. */
  readonly folders: readonly string[];
  /** Folders that could not be listed. */
  readonly errors: readonly FileProblem[];
  /** Links to source files that a walk met and no path reached, and ignored paths that may be tracked. */
  readonly warnings: readonly FileProblem[];
  /** How many files and folders were passed over, for each cause. */
  readonly passedOver: Readonly<Record<"ignored" | "excluded" | "otherLanguage", number>>;
}

const VERSION_CONTROL = new Set([".git", ".hg", ".svn"]);

/**
 * The C and Python files at and under `paths`. Throws `RewriteError` if one of `paths` is missing.
 * Without `asksGit` it starts no process, and goes by the ignore files alone.
 */
export function discover(paths: readonly string[], options: DiscoverOptions = {}, asksGit = true): Discovery {
  const roots = locate(paths.length > 0 ? paths : ["."]);
  const isExcluded = exclusionTest(options.exclude ?? []);
  const wants = (language: LanguageName) => options.languages?.includes(language) ?? true;
  const languageAt = (path: string, head: () => string) =>
    options.notebooks && isNotebook(path) ? "python" : languageOf(path, head);
  const realFolders = roots.filter((root) => root.isFolder).map((root) => root.real);
  const rules = options.noIgnore ? undefined : new IgnoreRules(realFolders, asksGit);
  const byRealPath = new Map<string, SourceFile>();
  const links: string[] = [];
  const others = new Set<string>();
  const errors: FileProblem[] = [];
  const listing: Record<keyof Listing, string[]> = { folders: [], files: [], excluded: [] };
  const passedOver = { ignored: 0, excluded: 0, otherLanguage: 0 };

  const add = (path: string, real: string, language: LanguageName | undefined) => {
    listing.files.push(path);
    if (!language || !wants(language)) {
      if (options.alsoList?.(path)) others.add(path);
      else passedOver.otherLanguage++;
    } else if (!byRealPath.has(real) || resolve(path) === real) byRealPath.set(real, { path, language });
  };

  const walk = (root: string, folder: string, real: string, inherited: IgnoreScope | undefined) => {
    if (options.skip?.includes(real)) return;
    let entries: Dirent[];
    try {
      entries = readdirSync(real, { withFileTypes: true });
    } catch (error) {
      errors.push({ file: folder || ".", message: `cannot list it: ${reasonOf(error)}` });
      return;
    }
    const has = (name: string) => entries.some((entry) => entry.name === name);
    const isDependency = folder !== root && (basename(real) === "node_modules" || has("pyvenv.cfg"));
    if (isDependency && inherited && !inherited.holdsTrackedFiles(real)) return void passedOver.ignored++;
    const scope = inherited?.enter(real, has);
    for (const entry of entries) {
      const { name } = entry;
      const isFolder = entry.isDirectory();
      if (VERSION_CONTROL.has(name) || (options.notebooks && name === ".ipynb_checkpoints")) continue;
      const realEntry = (real.endsWith(sep) ? real : real + sep) + name;
      // Below the working directory's own ancestors, `../here/a.c` is `a.c`.
      const path = folder.endsWith("..")
        ? relativePath(`${folder}/${name}`)
        : folder
          ? `${folder}/${name}`
          : name;
      const mayBeScript = () => entry.isFile() && !extname(name) && wants("python");
      const language = isFolder
        ? undefined
        : languageAt(name, () => (mayBeScript() ? headOf(realEntry) : ""));
      const counts = isFolder || language !== undefined || (options.alsoList?.(name) ?? false);
      if (scope?.ignores(realEntry, name, isFolder, counts)) passedOver.ignored += Number(counts);
      else if (isExcluded(path, root)) {
        passedOver.excluded += Number(counts);
        if (isFolder || entry.isFile()) listing.excluded.push(path);
      } else if (isFolder) walk(root, path, realEntry, scope?.descend(name));
      else if (entry.isFile() && counts) add(path, realEntry, language);
      else if (entry.isFile()) listing.files.push(path);
      else if (entry.isSymbolicLink() && language && wants(language)) links.push(path);
    }
  };

  for (const { path, real, isFolder } of roots) {
    if (isExcluded(path, isFolder ? path : dirname(path))) passedOver.excluded++;
    else if (isFolder) {
      listing.folders.push(real);
      walk(path, path, real, rules?.scopeOf(real));
    } else
      add(
        path,
        real,
        languageAt(path, () => headOf(path)),
      );
  }
  return {
    files: [...byRealPath.values()].sort((a, b) => (a.path < b.path ? -1 : 1)),
    others: [...others].sort(),
    listing,
    folders: roots.filter((root) => root.isFolder).map((root) => root.path || "."),
    errors,
    warnings: [...new Set(links)]
      .filter((link) => leadsElsewhere(link, byRealPath))
      .sort()
      .map((file) => ({
        file,
        message: "this symbolic link was not followed; name it as a path to include it",
      }))
      .concat(rules?.warnings ?? []),
    passedOver,
  };
}

function locate(paths: readonly string[]) {
  const problems: Diagnostic[] = [];
  const roots = paths.flatMap((given) => {
    try {
      const real = realpathSync.native(given);
      // In `link/../a.c`, the `..` leaves the link's target, which no shortening of the text can know.
      const path = relativePath(/(^|[\\/])\.\.([\\/]|$)/.test(given) ? real : given);
      return [{ path, real, isFolder: statSync(real).isDirectory() }];
    } catch (error) {
      problems.push({ message: `cannot read ${given || '""'}: ${reasonOf(error)}` });
      return [];
    }
  });
  if (problems.length > 0) throw new RewriteError(problems);
  return roots;
}

function leadsElsewhere(link: string, found: ReadonlyMap<string, SourceFile>): boolean {
  try {
    return !found.has(realpathSync.native(link));
  } catch {
    // A broken link, such as an editor's lock file `.#main.c`, hides no code.
    return false;
  }
}
