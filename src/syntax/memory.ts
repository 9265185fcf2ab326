import { setImmediate } from "node:timers/promises";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";

const PARSED_BETWEEN_COLLECTIONS = 1 << 20;

let parsed = 0;
let collect: (() => void) | undefined;

export function countParsed(length: number): void {
  parsed += length;
}

/**
 * Await this between files. The binding frees a native tree only after a garbage collection and a turn of
 * the event loop, and V8 does not see that memory, so left alone it grows by 40 bytes for each one parsed.
 */
export async function releaseTrees(): Promise<void> {
  if (parsed < PARSED_BETWEEN_COLLECTIONS) return;
  parsed = 0;
  if (!collect) {
    setFlagsFromString("--expose-gc");
    collect = runInNewContext("gc") as () => void;
  }
  collect();
  await setImmediate();
}
