import { DELIVERED, type Done, joinShift, MAX_WAITING_KB, WAITING_KB, type WorkerData } from "./shift.js";

/** A message costs more than a file that is only searched, so files without a result travel with the next one. */
const MAX_BATCH = 64;

/** The life of a worker thread. */
export async function serve(shift: WorkerData): Promise<void> {
  const { counters, port } = shift;
  const doNext = await joinShift(shift);
  const batch: Done[] = [];
  const send = () => port.postMessage(batch.splice(0));
  for (let done = await doNext(); done; done = await doNext()) {
    batch.push(done);
    if (done.attempt.result !== undefined || batch.length >= MAX_BATCH) send();
    while (Atomics.load(counters, WAITING_KB) >= MAX_WAITING_KB) {
      if (batch.length > 0) send();
      Atomics.wait(counters, DELIVERED, Atomics.load(counters, DELIVERED), 10);
    }
  }
  send();
}
