#!/usr/bin/env node
// This is CommonJS, since Node's loader of modules would take a tenth of a hook's time to start.
const { runCommandLine } = require("../dist/launcher.cjs");

// All output has been written by then, and this spares freeing each syntax tree.
runCommandLine(process.argv.slice(2)).then((status) => process.exit(status));
