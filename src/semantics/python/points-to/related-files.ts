// The other files that a query about one file may need, found without parsing any.
import { isStandard } from "../../../languages/python/standard.js";
import { Modules } from "../../../project/modules.js";
import type { Project, ProjectFile } from "../../../project/project.js";
import { entry } from "./link/cells.js";
import type { Unit } from "./link/program.js";

/** The most files that one question may bring in. */
export const MAX_FILES = 16;
/** Finding callers means reading every file, which a hook cannot afford in a larger project. */
const MAX_SEARCHED_FILES = 5000;

function pythonFilesOf(project: Project): ProjectFile[] {
  const paths = project.sources.paths().filter((path) => /\.pyi?$/.test(path));
  return paths.toSorted().map((path) => project.file(path));
}

const modulesOf = (project: Project) => new Modules(project.memo(pythonFilesOf));
const searches = () => new Map<string, ProjectFile[]>();
const asPattern = (name: string) => name.replace(/\W/g, ".");

/** The packages and the module that an import path such as `pkg.mod.Class.method` goes through. */
export function filesAlong(path: string, from: ProjectFile): ProjectFile[] {
  // A package of the project may share its name with one of the standard library.
  if (isStandard(path) && path.split(".")[0] !== from.modules[0]?.split(".")[0]) return [];
  const ends = [...path.matchAll(/^\.+|[^.]+/g)].map((part) => part.index + part[0].length);
  const found = ends.flatMap((end) => from.project.memo(modulesOf).findAll(path.slice(0, end), from));
  return found.flatMap(({ files }) => files[0] ?? []);
}

/** Enough of a file to tell what it imports. Its whole text is not kept, since this is asked of every file. */
function importLinesOf(file: ProjectFile): string {
  const lines = file.peekText().match(/\b(?:from|import)\b.*/g) ?? [];
  return [...lines, "", ""].join("\n");
}

/** The files that are in a top-level package or module, or that import it. */
function usersOf(project: Project, top: string): ProjectFile[] {
  return entry(project.memo(searches), top, () => {
    const imports = new RegExp(`\\b(?:from|import)\\b.{0,200}(?<!\\w\\.?)${asPattern(top)}\\b`);
    return project.memo(pythonFilesOf).filter((file) => {
      if (file.modules.some((name) => name.startsWith(`${top}.`) || name === top)) return true;
      const text = file.memo(importLinesOf);
      return text.includes(top) && imports.test(text);
    });
  });
}

/** The files that may call a function: they use its name or, for a constructor, that of a class that has it. */
export function callersOf({ node, owner, file }: Unit, project: Project): ProjectFile[] {
  const all = project.memo(pythonFilesOf);
  if (all.length > MAX_SEARCHED_FILES) return all;
  const isConstructor = owner && (node.name === "__init__" || node.name === "__new__");
  const names = isConstructor ? owner.descendants.values.map((each) => each.facts.name) : [node.name];
  const starts = [file.modules[0]?.split(".").at(-1), ...file.modules.map((module) => module.split(".")[0])];
  const tops = [...new Set(starts)].filter((top) => top !== undefined);
  return names.flatMap((name) =>
    entry(project.memo(searches), `${name} ${tops.join()}`, () => {
      const use = new RegExp(`(?<!\\w|def |class )${asPattern(name)}(?!\\w)`);
      const found: ProjectFile[] = [];
      for (const each of new Set(tops.flatMap((top) => usersOf(project, top)))) {
        if (each.textIfReadable.includes(name) && use.test(each.textIfReadable)) found.push(each);
        if (found.length > MAX_FILES + 1) break;
      }
      return found;
    }),
  );
}
