// The state of the solver: the project's code, the frames in which it runs, and what each place has been seen to call.
import type { GraphNode, Site } from "../../../calls.js";
import {
  type Code,
  type Facts,
  type Key,
  NOTHING,
  type Register,
  type Step,
  type TemplateParts,
} from "../facts.js";
import { type Module, Modules } from "../../../../project/modules.js";
import { type Cell, deliver, extended, type Listener, NONE, Worklist } from "./cells.js";
import { Class } from "./classes.js";
import type { Container } from "./containers.js";
import { type Sensitivity, sensitivityOf } from "./contexts.js";
import { moduleNamesIn } from "./imports.js";
import { type Limit, type Limits, limitsFor } from "./limits.js";
import type { Model } from "./iteration-models.js";
import type { Field } from "./members.js";
import { SmallMap } from "./small-map.js";
import { type Target as TargetOf, Targets } from "./targets.js";
import {
  type AbstractValue,
  Capacity,
  type Closure,
  type External,
  PointsToSet,
  type Receiver,
  SOME_BOOLEAN,
  SOME_INTEGER,
  SOME_STRING,
  UNKNOWN,
} from "./values.js";

export type Target = TargetOf<Unit>;

/** A special method or property that a step looks up on an object that is not known. */
export interface Doubt {
  readonly step: Step & Site;
  readonly name: string;
}

/** What each kind of step does in a frame. */
export type Runners = {
  readonly [Does in Step["does"]]: (frame: Frame, step: Step & { does: Does }) => void;
};

export class Unit {
  frames: Frame[] = NONE;
  readonly targets = new Targets<Unit>();
  /** These two lists may have repeats too. */
  doubts: Doubt[] = NONE;
  /** Calls that are understood and run no code of the project, such as that of a class without `__init__`. */
  resolved: Step[] = NONE;

  /** What stands in for its code, or `null`, once that has been looked up. */
  model: Model | null | undefined = undefined;
  private knownSensitivity: Sensitivity | undefined = undefined;

  constructor(
    readonly code: Code,
    readonly file: File,
  ) {}

  get node(): GraphNode {
    return this.code.node;
  }

  get sensitivity(): Sensitivity {
    return (this.knownSensitivity ??= sensitivityOf(this.code, this.file.top.program.limits));
  }

  get owner(): Class | undefined {
    return this.code.method && this.file.classes[this.code.method.owner];
  }
}

export class File {
  readonly file: string;
  readonly modules: readonly string[];
  readonly units: readonly Unit[];
  readonly classes: readonly Class[];
  readonly top: Frame;
  /** The modules that each of its imports has been found to mean. */
  readonly imports = new Map<string, Module<File>[]>();
  /** What the names mean that it uses and has not bound. */
  readonly globals = new Map<string, PointsToSet>();

  constructor(
    readonly facts: Facts,
    program: Program,
  ) {
    this.file = facts.file;
    this.modules = facts.modules;
    this.units = facts.codes.map((code) => new Unit(code, this));
    this.classes = facts.classes.map((each) => new Class(program, each, this));
    this.top = new Frame(program, new Unit(facts.top, this), undefined);
  }
}

/** One analysis of a function's body. Small functions have one for each call, the others one in all. */
export class Frame {
  readonly cells: (PointsToSet | undefined)[];
  /** Its `*` and `**` parameters. */
  rest: Container | undefined = undefined;
  named: Container | undefined = undefined;
  /** What its `self` or `cls` can be, and the cell that lets only such values in. */
  anySelf: Receiver | undefined = undefined;
  selfFilter: PointsToSet | undefined = undefined;
  /** What it stores in attributes whose names are not constant. */
  unnamed: PointsToSet | undefined = undefined;

  constructor(
    readonly program: Program,
    readonly unit: Unit,
    readonly parent: Frame | undefined,
  ) {
    this.cells = new Array<PointsToSet | undefined>(unit.code.registers);
    unit.frames = extended(unit.frames, this);
  }

  /** Runs its steps, when its turn in the worklist has come. */
  propagate(): void {
    this.program.run(this);
  }

  at(register: Register): PointsToSet {
    if (register === NOTHING) return this.program.nothing;
    return (this.cells[register] ??= this.program.cell());
  }

  allAt(registers: readonly Register[]): readonly PointsToSet[] {
    if (registers.length === 0) return NONE;
    const cells = new Array<PointsToSet>(registers.length);
    for (let at = 0; at < cells.length; at++) cells[at] = this.at(registers[at] as Register);
    return cells;
  }
}

/** Takes no value, and keeps no listener. */
class Nothing extends PointsToSet {
  override add(): void {}
  override each(): void {}
  override watch(): void {}
}

/** Has one value for good, so it need keep no listener. */
export class Single extends PointsToSet {
  constructor({ capacities }: Program, value: AbstractValue) {
    super(capacities.expression);
    this.insert(value);
  }

  override add(): void {}

  override watch(listener: Listener<AbstractValue>): void {
    deliver(listener, this.at(0) as AbstractValue);
  }
}

/** Solving for one file's values, with only a part of the project, as opposed to solving for a graph. */
export interface Query {
  /** Whether code that is not among the files may call a function of a module or a class. */
  hasOtherCallers(unit: Unit): boolean;
}

