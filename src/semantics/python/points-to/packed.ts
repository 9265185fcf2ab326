// A file's facts with its functions as bytes. Millions of steps are slow to send between threads as objects, and slow for
// the garbage collector to go through while the other files are read.
import type { Code, Facts } from "./facts.js";
import { type Form, formOf, FORMS, type Next } from "./layouts.js";

export interface PackedFacts extends Omit<Facts, "top" | "codes"> {
  /** Each value in turn, as a LEB128 number with a tag in its two lowest bits. */
  readonly bytes: Uint8Array;
  /** Strings, and whatever else has no other form. */
  readonly values: unknown[];
}

/** The tags. The number is an integer, an index in `values`, a list's length or the index of an object's form. */
const INTEGER = 0;
const VALUE = 1;
const LIST = 2;
const OBJECT = 3;
const MAX_INTEGER = 2 ** 28 - 1;

/** Serves each file in turn. */
const scratch = new Uint8Array(1 << 16);

class Packer {
  readonly indexes = new Map<unknown, number>([undefined, false, true].map((value, index) => [value, index]));
  private bytes = scratch;
  private length = 0;

  put(value: unknown): void {
    if (typeof value === "number" && (value & MAX_INTEGER) === value) return this.write(INTEGER, value);
    if (value === undefined || typeof value === "boolean")
      return this.write(VALUE, value === undefined ? 0 : value ? 2 : 1);
    if (Array.isArray(value)) {
      this.write(LIST, value.length);
      for (const item of value) this.put(item);
      return;
    }
    const object = value as Record<string, unknown>;
    const form = typeof value === "object" && value && formOf(object);
    if (form) {
      this.write(OBJECT, form.index);
      for (const field of form.fields) this.put(object[field]);
      return;
    }
    let index = this.indexes.get(value);
    if (index === undefined) this.indexes.set(value, (index = this.indexes.size));
    this.write(VALUE, index);
  }

  finish(): Uint8Array {
    return this.bytes.slice(0, this.length);
  }

  private write(tag: number, number: number): void {
    if (this.length + 5 > this.bytes.length) {
      const full = this.bytes;
      (this.bytes = new Uint8Array(2 * full.length)).set(full);
    }
    let rest = (number << 2) | tag;
    for (; rest > 127; rest >>= 7) this.bytes[this.length++] = rest | 128;
    this.bytes[this.length++] = rest;
  }
}

export function pack({ top, codes, ...others }: Facts): PackedFacts {
  const packer = new Packer();
  packer.put(top);
  packer.put(codes);
  return { ...others, bytes: packer.finish(), values: [...packer.indexes.keys()] };
}

/** Equal strings become one, and so do equal short lists of registers. */
export function unpack(files: readonly PackedFacts[]): Facts[] {
  const strings = new Map<string, string>();
  const lists = new Map<number, unknown[]>();
  const sharedString = (value: unknown) => {
    if (typeof value !== "string") return value;
    const known = strings.get(value);
    if (known === undefined) strings.set(value, value);
    return known ?? value;
  };
  const sharedList = (list: unknown[]) => {
    let key = 0;
    for (const item of list) {
      if (list.length > 3 || typeof item !== "number" || !(item >= 0 && item < 1023)) return list;
      key = key * 1024 + item + 1;
    }
    const known = lists.get(key);
    if (!known) lists.set(key, list);
    return known ?? list;
  };
  return files.map(({ bytes, values, ...others }) => {
    // In place, since the caller still holds the packed facts and would keep each copy alive.
    values.forEach((value, index) => (values[index] = sharedString(value)));
    let at = 0;
    const next = (): unknown => {
      let tagged = 0;
      for (let shift = 0, byte = 128; byte > 127; shift += 7)
        tagged |= ((byte = bytes[at++] as number) & 127) << shift;
      const tag = tagged & 3;
      const number = tagged >> 2;
      if (tag === INTEGER) return number;
      if (tag === VALUE) return values[number];
      if (tag === OBJECT) return (FORMS[number] as Form).make(next as Next);
      const list = new Array<unknown>(number);
      for (let index = 0; index < number; index++) list[index] = next();
      return sharedList(list);
    };
    return { ...others, top: next() as Code, codes: next() as Code[] };
  });
}
