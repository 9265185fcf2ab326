// Records the real calls between a standard package's own functions while its tests run, and counts those in the graph.
// Usage: node bench/graph-python.js [--missed] [--keep FOLDER] [PACKAGE...]
import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const SUITES = {
  email: "test_email",
  json: "test_json",
  logging: "test_logging",
  tomllib: "test_tomllib",
  html: "test_htmlparser",
  http: "test_http_cookiejar",
  re: "test_re",
  unittest: "test_unittest",
  wsgiref: "test_wsgiref",
  xml: "test_minidom",
  zoneinfo: "test_zoneinfo",
};
const { values: options, positionals } = parseArgs({
  options: { missed: { type: "boolean" }, keep: { type: "string" } },
  allowPositionals: true,
});
const library = execFileSync("python3", ["-c", "import sysconfig; print(sysconfig.get_path('stdlib'))"])
  .toString()
  .trim();
const scratch = options.keep ?? mkdtempSync(join(tmpdir(), "graph-python-"));

function recordedCalls(name) {
  const output = join(scratch, `${name}.calls.json`);
  const args = [
    "-B",
    here("graph-python-record.py"),
    join(library, name, "/"),
    `test.${SUITES[name]}`,
    output,
  ];
  if (!existsSync(output)) spawnSync("python3", args, { cwd: scratch, stdio: "ignore" });
  return JSON.parse(readFileSync(output, "utf8"));
}

/** The package alone, without the tests that call it. */
function graphOf(name) {
  const args = [here("../bin/rewrite.js"), "graph", "--no-ignore", "--exclude", "test"];
  return JSON.parse(
    execFileSync(process.execPath, args, { cwd: join(library, name), maxBuffer: 2 ** 30, stdio: "pipe" }),
  );
}

/** A comprehension or class body is part of the function around it. Lambdas on one line cannot be told apart. */
function nodesOf(graph, [file, line, name, isFunction], isCaller) {
  const inFile = graph.nodes.filter((node) => node.file === file);
  const isOwn = isFunction && (name === "<lambda>" || !name.startsWith("<"));
  if (isOwn)
    return inFile.filter((node) => node.startLine === line && node.name.replace(/\d+>/, ">") === name);
  if (!isCaller) return [];
  if (name === "<module>") return inFile.filter(({ kind }) => kind === "module");
  const around = inFile.filter((node) => node.startLine <= line && line <= node.endLine);
  return around.sort((a, b) => a.endLine - a.startLine - (b.endLine - b.startLine)).slice(0, 1);
}

console.log("package    recorded  found  recall  edges");
for (const name of positionals.length > 0 ? positionals : Object.keys(SUITES)) {
  const graph = graphOf(name);
  const inner = graph.edges.filter(({ kind, to }) => kind !== "reference" && to.includes("::"));
  const edges = new Set(inner.map(({ from, to }) => `${from} ${to}`));
  const recorded = new Map();
  for (const [caller, callee] of recordedCalls(name)) {
    const pairs = nodesOf(graph, caller, true).flatMap((from) =>
      nodesOf(graph, callee).map((to) => `${from.id} ${to.id}`),
    );
    if (pairs.length > 0)
      recorded.set(
        pairs[0],
        pairs.some((pair) => edges.has(pair)),
      );
  }
  const missed = [...recorded.keys()].filter((pair) => !recorded.get(pair)).sort();
  const found = recorded.size - missed.length;
  const columns = [recorded.size, found, `${((100 * found) / recorded.size).toFixed(1)}%`, edges.size];
  console.log(name.padEnd(11) + columns.map((column) => String(column).padStart(7)).join(" "));
  if (options.missed) for (const pair of missed) console.log(`    ${pair.replace(/\S+::/g, "")}`);
}
if (!options.keep) rmSync(scratch, { recursive: true });
