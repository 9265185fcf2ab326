// The modules that the object of an attribute is, where imports alone tell: the `pkg.mod` of `pkg.mod.name`. This follows
// the solver's steps backwards, through only the files on the way, and gives up at a step of any other kind.
import type { Module } from "../../../project/modules.js";
import type { ProjectFile } from "../../../project/project.js";
import type { Code, Facts, Register, Step } from "../../../semantics/python/points-to/facts.js";
import { entry } from "../../../semantics/python/points-to/link/cells.js";
import { providerOf, starProviderOf } from "../../../semantics/python/points-to/link/star-imports.js";
import { type FileNode, mentionOf, scopesIn } from "../places.js";
import type { Analysis } from "./analysis.js";
import { mayBeSet } from "./built-names.js";

/** `undefined` where only the solver can tell. */
type Found = Module<ProjectFile>[] | undefined;

/** Imports can form a circle. */
const MAX_STEPS = 200;

export function importedObjectsAt(analysis: Analysis, place: FileNode): Found {
  const { file, node } = place;
  if (!startsAtImport(place)) return undefined;
  const { line, column } = mentionOf(place);
  const { top, codes } = analysis.excerptOf(file);
  for (const code of [top, ...codes]) {
    const step = code.steps.findLast(
      (each) => "line" in each && each.line === line && each.column === column,
    );
    if ((step?.does === "attribute" || step?.does === "set attribute") && step.name === node.text)
      return new Search(analysis).inRegister(file, code, step.object);
  }
  return undefined;
}

function startsAtImport({ file, node }: FileNode): boolean {
  let root = node.parent;
  while (root?.kind === "attribute") root = root.child("object");
  const scopes = scopesIn(file);
  return (
    root?.kind === "identifier" &&
    scopes.bindingsOf(root.text, scopes.scopeAt(root)).every(({ kind }) => kind === "import")
  );
}

function union<T>(sources: readonly T[] | undefined, find: (source: T) => Found): Found {
  const all = new Set<Module<ProjectFile>>();
  for (const source of sources ?? []) {
    const found = find(source);
    if (!found) return undefined;
    for (const module of found) all.add(module);
  }
  return all.size > 0 ? [...all] : undefined;
}

/** The code in which a function is defined. */
function parentOf({ top, codes }: Facts, code: Code): Code {
  const index = codes.indexOf(code);
  const defines = (step: Step) => step.does === "function" && step.code === index;
  return codes.find(({ steps }) => steps.some(defines)) ?? top;
}

class Search {
  private stepsLeft = MAX_STEPS;

  constructor(private readonly analysis: Analysis) {}

  inRegister(file: ProjectFile, code: Code, register: Register): Found {
    const { analysis } = this;
    const { top, variables } = analysis.excerptOf(file);
    for (const [name, { final, shared }] of code === top ? variables : [])
      if (
        (register === final || register === shared) &&
        entry(analysis.settable, name, () => mayBeSet(analysis.files, name))
      )
        return undefined;
    const sources = code.steps.filter((step) => "out" in step && step.out === register);
    return union(sources, (step) => (this.stepsLeft-- > 0 ? this.givenBy(file, code, step) : undefined));
  }

  private givenBy(file: ProjectFile, code: Code, step: Step): Found {
    const { topLevels } = this.analysis;
    switch (step.does) {
      case "copy":
        return this.inRegister(file, code, step.from);
      case "outer": {
        let home = code;
        for (let up = 0; up < step.depth; up++) home = parentOf(this.analysis.excerptOf(file), home);
        return this.inRegister(file, home, step.register);
      }
      case "import": {
        const { member } = step;
        return union(topLevels.modules.findAll(step.module, file), (module) => {
          if (member === undefined) return [module];
          const child = module.files.includes(file) && module.children.get(member);
          return child ? [child] : this.member(module, member);
        });
      }
      case "star import": {
        const provider = starProviderOf(topLevels, file, [step.module], step.name);
        return provider ? this.variable(provider, step.name) : this.inRegister(file, code, step.otherwise);
      }
      case "attribute":
        if (step.known !== undefined) return undefined;
        return union(this.inRegister(file, code, step.object), (module) => this.member(module, step.name));
      default:
        return undefined;
    }
  }

  private member({ files: [file], children }: Module<ProjectFile>, name: string): Found {
    const provider = file && providerOf(this.analysis.topLevels, file, name);
    const child = children.get(name);
    return provider ? this.variable(provider, name) : child && [child];
  }

  private variable(file: ProjectFile, name: string): Found {
    const { top, variables } = this.analysis.excerptOf(file);
    const variable = variables.get(name);
    return variable && this.inRegister(file, top, variable.final);
  }
}
