import { keepHeapSmall, optimizeLessEagerly } from "../../process.js";
import { statSync } from "node:fs";
import type { Workers } from "./workers.js";
import type { FileOf, JobName, ResultOf, SetupOf } from "./jobs.js";
import {
  type Attempt,
  DELIVERED,
  type Done,
  joinQueue,
  MAX_WAITING_KB,
  NEXT,
  type WorkQueue,
  WAITING_KB,
} from "./work-queue.js";
import type { SourceFile } from "../../project/sources.js";

export interface PoolOptions {
  /** The most threads to use, this one included. The default is one for each core, up to 8. */
  readonly jobs?: number;
  readonly onProgress?: (done: number, total: number) => void;
}

export type FileResult<Name extends JobName> = { readonly file: FileOf<Name> } & Attempt<ResultOf<Name>>;

/** Each thread has a heap of its own, and past this many the disk and the main thread set the pace. */
const MAX_DEFAULT_THREADS = 8;
/** About as much code as can be parsed in the time that a thread takes to start. */
const BYTES_PER_THREAD = 256 * 1024;
/** On a smaller file, V8 hardly optimizes anything. The build makes the code cache on such files. */
const NEVER_HOT = 16 * 1024;
const SHORT_RUN = 128 * 1024;

/**
 * Runs a job over files, and yields each one's result or error in their order. This thread does its share;
 * others are started only if there is enough to do.
 */
export async function* runJob<Name extends JobName>(
  name: Name,
  setup: SetupOf<Name>,
  files: readonly FileOf<Name>[],
  { jobs, onProgress }: PoolOptions = {},
): AsyncGenerator<FileResult<Name>> {
  const counters = new Int32Array(new SharedArrayBuffer(4 * Int32Array.BYTES_PER_ELEMENT));
  const queue: WorkQueue = { name, setup, files, counters };
  const waiting = new Map<number, Done>();
  let finished = 0;
  const receive = (done: Done) => {
    waiting.set(done.index, done);
    finished++;
  };
  const threads = await threadsWorthUsing(files, jobs);
  let workers: Workers | undefined;
  if (threads > 1) workers = (await import("./workers.js")).startWorkers(threads - 1, queue, receive);
  else if (name === "rewrite") tuneForOneThread(files);
  try {
    const doNext = await joinQueue(queue);
    const mayTakeFile = () =>
      Atomics.load(counters, NEXT) < files.length && Atomics.load(counters, WAITING_KB) < MAX_WAITING_KB;
    for (const [index, file] of files.entries()) {
      let done: Done | undefined;
      while (!(done = waiting.get(index))) {
        workers?.collect();
        if (waiting.has(index)) continue;
        const own = mayTakeFile() ? await doNext() : await workers?.arrival();
        if (own) receive(own);
        onProgress?.(finished, files.length);
      }
      waiting.delete(index);
      yield { file, ...done.attempt } as FileResult<Name>;
      Atomics.sub(counters, WAITING_KB, done.kilobytes);
      Atomics.store(counters, DELIVERED, index + 1);
      if (done.kilobytes > 0) Atomics.notify(counters, DELIVERED);
    }
  } finally {
    await workers?.stop();
  }
}

function tuneForOneThread(files: readonly SourceFile[]): void {
  if (!files.some(({ path }) => sizeOf(path) > NEVER_HOT)) return;
  optimizeLessEagerly();
  let bytes = 0;
  if (files.every(({ path }) => (bytes += sizeOf(path)) <= SHORT_RUN)) keepHeapSmall();
}

async function threadsWorthUsing(files: readonly SourceFile[], jobs: number | undefined): Promise<number> {
  if (files.length < 2 || jobs === 1) return 1;
  const cores = (await import("node:os")).availableParallelism();
  const most = Math.min(files.length, jobs ?? Math.min(cores, MAX_DEFAULT_THREADS));
  let bytes = 0;
  for (const { path } of files) {
    if (bytes >= most * BYTES_PER_THREAD) break;
    bytes += sizeOf(path);
  }
  return Math.max(1, Math.min(most, Math.floor(bytes / BYTES_PER_THREAD)));
}

function sizeOf(path: string): number {
  try {
    return statSync(path).size;
  } catch {
    // The job meets the same error, and reports it.
    return 0;
  }
}
