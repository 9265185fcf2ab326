// The fields of the objects that `packed.ts` packs. An object of any other kind is passed as it is.
import type { GraphNode } from "../../calls.js";
import type { CallStep, Code, CodeParameter, Keyword, Step } from "./facts.js";

/** Gives the next value, which has the type that it had when it was packed. */
export type Next = () => never;
/** Makes an object of the next values. Its fields, in their order here, are also what is packed. */
type Layout<T> = (next: Next) => T & Record<keyof T, unknown>;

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
  item: (next) => ({
    does: "item",
    out: next(),
    object: next(),
    key: next(),
    known: next(),
    repeats: next(),
    line: next(),
    column: next(),
  }),
  unpack: (next) => ({
    does: "unpack",
    out: next(),
    object: next(),
    index: next(),
    after: next(),
    line: next(),
    column: next(),
  }),
  iterate: (next) => ({
    does: "iterate",
    out: next(),
    object: next(),
    async: next(),
    line: next(),
    column: next(),
  }),
  enter: (next) => ({
    does: "enter",
    out: next(),
    object: next(),
    async: next(),
    line: next(),
    column: next(),
  }),
  raise: (next) => ({ does: "raise", object: next(), line: next(), column: next() }),
  mention: (next) => ({ does: "mention", object: next(), line: next(), column: next() }),
  import: (next) => ({ does: "import", out: next(), module: next(), member: next() }),
  class: (next) => ({ does: "class", out: next(), index: next() }),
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

/** Nine calls in ten are of this kind. */
const PLAIN_CALL: Layout<Omit<CallStep, "spread" | "keywords" | "mappings" | "decorates">> = (next) => ({
  does: "call",
  out: next(),
  callee: next(),
  positional: next(),
  text: next(),
  named: next(),
  line: next(),
  column: next(),
});

const KEYWORD: Layout<Keyword> = (next) => ({ name: next(), value: next(), line: next(), column: next() });

export interface Form {
  /** In `FORMS`. */
  readonly index: number;
  readonly fields: readonly string[];
  readonly make: (next: Next) => object;
}

export const FORMS: Form[] = [];

function formFor(make: Form["make"]): Form {
  const fields = Object.keys(make(() => undefined as never)).filter((field) => field !== "does");
  const form = { index: FORMS.length, fields, make };
  FORMS.push(form);
  return form;
}

const [OF_CODE, OF_NODE, OF_PARAMETER, OF_PLAIN_CALL, OF_KEYWORD] = [
  CODE,
  NODE,
  PARAMETER,
  PLAIN_CALL,
  KEYWORD,
].map(formFor);
const OF_STEPS = new Map(Object.entries(STEPS).map(([does, layout]) => [does, formFor(layout)]));

/** For an object among a function's facts. */
export function formOf(object: Readonly<Record<string, unknown>>): Form | undefined {
  const { does } = object;
  if (does === "call" && !object.keywords && !object.decorates) return OF_PLAIN_CALL;
  if (does) return OF_STEPS.get(does as string);
  if (object.steps) return OF_CODE;
  return object.id ? OF_NODE : object.takes ? OF_PARAMETER : object.line ? OF_KEYWORD : undefined;
}
