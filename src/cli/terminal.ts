import { fstatSync, writeSync } from "node:fs";
import { createRequire } from "node:module";
import { formatProblem, type Level } from "../report/diagnostic.js";
import { type Colors, loadColors, PLAIN } from "../report/style.js";
import { type FileProblem, isSystemError, reasonOf } from "../run/files/file-error.js";
import { RewriteError } from "../source/diagnostic.js";

/** Standard output or error. Writes block, so a slow reader holds the run back and nothing piles up. */
export interface Output {
  readonly isTerminal: boolean;
  colors: Colors;
  write(data: string | Uint8Array): void;
}

/** Thrown by a write to standard output when its reader has gone, as after `| head`. */
export class ClosedPipe extends Error {}

const WRITE_SIZE = 2 ** 16;
const ERASE_LINE = "\r\x1b[K";
let hasStatusLine = false;
const lastWrites: Partial<Record<1 | 2, Promise<unknown>>> = {};

export function isTerminal(descriptor: number): boolean {
  // node:tty takes milliseconds to load, and a hook has no terminal.
  if (process.platform !== "win32" && !fstatSync(descriptor).isCharacterDevice()) return false;
  return (createRequire(import.meta.url)("node:tty") as typeof import("node:tty")).isatty(descriptor);
}

/** Repeats a read or write for as long as another process has left the descriptor non-blocking and it is not ready. */
export function whenReady(transfer: () => number): number {
  for (;;) {
    try {
      return transfer();
    } catch (error) {
      if (!isSystemError(error) || error.code !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
    }
  }
}

let encodedText: Buffer | undefined;

/** Holds only until the next call. One buffer serves the many pieces of a long output. */
function encoded(text: string): Buffer {
  if (text.length < WRITE_SIZE || text.length > 2 * WRITE_SIZE) return Buffer.from(text);
  // A code unit takes up to three bytes.
  encodedText ??= Buffer.allocUnsafeSlow(3 * 2 * WRITE_SIZE);
  return encodedText.subarray(0, encodedText.write(text));
}

function writeAll(descriptor: 1 | 2, data: string | Uint8Array): void {
  const bytes = typeof data === "string" ? encoded(data) : data;
  try {
    for (let at = 0; at < bytes.length;) at += whenReady(() => writeSync(descriptor, bytes, at));
  } catch (error) {
    if (descriptor === 2) return;
    if (isSystemError(error) && error.code === "EPIPE") throw new ClosedPipe();
    throw new RewriteError({ message: `cannot write to standard output: ${reasonOf(error)}` });
  }
}

/** A Windows console reads plain writes in its own code page. Only Node's streams give it Unicode. */
function send(descriptor: 1 | 2, onTerminal: boolean, data: string | Uint8Array): void {
  if (!onTerminal || process.platform !== "win32") return writeAll(descriptor, data);
  const stream = descriptor === 1 ? process.stdout : process.stderr;
  lastWrites[descriptor] = new Promise((resolve) => stream.write(data, resolve));
}

/** Await this before the process exits, since a Windows console is written to asynchronously. */
export async function flushOutput(): Promise<void> {
  await Promise.all(Object.values(lastWrites));
}

function open(descriptor: 1 | 2): Output {
  const onTerminal = isTerminal(descriptor);
  return {
    isTerminal: onTerminal,
    colors: PLAIN,
    write(data) {
      if (onTerminal && data.length > 0) showStatus("");
      send(descriptor, onTerminal, data);
    },
  };
}

export const stdout = open(1);
export const stderr = open(2);

export async function turnOnColors(): Promise<void> {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  for (const output of NO_COLOR ? [] : [stdout, stderr])
    if (FORCE_COLOR ? FORCE_COLOR !== "0" : output.isTerminal && TERM !== "dumb")
      output.colors = await loadColors();
}

/** Shows a line on standard error that the next output to the terminal erases. An empty one erases it now. */
export function showStatus(line: string): void {
  if (line || hasStatusLine) send(2, stderr.isTerminal, ERASE_LINE + line);
  hasStatusLine = line !== "";
}

export function printProblems(level: Level, problems: readonly FileProblem[]): void {
  for (const { file, message } of problems) stderr.write(formatProblem(level, file, message, stderr.colors));
}

export function writePieces(output: Pick<Output, "write">, pieces: Iterable<string>): void {
  let pending = "";
  for (const piece of pieces) {
    pending += piece;
    if (pending.length < WRITE_SIZE) continue;
    output.write(pending);
    pending = "";
  }
  output.write(pending);
}
