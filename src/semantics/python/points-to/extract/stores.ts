// In straight-line code, `d["a"] = g` replaces what `d["a"]` held. Any call or branch ends what is known.
import { type ContainerStep, type Key, NOTHING, type Register, type StoreStep } from "../facts.js";
import type { Variable } from "./variables.js";

/** A variable, then attributes (`.name`) and constant keys. */
export interface Path {
  readonly root: Variable;
  readonly parts: readonly string[];
}

/** A list, tuple or dictionary that is written out, with the stores that fill it. */
export interface Display {
  readonly step: ContainerStep;
  readonly items: Map<string, StoreStep>;
  readonly epoch: number;
}

interface Known extends Path {
  readonly store?: StoreStep;
  readonly display?: Display;
  readonly epoch: number;
}

const MAX_KNOWN = 64;

export const partFor = (key: Key) => (typeof key === "number" ? String(key) : JSON.stringify(key));

export class Stores {
  /** Goes up whenever other code could look at a variable or an object. */
  epoch = 0;
  readonly displays = new Map<Register, Display>();
  private known: Known[] = [];

  get isEmpty(): boolean {
    return this.known.length === 0;
  }

  /** Something has been read, by a way that is not followed here. */
  observe(): void {
    this.epoch++;
  }

  forget(): void {
    this.epoch++;
    if (this.known.length > 0) this.known = [];
  }

  forgetUnder(root: Variable): void {
    if (this.known.length > 0) this.known = this.known.filter((known) => known.root !== root);
  }

  valueAt(path: Path | undefined): Register | undefined {
    const value = this.at(path)?.store?.value;
    if (value === undefined) this.observe();
    return value;
  }

  /** The items that a dictionary is known to hold, by the parts of their keys. */
  itemsAt(path: Path | undefined): [string, Register][] {
    if (!path || this.at(path)?.display?.step.type !== "dict") return [];
    return this.known.flatMap(({ root, parts, store }) => {
      const isItem = root === path.root && parts.slice(0, -1).join() === path.parts.join();
      return isItem && store?.does === "set item" ? [[parts.at(-1) ?? "", store.value]] : [];
    });
  }

  /** The display at a path, if nothing has looked at it yet. */
  unseenAt(path: Path | undefined): Display | undefined {
    const display = this.at(path)?.display;
    return display?.epoch === this.epoch ? display : undefined;
  }

  /** `part` is the attribute or key that is set, if it is constant. */
  store(owner: Path | undefined, part: string | undefined, store: StoreStep): void {
    if (part === undefined) return this.forget();
    const path = owner && { root: owner.root, parts: [...owner.parts, part] };
    const replaced = this.at(path);
    if (replaced?.store && replaced.epoch === this.epoch) replaced.store.value = NOTHING;
    // Another path may lead to the same object.
    this.known = this.known.filter(({ parts }) => !parts.includes(part));
    if (path) this.note(path, store.value, store);
  }

  /** Notes what a path holds, and the items of that if it is a display. */
  note(path: Path, value: Register, store?: StoreStep): void {
    const made = this.displays.get(value);
    const display = made?.epoch === this.epoch ? made : undefined;
    // Once it has a name, it may change under that name.
    if (made) this.displays.delete(value);
    if (this.known.length >= MAX_KNOWN || !(store ?? display)) return;
    this.known.push({ root: path.root, parts: path.parts, store, display, epoch: this.epoch });
    for (const [part, item] of display?.items ?? [])
      this.note({ root: path.root, parts: [...path.parts, part] }, item.value, item);
  }

  private at(path: Path | undefined): Known | undefined {
    if (!path) return undefined;
    return this.known.find(
      ({ root, parts }) =>
        root === path.root &&
        parts.length === path.parts.length &&
        parts.every((part, at) => part === path.parts[at]),
    );
  }
}
