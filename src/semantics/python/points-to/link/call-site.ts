import type { EdgeKind, Site } from "../../../calls.js";
import type { Step } from "../facts.js";
import { extended } from "./cells.js";
import type { Frame, Program, Target } from "./program.js";
import { SmallMap } from "./small-map.js";
import type { AbstractValue } from "./values.js";

type Key = object | string;
type Handler = (site: CallSite, step: Step & Site, value: AbstractValue) => void;

/** A step that may call something, in one frame. */
export class CallSite {
  private made: SmallMap<unknown, object> | undefined = undefined;
  /** The keys of `isFirst`. Mostly there is one, which then needs no list. */
  private seen: Key | Key[] | undefined = undefined;

  constructor(
    readonly frame: Frame,
    readonly step: Step & Site,
    private readonly handle?: Handler,
  ) {}

  add(value: AbstractValue): void {
    this.handle?.(this, this.step, value);
  }

  get program(): Program {
    return this.frame.program;
  }

  record(callee: Target["callee"], kind: EdgeKind): void {
    this.frame.unit.targets.add(this.step, callee, kind);
  }

  doubt(name: string): void {
    const { unit, program } = this.frame;
    if (program.memberNames.has(name)) unit.doubts = extended(unit.doubts, { step: this.step, name });
  }

  markResolved(): void {
    const { unit } = this.frame;
    unit.resolved = extended(unit.resolved, this.step);
  }

  /** Makes a thing once for this site, so that a loop in the program does not make new values without end. */
  once<T extends object>(key: unknown, make: () => T): T {
    const made = (this.made ??= new SmallMap());
    return (made.get(key) ?? made.add(key, make())) as T;
  }

  isFirst(key: Key): boolean {
    const { seen } = this;
    if (Array.isArray(seen) ? seen.includes(key) : seen === key) return false;
    this.seen = seen === undefined ? key : Array.isArray(seen) ? extended(seen, key) : [seen, key];
    return true;
  }
}

/** Values go through its calls, but these are made at another time and get no edge. */
export class QuietSite extends CallSite {
  override record(): void {}
  override doubt(): void {}
}

/** A site that does something with each value of an operand. It takes far less room than a closure and its variables. */
export function watcher<Kind extends Step & Site>(
  frame: Frame,
  step: Kind,
  handle: (site: CallSite, step: Kind, value: AbstractValue) => void,
): CallSite {
  return new CallSite(frame, step, handle as Handler);
}
