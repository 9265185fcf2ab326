// The library is a guest in another program's process. Only the command line may set V8's flags or handle signals.

import { setFlagsFromString } from "node:v8";

// Not `--max-inlined-bytecode-size`: V8 aborts if that changes while one of its threads is compiling.
const LESS_EAGER = [
  "--interrupt-budget=700000",
  "--no-turbo-inlining",
  "--no-parallel-scavenge",
  "--no-allocation-site-pretenuring",
];

const EAGER = ["--interrupt-budget=132000", "--turbo-inlining", "--parallel-scavenge"];
const IS_NODE_20 = process.versions.v8.startsWith("11.3.");

let isOwned = false;

/** The command line calls this on each of its threads. */
export function claimProcess(): void {
  isOwned = true;
}

export function ownsProcess(): boolean {
  return isOwned;
}

/**
 * V8's helper threads take their time from the work, and its compiler does so once for each thread. That is not repaid
 * by a rewrite, which runs much code a few times and keeps few objects. The flags are those of Node 20; later versions
 * decide otherwise when to optimize. After this, V8 refuses the code cache, so no further thread should start.
 */
export function optimizeLessEagerly(): void {
  if (isOwned && IS_NODE_20) for (const flag of LESS_EAGER) setFlagsFromString(flag);
}

/** For a solver, which runs little code very often on one thread, while the other cores are free. */
export function optimizeEagerly(): void {
  if (isOwned && IS_NODE_20) for (const flag of EAGER) setFlagsFromString(flag);
}

/** A short run ends before a larger young generation has repaid the page faults of its first use. */
export function keepHeapSmall(): void {
  if (isOwned && IS_NODE_20) setFlagsFromString("--semi-space-growth-factor=1");
}
