import { showStatus, stderr } from "./terminal.js";

const QUIET_MS = 500;
const FRAME_MS = 100;
const WIDTH = 20;

/** An `onProgress` that draws a bar once a run has lasted a while, on a terminal only. */
export function progressBar(): ((done: number, total: number) => void) | undefined {
  if (!stderr.isTerminal || process.env.TERM === "dumb") return undefined;
  let nextFrame = Date.now() + QUIET_MS;
  return (done, total) => {
    if (done === total) return showStatus("");
    if (Date.now() < nextFrame) return;
    nextFrame = Date.now() + FRAME_MS;
    const filled = Math.floor((done / total) * WIDTH);
    showStatus(
      `${stderr.colors.cyan("█".repeat(filled))}${"░".repeat(WIDTH - filled)} ${done}/${total} files`,
    );
  };
}
