// Where one name occurs in a project's files, and the points-to analysis of all of them.
import { shapes } from "../../../languages/python/shapes.js";
import { definitionsOf } from "../../../semantics/python/definitions.js";
import { Namespaces } from "../../../semantics/python/namespaces.js";
import type { Node } from "../../../syntax/node.js";
import { unwrap } from "../../../syntax/shape.js";
import { extract } from "../../../semantics/python/points-to/extract/index.js";
import type { CallStep, Facts, Probes, Step } from "../../../semantics/python/points-to/facts.js";
import { entry } from "../../../semantics/python/points-to/link/cells.js";
import type { Class } from "../../../semantics/python/points-to/link/classes.js";
import { formalOf } from "../../../semantics/python/points-to/link/frames.js";
import type { File, Frame, Program, Target, Unit } from "../../../semantics/python/points-to/link/program.js";
import { solve } from "../../../semantics/python/points-to/link/solve.js";
import { type AbstractValue, isReceiver } from "../../../semantics/python/points-to/link/values.js";
import { type Scope } from "../../../semantics/python/scopes.js";
import type { Position } from "../../../source/lines.js";
import { type FileNode, fileNode, type FileOffset, mentionOf, scopesIn } from "../places.js";
import type { Origin } from "../../../project/origin.js";
import type { Project, ProjectFile } from "../../../project/project.js";
import { factsOfExcerpt } from "./excerpts.js";
import { withSlots } from "./slots.js";
import { TopLevels } from "./top-levels.js";

export interface StepIn<Kind extends Step = Step> {
  readonly unit: Unit;
  readonly step: Kind;
}

/** The identifiers that spell a name. */
export function identifiersIn(file: ProjectFile, name: string): FileNode[] {
  if (!file.text.includes(name)) return [];
  const all = file.tree().nodesOfKind("identifier");
  return all
    .filter(({ start, end, text }) => end - start === name.length && text === name)
    .map((node) => fileNode(file, node));
}

/** All that a register holds, in any frame. */
export function valuesIn({ frames }: Unit, register: number): AbstractValue[] {
  if (frames.length === 1) return [...(frames[0] as Frame).at(register).values];
  return [...new Set(frames.flatMap((frame) => frame.at(register).values))];
}

/** All that a call is given, by position or by keyword. */
export function argumentsOf({ unit, step }: StepIn<CallStep>): AbstractValue[] {
  const registers = [...step.positional, ...(step.keywords ?? []).map(({ value }) => value)];
  return registers.flatMap((register) => valuesIn(unit, register));
}

const keyAt = ({ line, column }: Position) => `${line}:${column}`;

export class Analysis {
  /** A cache for `hierarchyOf`. */
  readonly suppliers = new Map<string, Class[][]>();
  /** A cache for `isExposed`. */
  readonly exposed = new Map<unknown, boolean>();
  /** A cache for `mayBeSet`. */
  readonly settable = new Map<string, boolean>();
  private readonly spelled = new Map<string, FileNode[]>();
  private readonly definitions = new Map<ProjectFile, Map<string, Node>>();
  private readonly targets = new Map<Unit, Map<Step, Target[]>>();
  private allSteps: readonly StepIn[] | undefined;
  private readonly excerpts = new Map<ProjectFile, Facts>();
  private names: Namespaces | undefined;
  private tops: TopLevels | undefined;
  private solved: Program | undefined;
  private readonly byPath: ReadonlyMap<string, ProjectFile>;
  private readonly linked = new Map<ProjectFile, File>();
  private readonly namedSteps = new Map<ProjectFile, Map<string, StepIn>>();

  constructor(
    readonly files: readonly ProjectFile[],
    /** The name that is being renamed. */
    readonly name: string,
    /** Those of an earlier analysis, for the files that the two share. */
    private readonly knownFacts = new Map<ProjectFile, Facts>(),
    /** For the files in which the values of any expression can be asked for. */
    private readonly probes = new Map<ProjectFile, Probes>(),
  ) {
    this.byPath = new Map(files.map((file) => [file.file, file]));
  }

  /** Made when first needed, which for a local variable is never, and for one of a module seldom. */
  get program(): Program {
    if (!this.solved) {
      this.solved = solve(this.files.map((file) => this.factsOf(file)));
      for (const each of this.solved.files) this.linked.set(this.sourceOf(each), each);
    }
    return this.solved;
  }

  get namespaces(): Namespaces {
    return (this.names ??= new Namespaces(this.files));
  }

  get topLevels(): TopLevels {
    return (this.tops ??= new TopLevels(this.namespaces.modules));
  }

  /** A second analysis, which keeps the values of every expression in some files. */
  withProbes(files: readonly ProjectFile[]): Analysis {
    const known = new Map([...this.knownFacts].filter(([file]) => !files.includes(file)));
    return new Analysis(this.files, this.name, known, new Map(files.map((file) => [file, new Map()])));
  }

