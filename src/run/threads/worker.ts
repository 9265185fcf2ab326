import { claimProcess, optimizeLessEagerly } from "../../process.js";
import {
  DELIVERED,
  type Done,
  joinQueue,
  MAX_WAITING_KB,
  NEXT,
  WAITING_KB,
  WORKER_STATE,
  type WorkerData,
  STARTING,
} from "./work-queue.js";

/** A message costs more than a file that is only searched, so files without a result travel with the next one. */
const MAX_BATCH = 64;

/** The life of a worker thread. */
export async function serve(queue: WorkerData): Promise<void> {
  const { starting, working, stopped } = WORKER_STATE;
  if (Atomics.compareExchange(queue.state, 0, starting, working) !== starting) return;
  if (queue.ownsProcess) claimProcess();
  try {
    await work(queue);
  } finally {
    Atomics.store(queue.state, 0, stopped);
    Atomics.notify(queue.state, 0);
  }
}

async function work(queue: WorkerData): Promise<void> {
  // Last of all, since a change of flags makes V8 refuse the code cache that each worker loads.
  if (Atomics.sub(queue.counters, STARTING, 1) === 1 && queue.name === "rewrite") optimizeLessEagerly();
  const { counters, port, files } = queue;
  const doNext = await joinQueue(queue);
  const batch: Done[] = [];
  const send = () => port.postMessage(batch.splice(0));
  for (let done = await doNext(); done; done = await doNext()) {
    batch.push(done);
    if (done.attempt.result !== undefined || batch.length >= MAX_BATCH) send();
    while (
      Atomics.load(counters, WAITING_KB) >= MAX_WAITING_KB &&
      Atomics.load(counters, NEXT) < files.length
    ) {
      if (batch.length > 0) send();
      Atomics.wait(counters, DELIVERED, Atomics.load(counters, DELIVERED), 10);
    }
  }
  send();
}
