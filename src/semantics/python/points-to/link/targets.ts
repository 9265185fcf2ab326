import { append } from "../../../../source/collections.js";
import type { EdgeKind, Site } from "../../../calls.js";
import type { Step } from "../facts.js";

/** What a place calls: a function of the project, or the import path of something else. */
export interface Target<Callee> {
  readonly callee: Callee | string;
  readonly kind: EdgeKind;
}

/** Up to this many targets are searched faster than they are indexed. */
const MAX_SEARCHED = 100;

/** What the steps of one function call. There may be repeats, since to look for those costs more than to keep them. */
export class Targets<Callee extends object> {
  /** The three fields of each target in turn, in half the room that objects would take. */
  private fields: unknown[] | undefined = undefined;

  add(step: Step & Site, callee: Callee | string, kind: EdgeKind): void {
    const { fields } = this;
    const end = fields?.length ?? 0;
    if (!fields) this.fields = [step, callee, kind];
    else if (fields[end - 3] !== step || fields[end - 2] !== callee || fields[end - 1] !== kind)
      fields.push(step, callee, kind);
  }

  forEach(visit: (step: Step & Site, callee: Callee | string, kind: EdgeKind) => void): void {
    const { fields = [] } = this;
    for (let at = 0; at < fields.length; at += 3)
      visit(fields[at] as Step & Site, fields[at + 1] as Callee | string, fields[at + 2] as EdgeKind);
  }

  byStep(): Map<Step, Target<Callee>[]> {
    const byStep = new Map<Step, Target<Callee>[]>();
    this.forEach((step, callee, kind) => append(byStep, step, { callee, kind }));
    return byStep;
  }

  /** A test of whether a step calls a callee or, without one, anything at all. */
  tester(): (step: Step, callee?: Callee) => boolean {
    const { fields = [] } = this;
    const byStep = fields.length > 3 * MAX_SEARCHED ? this.byStep() : undefined;
    return (step, callee) => {
      if (byStep) return byStep.get(step)?.some((target) => !callee || target.callee === callee) ?? false;
      for (let at = 0; at < fields.length; at += 3)
        if (fields[at] === step && (!callee || fields[at + 1] === callee)) return true;
      return false;
    };
  }

  /** Changes each callee in place, so this list must not be used afterwards. */
  converted<Other extends object>(convert: (callee: Callee) => Other): Targets<Other> {
    const other = new Targets<Other>();
    const fields = (other.fields = this.fields) ?? [];
    for (let at = 1; at < fields.length; at += 3)
      if (typeof fields[at] !== "string") fields[at] = convert(fields[at] as Callee);
    return other;
  }
}
