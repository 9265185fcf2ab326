// The speed benchmark: npm run bench [-- ROW...]. ROUNDS sets how often each command runs.
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { availableParallelism, cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseAllDocuments } from "yaml";
import { corpus } from "./corpus.js";
import { isFalseMatch } from "./false-matches.js";
import { bareStart, keystroke } from "./lsp.js";
import { inTurns } from "./measure.js";
import { released } from "./released.js";
import { writeRuleSets } from "./rule-sets.js";
import { missingFrom, OURS, REWRITE, THEIRS } from "./tools.js";

const scratch = mkdtempSync(join(tmpdir(), "rewrite-bench-"));
const rules = writeRuleSets(scratch);
const settings = { cwd: scratch, scratch, rounds: Number(process.env.ROUNDS ?? 3) };
/** Only the rows that need the corpus fetch it. */
const inCorpus = () => ({ ...settings, cwd: corpus() });
/** The most that ten times the input may cost, as a multiple of the time. */
const MAX_GROWTH = 12;
/** The most that a keystroke may cost, as a multiple of a bare start of Node. */
const MAX_KEYSTROKE = 2;
const shown = ({ seconds, megabytes }) => `${seconds.toPrecision(3)} s, ${megabytes.toFixed(0)} MB`;
const times = (a, b) => `${(a.seconds / b.seconds).toPrecision(2)} times`;

function againstAstGrep(ruleFile, folder, flags = []) {
  const [ours, theirs] = inTurns(
    [OURS.command(ruleFile, [folder, ...flags]), THEIRS.command(ruleFile, [folder])],
    inCorpus(),
  );
  const [found, wanted] = [OURS.matchesIn(ours.output()), THEIRS.matchesIn(theirs.output())];
  const lacking = missingFrom(found, wanted);
  const { unparsed } = JSON.parse(ours.output());
  const isUnparsed = ({ file, line }) =>
    unparsed.some((range) => range.file === file && range.startLine <= line && line <= range.endLine);
  const written = new Map(
    parseAllDocuments(readFileSync(ruleFile, "utf8")).map((rule) => [
      rule.get("id"),
      rule.getIn(["metadata", "written"]),
    ]),
  );
  const real = lacking.filter((match) => !isFalseMatch(match, written.get(match.rule)));
  const missed = real.filter((match) => !isUnparsed(match));
  for (const { place, text } of missed) console.error(`Only ast-grep finds ${place} ${JSON.stringify(text)}`);
  if (missed.length > 0) process.exitCode = 1;
  const matches = `${found.length} matches to its ${wanted.length}, of which ${lacking.length - real.length} false, ${real.length - missed.length} in code that we list as unparsed, ${missed.length} missed`;
  return [shown(ours), `ast-grep: ${shown(theirs)}`, `${times(theirs, ours)} as fast; ${matches}`];
}

/** For work that ast-grep cannot do, against the nearest that it can. */
function againstOtherRule(ownRules, theirRules, folder) {
  const [ours, theirs] = inTurns(
    [OURS.command(ownRules, [folder]), THEIRS.command(theirRules, [folder])],
    inCorpus(),
  );
  return [shown(ours), `ast-grep: ${shown(theirs)}`, `${times(theirs, ours)} as fast`];
}

function againstRelease(args, how = inCorpus()) {
  const [ours, old] = inTurns(
    [REWRITE, released()].map((program) => [...program, ...args]),
    how,
  );
  return [shown(ours), `the last release: ${shown(old)}`, `${times(ours, old)} as long`];
}

const OFTEN = { ...settings, rounds: 10 * settings.rounds };

function againstNode(args) {
  const [ours, node] = inTurns(
    [
      [...REWRITE, ...args],
      [process.execPath, "-e", "0"],
    ],
    OFTEN,
  );
  return [shown(ours), `\`node -e 0\`: ${shown(node)}`, `${times(ours, node)} as long`];
}

function smallHook() {
  const path = join(scratch, "small.py");
  cpSync(fileURLToPath(new URL("../fixtures/samples/untidy.py", import.meta.url)), path);
  writeFileSync(path, "self.assertEqual(total([]), None)\n", { flag: "a" });
  return ["--rules", rules.onePython, "--check", path];
}

