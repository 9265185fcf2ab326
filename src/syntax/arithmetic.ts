import type { Constant } from "./constant.js";

const MAX_BITS = 4096;
const MAX_TEXT = 1 << 16;
/** Deeper expressions have no value: they would overflow the stack. */
export const MAX_CONSTANT_DEPTH = 500;

type Result = Constant | undefined;

const magnitude = (value: bigint) => (value < 0n ? -value : value);
const bitsOf = (value: bigint) => magnitude(value).toString(2).length;

export function numeric(value: Constant): bigint | number | undefined {
  if (typeof value === "boolean") return BigInt(value);
  return typeof value === "bigint" || typeof value === "number" ? value : undefined;
}

export function bounded(value: Result): Result {
  if (typeof value === "number") return Number.isFinite(value) ? value : undefined;
  if (typeof value === "bigint") return bitsOf(value) > MAX_BITS ? undefined : value;
  return typeof value === "string" && value.length > MAX_TEXT ? undefined : value;
}

const remainder = (a: bigint, b: bigint) => ((a % b) + b) % b;

const ON_INTEGERS: Readonly<Record<string, (a: bigint, b: bigint) => Result>> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => (Math.max(bitsOf(a), bitsOf(b)) > 53 ? undefined : Number(a) / Number(b)),
  "//": (a, b) => (b === 0n ? undefined : (a - remainder(a, b)) / b),
  "%": (a, b) => (b === 0n ? undefined : remainder(a, b)),
  "**": (a, b) =>
    b < 0n ? Number(a) ** Number(b) : BigInt(bitsOf(a)) * b > 2 * MAX_BITS ? undefined : a ** b,
  "<<": (a, b) => (b < 0n || b > MAX_BITS ? undefined : a << b),
  ">>": (a, b) => (b < 0n ? undefined : a >> b),
  "&": (a, b) => a & b,
  "|": (a, b) => a | b,
  "^": (a, b) => a ^ b,
};

const floatRemainder = (a: number, b: number) => (a % b !== 0 && a % b < 0 !== b < 0 ? (a % b) + b : a % b);

const ON_FLOATS: Readonly<Record<string, (a: number, b: number) => number>> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  "//": (a, b) => Math.round((a - floatRemainder(a, b)) / b),
  "%": floatRemainder,
  "**": (a, b) => a ** b,
};

/** A binary operator as Python computes it. There is no result where Python raises, or past the size bounds. */
export function compute(operator: string, left: Constant, right: Constant): Result {
  const [a, b] = [numeric(left), numeric(right)];
  if (typeof a === "bigint" && typeof b === "bigint") {
    const isLogical = typeof left === "boolean" && typeof right === "boolean" && "&|^".includes(operator);
    const result = bounded(ON_INTEGERS[operator]?.(a, b));
    return isLogical ? result === 1n : result;
  }
  if (a !== undefined && b !== undefined) return bounded(ON_FLOATS[operator]?.(Number(a), Number(b)));
  if (operator === "+" && typeof left === "string" && typeof right === "string") return bounded(left + right);
  const [text, times] = typeof left === "string" ? [left, b] : [right, a];
  if (operator !== "*" || typeof text !== "string" || typeof times !== "bigint") return undefined;
  return times > MAX_TEXT / Math.max(text.length, 1) ? undefined : text.repeat(Math.max(0, Number(times)));
}

export function computeSign(operator: string, operand: Constant): Result {
  const value = numeric(operand);
  if (value === undefined) return undefined;
  if (operator === "~") return typeof value === "bigint" ? ~value : undefined;
  return operator === "-" ? -value : value;
}

/** A comparison as Python makes it. There is no result where Python raises. */
export function compare(operator: string, left: Constant, right: Constant): boolean | undefined {
  const [a, b] = [numeric(left) ?? left, numeric(right) ?? right];
  const isOrdered = a !== null && b !== null && (typeof a === "string") === (typeof b === "string");
  const order = isOrdered ? (a < b ? -1 : a > b ? 1 : 0) : undefined;
  if (operator === "==" || operator === "!=") return (order === 0 || a === b) === (operator === "==");
  if (order === undefined) return undefined;
  return { "<": order < 0, "<=": order <= 0, ">": order > 0, ">=": order >= 0 }[operator];
}

/** A float so that it reads back as one: `2.0`, not `2`. */
export function floatText(value: number): string {
  const text = Object.is(value, -0) ? "-0" : String(value);
  return /[.e]/.test(text) ? text : `${text}.0`;
}

const ESCAPES: Readonly<Record<string, string>> = {
  a: "\x07",
  b: "\b",
  f: "\f",
  n: "\n",
  r: "\r",
  t: "\t",
  v: "\v",
};

/** What a backslash and the letters or digits after it stand for, in C and in Python. */
export function unescape(escape: string): string | undefined {
  const body = escape.slice(1);
  if (/^[\r\n]/.test(body)) return "";
  if (/^[\\'"]$/.test(body)) return body;
  const code = /^[0-7]/.test(body)
    ? parseInt(body, 8)
    : /^[xuU]./.test(body)
      ? parseInt(body.slice(1), 16)
      : -1;
  return code < 0 ? ESCAPES[body] : code <= 0x10ffff ? String.fromCodePoint(code) : undefined;
}

/** A string in double quotes, valid in C and in Python. */
export function quoted(text: string): string {
  const escape = (char: string) => {
    if (/\p{Cs}/u.test(char)) return `\\u${char.charCodeAt(0).toString(16)}`;
    const letter = Object.keys(ESCAPES).find((key) => ESCAPES[key] === char);
    return `\\${letter ?? (char === '"' || char === "\\" ? char : char.charCodeAt(0).toString(8).padStart(3, "0"))}`;
  };
  return `"${text.replace(/["\\\p{Cc}\p{Cs}]/gu, escape)}"`;
}
