import { compileRegex, type Regex } from "../../match/regex.js";
import { bounded, compare, compute, numeric } from "../../syntax/arithmetic.js";
import {
  constantOf,
  defined,
  isCode,
  isList,
  isTrue,
  NoValue,
  shown,
  stringOf,
  type Value,
} from "./values.js";

export interface Builtin {
  readonly least: number;
  readonly most: number;
  call(...values: Value[]): Value;
}

const taking = (least: number, most: number, call: Builtin["call"]): Builtin => ({ least, most, call });
const ofOne = (call: (value: Value) => Value) => taking(1, 1, call);
const numberOf = (value: Value) =>
  defined(numeric(constantOf(value)), "text stands where a number is needed");
const itemsOf = (values: readonly Value[]) =>
  values.length === 1 && isList(values[0] ?? null) ? values.flat() : values;

function integerOf(value: Value): bigint {
  const constant = constantOf(value);
  if (typeof constant === "string")
    return BigInt(defined(/^\s*([-+]?\d{1,1000})\s*$/.exec(constant)?.[1], "that text is no integer"));
  const number = numberOf(constant);
  return typeof number === "bigint" ? number : BigInt(Math.trunc(number));
}

function extreme(operator: "<" | ">"): Builtin {
  return taking(1, Infinity, (...values) => {
    const [first, ...others] = itemsOf(values).map(constantOf);
    const beats = (a: Value, b: Value) =>
      defined(compare(operator, constantOf(a), constantOf(b)), "these values have no order");
    return others.reduce(
      (best, each) => (beats(each, best) ? each : best),
      defined(first, "the list is empty"),
    );
  });
}

function inBase(prefix: string, base: number): Builtin {
  return ofOne((value) => integerOf(value).toString(base).replace(/^-?/, `$&${prefix}`));
}

function textOf(value: Value): string {
  return isList(value) ? value.map(textOf).join(", ") : isCode(value) ? value.text : shown(constantOf(value));
}

const affix = (test: (text: string, part: string) => boolean) =>
  taking(2, 2, (text, parts) => itemsOf([parts]).some((part) => test(stringOf(text), stringOf(part))));

const regexes = new Map<string, Regex>();

function regexOf(source: string): Regex {
  try {
    if (!regexes.has(source)) regexes.set(source, compileRegex(source));
  } catch (error) {
    throw new NoValue((error as Error).message);
  }
  return regexes.get(source) as Regex;
}

/** `f(a, b)` may also be written `a.f(b)`. */
export const FUNCTIONS: ReadonlyMap<string, Builtin> = new Map(
  Object.entries({
    len: ofOne((value) => BigInt(isList(value) ? value.length : [...stringOf(value)].length)),
    abs: ofOne((value) => (numberOf(value) < 0 ? -numberOf(value) : numberOf(value))),
    min: extreme("<"),
    max: extreme(">"),
    sum: ofOne((list) =>
      itemsOf([list]).reduce(
        (sum, each) => defined(compute("+", constantOf(sum), numberOf(each)), "too big"),
        0n,
      ),
    ),
    round: ofOne((value) => {
      const number = numberOf(value);
      if (typeof number === "bigint") return number;
      return BigInt(Math.abs(number % 1) === 0.5 ? 2 * Math.round(number / 2) : Math.round(number));
    }),
    int: ofOne(integerOf),
    float: ofOne((value) =>
      defined(bounded(Number(constantOf(value) === "" ? NaN : constantOf(value))), "that is no number"),
    ),
    bool: ofOne(isTrue),
    str: ofOne((value) => shown(constantOf(value))),
    hex: inBase("0x", 16),
    oct: inBase("0o", 8),
    bin: inBase("0b", 2),
    text: ofOne(textOf),
    kind: ofOne((value) => defined(isCode(value) ? value.kind : undefined, "only a capture has a kind")),
    code: ofOne((value) => ({ raw: textOf(value) })),
    lower: ofOne((text) => stringOf(text).toLowerCase()),
    upper: ofOne((text) => stringOf(text).toUpperCase()),
    strip: ofOne((text) => stringOf(text).trim()),
    startswith: affix((text, part) => text.startsWith(part)),
    endswith: affix((text, part) => text.endsWith(part)),
    count: taking(2, 2, (text, part) => BigInt(stringOf(text).split(stringOf(part)).length - 1)),
    split: taking(2, 2, (text, by) => stringOf(text).split(stringOf(by))),
    replace: taking(3, 3, (text, old, by) => {
      const parts = stringOf(text).split(stringOf(old));
      defined(compute("*", stringOf(by), BigInt(parts.length - 1)), "the text would be too long");
      return parts.join(stringOf(by));
    }),
    matches: taking(2, 2, (text, regex) =>
      regexOf(stringOf(regex)).test(isCode(text) ? text.text : stringOf(text)),
    ),
  }),
);