function packHook() {
  cpSync(join(corpus(), "python/argparse.py"), join(scratch, "argparse.py"));
  return ["--rules", "python-modern", "--check", "argparse.py"];
}

function aRename() {
  for (const name of ["asyncio", "concurrent", "selectors.py", "ssl.py"])
    cpSync(join(corpus(), "python", name), join(scratch, "project", name), { recursive: true });
  return ["rename", "project/asyncio/futures.py::wrap_future", "as_future", "--diff", "project"];
}

const checking = (ruleFile, folder) => ["--rules", ruleFile, "--check", "--json", folder];
const ONCE = () => ({ ...inCorpus(), rounds: 1 });

/** With CPU_TIME set, it takes the main thread's CPU time in place of the clock's. */
async function inAnEditor(file) {
  const isCpuTime = Boolean(process.env.CPU_TIME);
  const ours = await keystroke(join(corpus(), "python", file), scratch, isCpuTime);
  const node = bareStart(isCpuTime);
  if (ours.seconds > MAX_KEYSTROKE * node.seconds) process.exitCode = 1;
  return [
    `${ours.seconds.toPrecision(3)} s; ${ours.lines} lines, ${ours.findings} findings`,
    `\`node -e 0\`: ${node.seconds.toPrecision(3)} s`,
    `${times(ours, node)} as long`,
  ];
}

function inPlace() {
  const copy = join(scratch, "linux");
  const before = () => cpSync(join(corpus(), "linux"), copy, { recursive: true });
  return [shown(inTurns([[...REWRITE, "--rules", rules.oneC, copy]], { ...settings, before })[0]), "", ""];
}

/** `make` lays out an input of a size, and gives its path. */
function tenTimes(make, commandFor = (path) => OURS.command(rules.oneC, [path])) {
  const [large, small] = inTurns(
    [10, 1].map((size) => commandFor(make(size))),
    settings,
  );
  if (large.seconds > MAX_GROWTH * small.seconds) process.exitCode = 1;
  return [shown(large), `a tenth: ${shown(small)}`, `${times(large, small)} as long`];
}

function copiesOfAFolder(count) {
  const folder = join(scratch, `copies-${count}`);
  for (let copy = 0; copy < count; copy++)
    cpSync(join(corpus(), "linux/fs"), join(folder, `${copy}`), { recursive: true });
  return folder;
}

/** Makes files that hold `count` parts for each unit of size, between `head` and `tail`. */
function repeating({ name, count, head = "", part, tail = "" }) {
  return (size) => {
    const path = join(scratch, `${size}-${name}`);
    writeFileSync(
      path,
      head + Array.from({ length: count * size }, (_, index) => part(index)).join("") + tail,
    );
    return path;
  };
}

const oneLongFile = repeating({
  name: "long.c",
  count: 3000,
  part: (index) =>
    `int make${index}(int n)\n{\n\tp = kzalloc(n * sizeof(*p), GFP_KERNEL);\n\treturn !p;\n}\n\n`,
});

const commentLines = repeating({
  name: "comments.py",
  count: 1000,
  head: "def test(self):\n    start()\n",
  part: (index) => `    # step ${index} is no longer needed\n`,
  tail: "    self.assertEqual(total([]), None)\n",
});

const elseIfChain = repeating({
  name: "chain.c",
  count: 1000,
  head: "int old(int);\nint pick(int n)\n{\n\tif (n < 0)\n\t\treturn 0;\n",
  part: (index) => `\telse if (n == ${index})\n\t\treturn old(n);\n`,
  tail: "\treturn 1;\n}\nint old(int n) { return n; }\n",
});

const elifArms = repeating({
  name: "arms.c",
  count: 500,
  head: "#if BOARD < 0\n",
  part: (index) => `#elif BOARD == ${index}\nint start(void) { return board${index}(); }\n`,
  tail: "#endif\nint main(void) { return start(); }\n",
});

