// Attributes whose names are values: `getattr`, `setattr`, `__dict__` and `globals()`.
import { readAttribute, storeAttribute, writeAttribute } from "./attributes.js";
import type { CallSite } from "./call-site.js";
import { entry } from "./cells.js";
import { Container } from "./containers.js";
import { attributeOf, fieldOf } from "./members.js";
import { isSpecial } from "./outside.js";
import type { Program } from "./program.js";
import {
  type AbstractValue,
  type Arguments,
  isReceiver,
  type PointsToSet,
  type Receiver,
  type Template,
  textOf,
  UNKNOWN,
} from "./values.js";

/**
 * What a frame stores under names that are not constant. The same frame may read it back, as a cache does with
 * `setattr(self, key, value)` and `getattr(self, key)`.
 */
const cacheOf = ({ frame }: CallSite) =>
  (frame.unnamed ??= frame.program.cell(frame.program.capacities.join));

export function readByName(
  site: CallSite,
  object: AbstractValue,
  name: AbstractValue,
  out: PointsToSet,
): void {
  const text = textOf(name);
  if (text !== undefined) return readAttribute(site, object, text, out);
  cacheOf(site).each(out);
  if (name.kind === "template") readMatching(site, object, name, out);
  else out.add(UNKNOWN);
}

export function getattr(
  site: CallSite,
  { positional: [objects, names, otherwise] }: Arguments,
  out: PointsToSet,
): void {
  objects?.each((object) => names?.each((name) => readByName(site, object, name, out)));
  otherwise?.each(out);
}

/** `object.__setattr__` stores the value without asking the class's own `__setattr__`. */
export function setattr(
  site: CallSite,
  { positional: [objects, names, value] }: Arguments,
  isRaw: boolean,
): void {
  if (!value) return;
  names?.each((name) => {
    const text = textOf(name);
    if (text === undefined) value.each(cacheOf(site));
    else objects?.each((object) => (isRaw ? storeAttribute : writeAttribute)(site, object, text, value));
  });
}

function fits({ prefix, suffix, middle }: Template, name: string): boolean {
  if (name.length <= prefix.length + suffix.length || !name.startsWith(prefix) || !name.endsWith(suffix))
    return false;
  const between = name.slice(prefix.length, name.length - suffix.length);
  if (middle === "upper") return between === between.toUpperCase();
  if (middle === "lower" && between !== between.toLowerCase()) return false;
  if (/[^_]/.test(prefix + suffix)) return true;
  // Underscores alone fit every private name, unless what follows them is the name of a class.
  return middle === "class name" ? /^\p{Lu}/u.test(between) : !isSpecial(name) || suffix === "__";
}

/** `getattr(object, "visit_" + kind)` is any attribute of the object that fits. */
function readMatching(site: CallSite, object: AbstractValue, template: Template, out: PointsToSet): void {
  const seen = new Set<string>();
  const offer = (names: Iterable<string>) => {
    for (const name of names)
      if (fits(template, name) && !seen.has(name) && seen.add(name)) readAttribute(site, object, name, out);
  };
  if (object.kind === "module") offer(object.module.files[0]?.facts.variables.keys() ?? []);
  else if (!isReceiver(object)) out.add(UNKNOWN);
  else if (!object.open) offer(object.of.order.flatMap(({ facts }) => facts.members));
  else object.of.descendants.each(({ order }) => offer(order.flatMap(({ facts }) => facts.members)));
}

/** An object's `__dict__`: each constant key stands for the attribute of that name. */
export function namespaceOf(program: Program, object: Receiver): Container {
  return entry(program.namespaces, object, () => {
    const namespace = new Container(program, "builtins.dict");
    namespace.write(UNKNOWN, program.unknown);
    namespace.eachSlot((key, slot) => {
      if (typeof key !== "string") return;
      slot.each(fieldOf(program, object, key));
      if (!object.of.definerOf(key)) attributeOf(program, object, key).each(slot);
    });
    return namespace;
  });
}

export function moduleNamed({ program, frame }: CallSite, name: AbstractValue): AbstractValue {
  const { file } = frame.unit;
  const text = textOf(name) ?? "";
  const module =
    text === file.modules[0] ? program.modules.of(file) : text && program.modules.find(text, file);
  return module ? program.moduleValue(module) : UNKNOWN;
}
