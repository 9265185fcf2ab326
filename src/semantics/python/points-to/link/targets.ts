import { append } from "../../../../source/collections.js";
import type { EdgeKind, Site } from "../../../calls.js";
import type { Step } from "../facts.js";

/** What a place calls: a function of the project, or the import path of something else. */
export interface Target<Callee> {
  readonly step: Step & Site;
  readonly callee: Callee | string;
  readonly kind: EdgeKind;
}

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

  list(): Target<Callee>[] {
    const { fields = [] } = this;
    const all: Target<Callee>[] = [];
    for (let at = 0; at < fields.length; at += 3)
      all.push({ step: fields[at], callee: fields[at + 1], kind: fields[at + 2] } as Target<Callee>);
    return all;
  }

  byStep(): Map<Step, Target<Callee>[]> {
    const byStep = new Map<Step, Target<Callee>[]>();
    for (const target of this.list()) append(byStep, target.step, target);
    return byStep;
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