const ROWS = {
  "one-c": ["one C rule with a literal, Linux", () => againstAstGrep(rules.oneC, "linux")],
  "one-python": ["`self.assertEqual($A, None)`, Python", () => againstAstGrep(rules.onePython, "python")],
  "many-c": ["50 migrations, Linux", () => againstAstGrep(rules.manyC, "linux")],
  "many-python": ["50 migrations, Python", () => againstAstGrep(rules.manyPython, "python")],
  "lints-c": ["50 lints, Linux", () => againstAstGrep(rules.lintsC, "linux")],
  "lints-python": ["50 lints, Python", () => againstAstGrep(rules.lintsPython, "python")],
  "no-literal-c": ["`$F($A, $A)`, Linux", () => againstAstGrep(rules.noLiteralC, "linux")],
  "no-literal-python": ["`$F($A, $A)`, Python", () => againstAstGrep(rules.noLiteralPython, "python")],
  "no-shortcuts": [
    "the same with `--no-shortcuts`",
    () => againstAstGrep(rules.noLiteralPython, "python", ["--no-shortcuts"]),
  ],
  "dense-fix": [
    "`self.assertEqual($A, $B)` to `assert`, Python",
    () => againstAstGrep(rules.denseFix, "python"),
  ],
  resolved: [
    "`os.path.join($A, $B)` with `resolve` and an import, against the same without",
    () => againstOtherRule(rules.joinResolved, rules.joinByText, "python"),
  ],
  "pack-python": [
    "`python-modern`, against one rule",
    () => againstOtherRule("python-modern", rules.onePython, "python"),
  ],
  "pack-c": ["`c-safety`, against one rule", () => againstOtherRule("c-safety", rules.oneC, "linux")],
  hook: ["one rule on a small file", () => againstNode(smallHook())],
  "pack-hook": ["`python-modern` on argparse.py", () => againstNode(packHook())],
  keystroke: ["`lsp`, a keystroke in unittest/mock.py", () => inAnEditor("unittest/mock.py")],
  "hook-released": ["one rule on a small file", () => againstRelease(smallHook(), OFTEN)],
  rename: ["one rename in 18,000 lines of Python", () => againstRelease(aRename(), settings)],
  "graph-python": ["`graph`, Python", () => againstRelease(["graph", "python"], ONCE())],
  graph: ["`graph`, Linux", () => againstRelease(["graph", "linux"], ONCE())],
  "in-place": ["one C rule, written to a copy of Linux", inPlace],
  "more-files": ["ten copies of `linux/fs`", () => tenTimes(copiesOfAFolder)],
  "longer-file": ["one file with 30,000 matches", () => tenTimes(oneLongFile)],
  comments: [
    "10,000 comment lines in a Python function",
    () => tenTimes(commentLines, (path) => OURS.command(rules.onePython, [path])),
  ],
  "else-if": [
    "`rename` in a chain of 10,000 `else if`",
    () => tenTimes(elseIfChain, (path) => [...REWRITE, "rename", "old", "fresh", "--diff", path]),
  ],
  elif: ["`graph` of 5,000 `#elif` arms", () => tenTimes(elifArms, (path) => [...REWRITE, "graph", path])],
};

// The rows that the last release had too, against it.
for (const [name, ruleFile, folder] of [
  ["one-c", rules.oneC, "linux"],
  ["one-python", rules.onePython, "python"],
  ["many-c", rules.manyC, "linux"],
  ["many-python", rules.manyPython, "python"],
  ["lints-c", rules.lintsC, "linux"],
  ["lints-python", rules.lintsPython, "python"],
  ["no-literal-c", rules.noLiteralC, "linux"],
  ["no-literal-python", rules.noLiteralPython, "python"],
])
  ROWS[`${name}-released`] = [ROWS[name][0], () => againstRelease(checking(ruleFile, folder))];

try {
  const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(ROWS);
  const unknown = names.find((name) => !(name in ROWS));
  if (unknown) throw new Error(`There is no row ${unknown}. The rows are ${Object.keys(ROWS).join(", ")}.`);
  console.log(`${availableParallelism()} cores of ${cpus()[0].model}, Node ${process.version}\n`);
  console.log("| work | rewrite | against | result |\n|---|---|---|---|");
  for (const [title, run] of names.map((name) => ROWS[name]))
    console.log(`| ${[title, ...(await run())].join(" | ")} |`);
} finally {
  rmSync(scratch, { recursive: true });
}
