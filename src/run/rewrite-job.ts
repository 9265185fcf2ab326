import type { Job } from "./jobs.js";
import { readSource } from "./read.js";

export const job: Job<undefined, string> = () => async (file) => (await readSource(file)).text;
