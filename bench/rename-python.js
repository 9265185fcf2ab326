// Renames functions and classes of standard-library packages, picked by a seed, together with their tests.
// After each rename it runs the tests, renames back and compares the bytes. Usage: node bench/rename-python.js [SEED] [COUNT]
import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { createHash } from "node:crypto";

const BINARY = fileURLToPath(new URL("../bin/rewrite.js", import.meta.url));
const SUITES = {
  email: ["test_email"],
  html: ["test_html.py", "test_htmlparser.py"],
  json: ["test_json"],
  tomllib: ["test_tomllib"],
  wsgiref: ["test_wsgiref.py"],
  xml: ["test_minidom.py", "test_pulldom.py", "test_sax.py", "test_xml_etree.py"],
};
const [seed = "1", count = "30"] = process.argv.slice(2);
const library = execFileSync("python3", ["-c", "import sysconfig; print(sysconfig.get_path('stdlib'))"])
  .toString()
  .trim();
const root = mkdtempSync(join(tmpdir(), "rename-python-"));
const run = (program, args) => spawnSync(program, args, { cwd: root, encoding: "utf8", maxBuffer: 2 ** 30 });
const rewrite = (...args) => run(process.execPath, [BINARY, ...args, "--json"]);
const read = (file) => readFileSync(join(root, file));
const pathsOf = (name) => [name, ...SUITES[name].map((suite) => `test/${suite}`)];

/** The copies come first on Python's path, since they are in its working directory. */
function failuresOf(name) {
  const suites = SUITES[name].map((suite) => `test.${suite.replace(/\.py$/, "")}`);
  const { stderr, status } = run("python3", ["-B", "-m", "unittest", ...suites]);
  const reports = stderr.split(/^={70}\n/m).slice(1);
  return reports.length === 0 && status !== 0 ? [stderr] : reports;
}

/** The functions, methods and classes of a package, in the seed's order. */
function targetsOf(name) {
  const { functions } = JSON.parse(rewrite("functions", name).stdout);
  const { declarations } = JSON.parse(rewrite("declarations", name).stdout);
  const classes = declarations.filter(({ kind }) => kind === "class");
  const ids = [...functions.map(({ id }) => id), ...classes.map(({ file, name }) => `${file}::${name}`)];
  const rank = (id) => createHash("sha256").update(`${seed} ${id}`).digest("hex");
  return ids.filter((id) => !/__(@\d+)?$/.test(id)).sort((a, b) => (rank(a) < rank(b) ? -1 : 1));
}

function trial(name, id, known) {
  const old = /(\w+)(?:@\d+)?$/.exec(id)[1];
  const fresh = `${old}_renamed`;
  const preview = rewrite("rename", id, fresh, ...pathsOf(name), "--diff");
  if (preview.status !== 0) return { outcome: "refused", detail: preview.stderr.trim().split("\n")[0] };
  const originals = JSON.parse(preview.stdout).changed.map((file) => [file, read(file)]);
  const { matches, undecided } = JSON.parse(rewrite("rename", id, fresh, ...pathsOf(name)).stdout);
  const failures = failuresOf(name).filter((report) => !known.has(report.split("\n")[0]));
  const passesListed = (report) =>
    undecided.some(({ file, line }) => report.includes(`${file}", line ${line},`));
  const untraced = failures.filter((report) => !passesListed(report));
  rewrite("rename", id.replace(/\w+(?=(@\d+)?$)/, fresh), old, ...pathsOf(name));
  const isRestored = originals.every(([file, bytes]) => bytes.equals(read(file)));
  for (const [file, bytes] of originals) writeFileSync(join(root, file), bytes);
  const verdict =
    failures.length === 0
      ? "passed"
      : untraced.length === 0
        ? "failed at a listed place"
        : "failed elsewhere";
  const places = undecided.slice(0, 8).map(({ file, line, reason }) => `\n      ${file}:${line}: ${reason}`);
  const evidence =
    untraced.length > 0 ? `${places.join("")}\n${untraced[0].trim().split("\n").slice(-9).join("\n")}` : "";
  return {
    outcome: isRestored ? verdict : "not restored",
    detail: `${matches.length} edits, ${undecided.length} listed${evidence}`,
  };
}

const names = Object.keys(SUITES);
for (const path of ["test", ...names])
  cpSync(join(library, path), join(root, path), {
    recursive: true,
    filter: (file) => !file.endsWith("__pycache__"),
  });
const totals = {};
for (const name of names) {
  const known = new Set(failuresOf(name).map((report) => report.split("\n")[0]));
  for (const id of targetsOf(name).slice(0, Math.ceil(Number(count) / names.length))) {
    const { outcome, detail } = trial(name, id, known);
    totals[outcome] = (totals[outcome] ?? 0) + 1;
    console.log(`${id}: ${outcome}; ${detail}`);
  }
}
console.log(totals);
rmSync(root, { recursive: true });
