import { floatText } from "../../syntax/arithmetic.js";
import type { Constant } from "../../syntax/constant.js";

/** Captured code. It turns into its constant value wherever one is needed. */
export interface Code {
  readonly text: string;
  readonly kind: string;
  constant(): Constant | undefined;
}

/** Text that goes into a fix as it is, not as a string literal. */
export interface Raw {
  readonly raw: string;
}

export type Value = Constant | Code | Raw | readonly Value[];

/** An expression has no value for these captures. */
export class NoValue extends Error {}

export const isList = (value: Value): value is readonly Value[] => Array.isArray(value);
export const isCode = (value: Value): value is Code =>
  typeof value === "object" && value !== null && "constant" in value;
export const isRaw = (value: Value): value is Raw =>
  typeof value === "object" && value !== null && "raw" in value;

export function defined<T>(value: T | undefined, why: string): T {
  if (value === undefined) throw new NoValue(why);
  return value;
}

export function constantOf(value: Value): Constant {
  if (isList(value)) throw new NoValue("a list stands where one value is needed");
  if (isCode(value))
    return defined(
      value.constant(),
      `\`${value.text.slice(0, 40)}\` has no constant value within the size limits`,
    );
  return isRaw(value) ? value.raw : value;
}

export function stringOf(value: Value): string {
  const constant = constantOf(value);
  return defined(typeof constant === "string" ? constant : undefined, "a number stands where text is needed");
}

export function isTrue(value: Value): boolean {
  return isList(value) ? value.length > 0 : Boolean(constantOf(value));
}

/** As Python's `str` gives it. */
export function shown(value: Constant): string {
  if (typeof value === "boolean") return value ? "True" : "False";
  return typeof value === "number" ? floatText(value) : String(value ?? "None");
}
