#!/usr/bin/env node
import { createRequire } from "node:module";

const { runCommandLine } = createRequire(import.meta.url)("../dist/launcher.cjs");
process.exitCode = await runCommandLine(process.argv.slice(2));
