// Frees native trees, and refuses a file before it exhausts the heap, which would end the process.
import { setImmediate } from "node:timers/promises";
import { getHeapStatistics, setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { ownsProcess } from "../process.js";
import { RewriteError } from "../source/diagnostic.js";

const MB = 2 ** 20;
const PARSED_BETWEEN_COLLECTIONS = MB;
const PARSED_BETWEEN_TURNS = MB / 64;
/** V8 starts a collection for each 64 MB of buffers. */
const EXTERNAL_PRESSURE = 128 * MB;
/** The heap that a tree takes, with its indexes and what is made from it. */
export const BYTES_PER_TOKEN = 300;
/** A match with its captures, or the finding that is made from it. */
export const BYTES_PER_MATCH = 4000;
const ALWAYS_FITS = MB;
const BYTES_BETWEEN_CHECKS = 2 * MB;
/** V8 gives up when several collections in a row leave more than this share of the heap in use. */
const MAX_LIVE_SHARE = 0.8;
const MAX_USED_SHARE = 0.88;
const LARGE_HEAP = 512 * MB;
const YOUNG_GENERATION = 48 * MB;

let parsed = 0;
let parsedAtTurn = 0;
let allocated = 0;
let collect: (() => void) | undefined;

export function countParsed(length: number): void {
  parsed += length;
}

/**
 * Await this between files. The binding frees a native tree only after a garbage collection and a turn of
 * the event loop, and V8 does not see that memory, so left alone it grows by 40 bytes for each one parsed.
 */
export async function releaseTrees(): Promise<void> {
  if (parsed - parsedAtTurn < PARSED_BETWEEN_TURNS) return;
  // A turn alone frees what V8 has collected of its own accord.
  const mustCollect = parsed >= PARSED_BETWEEN_COLLECTIONS;
  parsedAtTurn = parsed = mustCollect ? 0 : parsed;
  await setImmediate(mustCollect ? collectGarbage(EXTERNAL_PRESSURE) : undefined);
}

/** Call this when most of a large heap has just become garbage. V8 would let it grow further before it looked. */
export function releaseHeap(): void {
  if (heapUsed() > LARGE_HEAP) collectGarbage(EXTERNAL_PRESSURE);
}

/** Call this with a rough size wherever a large file makes many objects. Throws `RewriteError` if the heap is full. */
export function countAllocated(bytes: number): void {
  if ((allocated += bytes) < BYTES_BETWEEN_CHECKS) return;
  allocated = 0;
  const limit = heapLimit();
  if (heapUsed() < MAX_USED_SHARE * limit) return;
  collectGarbage(limit);
  if (heapUsed() >= MAX_LIVE_SHARE * limit) throw outOfMemory("there is too much code to handle", 4 * limit);
}

/** Refuses at once a text whose tree cannot fit. */
export function checkRoomForTree(text: string): void {
  if (text.length < ALWAYS_FITS) return;
  let needed = 0;
  for (const tokens = /\w+|\S/g; tokens.test(text);) needed += BYTES_PER_TOKEN;
  const limit = getHeapStatistics().heap_size_limit;
  if (needed < limit - heapUsed()) return;
  collectGarbage(limit);
  if (needed >= limit - heapUsed()) throw outOfMemory("the file has too much code to parse", 3 * needed);
}

function outOfMemory(cause: string, wanted: number): RewriteError {
  const megabytes = Math.ceil(wanted / 2 ** 30) * 1024;
  return new RewriteError({
    message: `${cause} in the memory that Node allows`,
    advice: `set NODE_OPTIONS=--max-old-space-size=${megabytes}, or leave it out with --exclude`,
  });
}

const heapUsed = () => getHeapStatistics().used_heap_size;

/** The room for objects that last. V8 tells only its sum with the young generation, whose size varies. */
function heapLimit(): number {
  const flags = [process.env.NODE_OPTIONS, ...process.execArgv].join(" ");
  const given = /.*--max[-_]old[-_]space[-_]size=(\d+)/.exec(flags)?.[1];
  return Math.min(Number(given) * MB || Infinity, getHeapStatistics().heap_size_limit - YOUNG_GENERATION);
}

/**
 * `gc` needs a flag, which the library must not set. There a buffer of `pressure` bytes has V8 collect of its own
 * accord: soon, or at once if it is as large as the heap. Its pages are never touched, so it takes no memory.
 */
function collectGarbage(pressure: number): Buffer | undefined {
  if (!ownsProcess()) return untouchedBuffer(pressure);
  if (!collect) {
    setFlagsFromString("--expose-gc");
    collect = runInNewContext("gc") as () => void;
  }
  collect();
  return undefined;
}

function untouchedBuffer(size: number): Buffer | undefined {
  try {
    return Buffer.allocUnsafeSlow(Math.min(size, 2 ** 32 - 1));
  } catch (error) {
    // V8 has collected all that it could before it says that there is no room.
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}
