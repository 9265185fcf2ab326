// A file's facts with its functions as one array of integers. Millions of steps are slow to send between threads as
// objects, and slow for the garbage collector to go through while the other files are read.
import type { GraphNode } from "../../calls.js";
import type { Code, CodeParameter, Facts, Step } from "./facts.js";
import { entry } from "./link/cells.js";

export interface PackedFacts extends Omit<Facts, "top" | "codes"> {
  /** Each value in turn, as a number with a tag in its two lowest bits. */
  readonly numbers: Int32Array;
  /** Strings, and whatever else has no other form. */
  readonly values: unknown[];
}

/** The tags. The items of a list, and the fields of an object that has a layout, follow it. */
const [INTEGER, VALUE, LIST, OBJECT] = [0, 1, 2, 3];
const MAX_INTEGER = 2 ** 28;

/** Gives the next value, which has the type that it had when it was packed. */
type Next = () => never;
/** Makes an object of the next values. Its fields, in their order here, are also what is packed. */
type Layout<T> = (next: Next) => T & Record<keyof T, unknown>;

/** The frequent steps. The others are passed as they are. */
const STEPS: { readonly [Does in Step["does"]]?: Layout<Step & { does: Does }> } = {
  call: (next) => ({
    does: "call",
    out: next(),
    callee: next(),
    positional: next(),
    spread: next(),
    keywords: next(),
    mappings: next(),
    text: next(),
    named: next(),
    decorates: next(),
    line: next(),
    column: next(),
  }),
  attribute: (next) => ({
    does: "attribute",
    out: next(),
    object: next(),
    name: next(),
    imported: next(),
    mentioned: next(),
    known: next(),
    line: next(),
    column: next(),
  }),
  special: (next) => ({
    does: "special",
    out: next(),
    object: next(),
    name: next(),
    otherwise: next(),
    argument: next(),
    reflected: next(),
    line: next(),
    column: next(),
  }),
  operator: (next) => ({
    does: "operator",
    out: next(),
    left: next(),
    right: next(),
    name: next(),
    inPlace: next(),
    line: next(),
    column: next(),
  }),
  "set item": (next) => ({
    does: "set item",
    object: next(),
    key: next(),
    value: next(),
    isStatement: next(),
    line: next(),
    column: next(),
  }),
  "set attribute": (next) => ({
    does: "set attribute",
    object: next(),
    name: next(),
    value: next(),
    deletes: next(),
    line: next(),
    column: next(),
  }),
  container: (next) => ({ does: "container", out: next(), type: next(), isAbstract: next(), length: next() }),
  constant: (next) => ({ does: "constant", out: next(), value: next() }),
  "builtin instance": (next) => ({ does: "builtin instance", out: next(), type: next() }),
  copy: (next) => ({ does: "copy", out: next(), from: next() }),
  outer: (next) => ({ does: "outer", out: next(), depth: next(), register: next() }),
  global: (next) => ({ does: "global", out: next(), name: next() }),
  function: (next) => ({ does: "function", out: next(), code: next(), defaults: next() }),
};

const NODE: Layout<Omit<GraphNode, "static">> = (next) => ({
  id: next(),
  name: next(),
  qualifiedName: next(),
  kind: next(),
  language: next(),
  file: next(),
  startLine: next(),
  endLine: next(),
});

const PARAMETER: Layout<CodeParameter> = (next) => ({
  name: next(),
  takes: next(),
  register: next(),
  annotated: next(),
});

const CODE: Layout<Code> = (next) => ({
  node: next(),
  parameters: next(),
  steps: next(),
  registers: next(),
  result: next(),
  returns: next(),
  method: next(),
  holdsClass: next(),
  isOverload: next(),
});

const LAYOUTS: readonly Layout<object>[] = [CODE, NODE, PARAMETER, ...Object.values(STEPS)];
const FIELDS = LAYOUTS.map((layout) =>
  Object.keys(layout(() => undefined as never)).filter((key) => key !== "does"),
);
const STEP_LAYOUTS = new Map(Object.entries(STEPS).map(([does, layout]) => [does, LAYOUTS.indexOf(layout)]));

/** The index in `LAYOUTS`. */
function layoutOf(object: {
  does?: string;
  steps?: unknown;
  id?: unknown;
  takes?: unknown;
}): number | undefined {
  if (object.does) return STEP_LAYOUTS.get(object.does);
  return object.steps ? 0 : object.id ? 1 : object.takes ? 2 : undefined;
}

export function pack({ top, codes, ...others }: Facts): PackedFacts {
  let numbers = new Int32Array(1024);
  let count = 0;
  const indexes = new Map<unknown, number>();
  const write = (tag: number, number: number) => {
    if (count === numbers.length) {
      const full = numbers;
      (numbers = new Int32Array(2 * count)).set(full);
    }
    numbers[count++] = (number << 2) | tag;
  };
  const put = (value: unknown): void => {
    if (typeof value === "number" && (value & (MAX_INTEGER - 1)) === value) return write(INTEGER, value);
    if (Array.isArray(value)) {
      write(LIST, value.length);
      for (const item of value) put(item);
      return;
    }
    const layout = typeof value === "object" && value ? layoutOf(value) : undefined;
    if (layout !== undefined) {
      write(OBJECT, layout);
      for (const field of FIELDS[layout] as string[]) put((value as Record<string, unknown>)[field]);
      return;
    }
    let index = indexes.get(value);
    if (index === undefined) indexes.set(value, (index = indexes.size));
    write(VALUE, index);
  };
  put(top);
  put(codes);
  return { ...others, numbers: numbers.slice(0, count), values: [...indexes.keys()] };
}

/** Equal strings become one, which takes less room and is compared faster. */
export function unpack(files: readonly PackedFacts[]): Facts[] {
  const strings = new Map<unknown, unknown>();
  const shared = (value: unknown) => (typeof value === "string" ? entry(strings, value, () => value) : value);
  return files.map(({ numbers, values: own, ...others }) => {
    const values = own.map(shared);
    let at = 0;
    const next = (): unknown => {
      const tagged = numbers[at++] as number;
      const tag = tagged & 3;
      const number = tagged >> 2;
      if (tag === INTEGER) return number;
      if (tag === VALUE) return values[number];
      if (tag === OBJECT) return (LAYOUTS[number] as Layout<object>)(next as Next);
      const list = new Array<unknown>(number);
      for (let index = 0; index < number; index++) list[index] = next();
      return list;
    };
    return { ...others, top: next() as Code, codes: next() as Code[] };
  });
}
