import { chmodSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { BINARY, ROOT } from "./sandbox.js";

/** The fenced blocks of a page. One that opens with `file=NAME` after its language is a file for the reader to save. */
export function blocksOf(page) {
  const blocks = readFileSync(join(ROOT, page), "utf8").matchAll(/^```(\w*)(?: file=(\S+))?\n([^]*?)^```$/gm);
  return [...blocks].map(([, language, file, text]) => ({ language, file, text }));
}

/** Gives a function that runs the `$` lines of a transcript in a sandbox, and returns the transcript that they make. */
export function terminalIn({ write, path, exec }) {
  write(".bin/rewrite", '#!/bin/sh\nexec "$NODE" "$BINARY" "$@"\n');
  chmodSync(path(".bin/rewrite"), 0o755);
  const env = { PATH: path(".bin") + delimiter + process.env.PATH, NODE: process.execPath, BINARY };
  return (transcript) =>
    transcript
      .match(/^\$ .*$/gm)
      .map((line) => `${line}\n${exec("sh", ["-c", `${line.slice(2)} 2>&1`], { env }).stdout}`)
      .join("")
      .replace(/[ \t]+$/gm, "");
}