export class Program {
  readonly worklist = new Worklist();
  readonly limits: Limits;
  readonly capacities: Readonly<Record<"expression" | "join" | "items", Capacity>>;
  readonly nothing: PointsToSet;
  readonly unknown: PointsToSet;
  readonly files: readonly File[];
  readonly modules: Modules<File>;
  readonly names = moduleNamesIn(this);
  /** Every name that the body of a class binds. */
  readonly memberNames: ReadonlySet<string>;
  readonly closures: Closure[] = [];
  /** All that the modules run when they are imported has been followed. */
  isPastTopLevels = false;
  /** Classes whose statements have run, and whose bases are not yet known. */
  awaitingBases: Class[] = [];
  /** By attribute name, the objects on which it is set. */
  readonly fields = new Map<string, Cell<Field>>();
  /** Functions that were handed to code that is not followed. */
  readonly escaped = new Set<Closure>();
  /** Listens to the arguments of such code. */
  readonly escape = {
    add: (value: AbstractValue) => {
      if (value.kind === "function" || value.kind === "bound")
        this.escaped.add(value.kind === "bound" ? value.closure : value);
    },
  };
  /** By the object and the name: what is stored, what the bodies of classes give, and all that a read gives. */
  readonly members: Record<"stored" | "defined" | "read", Map<object, SmallMap<string, PointsToSet>>> = {
    stored: new Map(),
    defined: new Map(),
    read: new Map(),
  };
  /** Attributes that were taken of something unknown. */
  readonly namesReadOnUnknown = new Set<string>();
  /** What to do for each cell that has no value when all else is done. */
  fallbacks: [PointsToSet, () => void][] = [];
  /** The `__dict__` of each object whose code asks for it. */
  readonly namespaces = new Map<AbstractValue, Container>();
  private readonly singles = new Map<AbstractValue, PointsToSet>();
  private readonly constants = new Map<Key, PointsToSet>();
  private readonly interned = new Map<unknown, SmallMap<unknown, AbstractValue>>();

  constructor(
    facts: readonly Facts[],
    /** Runs the steps of a frame. */
    readonly run: (frame: Frame) => void,
    readonly query?: Query,
  ) {
    this.limits = limitsFor(facts);
    const capacity = (limit: Limit) => new Capacity(this.worklist, limit);
    const { expression, join, items } = this.limits;
    this.capacities = { expression: capacity(expression), join: capacity(join), items: capacity(items) };
    this.nothing = new Nothing(this.capacities.expression);
    this.unknown = this.only(UNKNOWN);
    this.files = facts.map((each) => new File(each, this));
    this.modules = new Modules(this.files);
    this.memberNames = new Set(facts.flatMap(({ classes }) => classes.flatMap(({ members }) => members)));
  }

  cell(capacity = this.capacities.expression): PointsToSet {
    return new PointsToSet(capacity);
  }

  only(value: AbstractValue): PointsToSet {
    if (value.kind === "constant") return this.onlyConstant(value.value);
    let single = this.singles.get(value);
    if (!single) this.singles.set(value, (single = new Single(this, value)));
    return single;
  }

  unknownIfEmpty(cell: PointsToSet): void {
    this.fallbacks.push([cell, () => cell.add(UNKNOWN)]);
  }

  /** The one value for a pair of keys. */
  intern<T extends AbstractValue>(first: unknown, second: unknown, make: () => T): T {
    let values = this.interned.get(first);
    if (!values) this.interned.set(first, (values = new SmallMap()));
    return (values.get(second) ?? values.add(second, make())) as T;
  }

  constant(value: Key): AbstractValue {
    return this.onlyConstant(value).at(0) as AbstractValue;
  }

  onlyConstant(value: Key): PointsToSet {
    let single = this.constants.get(value);
    if (!single) this.constants.set(value, (single = new Single(this, { kind: "constant", value })));
    return single;
  }

  external(name: string, hops = 0): External {
    return this.intern(hops, name, () => ({ kind: "external", name, hops }));
  }

  externalInstance(type: string, maker?: string): AbstractValue {
    if (maker && this.query)
      return this.intern(`made by ${maker}`, type, () => ({ kind: "external instance", type, maker }));
    if (type === "builtins.str") return SOME_STRING;
    if (type === "builtins.bool") return SOME_BOOLEAN;
    if (type === "builtins.int") return SOME_INTEGER;
    return this.intern("instance", type, () => ({ kind: "external instance", type }));
  }

  template(parts: TemplateParts): AbstractValue {
    const key = `${parts.prefix}*${parts.middle}*${parts.suffix}`;
    return this.intern("template", key, () => ({ ...parts, kind: "template" }));
  }

  /** A method of a builtin type that is bound to an object of the project. */
  boundOutside(name: string, object: AbstractValue): AbstractValue {
    const given = { positional: [this.only(object)] };
    return this.intern(object, name, () => ({
      kind: "partial",
      callee: this.only(this.external(name)),
      given,
    }));
  }

  methodOf(container: Container, name: string): AbstractValue {
    return this.intern(container, name, () => ({ kind: "container method", container, name }));
  }

  moduleValue(module: Module<File>): AbstractValue {
    return this.intern("module", module, () => ({ kind: "module", module }));
  }
}
