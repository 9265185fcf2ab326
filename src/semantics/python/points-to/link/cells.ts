// Sets that only grow, and tell those who listen. Nothing here recurses: work waits in a queue.

export type Listener<T> = { add(value: T): void } | ((value: T) => void);

/** Up to this size, a list is searched faster than a set is kept. */
const SMALL = 32;
export const NONE: never[] = [];

interface Work {
  propagate(): void;
}

export class Worklist {
  /** What is being done now. */
  current: Work | undefined = undefined;
  private pending: Work[] = [];

  schedule(work: Work): void {
    this.pending.push(work);
  }

  drain(): void {
    while (this.pending.length > 0) {
      const round = this.pending;
      this.pending = [];
      for (const work of round) (this.current = work).propagate();
    }
    this.current = undefined;
  }
}

/** A long list has an index, kept on the list so that the many small cells need no field for it. */
export type Indexed<T> = T[] & { index?: Set<T>; counts?: number[] };

/** There are millions of these, and most get one value and one listener. So neither is in a list until a second comes. */
export class Cell<T, Settings extends { readonly worklist: Worklist } = { readonly worklist: Worklist }> {
  size = 0;
  protected held: T | Indexed<T> | undefined = undefined;
  private listeners: Listener<T> | Indexed<Listener<T>> | undefined = undefined;
  /** How many of the values the listeners have had. */
  private delivered = 0;

  constructor(protected readonly settings: Settings) {}

  get values(): readonly T[] {
    const list = this.held as T[];
    if (this.size > 1) return list.length === this.size ? list : list.slice(0, this.size);
    return this.size === 1 ? [this.held as T] : NONE;
  }

  /** The value that came at an index, counted from 0. */
  at(index: number): T | undefined {
    return this.size > 1 ? (this.held as T[])[index] : (this.held as T | undefined);
  }

  has(value: T): boolean {
    if (this.size < 2) return this.size === 1 && this.held === value;
    const list = this.held as Indexed<T>;
    if (this.size > SMALL) return (list.index ??= new Set(list)).has(value);
    for (let at = this.size - 1; at >= 0; at--) if (list[at] === value) return true;
    return false;
  }

  add(value: T): void {
    if (!this.has(value)) this.insert(value);
  }

  protected insert(value: T): void {
    const before = this.size++;
    if (before === 0) this.held = value;
    else if (before === 1) this.held = [this.held as T, value];
    else (this.held = withRoom(this.held as T[], before))[before] = value;
    if (before > SMALL) (this.held as Indexed<T>).index?.add(value);
    if (this.listeners === undefined) this.delivered = this.size;
    else if (this.delivered === before && this.settings.worklist.current !== this)
      this.settings.worklist.schedule(this);
  }

  /** Gives each value, past and future, to a function or to another cell. A cell listens only once. */
  each(listener: Listener<T>): void {
    if (typeof listener === "function" || this.isNew(listener)) this.watch(listener);
  }

  /** The same for a listener that is known to be new. */
  watch(listener: Listener<T>): void {
    const { listeners, delivered } = this;
    if (listeners === undefined) this.listeners = listener;
    else this.listeners = Array.isArray(listeners) ? extended(listeners, listener) : [listeners, listener];
    for (let at = 0; at < delivered; at++) deliver(listener, this.at(at) as T);
  }

  private isNew(listener: Listener<T>): boolean {
    const { listeners } = this;
    if (!Array.isArray(listeners)) return listener !== listeners;
    if (listeners.length <= SMALL) return !listeners.includes(listener);
    const index = (listeners.index ??= new Set(listeners));
    return index.size < index.add(listener).size;
  }

  propagate(): void {
    while (this.delivered < this.size) {
      const value = this.at(this.delivered++) as T;
      const { listeners } = this;
      if (!Array.isArray(listeners)) deliver(listeners as Listener<T>, value);
      // One that is added on the way has had this value.
      else
        for (let at = 0, count = listeners.length; at < count; at++)
          deliver(listeners[at] as Listener<T>, value);
    }
  }
}

/** A list of values with room at an index. A short one is doubled here, since `push` would add 16 places. */
function withRoom<T>(list: T[], index: number): T[] {
  if (index < list.length || index >= 16) return list;
  const longer = new Array<T>(2 * index);
  for (let at = 0; at < index; at++) longer[at] = list[at] as T;
  return longer;
}

/** `push` reserves room for many more, which most of the millions of lists here never get. */
export function extended<T>(list: T[], item: T): T[] {
  if (list.length === 0) return [item];
  if (list.length === 1) return [list[0] as T, item];
  if (list.length === 2) return [list[0] as T, list[1] as T, item];
  if (list.length === 3) return [list[0] as T, list[1] as T, list[2] as T, item];
  list.push(item);
  return list;
}

export function deliver<T>(listener: Listener<T>, value: T): void {
  if (typeof listener === "function") listener(value);
  else listener.add(value);
}

/** The entry of a map, made on first use. */
export function entry<Key, T>(map: Map<Key, T>, key: Key, make: () => T): T {
  let found = map.get(key);
  if (found === undefined) map.set(key, (found = make()));
  return found;
}
