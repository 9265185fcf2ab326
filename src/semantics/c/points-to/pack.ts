// Stores plain data as bytes and a table of words. As objects or JSON, the terms of a project outweigh its text.

/** The values of one file, each known by its offset. */
export interface Pack {
  /** Separated by NUL. */
  readonly words: string;
  readonly bytes: Uint8Array;
}

// Each value starts with a number of seven bits a byte, whose lowest three bits are its type.
const [WORD, INTEGER, ARRAY, OBJECT, CONSTANT] = [0, 1, 2, 3, 4];
const TYPES = 8;
const CONSTANTS: readonly unknown[] = [null, false, true, undefined];

/** Takes strings, whole numbers from 0, booleans, `null`, and arrays and objects of them. */
export class Packer {
  private readonly words = new Map<string, number>();
  private bytes = new Uint8Array(4096);
  private length = 0;

  add(value: unknown): number {
    const offset = this.length;
    this.write(value);
    return offset;
  }

  finish(): Pack {
    const words = [...this.words.keys()].map((word) =>
      word.includes("\0") ? word.replaceAll("\0", "\ufffd") : word,
    );
    return { words: words.join("\0"), bytes: this.bytes.slice(0, this.length) };
  }

  private write(value: unknown): void {
    if (typeof value === "string") {
      let index = this.words.get(value);
      if (index === undefined) this.words.set(value, (index = this.words.size));
      this.head(WORD, index);
    } else if (typeof value === "number") {
      this.head(INTEGER, value);
    } else if (Array.isArray(value)) {
      this.head(ARRAY, value.length);
      for (let index = 0; index < value.length; index++) this.write(value[index]);
    } else if (typeof value === "object" && value) {
      const object = value as Record<string, unknown>;
      let count = 0;
      for (const key in object) if (object[key] !== undefined) count++;
      this.head(OBJECT, count);
      for (const key in object) {
        if (object[key] === undefined) continue;
        this.write(key);
        this.write(object[key]);
      }
    } else {
      this.head(CONSTANT, CONSTANTS.indexOf(value));
    }
  }

  private head(type: number, count: number): void {
    if (this.length + 8 > this.bytes.length) {
      const full = this.bytes;
      (this.bytes = new Uint8Array(2 * full.length)).set(full);
    }
    let rest = count * TYPES + type;
    for (; rest >= 128; rest >>>= 7) this.bytes[this.length++] = (rest & 127) | 128;
    this.bytes[this.length++] = rest;
  }
}

export class Unpacker {
  private readonly words: readonly string[];
  private readonly bytes: Uint8Array;
  private offset = 0;

  /** `shared` has one string for each word of all the packs of a project. */
  constructor({ words, bytes }: Pack, shared: Map<string, string>) {
    this.bytes = bytes;
    this.words = words.split("\0").map((word) => {
      const known = shared.get(word);
      if (known === undefined) shared.set(word, word);
      return known ?? word;
    });
  }

  at(offset: number): unknown {
    this.offset = offset;
    return this.read();
  }

  private read(): unknown {
    let head = 0;
    for (let shift = 0, byte = 128; byte >= 128; shift += 7) {
      byte = this.bytes[this.offset++] ?? 0;
      head |= (byte & 127) << shift;
    }
    const count = head >>> 3;
    switch (head & (TYPES - 1)) {
      case WORD:
        return this.words[count];
      case INTEGER:
        return count;
      case ARRAY: {
        const items = new Array<unknown>(count);
        for (let index = 0; index < count; index++) items[index] = this.read();
        return items;
      }
      case OBJECT: {
        const object: Record<string, unknown> = {};
        for (let index = 0; index < count; index++) object[this.read() as string] = this.read();
        return object;
      }
      default:
        return CONSTANTS[count];
    }
  }
}
