// Which files see one another's declarations: by a build's include folders if they are known, else by the paths.
import { posix } from "node:path";
import { directiveSearch } from "../languages/c/read/characters.js";
import { append } from "../source/collections.js";
import type { Build, SearchPath } from "./build.js";
import type { Sources } from "./sources.js";

const forEachInclude = directiveSearch(/(?:include|include_next|import)[ \t]*(<[^<>\r\n]+>|"[^"\r\n]+")/);
export const STANDARD_HEADER =
  /^<(?:assert|ctype|errno|fcntl|float|inttypes|limits|locale|math|pthread|setjmp|signal|std\w+|strings?|time|unistd|wchar)\.h>$/;

/** What a text includes, in any `#ifdef` arm, with the quotes or angle brackets. */
export function includesIn(text: string): string[] {
  const headers: string[] = [];
  forEachInclude(text, (found) => headers.push(found[1] as string));
  return headers;
}

/** Finds the files that an `#include` means. */
export class HeaderSearch {
  private byBaseName: Map<string, string[]> | undefined;
  /** The files of one folder mostly include the same headers. */
  private readonly byFolder = new Map<SearchPath | undefined, Map<string, readonly string[]>>();
  private readonly found = new Map<SearchPath | undefined, WeakMap<readonly string[], ReadonlySet<string>>>();

  /** Where only the paths decide, the `preferred` files hide their namesakes. */
  constructor(
    private readonly sources: Pick<Sources, "has" | "paths">,
    private readonly build?: Build,
    private readonly preferred?: ReadonlySet<string>,
  ) {}

  /** The header beside the includer, else the first on the search path, else the nearest whose paths end as written. */
  find(header: string, from: string, search?: SearchPath): readonly string[] {
    const known = this.byFolder.get(search) ?? new Map<string, readonly string[]>();
    const key = from.slice(0, from.lastIndexOf("/") + 1) + header;
    const paths = known.get(key) ?? this.locate(header, from, search, undefined);
    this.byFolder.set(search, known.set(key, paths));
    // A file that names itself, as with `#include_next`, means another.
    return paths.includes(from) ? this.locate(header, from, search, from) : paths;
  }

  private locate(
    header: string,
    from: string,
    search: SearchPath | undefined,
    except: string | undefined,
  ): string[] {
    const written = posix.normalize(header.slice(1, -1));
    const isQuoted = header.startsWith('"');
    const folders = isQuoted ? [posix.dirname(from), ...(search?.quoted ?? [])] : [];
    for (const folder of [...folders, ...(search?.folders ?? [])]) {
      const path = posix.join(folder, written);
      if (path !== except && this.sources.has(path)) return [path];
    }
    if (search && !isQuoted) return [];
    const folder = STANDARD_HEADER.test(header) ? "/include/" : "/";
    const ending = folder + written.replace(/^(?:\.\.\/)+/, "");
    const fitting = this.named(posix.basename(written)).filter(
      (path) => path !== except && `/${path}`.endsWith(ending),
    );
    const preferred = fitting.filter((path) => this.preferred?.has(path));
    return nearest(from, preferred.length > 0 ? preferred : fitting, (path) => path);
  }

  /** The ways in which a file's headers are searched. `undefined` stands for the search by paths alone. */
  searchPathsOf(file: string): (SearchPath | undefined)[] {
    return [...new Set(this.build?.get(file)?.map(({ search }) => search) ?? [undefined])];
  }

  /** The headers of some files, and of each header in turn, the nearest first. */
  follow(
    files: readonly string[],
    includesOf: (file: string) => readonly string[],
  ): Map<string, ReadonlySet<string>> {
    const included = new Map<string, ReadonlySet<string>>();
    const visited = new Map<SearchPath | undefined, Set<string>>();
    const visit = (start: string, search: SearchPath | undefined) => {
      const seen = visited.get(search) ?? new Set();
      visited.set(search, seen);
      const pending = [start];
      seen.add(start);
      for (const file of pending) {
        const written = this.findAll(includesOf(file), file, search);
        const more = [...((file === start && search?.forced) || []), ...(included.get(file) ?? [])];
        const headers = more.length > 0 ? new Set([...more, ...written]) : written;
        included.set(file, headers);
        const own = file === start ? headers : written;
        for (const header of own) if (seen.size < seen.add(header).size) pending.push(header);
      }
    };
    // A header is searched as the commands that reach it say, and by the paths only if none does.
    for (const file of files)
      if (this.build?.has(file)) for (const search of this.searchPathsOf(file)) visit(file, search);
    for (const file of files) if (!included.has(file)) visit(file, undefined);
    return included;
  }

  private findAll(
    headers: readonly string[],
    from: string,
    search: SearchPath | undefined,
  ): ReadonlySet<string> {
    const known = this.found.get(search) ?? new WeakMap();
    const paths = known.get(headers) ?? new Set(headers.flatMap((one) => this.find(one, from, search)));
    this.found.set(search, known.set(headers, paths));
    return paths;
  }

  private named(baseName: string): readonly string[] {
    if (!this.byBaseName) {
      this.byBaseName = new Map();
      for (const path of this.sources.paths())
        append(this.byBaseName, path.slice(path.lastIndexOf("/") + 1), path);
    }
    return this.byBaseName.get(baseName) ?? [];
  }
}

/** The includes between files, in both directions. */
export class IncludeGraph<File> {
  private readonly included = new Map<File, File[]>();
  private readonly includers = new Map<File, File[]>();

  constructor(headers: ReadonlyMap<string, Iterable<string>>, fileAt: (path: string) => File) {
    for (const [includer, paths] of headers)
      for (const path of paths) {
        append(this.included, fileAt(includer), fileAt(path));
        append(this.includers, fileAt(path), fileAt(includer));
      }
  }

  /** A file and all that it includes, directly or not. */
  seenFrom(file: File): Set<File> {
    return reach([file], this.included);
  }

  /** Some files and all that include one of them, directly or not. */
  seeing(files: Iterable<File>): Set<File> {
    return reach(files, this.includers);
  }

  /** The files that are compiled together with one of `files` in some translation unit. */
  compiledWith(files: Iterable<File>): Set<File> {
    return reach(this.seeing(files), this.included);
  }
}

function reach<File>(starts: Iterable<File>, links: ReadonlyMap<File, readonly File[]>): Set<File> {
  const reached = new Set(starts);
  for (const file of reached) for (const next of links.get(file) ?? []) reached.add(next);
  return reached;
}

/** Those that share the most folders with the file `from`, and of them those with the fewest folders more. */
export function nearest<T>(from: string, items: readonly T[], pathOf: (item: T) => string): T[] {
  if (items.length < 2) return [...items];
  const home = from.split("/").slice(0, -1);
  const scores = items.map((item) => {
    const folders = pathOf(item).split("/").slice(0, -1);
    let shared = 0;
    while (shared < home.length && home[shared] === folders[shared]) shared++;
    return shared + 1 / (2 + folders.length);
  });
  const best = scores.reduce((a, b) => Math.max(a, b));
  return items.filter((_, index) => scores[index] === best);
}
