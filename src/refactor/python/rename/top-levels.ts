// What the top levels of a project's files bind, import and export. A file is parsed only if its text leaves that open.
import { LANGUAGES } from "../../../languages/index.js";
import type { Modules } from "../../../project/modules.js";
import type { ProjectFile } from "../../../project/project.js";
import { exportedBy } from "../../../semantics/python/points-to/extract/index.js";
import { isExportedBy, type ModuleNames } from "../../../semantics/python/points-to/link/star-imports.js";
import { scopesOf } from "../../../semantics/python/scopes.js";
import { Tree } from "../../../syntax/tree.js";
import { scopesIn } from "../places.js";

export class TopLevels implements ModuleNames<ProjectFile> {
  constructor(readonly modules: Modules<ProjectFile>) {}

  binds(file: ProjectFile, name: string): boolean {
    return file.text.includes(name) && scopesIn(file).module.bindings.has(name);
  }

  starsOf(file: ProjectFile): readonly string[] {
    return file.memo(starsIn);
  }

  sourceOf(module: string, from: ProjectFile): ProjectFile | undefined {
    return this.modules.findAll(module, from)[0]?.files[0];
  }

  exports(file: ProjectFile, name: string): boolean {
    return this.mayProvide(file, name) && isExportedBy(this.exportedBy(file), name);
  }

  mayProvide(file: ProjectFile, name: string): boolean {
    return file.text.includes(name) || this.starsOf(file).length > 0;
  }

  /** `__all__`, if it is made of constants alone. */
  exportedBy(file: ProjectFile): readonly string[] | undefined {
    return file.memo(exportsIn);
  }
}

function starsIn(file: ProjectFile): string[] {
  return /import[\s\\(]*\*/.test(file.text) ? scopesIn(file).starImports.map(({ module }) => module) : [];
}

/** `__all__` mostly stands at the top, so the code up to the next blank line is tried before the whole file. */
function exportsIn(file: ProjectFile): string[] | undefined {
  const { text } = file;
  const last = text.lastIndexOf("__all__");
  if (last < 0) return undefined;
  const blank = last + text.slice(last).search(/\n\s*\n|$/);
  const head = blank < text.length / 2 ? new Tree(LANGUAGES.python, text.slice(0, blank + 1)) : undefined;
  return exportedBy(head?.unparsed.length === 0 ? scopesOf(head) : scopesIn(file));
}
