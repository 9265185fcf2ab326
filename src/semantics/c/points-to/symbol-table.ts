// Every name at file scope, and what it means in the file that is being linked.
import type { IncludeGraph } from "../../../project/includes.js";
import { append } from "../../../source/collections.js";
import { Linkage, type LinkedFiles } from "../linkage.js";
import { AFTER_ITS_FILE, isInForce } from "../macros.js";
import type { Entity, Macro, Variable } from "./entities.js";

export interface Meaning {
  readonly macros: readonly Macro[];
  /** Definitions, one for each `#ifdef` arm; failing that, declarations. */
  readonly entities: readonly Entity[];
  /** It is declared `static`, and nothing defines it. */
  readonly isUndecided: boolean;
}

const UNKNOWN: Meaning = { macros: [], entities: [], isUndecided: false };

const isMacro = (entity: Entity): entity is Macro => entity.kind === "macro";

export class Symbols {
  file = -1;
  private readonly byName = new Map<string, Entity[]>();
  /** What names mean in the current file. This small table is faster to ask than that of the whole project. */
  private meanings = new Map<string, Meaning>();
  private readonly files: LinkedFiles<number>;
  private readonly programs = new Set<number>();
  private linkage: Linkage<number>;

  constructor(paths: readonly string[], includes: IncludeGraph<number>) {
    this.files = {
      includes,
      pathOf: (file) => paths[file] ?? "",
      hasMain: (file) => this.programs.has(file),
    };
    this.linkage = new Linkage(this.files, this.file);
  }

  /** A tag is named `struct tag`, for a union too. */
  add(entity: Entity): void {
    append(this.byName, entity.name, entity);
    this.meanings.delete(entity.name);
    if (entity.name === "main" && entity.kind === "function") this.programs.add(entity.file);
  }

  variables(): Variable[] {
    const variables: Variable[] = [];
    for (const entities of this.byName.values())
      for (const one of entities) if (one.kind === "variable") variables.push(one);
    return variables;
  }

  declaredIn(file: number, name: string): Entity | undefined {
    return this.byName.get(name)?.find((one) => one.file === file);
  }

  /** The last one that was added, if it is of this file. */
  latest(name: string, kind: Entity["kind"]): Entity | undefined {
    const entity = this.byName.get(name)?.findLast((one) => one.file !== this.file || one.kind === kind);
    return entity?.file === this.file ? entity : undefined;
  }

  /** Names are looked up as this file sees them from now on. */
  enter(file: number): void {
    this.file = file;
    this.meanings = new Map();
    this.linkage = new Linkage(this.files, file);
  }

  meaningOf(name: string): Meaning {
    let meaning = this.meanings.get(name);
    if (!meaning) {
      const namesakes = this.byName.get(name);
      this.meanings.set(name, (meaning = namesakes ? this.find(namesakes) : UNKNOWN));
    }
    return meaning;
  }

  private find(all: readonly Entity[]): Meaning {
    const isCurrent = (one: Entity) =>
      one.file === this.file || !isMacro(one) || isInForce(one.term, AFTER_ITS_FILE);
    const visible = this.linkage.visible(all, isCurrent);
    const macros = visible.filter(isMacro);
    const others = visible.filter((one) => !isMacro(one));
    const entities = this.linkage.definitions(all, others);
    if (entities.length > 0) return { macros, entities, isUndecided: false };
    return { macros, entities: others, isUndecided: others.some((one) => one.static) };
  }
}
