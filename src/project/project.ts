// The one model of a project that rules, graphs and refactorings share. Nothing is read or parsed until it is asked for.
import { languageOf, LANGUAGES } from "../languages/index.js";
import { naming, RewriteError } from "../source/diagnostic.js";
import type { FileContext, Hints, LanguageName, MacroHints } from "../syntax/language.js";
import { Tree } from "../syntax/tree.js";
import type { Build } from "./build.js";
import { HeaderSearch, includesIn, STANDARD_HEADER } from "./includes.js";
import { ImportRoots } from "./import-roots.js";
import type { Origin } from "./origin.js";
import { RecentTrees } from "./recent-trees.js";
import { type Buffers, bufferSources, type Sources } from "./sources.js";

/** What a user says about a project. Plain data. */
export interface ProjectSettings {
  readonly hints?: MacroHints;
  /** The encoding of the sources that do not tell their own. */
  readonly encoding?: string;
  /** From a compilation database. */
  readonly build?: Build;
}

export class Project {
  private readonly opened = new Map<string, ProjectFile>();
  private readonly memos = new Map<unknown, unknown>();

  constructor(
    readonly sources: Sources,
    readonly settings: ProjectSettings = {},
    readonly recentTrees = new RecentTrees(),
  ) {}

  get headerSearch(): HeaderSearch {
    return this.memo(headerSearchOf);
  }

  /** The headers of the files that a command works on, and theirs in turn. Those files hide their namesakes outside. */
  includesFrom(
    paths: ReadonlySet<string>,
    includesOf = (path: string) => this.file(path).memo(includesOfFile),
  ): Map<string, ReadonlySet<string>> {
    return new HeaderSearch(this.sources, this.settings.build, paths).follow([...paths], includesOf);
  }

  /** A file of any name. One whose name tells no language is taken for C, since only C includes such files. */
  file(path: string, language = languageOf(path) ?? "c"): ProjectFile {
    let file = this.opened.get(path);
    if (!file) this.opened.set(path, (file = new ProjectFile(this, path, language)));
    return file;
  }

  /** The files of a language that a command works on, sorted. */
  filesIn(language: LanguageName): ProjectFile[] {
    const files = this.sources.files().filter((file) => file.language === language);
    return files.map(({ path }) => this.file(path, language));
  }

  /** The project as it would be with these texts. */
  edited(buffers: Buffers): Project {
    const read: Sources["read"] = (path, language) => this.file(path, language).load();
    return new Project(bufferSources(buffers, { ...this.sources, read }), this.settings, this.recentTrees);
  }

  /** What a function makes of this project, made once. */
  memo<T>(make: (project: Project) => T): T {
    if (!this.memos.has(make)) this.memos.set(make, make(this));
    return this.memos.get(make) as T;
  }
}

export class ProjectFile implements Origin, FileContext {
  private kept: Tree | undefined;
  private memos: Map<unknown, unknown> | undefined;

  constructor(
    readonly project: Project,
    readonly file: string,
    readonly language: LanguageName,
    /** Its text, if the caller has read it already or knows better than the sources. */
    private loaded?: string,
  ) {}

  get modules(): readonly string[] {
    return this.memo(moduleNamesOf);
  }

  /** Throws `RewriteError` if the file cannot be read. */
  get text(): string {
    return this.loaded ?? naming(this.file, () => this.load());
  }

  /** The same, with an error that does not name the file. */
  load(): string {
    return (this.loaded ??= this.project.sources.read(this.file, this.language));
  }

  /** The text, or nothing if it cannot be read. */
  get textIfReadable(): string {
    return this.memo(textOrNothing);
  }

  /** The same, for a short look: it is not kept. */
  peekText(): string {
    return this.loaded ?? textOrNothing(new ProjectFile(this.project, this.file, this.language));
  }

  /** How to read this file's text, or any later text of it. */
  get hints(): Hints {
    return { ...this.project.settings.hints, file: this };
  }

  /** The tree, kept for as long as the project, so that its nodes can be compared. */
  tree(): Tree {
    return (this.kept ??= this.parse());
  }

  /** The tree for a short look. A later call may give other nodes. */
  peek(): Tree {
    return this.kept ?? this.project.recentTrees.of(this);
  }

  /** A tree that only the caller keeps. */
  parse(): Tree {
    const { text } = this;
    return naming(this.file, () => new Tree(LANGUAGES[this.language], text, this.hints));
  }

  /** The project's files that this one includes, directly or not, the nearest first. */
  headers(): readonly ProjectFile[] {
    return this.memo(headersOf);
  }

  /** Whether it, or one of its headers, includes a file that is neither the project's nor the standard library's. */
  lacksHeaders(): boolean {
    const search = this.project.headerSearch;
    const [folders] = search.searchPathsOf(this.file);
    return [this, ...this.headers()].some(({ file, textIfReadable }) =>
      includesIn(textIfReadable).some(
        (header) => !STANDARD_HEADER.test(header) && search.find(header, file, folders).length === 0,
      ),
    );
  }

  includesTypedef(name: string): boolean {
    return this.headers().some((header) => header.memo(typedefsOf)?.has(name));
  }

  /** What a function makes of this file, made once. */
  memo<T>(make: (file: ProjectFile) => T): T {
    const memos = (this.memos ??= new Map());
    if (!memos.has(make)) memos.set(make, make(this));
    return memos.get(make) as T;
  }
}

/** The file of which a tree is a text or an excerpt, if it is of a project. */
export function fileOf({ hints }: Tree): ProjectFile | undefined {
  return hints?.file instanceof ProjectFile ? hints.file : undefined;
}

function textOrNothing(file: ProjectFile): string {
  try {
    return file.text;
  } catch (error) {
    if (error instanceof RewriteError) return "";
    throw error;
  }
}

const headerSearchOf = ({ sources, settings }: Project) => new HeaderSearch(sources, settings.build);
const includesOfFile = ({ textIfReadable }: ProjectFile): readonly string[] => includesIn(textIfReadable);

function headersOf(includer: ProjectFile): ProjectFile[] {
  const { project, file } = includer;
  const includesOf = (path: string) => (path === file ? includer : project.file(path)).memo(includesOfFile);
  return [...project.headerSearch.follow([file], includesOf).keys()]
    .slice(1)
    .map((path) => project.file(path));
}

const typedefsOf = ({ language, textIfReadable }: ProjectFile) =>
  LANGUAGES[language].hintsIn(textIfReadable)?.typedefs;

const importRootsOf = ({ sources }: Project) => new ImportRoots(sources);

function moduleNamesOf({ project, file, language }: ProjectFile): string[] {
  return language === "python" ? project.memo(importRootsOf).namesOf(file) : [];
}
