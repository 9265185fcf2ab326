/** A map for the many that get one or two keys. An empty `Map` alone takes three times the room. */
export class SmallMap<Key, T extends object> {
  private firstKey: Key | undefined = undefined;
  private first: T | undefined = undefined;
  private secondKey: Key | undefined = undefined;
  private second: T | undefined = undefined;
  private rest: Map<Key, T> | undefined = undefined;

  get size(): number {
    return this.rest ? this.rest.size + 2 : this.second ? 2 : this.first ? 1 : 0;
  }

  get(key: Key): T | undefined {
    return key === this.firstKey && this.first
      ? this.first
      : key === this.secondKey && this.second
        ? this.second
        : this.rest?.get(key);
  }

  /** The key must be new. */
  add(key: Key, value: T): T {
    if (!this.first) {
      this.firstKey = key;
      this.first = value;
    } else if (!this.second) {
      this.secondKey = key;
      this.second = value;
    } else (this.rest ??= new Map()).set(key, value);
    return value;
  }

  /** In the order in which they were added. */
  keys(): Key[] {
    return [this.firstKey as Key, this.secondKey as Key, ...(this.rest?.keys() ?? [])].slice(0, this.size);
  }
}
