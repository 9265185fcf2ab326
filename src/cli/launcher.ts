// Loads the bundled program with V8's code cache, which spares parsing and compiling it at each start.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { Script } from "node:vm";
import { packagePath } from "../package.js";
import type * as Program from "./program.js";

/** `rewrite` is the program with only its main command. */
export function load(name: "program" | "rewrite") {
  const bundle = packagePath(`dist/${name}.cjs`);
  /** Under another version of Node there is no cache, and the program only starts more slowly. */
  const cache = packagePath(`dist/${name}-${process.version}-${process.platform}-${process.arch}.cache`);
  // The bundle is one function. The build sees to it that it is ASCII, which is read faster than UTF-8.
  const script = new Script(readFileSync(bundle, "latin1"), {
    filename: bundle,
    cachedData: existsSync(cache) ? readFileSync(cache) : undefined,
  });
  const loaded = { exports: {} as typeof Program };
  (script.runInThisContext() as (...context: unknown[]) => void)(
    loaded,
    createRequire(bundle),
    import.meta.url,
  );
  /** The build calls this after a typical run, so that the cache holds each function that such a run needs. */
  const saveCodeCache = () => writeFileSync(cache, script.createCachedData());
  return { ...loaded.exports, saveCodeCache };
}

export function runCommandLine(args: readonly string[]): Promise<number> {
  const mayNameCommand = /^(?:[a-z]+|--get-yargs-completions)$/.test(args[0] ?? "");
  return load(mayNameCommand ? "program" : "rewrite").runCommandLine(args);
}

export function runWorker(job: string): Promise<void> {
  return load(job === "rewrite" ? "rewrite" : "program").runWorker();
}
