// Builds dist/. `node build.js --quick` leaves out the type declarations.
import { execFileSync, spawnSync } from "node:child_process";
import { appendFileSync, copyFileSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { indexArrays } from "./scripts/index-arrays.js";

process.chdir(fileURLToPath(new URL(".", import.meta.url)));
const readJson = (path) => JSON.parse(readFileSync(path, "utf8"));

/** Large and seldom needed. Each gets a file of its own, so that other runs need not even read it. */
const KEPT_APART = [
  "iconv-lite",
  "yargs/yargs",
  "graphology",
  "graphology-communities-louvain",
  "diff",
  "vscode-languageserver/node",
  "vscode-languageserver-textdocument",
];
const apartName = (name) => `${name.split("/")[0]}.cjs`;

/** The same holds for this table. */
const PYTHON_CODECS = "python-codecs.json";

const PROGRAMS = ["program", "rewrite"];

const indexedArrays = indexArrays("tsconfig.json");

const everyBundle = {
  bundle: true,
  platform: "node",
  target: "node20",
  external: [...Object.keys(readJson("package.json").dependencies), `*/${PYTHON_CODECS}`],
  metafile: true,
  legalComments: "none",
  logLevel: "warning",
};
const commonJs = {
  ...everyBundle,
  format: "cjs",
  supported: { "dynamic-import": false },
  define: { "import.meta.url": "bundleUrl" },
};

/**
 * The command line. Its modules run only when imported, so one file serves every command and the worker threads. A
 * hook loads `rewrite.cjs`, which lacks the other commands.
 */
function buildProgram(name) {
  const isOfOthers = ({ importer, path }) =>
    /[\\/](?:commands|jobs)\.ts$/.test(importer) && !path.includes("rewrite");
  return build({
    ...commonJs,
    entryPoints: ["src/cli/program.ts"],
    outfile: `dist/${name}.cjs`,
    plugins: [
      indexedArrays,
      {
        name: "kept-apart",
        setup(plugin) {
          plugin.onResolve({ filter: /^\w/ }, ({ path }) =>
            KEPT_APART.includes(path) ? { path: `./${apartName(path)}`, external: true } : undefined,
          );
          plugin.onResolve({ filter: /\/commands\// }, (wanted) =>
            name === "rewrite" && isOfOthers(wanted) ? { external: true } : undefined,
          );
        },
      },
    ],
    banner: { js: '(function (module, require, bundleUrl) {"use strict";' },
    footer: { js: "})" },
    // The time to load the bundle is a third of a hook's, and grows with its size.
    minify: true,
    lineLimit: 200,
  });
}

function buildApart(name) {
  return build({
    ...commonJs,
    stdin: { contents: `module.exports = require("${name}");`, resolveDir: "." },
    outfile: `dist/${apartName(name)}`,
    minifyWhitespace: true,
    lineLimit: 200,
  });
}

function buildLauncher() {
  return build({
    ...commonJs,
    entryPoints: ["src/cli/launcher.ts"],
    outfile: "dist/launcher.cjs",
    banner: { js: '"use strict"; const bundleUrl = require("node:url").pathToFileURL(__filename).href;' },
  });
}

function buildLibrary() {
  return build({
    ...everyBundle,
    entryPoints: ["src/index.ts"],
    outfile: "dist/index.js",
    plugins: [indexedArrays],
    format: "esm",
    // The CommonJS packages in the bundle call `require` for Node's own modules.
    banner: {
      js: 'import { createRequire as requireFrom } from "node:module"; const require = requireFrom(import.meta.url);',
    },
  });
}

/** The script and the style of the page that `rewrite graph` writes. */
async function buildPage() {
  const page = await build({
    ...everyBundle,
    entryPoints: ["src/report/page/main.ts", "src/report/page/style.css"].map((path) => ({
      in: path,
      out: "page",
    })),
    outdir: "dist",
    platform: "browser",
    target: "es2023",
    minify: true,
  });
  // The page is passed on without this package, so it carries the licences itself. dagre's build includes graphlib.
  const notices = noticesOf([page], "This script includes", ["node_modules/@dagrejs/graphlib"]);
  appendFileSync("dist/page.js", `/*! ${notices}\n*/\n`);
  return page;
}

function noticesOf(builds, subject, unseen = []) {
  const inputs = builds.flatMap(({ metafile }) => Object.keys(metafile.inputs)).concat(unseen);
  const folders = new Set(
    inputs.flatMap((input) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0] ?? []),
  );
  const notices = [...folders].sort().map((folder) => {
    const { name, version, license } = readJson(`${folder}/package.json`);
    const files = readdirSync(folder).filter((file) => /^(licen[cs]e|copying|notice)/i.test(file));
    const texts = files.map((file) => readFileSync(`${folder}/${file}`, "utf8").trim());
    return [`${name} ${version} (${license})`, ...texts].join("\n\n");
  });
  return [`${subject} these packages.`, ...new Set(notices)].join(`\n\n${"-".repeat(78)}\n\n`);
}

/** The grammars may not be installed yet. The packs then work all the same. */
function preparePacks() {
  const { status } = spawnSync(process.execPath, {
    input: 'require("./dist/launcher.cjs").load("program").preparePacks();',
  });
  if (status !== 0) console.warn("The packs could not be prepared, so they will load more slowly.");
}

/** Runs what a hook runs, in a process of its own, and keeps the code that V8 compiled for it. */
function buildCodeCache(name) {
  const warmUp = `
    const { runCommandLine, saveCodeCache } = require("../../dist/launcher.cjs").load("${name}");
    runCommandLine(["--diff", "."])
      .then(() => runCommandLine(["--check", "--rules", "python-modern", "--rules", "c-safety", "."]))
      .then(() => runCommandLine(["--check", "."]))
      .then((status) => (status === 1 ? saveCodeCache() : process.exit(1)));`;
  // The script comes on standard input, since V8 refuses a cache that was made under other flags.
  const { status } = spawnSync(process.execPath, { cwd: "fixtures/warm-up", input: warmUp });
  if (status !== 0) console.warn("The code cache could not be made, so rewrite will start more slowly.");
}

rmSync("dist", { recursive: true, force: true });
const builds = await Promise.all([
  ...PROGRAMS.map(buildProgram),
  buildLauncher(),
  buildLibrary(),
  buildPage(),
  ...KEPT_APART.map(buildApart),
]);
if (/\P{ASCII}/u.test(readFileSync("dist/program.cjs", "utf8")))
  throw new Error(
    "dist/program.cjs must be ASCII: write the other characters of a regular expression as escapes.",
  );
copyFileSync(`src/source/${PYTHON_CODECS}`, `dist/${PYTHON_CODECS}`);
writeFileSync(
  "dist/worker.cjs",
  'require("./launcher.cjs").runWorker(require("node:worker_threads").workerData.name);\n',
);
writeFileSync("dist/THIRD-PARTY-NOTICES.txt", `${noticesOf(builds, "The files in this folder include")}\n`);
preparePacks();
PROGRAMS.forEach(buildCodeCache);
if (!process.argv.includes("--quick")) {
  const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
  execFileSync(process.execPath, [tsc, "--noCheck"], { stdio: "inherit" });
}
