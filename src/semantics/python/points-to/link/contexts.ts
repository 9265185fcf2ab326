// Context sensitivity: which calls of a function share a frame, and so get one another's values.
import { type Code, NOTHING, sizeOf, type Step } from "../facts.js";
import type { CallSite } from "./call-site.js";
import type { Limits } from "./limits.js";
import type { Unit } from "./program.js";
import type { Receiver } from "./values.js";

/** What tells the frames of a function apart, while it has few. */
export interface Sensitivity {
  readonly to: "nothing" | "receiver" | "call";
  /** It makes closures, which must not be mixed up however many there are. */
  readonly isFactory: boolean;
  /** The parameter that names an attribute, as `name` does in `__getattr__(self, name)`. Each name gets a frame. */
  readonly nameParameter: number | undefined;
}

/** A function of up to this many steps is cheap enough to analyse for each call. */
const SMALL = 40;
const MAX_DECORATOR_STEPS = 400;

const ATTRIBUTE_HOOK = /^__(?:getattr|getattribute|setattr)__$/;

/** A registry's `add` puts its arguments somewhere, so it must not put them into every registry. */
function stores(step: Step): boolean {
  if (step.does === "call") return /^setattr$|\.(?:add|append|insert|setdefault)$/.test(step.text);
  return step.does === "set attribute" || (step.does === "set item" && step.isStatement === true);
}

function nameParameterOf(code: Code): number | undefined {
  const { node, method, parameters, steps } = code;
  if (ATTRIBUTE_HOOK.test(node.name)) return method ? 1 : 0;
  if (sizeOf(code) > 2 * SMALL) return undefined;
  const names: number[] = [];
  for (const step of steps)
    if (step.does === "call" && (step.text === "getattr" || step.text === "setattr"))
      names.push(step.positional[1] ?? NOTHING);
  const index = parameters.findIndex(({ register }) => names.includes(register));
  return index < 0 ? undefined : index;
}

/** Such a function would hand each caller the arguments of all the others. */
function returnsArgument({ steps, result, parameters, method }: Code): boolean {
  const sources = new Set([result]);
  for (const step of steps.toReversed()) {
    if (step.does === "copy" && sources.has(step.out)) sources.add(step.from);
    if ((step.does === "hinted" || step.does === "narrowed") && sources.has(step.out))
      sources.add(step.value);
  }
  return parameters.slice(method ? 1 : 0).some(({ register }) => sources.has(register));
}

export function sensitivityOf(code: Code, { allocations }: Limits): Sensitivity {
  const { steps, parameters, returns, method, node } = code;
  const isSmall = sizeOf(code) <= SMALL;
  const setsByName =
    sizeOf(code) <= 2 * SMALL && steps.some((step) => step.does === "call" && step.text === "setattr");
  // Where instances are not told apart, a huge project is being solved, and these further frames cost too much.
  const handsOn =
    allocations > 0 &&
    sizeOf(code) <= 3 * SMALL &&
    (returnsArgument(code) || (isSmall && steps.some(stores)));
  const isByCall = setsByName || (parameters.length > (method ? 1 : 0) && (handsOn || (isSmall && returns)));
  const isByReceiver = node.name === "__init__" || (!isByCall && isSmall && returns && parameters.length > 0);
  return {
    to: isByReceiver ? "receiver" : isByCall ? "call" : "nothing",
    isFactory: isSmall && steps.some(({ does }) => does === "function"),
    nameParameter: nameParameterOf(code),
  };
}

/** What a call's frame is kept under. `undefined` is the frame that all share. */
export function contextOf(unit: Unit, site: CallSite, receiver: Receiver | undefined): unknown {
  const { code, frames, sensitivity } = unit;
  const { step } = site;
  // A class statement must run once.
  if (code.holdsClass) return undefined;
  if (step.does === "call" && step.decorates && sizeOf(code) <= MAX_DECORATOR_STEPS) return step;
  if (sensitivity.to === "nothing") return undefined;
  if (frames.length >= site.program.limits.frames && !sensitivity.isFactory) return undefined;
  if (sensitivity.to === "call") return step;
  return receiver ?? (code.node.name === "__init__" ? site.frame : step);
}
