// A project whose sources are on the disk.
import { existsSync, realpathSync, statSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, join, resolve, sep } from "node:path";
import { Project, type ProjectSettings } from "../../project/project.js";
import type { Sources } from "../../project/sources.js";
import { checkEncoding } from "../../source/encoding.js";
import { loadBuild } from "../config/compile-commands.js";
import { discover, type DiscoverOptions, type Discovery, type Listing } from "./discover.js";
import { foldersUpFrom, isInside, relativePath } from "./paths.js";
import { readSource } from "./read.js";

/** What a thread needs to open a project. Plain data. */
export interface ProjectSetup extends ProjectSettings, Pick<DiscoverOptions, "exclude" | "noIgnore"> {
  /** The files and folders that the command was given. */
  readonly paths: readonly string[];
  /** What a walk of them met, if there has been one. */
  readonly listing?: Listing;
}

type SetupOptions = Omit<ProjectSetup, "paths" | "build"> & { readonly compileCommands?: string };

/** Throws `RewriteError` for an unknown encoding. */
export function projectSetup(
  paths: readonly string[],
  { hints, exclude, noIgnore, encoding, compileCommands, listing }: SetupOptions,
): ProjectSetup {
  if (encoding !== undefined) checkEncoding(encoding);
  const build = compileCommands === undefined ? undefined : loadBuild(compileCommands);
  return { paths: paths.length > 0 ? paths : ["."], build, hints, exclude, noIgnore, encoding, listing };
}

/** `found` spares a second walk. */
export function projectOnDisk(setup: ProjectSetup, found?: Discovery): Project {
  return new Project(diskSources(setup, found), setup);
}

function diskSources(setup: ProjectSetup, found: Discovery | undefined): Sources {
  const { paths, exclude, noIgnore, encoding } = setup;
  const discovery = () => (found ??= discover(paths, { exclude, noIgnore }));
  let roots: string[] | undefined;
  let given: ReadonlySet<string> | undefined;
  let around: readonly string[] | undefined;
  return {
    folder: process
      .cwd()
      .slice(resolve("/").length - 1)
      .replaceAll(sep, "/"),
    roots: () => (roots ??= paths.filter(isFolder).map((path) => relativePath(path) || ".")),
    files: () => discovery().files,
    paths: () => (around ??= pathsAround(setup, found?.listing ?? setup.listing)),
    has: (path) => statOf(path)?.isFile() ?? false,
    covers: (path) => (given ??= new Set((setup.listing ?? discovery().listing).files)).has(path),
    read: (path, language) => readSource({ path, language }, encoding).text,
  };
}

/** The files of the whole project. Only what the command's own walk has not listed is walked. */
function pathsAround({ paths, noIgnore }: ProjectSetup, listed: Listing | undefined): string[] {
  const skip = listed?.folders ?? [];
  // What is excluded from a command still declares what the rest uses.
  const starts = [
    ...topsOf(paths).filter((top) => !skip.includes(realpathSync.native(top))),
    ...(listed?.excluded.filter(statOf) ?? []),
  ];
  // A hook names its files, and does not wait for git to start.
  const rest =
    starts.length > 0
      ? discover(starts, { noIgnore, languages: [], skip }, paths.some(isFolder)).listing.files
      : [];
  return [...new Set(rest.concat(listed?.files ?? []))].sort();
}

function statOf(path: string) {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

const isFolder = (path: string) => statOf(path)?.isDirectory() ?? false;

/** The top of the project that holds each path: its repository, else the working directory, else its own folder. */
function topsOf(paths: readonly string[]): string[] {
  const folders = new Set(paths.map((path) => resolve(isFolder(path) ? path : dirname(path))));
  const holdsProjects = (folder: string) => folder === homedir() || folder === dirname(folder);
  const tops = [...folders].filter(isFolder).map((folder) => {
    const above = foldersUpFrom(folder).filter((one) => !holdsProjects(one));
    const repository = above.find((one) => existsSync(join(one, ".git")));
    return repository ?? above.findLast((one) => isInside(relativePath(one))) ?? above[0];
  });
  return [...new Set(tops)].filter((top) => top !== undefined);
}
