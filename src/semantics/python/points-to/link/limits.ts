// How much the solver tells apart. Without limits, a helper that is handed everything would hand everything to all.
import { type Facts, sizeOf } from "../facts.js";

/** How many values of each sort a cell keeps. */
export interface Limit {
  readonly constants: number;
  readonly containers: number;
  /** Instances that are told apart by where they were made. Further ones count as any instance of their class. */
  readonly allocations: number;
  readonly objects: number;
  readonly functions: number;
}

export interface Limits {
  /** It has no more than its operands bring. */
  readonly expression: Limit;
  /** A parameter, result, attribute or item, where flows from many places meet. */
  readonly join: Limit;
  /** All the items of a container together. */
  readonly items: Limit;
  /** How often one small function is analysed apart. */
  readonly frames: number;
  /** How many places that make instances of one class are told apart. */
  readonly allocations: number;
}

const UNLIMITED = { containers: Infinity, allocations: Infinity, objects: Infinity, functions: Infinity };

const USUAL: Limits = {
  expression: { constants: 16, ...UNLIMITED },
  join: { constants: 8, containers: 6, allocations: 4, objects: 24, functions: 64 },
  items: { constants: 16, containers: 64, allocations: 16, objects: 100, functions: 400 },
  frames: 100,
  allocations: 8,
};

const TIGHT: Limits = {
  expression: { constants: 6, ...UNLIMITED },
  join: { constants: 2, containers: 2, allocations: 0, objects: 6, functions: 6 },
  items: { constants: 6, containers: 8, allocations: 0, objects: 12, functions: 48 },
  frames: 8,
  allocations: 0,
};

/** About 200,000 lines. */
const MAX_USUAL_STEPS = 400_000;

export function limitsFor(files: readonly Facts[]): Limits {
  const steps = files
    .flatMap(({ top, codes }) => [top, ...codes])
    .reduce((sum, code) => sum + sizeOf(code), 0);
  return steps > MAX_USUAL_STEPS ? TIGHT : USUAL;
}
