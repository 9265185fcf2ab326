// Which entries a walk passes over: in a repository what git says it ignores, and elsewhere what the patterns match.
import type { FileProblem } from "./file-error.js";
import { holdsTrackedFiles, ignoredByGit, mayBeTracked, repositoryOf } from "./git.js";
import { descend, type Ignores, inheritedIgnores, isIgnored, withOwnIgnores } from "./gitignore.js";
import { foldersUpFrom, isInside, relativePath } from "./paths.js";

/** The rules in force in one folder. All paths are absolute and real. */
export interface IgnoreScope {
  /** Adds what the folder itself holds: ignore files, or a repository of its own. */
  enter(folder: string, has: (name: string) => boolean): IgnoreScope;
  /** `mayWarn`: the user would want to know if the entry is left out though it is tracked. */
  ignores(path: string, name: string, isFolder: boolean, mayWarn: boolean): boolean;
  descend(name: string): IgnoreScope;
  holdsTrackedFiles(folder: string): boolean;
}

interface Repository {
  readonly top: string;
  /** Nothing if git did not answer. */
  readonly ignored: ReadonlySet<string> | undefined;
  mayBeTracked?: (path: string) => boolean;
  hasWarned?: boolean;
}

export class IgnoreRules {
  readonly warnings: FileProblem[] = [];
  private readonly repositories = new Map<string, Repository>();

  /** `roots` are the folders at which walks start. */
  constructor(
    private readonly roots: readonly string[],
    private readonly asksGit: boolean,
  ) {}

  scopeOf(root: string): IgnoreScope {
    const top = repositoryOf(root);
    const repository = top === undefined ? undefined : this.repositoryAt(top, root);
    const patterns = inheritedIgnores(root);
    // A folder that the user names is searched even if it is ignored.
    if (foldersUpFrom(root).some((folder) => repository?.ignored?.has(folder)))
      return this.scope(undefined, patterns);
    const needsPatterns = !repository?.ignored || patterns.some(({ isOverruled }) => isOverruled);
    return this.scope(repository, needsPatterns ? patterns : undefined);
  }

  /** git runs once for a repository, in the deepest folder that holds all that is walked in it. */
  private repositoryAt(top: string, folder: string): Repository | undefined {
    if (!this.asksGit) return undefined;
    let repository = this.repositories.get(top);
    if (repository) return repository;
    const holds = (outer: string, inner: string) => isInside(relativePath(inner, outer));
    const starts = this.roots
      .map((root) => (holds(root, top) ? top : root))
      .filter((root) => holds(top, root));
    const common = foldersUpFrom(folder).find((above) => starts.every((start) => holds(above, start)));
    // git fails in a folder that lies deep in an ignored one.
    const ignored =
      (common !== undefined && common !== top ? ignoredByGit(common) : undefined) ?? ignoredByGit(top);
    this.repositories.set(top, (repository = { top, ignored }));
    return repository;
  }

  /** An entry is ignored if both git and the patterns say so, of which one may be absent. */
  private scope(repository: Repository | undefined, patterns: Ignores | undefined): IgnoreScope {
    const scope: IgnoreScope = {
      enter: (folder, has) => {
        if (!has(".git"))
          return patterns ? this.scope(repository, withOwnIgnores(patterns, folder, has)) : scope;
        const own = this.repositoryAt(folder, folder);
        return this.scope(own, own?.ignored ? undefined : withOwnIgnores([], folder, has));
      },
      ignores: (path, name, isFolder, mayWarn) => {
        if (patterns && !isIgnored(patterns, isFolder ? `${name}/` : name)) return false;
        if (mayWarn && repository && !repository.ignored) this.warnIfTracked(repository, path, isFolder);
        return repository?.ignored?.has(path) ?? true;
      },
      descend: (name) => (patterns ? this.scope(repository, descend(patterns, name)) : scope),
      holdsTrackedFiles: (folder) => repository?.ignored !== undefined && holdsTrackedFiles(folder),
    };
    return scope;
  }

  private warnIfTracked(repository: Repository, path: string, isFolder: boolean): void {
    if (repository.hasWarned) return;
    repository.mayBeTracked ??= mayBeTracked(repository.top);
    if (!repository.mayBeTracked(relativePath(path, repository.top) + (isFolder ? "/" : "\0"))) return;
    repository.hasWarned = true;
    this.warnings.push({
      file: relativePath(path),
      message:
        "this ignored path was left out, though it and others may be tracked; `git ls-files` must work here to tell, or else name them as paths",
    });
  }
}
