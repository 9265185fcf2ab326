#!/usr/bin/env node
import { createRequire } from "node:module";

const { runCommandLine } = createRequire(import.meta.url)("../dist/launcher.cjs");
// All output has been written by now, and this spares freeing each syntax tree.
process.exit(await runCommandLine(process.argv.slice(2)));
