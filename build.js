// Builds dist/. `node build.js --quick` leaves out the type declarations.
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { build } from "esbuild";

process.chdir(import.meta.dirname);
const { dependencies } = JSON.parse(readFileSync("package.json", "utf8"));
const shared = {
  bundle: true,
  platform: "node",
  target: "node20",
  external: Object.keys(dependencies),
  logLevel: "warning",
  // Lets the other commands build while src/rules/index.ts is missing.
  plugins: existsSync("src/rules/index.ts")
    ? []
    : [
        {
          name: "no-engine",
          setup(plugin) {
            plugin.onResolve({ filter: /rules\/index\.js$/ }, () => ({
              path: "engine",
              namespace: "missing",
            }));
            plugin.onLoad({ filter: /./, namespace: "missing" }, () => ({
              contents: "module.exports = {};",
            }));
          },
        },
      ],
};

await build({
  ...shared,
  entryPoints: ["src/cli/program.ts"],
  outfile: "dist/program.cjs",
  format: "cjs",
  supported: { "dynamic-import": false },
  define: { "import.meta.url": "bundleUrl" },
  banner: { js: '"use strict"; const bundleUrl = require("node:url").pathToFileURL(__filename).href;' },
});
writeFileSync("dist/worker.cjs", 'require("./program.cjs").runWorker();\n');

await build({
  ...shared,
  entryPoints: ["src/index.ts"],
  outfile: "dist/index.js",
  format: "esm",
  banner: {
    js: 'import { createRequire as requireFrom } from "node:module"; const require = requireFrom(import.meta.url);',
  },
});

if (!process.argv.includes("--quick"))
  execFileSync(
    process.execPath,
    [createRequire(import.meta.url).resolve("typescript/bin/tsc"), "--noCheck"],
    {
      stdio: "inherit",
    },
  );
