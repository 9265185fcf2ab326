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

function run(...argv) {
  const options = { cwd, encoding: "utf8", stdio: "pipe", maxBuffer: 2 ** 28 };
  return JSON.parse(execFileSync(process.execPath, [BINARY, ...argv, "--json"], options));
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

/** The functions and globals that are defined in so many words, and that gcc emits. */
const symbols = run("declarations").declarations.flatMap(({ kind, name, file, extern }) => {
  const isDefinition = kind === "function" || (kind === "variable" && !extern);
  const homes = [...units.keys()].filter(
    (unit) => (unit === file || file.endsWith(".h")) && definitions(units.get(unit)).includes(name),
  );
  if (!isDefinition || name === "main" || homes.length === 0) return [];
  return { file, name, homes, isGlobal: units.get(homes[0]).includes(`\t.globl\t${name}\n`) };
});
const rank = ({ file, name }) => createHash("sha256").update(`${seed} ${file} ${name}`).digest("hex");

function faultOf({ file, name, homes, isGlobal }) {
  // Of the same length, so that the size of `__func__` stays too.
  const fresh = `Q${name.slice(1)}`;
  const { changed } = run("rename", `${file}::${name}`, fresh);
  const touchesHeader = changed.some((path) => path.endsWith(".h"));
  for (const [path, before] of units) {
    const after = touchesHeader || changed.includes(path) ? assemblyOf(path) : before;
    if (after?.replaceAll(fresh, name) !== before)
      return `${path} ${after ? "differs in more than the name" : "does not compile"}`;
    const mustChange = homes.includes(path) || (isGlobal && !definitions(before).includes(name));
    if (mustChange && holds(withoutStrings(after), name)) return `${path} still has the old name`;
    if (!mustChange && !file.endsWith(".h") && after !== before) return `a namesake in ${path} changed`;
  }
  run("rename", `${file}::${fresh}`, name);
  const differing = sources.find((path) => !readFileSync(join(cwd, path)).equals(originals.get(path)));
  return differing && `renaming back does not restore ${differing}`;
}

const tally = { right: 0, wrong: 0, refused: 0 };
for (const symbol of symbols.sort((a, b) => (rank(a) < rank(b) ? -1 : 1))) {
  if (tally.right + tally.wrong === Number(count)) break;
  let fault;
  try {
    fault = faultOf(symbol);
    tally[fault ? "wrong" : "right"]++;
  } catch (error) {
    const isUntouched = sources.every((path) => readFileSync(join(cwd, path)).equals(originals.get(path)));
    fault = String(error.stderr ?? error).split("\n")[0];
    tally[isUntouched && error.status === 2 && !fault.includes("internal error") ? "refused" : "wrong"]++;
  }
  if (fault) console.log(`${symbol.file}::${symbol.name}: ${fault}`);
  for (const [path, bytes] of originals) writeFileSync(join(cwd, path), bytes);
}
rmSync(cwd, { recursive: true });
const { right, wrong, refused } = tally;
console.log(`${right} right, ${wrong} wrong, ${refused} refused (seed ${seed}, ${symbols.length} symbols)`);
process.exit(wrong === 0 ? 0 : 1);
