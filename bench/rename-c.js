// Renames seeded functions and globals of dtc, and holds each result against gcc's assembly.
//   node bench/rename-c.js DTC_FOLDER [SEED] [COUNT]
import { execFileSync, spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const BINARY = fileURLToPath(new URL("../bin/rewrite.js", import.meta.url));
const GCC = "-S -O0 -w -fno-builtin -DNO_YAML -Ilibfdt -o -".split(" ");

const [folder, seed = "1", count = "50"] = process.argv.slice(2);
if (!folder) {
  console.error("usage: node bench/rename-c.js DTC_FOLDER [SEED] [COUNT]");
  process.exit(2);
}
const cwd = mkdtempSync(join(tmpdir(), "rename-c-"));
const sources = readdirSync(folder, { recursive: true })
  .filter((path) => /\.[ch]$/.test(path))
  .sort();
for (const path of sources) cpSync(join(folder, path), join(cwd, path));
const originals = new Map(sources.map((path) => [path, readFileSync(join(cwd, path))]));

function assemblyOf(unit) {
  const { status, stdout } = spawnSync("gcc", [...GCC, unit], { cwd, encoding: "utf8", maxBuffer: 2 ** 28 });
  return status === 0 ? stdout : undefined;
}

function rename(old, name) {
  const argv = [BINARY, "rename", old, name, "--json"];
  return JSON.parse(execFileSync(process.execPath, argv, { cwd, encoding: "utf8", stdio: "pipe" }));
}

const units = new Map(
  sources
    .filter((path) => path.endsWith(".c"))
    .map((path) => [path, assemblyOf(path)])
    .filter(([, assembly]) => assembly),
);
const definitions = (assembly) =>
  Array.from(assembly.matchAll(/^\t\.type\t(\w+), @|^\t\.local\t(\w+)$/gm), (match) => match[1] ?? match[2]);
const withoutStrings = (assembly) => assembly.replace(/^\t\.(?:string|ascii|file)\t.*$/gm, "");
const holds = (text, name) => new RegExp(`(?<![\\w.%@])${name}\\b(?!\\.)`).test(text);

/** Each symbol that the source of its unit spells, which leaves out those that only a macro makes. */
const symbols = [...units].flatMap(([unit, assembly]) =>
  definitions(assembly)
    .filter((name) => name !== "main" && holds(String(originals.get(unit)), name))
    .map((name) => ({ unit, name, isGlobal: assembly.includes(`\t.globl\t${name}\n`) })),
);
const rank = ({ unit, name }) => createHash("sha256").update(`${seed} ${unit} ${name}`).digest("hex");
const picked = symbols.sort((a, b) => (rank(a) < rank(b) ? -1 : 1)).slice(0, Number(count));

function faultOf({ unit, name, isGlobal }) {
  // Of the same length, so that the size of `__func__` stays too.
  const fresh = `Q${name.slice(1)}`;
  const { target, changed } = rename(`${unit}::${name}`, fresh);
  const touchesHeader = changed.some((path) => path.endsWith(".h"));
  for (const [path, before] of units) {
    const after = touchesHeader || changed.includes(path) ? assemblyOf(path) : before;
    if (after?.replaceAll(fresh, name) !== before)
      return `${path} ${after ? "differs in more than the name" : "does not compile"}`;
    const mustChange = path === unit || (isGlobal && !definitions(before).includes(name));
    if (mustChange && holds(withoutStrings(after), name)) return `${path} still has the old name`;
    if (!mustChange && !target.file.endsWith(".h") && after !== before)
      return `a namesake in ${path} changed`;
  }
  rename(`${unit}::${fresh}`, name);
  const differing = sources.find((path) => !readFileSync(join(cwd, path)).equals(originals.get(path)));
  return differing && `renaming back does not restore ${differing}`;
}

let right = 0;
for (const symbol of picked) {
  let fault;
  try {
    fault = faultOf(symbol);
  } catch (error) {
    fault = `refused: ${String(error.stderr ?? error).split("\n")[0]}`;
  }
  if (fault) console.log(`${symbol.unit}::${symbol.name}: ${fault}`);
  else right++;
  for (const [path, bytes] of originals) writeFileSync(join(cwd, path), bytes);
}
rmSync(cwd, { recursive: true });
console.log(
  `${right} of ${picked.length} renames are right (seed ${seed}, out of ${symbols.length} symbols)`,
);
process.exit(right === picked.length ? 0 : 1);
