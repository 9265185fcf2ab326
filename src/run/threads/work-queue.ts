import type { MessagePort } from "node:worker_threads";
import { releaseTrees } from "../../syntax/memory.js";
import { reasonOf } from "../files/file-error.js";
import { type Job, type JobName, JOBS } from "./jobs.js";
import type { SourceFile } from "../../project/sources.js";

/** What the threads of one run share. */
export interface WorkQueue {
  readonly name: JobName;
  readonly setup: unknown;
  readonly files: readonly SourceFile[];
  /** Shared memory, indexed by the constants below. */
  readonly counters: Int32Array;
}

/** The first file that no thread has taken. */
export const NEXT = 0;
/** How many results have been handed on, in order. */
export const DELIVERED = 1;
/** How many bytes of results wait for their turn, in KB. */
export const WAITING_KB = 2;
/** How many workers have yet to load the program. */
export const STARTING = 3;
/** Past this, no thread takes another file, so that one slow file or a slow reader cannot fill the memory. */
export const MAX_WAITING_KB = 32 * 1024;

export type Attempt<Result> =
  | { readonly result: Result; readonly error?: undefined }
  | { readonly error: string; readonly result?: undefined };

export interface Done {
  readonly index: number;
  readonly attempt: Attempt<unknown>;
  readonly kilobytes: number;
}

export interface WorkerData extends WorkQueue {
  readonly port: MessagePort;
  /** Shared memory that holds one of `WORKER_STATE`. */
  readonly state: Int32Array;
  readonly ownsProcess: boolean;
}

/** A worker calls native code only while it is `working`. */
export const WORKER_STATE = { starting: 0, working: 1, stopped: 2 } as const;

/** Leaves no file for any thread to take. */
export function closeQueue({ counters, files }: WorkQueue): void {
  Atomics.store(counters, NEXT, files.length);
}

/** Sets up the job on this thread. The function that it gives takes the next file, if one is left, and does it. */
export async function joinQueue({ name, setup, files, counters }: WorkQueue) {
  const work = ((await JOBS[name]()).job as Job<unknown, unknown>)(setup);
  return async (): Promise<Done | undefined> => {
    const index = Atomics.add(counters, NEXT, 1);
    const file = files[index];
    if (!file) return undefined;
    let attempt: Attempt<unknown>;
    try {
      attempt = { result: await work(file) };
    } catch (error) {
      attempt = { error: reasonOf(error) };
    }
    await releaseTrees();
    const kilobytes = Math.min(Math.floor(weightOf(attempt.result) / 1024), MAX_WAITING_KB);
    Atomics.add(counters, WAITING_KB, kilobytes);
    return { index, attempt, kilobytes };
  };
}

/** Of a longer list, only this many items are weighed. */
const SAMPLE = 8;

/** Roughly the bytes that plain data takes. */
function weightOf(data: unknown): number {
  let bytes = 0;
  const seen = new Set<object>();
  const pending: [value: unknown, times: number][] = [[data, 1]];
  for (let next; (next = pending.pop()) && bytes < MAX_WAITING_KB * 1024;) {
    const [value, times] = next;
    bytes += times * (typeof value === "string" || value instanceof Uint8Array ? value.length + 16 : 16);
    if (typeof value !== "object" || !value || ArrayBuffer.isView(value) || seen.has(value)) continue;
    seen.add(value);
    const parts: unknown[] = Array.isArray(value) ? value : Object.values(value);
    const step = Array.isArray(value) ? Math.ceil(parts.length / SAMPLE) : 1;
    for (let index = 0; index < parts.length; index += step) pending.push([parts[index], times * step]);
  }
  return bytes;
}
