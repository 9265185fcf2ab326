import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";

export const ROOT = fileURLToPath(new URL("../../", import.meta.url));
export const BINARY = join(ROOT, "bin/rewrite.js");

/**
 * A temporary folder that lasts for the current test. `contents` maps paths to text or bytes,
 * or names a folder under fixtures/ to copy. The binary is the one that `npm run build` made last.
 */
export function sandbox(contents = {}) {
  const root = realpathSync(mkdtempSync(join(tmpdir(), "rewrite-test-")));
  onTestFinished(() => rmSync(root, { recursive: true, force: true }));
  const path = (name) => join(root, name);

  const write = (name, data) => {
    mkdirSync(dirname(path(name)), { recursive: true });
    writeFileSync(path(name), data);
  };

  /** Gives `status`, `stdout`, `stderr`, and `bytes`, which is standard output undecoded. */
  const exec = (program, args, { cwd = ".", env, input = "" } = {}) => {
    const done = spawnSync(program, args, {
      cwd: path(cwd),
      env: { ...process.env, FORCE_COLOR: undefined, NO_COLOR: undefined, ...env },
      input,
      maxBuffer: 2 ** 30,
    });
    if (done.error && done.error.code !== "EPIPE") throw done.error;
    return {
      status: done.status,
      stdout: String(done.stdout),
      stderr: String(done.stderr),
      bytes: done.stdout,
    };
  };

  if (typeof contents === "string") cpSync(join(ROOT, "fixtures", contents), root, { recursive: true });
  else for (const [name, data] of Object.entries(contents)) write(name, data);

  return {
    root,
    path,
    write,
    exec,
    read: (name) => readFileSync(path(name), "utf8"),
    bytes: (name) => readFileSync(path(name)),
    /** Runs the real binary: `run(["-p", "f($A)"], { cwd, env, input })`. */
    run: (args, options) => exec(process.execPath, [BINARY, ...args], options),
  };
}
