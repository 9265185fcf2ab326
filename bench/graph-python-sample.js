// Prints 100 edges of some standard packages, picked by a seed, each with the line of its first call, to be labelled.
// Usage: node bench/graph-python-sample.js [SEED]
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const BINARY = fileURLToPath(new URL("../bin/rewrite.js", import.meta.url));
const PACKAGES =
  "asyncio concurrent email html http json logging multiprocessing re tomllib urllib wsgiref xml zoneinfo".split(
    " ",
  );
const [seed = "1"] = process.argv.slice(2);
const library = execFileSync("python3", ["-c", "import sysconfig; print(sysconfig.get_path('stdlib'))"])
  .toString()
  .trim();

const edges = PACKAGES.flatMap((name) => {
  const options = { cwd: library, maxBuffer: 2 ** 30, stdio: "pipe" };
  return JSON.parse(execFileSync(process.execPath, [BINARY, "graph", "--no-ignore", name], options)).edges;
});
const ranked = edges
  .filter(({ kind }) => kind !== "reference")
  .map((edge) => ({
    ...edge,
    rank: createHash("sha256").update(`${seed} ${edge.from} ${edge.to}`).digest("hex"),
  }))
  .sort((a, b) => (a.rank < b.rank ? -1 : 1));
for (const { from, to, sites } of ranked.slice(0, 100)) {
  const [file, caller] = from.split("::");
  const code = readFileSync(join(library, file), "utf8").split("\n")[sites[0].line - 1].trim();
  console.log([`${file}:${sites[0].line}`, caller, to.replace(/.*::/, ""), code].join("\t"));
}
