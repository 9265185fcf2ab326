export function append<Key, Value>(lists: Map<Key, Value[]>, key: Key, value: Value): void {
  const list = lists.get(key);
  if (list) list.push(value);
  else lists.set(key, [value]);
}

/** The value of a key, which is made when it is first asked for. */
export function cached<Key, Value>(values: Map<Key, Value>, key: Key, make: () => Value): Value {
  if (!values.has(key)) values.set(key, make());
  return values.get(key) as Value;
}

/** What a list or a map is known to have. Its absence is a fault of this program. */
export function present<Value>(value: Value | undefined): Value {
  if (value === undefined) throw new Error("a value that must be present is not");
  return value;
}

/** A value that is computed when it is first asked for. */
export function once<T>(compute: () => T): () => T {
  let known: { value: T } | undefined;
  return () => (known ??= { value: compute() }).value;
}

/** `list.flatMap`, for code that runs for each match: V8's own takes ten times as long on a short list. */
export function flatMap<Item, Result>(
  list: readonly Item[],
  make: (item: Item, index: number) => Result | readonly Result[],
): Result[] {
  const results: Result[] = [];
  for (let index = 0; index < list.length; index++) {
    const made = make(list[index] as Item, index);
    if (!Array.isArray(made)) results.push(made as Result);
    else for (let at = 0; at < made.length; at++) results.push(made[at] as Result);
  }
  return results;
}