  /** None unless the file has probes. */
  valuesOf(file: ProjectFile, expression: Node): AbstractValue[] {
    const { top, units } = this.linkedOf(file);
    const probe = this.probes.get(file)?.get(unwrap(shapes, expression));
    const unit = [top.unit, ...units].find(({ node }) => node.id === probe?.code);
    return probe && unit ? valuesIn(unit, probe.register) : [];
  }

  argumentsFor(file: ProjectFile, definition: Node, name: string): AbstractValue[] {
    const unit = this.linkedOf(file).units.find((each) => this.definitionOf(each) === definition);
    const index = unit?.code.parameters.findIndex((parameter) => parameter.name === name) ?? -1;
    return unit && index >= 0 ? unit.frames.flatMap((frame) => formalOf(frame, index).values) : [];
  }

  valuesOfField(name: string, owner: Class): AbstractValue[] {
    const fields = this.program.fields.get(name)?.values ?? [];
    return fields.flatMap((field) =>
      isReceiver(field.holder) && field.holder.of.extends(owner) ? field.values.values : [],
    );
  }

  targetsOf({ unit, step }: StepIn): Target[] {
    return entry(this.targets, unit, () => unit.targets.byStep()).get(step) ?? [];
  }

  /** The `def` of a function. */
  definitionOf({ file, node }: Unit): Node | undefined {
    const source = this.sourceOf(file);
    const byId = entry(this.definitions, source, () => {
      const all = [...definitionsOf(source.tree(), source).values()].filter(({ kind }) => kind !== "class");
      return new Map(all.map((each) => [each.id, each.node]));
    });
    return byId.get(node.id);
  }

  /** The analysis of a name in the same files, as they are in an edited project. */
  inEdited(project: Project, changed: ReadonlyMap<string, unknown>, name: string): Analysis {
    const files = this.files.map((each) =>
      changed.has(each.file) ? project.file(each.file, "python") : each,
    );
    return new Analysis(files, name, this.knownFacts);
  }

  /** A tree is kept only if its file holds the name. */
  private factsOf(file: ProjectFile): Facts {
    const probes = this.probes.get(file);
    const tree = () => (probes || file.text.includes(this.name) ? file.tree() : file.parse());
    return entry(this.knownFacts, file, () => withSlots(extract(tree(), file, probes), file, this.name));
  }

  /** The facts of a file's top level, and of its functions that hold the name. */
  excerptOf(file: ProjectFile): Facts {
    return entry(
      this.excerpts,
      file,
      () => this.knownFacts.get(file) ?? factsOfExcerpt(file, (code) => code.includes(this.name)),
    );
  }

  sourceOf({ file }: Origin): ProjectFile {
    return this.byPath.get(file) as ProjectFile;
  }

  linkedOf(file: ProjectFile): File {
    void this.program;
    return this.linked.get(file) as File;
  }

  /** A module's source and its stub. */
  withStub(file: ProjectFile): ProjectFile[] {
    const stem = file.file.replace(/\.pyi?$/, "");
    return [...new Set([file, ...["py", "pyi"].flatMap((end) => this.byPath.get(`${stem}.${end}`) ?? [])])];
  }

  identifiers(name = this.name): FileNode[] {
    return entry(this.spelled, name, () => this.files.flatMap((file) => identifiersIn(file, name)));
  }

  offsetAt(file: File, position: Position): FileOffset {
    const source = this.sourceOf(file);
    return { file: source, start: source.tree().lines.offsetAt(position) };
  }

  classOf(file: ProjectFile, { node }: Scope): Class | undefined {
    const place = keyAt(file.tree().lines.positionAt((node.child("name") ?? node).start));
    return this.linkedOf(file).classes.find((each) => keyAt(each.facts) === place);
  }

  scopeOf(owner: Class): Scope | undefined {
    const { file, start } = this.offsetAt(owner.file, owner.facts);
    const definition = file.tree().root.descendantAt({ start, end: start + 1 }).parent;
    return definition && scopesIn(file).scopeOf(definition);
  }

  /** The steps that name an attribute or make a call. */
  steps(files?: readonly File[]): readonly StepIn[] {
    if (!files) return (this.allSteps ??= this.steps(this.program.files));
    const found: StepIn[] = [];
    for (const { top, units } of files)
      for (const unit of [top.unit, ...units])
        for (const step of unit.code.steps)
          if (step.does === "call" || step.does === "attribute" || step.does === "set attribute")
            found.push({ unit, step });
    return found;
  }

  /** The step that reads or sets the attribute, or passes the keyword, that an identifier names. */
  stepAt(place: FileOffset): StepIn | undefined {
    let index = this.namedSteps.get(place.file);
    if (!index) {
      this.namedSteps.set(place.file, (index = new Map()));
      for (const each of this.steps([this.linkedOf(place.file)])) {
        const { step } = each;
        if (step.does === "attribute" || step.does === "set attribute") index.set(keyAt(step), each);
        else if (step.does === "call")
          for (const keyword of step.keywords ?? []) index.set(keyAt(keyword), each);
      }
    }
    return index.get(keyAt(mentionOf(place)));
  }
}
