import { setImmediate } from "node:timers/promises";
import { getHeapStatistics, setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { RewriteError } from "../source/diagnostic.js";

const PARSED_BETWEEN_COLLECTIONS = 1 << 20;
/** The heap that a tree takes, with its indexes and what is made from it. */
const BYTES_PER_TOKEN = 300;
const ALWAYS_FITS = 1 << 20;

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
  collectGarbage();
  await setImmediate();
}

/** Refuses a text whose tree would exhaust the heap, which would end the process. */
export function checkRoomForTree(text: string): void {
  if (text.length < ALWAYS_FITS) return;
  let needed = 0;
  for (const tokens = /\w+|\S/g; tokens.test(text);) needed += BYTES_PER_TOKEN;
  const isAvailable = () => {
    const { heap_size_limit: limit, used_heap_size: used } = getHeapStatistics();
    return needed < limit - used;
  };
  if (isAvailable()) return;
  collectGarbage();
  if (isAvailable()) return;
  const megabytes = Math.ceil((3 * needed) / 2 ** 30) * 1024;
  throw new RewriteError({
    message: "the file has too much code to parse in the memory that Node allows",
    advice: `set NODE_OPTIONS=--max-old-space-size=${megabytes}, or leave it out with --exclude`,
  });
}

function collectGarbage(): void {
  if (!collect) {
    setFlagsFromString("--expose-gc");
    collect = runInNewContext("gc") as () => void;
  }
  collect();
}
