// A precheck spares parsing only where it does not match. One that has matched in file after file is left out for a while.
import type { ExcerptPlan } from "./plan.js";

/** After this many matches in a row, the precheck is made in only one of `PROBED_EVERY` files. */
const ENOUGH = 4;
const PROBED_EVERY = 8;

const runs = new WeakMap<ExcerptPlan, number>();

export function notePrecheck(cut: ExcerptPlan, hasMatched: boolean): void {
  runs.set(cut, hasMatched ? (runs.get(cut) ?? 0) + 1 : 0);
}

export function isPrecheckIdle(cut: ExcerptPlan): boolean {
  const run = runs.get(cut) ?? 0;
  if (!cut.mayGoWithoutPrecheck || run < ENOUGH || run % PROBED_EVERY === 0) return false;
  runs.set(cut, run + 1);
  return true;
}
