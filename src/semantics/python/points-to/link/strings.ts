// Strings that are put together, as far as they can name an attribute.
import type { TemplateParts } from "../facts.js";
import type { Program } from "./program.js";
import { type AbstractValue, externalTypeOf, textOf } from "./values.js";

/** Keeps `name = "a" + name` from making strings without end. */
const MAX_FILLER = 40;

export function filled(program: Program, parts: TemplateParts, filler: AbstractValue): AbstractValue {
  const text = textOf(filler);
  if (text !== undefined && text.length < MAX_FILLER)
    return program.constant(parts.prefix + text + parts.suffix);
  const isBare = filler.kind === "template" && !filler.prefix && !filler.suffix;
  return program.template(isBare ? { ...parts, middle: filler.middle } : parts);
}

/** `prefix + kind` and `pattern % kind`, where a variable or an attribute holds the fixed text. */
export function templateFrom(
  program: Program,
  left: AbstractValue,
  operator: string,
): AbstractValue | undefined {
  return templateWith(program, endsFor(operator, textOf(left)));
}

/** By an operator or a method, the strings that it makes into templates, with their two ends. */
const TEMPLATES = new Map([
  ["add", /^(\w+_)()$/],
  ["mod", /^(\w*)%s(\w*)$/],
  ["format", /^(\w*)\{.*\}(\w*)$/],
]);

function endsFor(operation: string, text: string | undefined): TemplateParts | undefined {
  const ends = text ? TEMPLATES.get(operation)?.exec(text) : undefined;
  return ends?.[1] || ends?.[2] ? { prefix: ends[1] ?? "", suffix: ends[2] ?? "" } : undefined;
}

const templateWith = (program: Program, ends: TemplateParts | undefined) => ends && program.template(ends);

/** All the templates that a constant can be made into. */
export function templatesFrom(text: string): TemplateParts[] {
  return [...TEMPLATES.keys()].flatMap((operation) => endsFor(operation, text) ?? []);
}

/** What a method of `str` makes of a name or a template, if that says more than that it is a string. */
export function editText(program: Program, value: AbstractValue, method: string): AbstractValue | undefined {
  const text = textOf(value);
  if (method === "join") return undefined;
  if (method === "format") return templateWith(program, endsFor(method, text));
  if (method !== "lower" && method !== "upper") return value.kind === "template" ? value : undefined;
  const recased = (part: string) => (method === "lower" ? part.toLowerCase() : part.toUpperCase());
  if (text !== undefined) return program.constant(recased(text));
  if (value.kind === "template")
    return program.template({ prefix: recased(value.prefix), suffix: recased(value.suffix), middle: method });
  // Few attributes are in capitals, so those alone pick out a table of handlers.
  return method === "upper" && externalTypeOf(value) === "builtins.str"
    ? program.template({ prefix: "", suffix: "", middle: method })
    : undefined;
}
