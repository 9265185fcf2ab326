// The special methods that hashing, searching and sorting call.
import { words } from "../../../../languages/words.js";
import type { CallSite } from "./call-site.js";
import { invoke } from "./calls.js";
import { eachStorage } from "./classes.js";
import type { Container } from "./containers.js";
import { Single } from "./program.js";
import { callSpecial, hasSpecial, iterate } from "./protocols.js";
import {
  type AbstractValue,
  type Arguments,
  externalTypeOf,
  isNone,
  type PointsToSet,
  type Receiver,
} from "./values.js";

/**
 * Visits the instances among some values, unless strings or numbers are among them too. Such a set has mostly been
 * mixed up on the way, and would give each lookup and comparison edges to classes that never get there.
 */
export function eachIfUnmixed(
  site: CallSite,
  values: PointsToSet,
  visit: (instance: Receiver) => void,
  name?: string,
): void {
  if (values instanceof Single && values.at(0)?.kind !== "instance") return;
  values.watch(new MixTest(site, values, visit, name));
}

class MixTest {
  private isWaiting = false;

  constructor(
    private readonly site: CallSite,
    private readonly values: PointsToSet,
    private readonly visit: (instance: Receiver) => void,
    private readonly name: string | undefined,
  ) {}

  add(first: AbstractValue): void {
    if (this.isWaiting || first.kind !== "instance") return;
    this.isWaiting = true;
    const { program } = this.site;
    program.fallbacks.push([program.nothing, () => this.decide()]);
  }

  private decide(): void {
    const { site, values, visit, name } = this;
    const isMixed = values.values.some((value) =>
      /^builtins\.(?:str|int|bytes)$/.test(externalTypeOf(value) ?? ""),
    );
    values.each((value) => {
      if (value.kind !== "instance") return;
      // A subclass of `str` belongs among strings.
      if (!isMixed || value.of.outside.includes("builtins.str")) visit(value);
      else if (name && hasSpecial(value, name)) site.doubt(name);
    });
  }
}

/** A dictionary or set hashes a key, and compares it with those of the same hash. */
export function useAsKeys(site: CallSite, keys: PointsToSet, compares = false): void {
  const { program } = site;
  if (!program.memberNames.has("__hash__") || !site.isFirst(keys)) return;
  eachIfUnmixed(site, keys, (key) => {
    callSpecial(site, key, "__hash__", [], program.nothing);
    if (compares && hasSpecial(key, "__hash__"))
      callSpecial(site, key, "__eq__", [program.only(key)], program.nothing);
  });
}

/** What `key in container` and the methods that search a container call. */
export function lookUp(site: CallSite, container: AbstractValue, keys: PointsToSet): void {
  const { program } = site;
  const type = externalTypeOf(container) ?? "";
  const items = container.kind === "container" ? container.all : program.unknown;
  if (/(?:dict|dictionary|set)$/i.test(type)) useAsKeys(site, keys, true);
  else if (/\.(?:list|tuple|deque)$/.test(type) && site.isFirst(lookUp))
    eachIfUnmixed(site, keys, (key) => callSpecial(site, key, "__eq__", [items], program.nothing));
}

/** Methods that compare their first argument with what the container holds. */
const LOOKUPS = words("add count discard get index pop remove setdefault __getitem__ __setitem__");

export function lookUpBy(
  site: CallSite,
  container: AbstractValue,
  method: string,
  { positional: [keys] }: Arguments,
): void {
  if (keys && LOOKUPS.has(method) && (method !== "pop" || /dict/i.test(externalTypeOf(container) ?? "")))
    lookUp(site, container, keys);
}

/** What `sorted`, `min` and `max` call: the key function, and `<` on what they compare. */
export function compare(site: CallSite, items: PointsToSet | undefined, key?: PointsToSet): void {
  const { program } = site;
  const compared = key ? program.cell() : items;
  if (!items || !compared) return;
  key?.each((each) => isNone(each) || invoke(site, each, { positional: [items] }, compared, "indirect"));
  eachIfUnmixed(site, compared, (item) => callSpecial(site, item, "__lt__", [compared], program.nothing));
}

/** `item in object`, where the object's class has no `__contains__`. */
export function search(site: CallSite, object: AbstractValue, items: PointsToSet): void {
  const inside = (container: Container) => lookUp(site, container, items);
  if (externalTypeOf(object)) lookUp(site, object, items);
  else if (object.kind !== "instance" || object.of.definerOf("__contains__")) return;
  else if (object.of.storage) eachStorage(object, inside);
  else if (object.of.outside.length === 0) iterate(site, object, site.program.nothing);
}
