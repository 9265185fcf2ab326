import { spawn } from "node:child_process";
import { createHash } from "node:crypto";
import { once } from "node:events";
import { readdirSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { BINARY, sandbox } from "../support/sandbox.js";

const RENAME = ["-p", "old($A)", "-r", "fresh($A)"];
const NAMES = Array.from({ length: 120 }, (_, index) => `f${index}.py`).sort();

/** Large enough to start threads, and slow enough for them to get a share. */
const source = (call, index) =>
  `${`x = ${call}(${index})\n`.repeat(20 + (index % 7) * 20)}#${"-".repeat(9000)}\n`;
const project = (call) => Object.fromEntries(NAMES.map((name, index) => [name, source(call, index)]));
const digest = ({ status, stdout, stderr }) => [
  status,
  stderr,
  createHash("sha1").update(stdout).digest("hex"),
];

test("output depends neither on --jobs nor on shortcuts", () => {
  const box = sandbox({ ...project("old"), "f50x.py": Buffer.from([1, 2, 0, 0]), "f60x.py": "pass\n" });
  const run = (...flags) => box.run([...RENAME, "--json", "--diff", ...flags]);
  const alone = run("--jobs", "1");
  expect(JSON.parse(alone.stdout).changed).toEqual(NAMES);
  expect(digest(run("--jobs", "4"))).toEqual(digest(alone));
  expect(digest(run("--jobs", "2", "--no-shortcuts"))).toEqual(digest(alone));
});

test("matches whose texts are too large for a message arrive all the same", () => {
  const sum = `x = ${Array(700).fill("a_rather_long_name").join(" + ")}\n#${"-".repeat(200_000)}\n`;
  const box = sandbox(Object.fromEntries(NAMES.slice(0, 6).map((name) => [name, sum])));
  const run = (jobs) => box.run(["-p", "$A + $B", "--json", "--jobs", jobs]);
  const shared = run("3");
  expect(shared.stderr).toContain("Found 4,194 matches");
  expect(digest(shared)).toEqual(digest(run("1")));
});

test("files that fill the heap are named with the remedy, on any thread, and the rest go on", () => {
  const big = `${"x = old(a, b + 1)\n".repeat(12_000)}#${"-".repeat(100_000)}\n`;
  const box = sandbox({ "a.py": big, "b.py": big, "c.py": "old(a, b)\n" });
  const args = ["-p", "old($A, $B)", "-r", "fresh($B, $A)", "--jobs", "2", "--no-shortcuts"];
  const { status, stderr } = box.run(args, { env: { NODE_OPTIONS: "--max-old-space-size=64" } });
  expect(stderr).toMatch(/^a\.py: error: .*max-old-space-size.*\nb\.py: error: .*max-old-space-size/);
  expect([status, box.read("c.py")]).toEqual([2, "fresh(b, a)\n"]);
});

describe("ending early", () => {
  /** Does `act` at each output. */
  async function disturb(box, args, act) {
    const child = spawn(process.execPath, [BINARY, ...args], { cwd: box.root });
    let stderr = "";
    child.stderr.on("data", (data) => (stderr += data));
    child.stdout.on("data", () => act(child));
    const [status, signal] = await once(child, "close");
    return { status, signal, stderr };
  }
  const closePipe = (child) => child.stdout.destroy();

  test("a closed pipe ends a report quietly", async () => {
    const done = await disturb(sandbox(project("old")), [...RENAME, "--check"], closePipe);
    expect(done).toMatchObject({ status: 141, stderr: "" });
  });

  test("a closed pipe does not stop a rewrite halfway", async () => {
    const box = sandbox(project("old"));
    expect((await disturb(box, RENAME, closePipe)).status).toBe(0);
    expect(NAMES.map(box.read)).toEqual(Object.values(project("fresh")));
  });

  test("Ctrl-C leaves each file old or new, and no other file", async () => {
    const box = sandbox(project("old"));
    expect(await disturb(box, RENAME, (child) => child.kill("SIGINT"))).toMatchObject({
      signal: "SIGINT",
      stderr: "",
    });
    expect(readdirSync(box.root).sort()).toEqual(NAMES);
    NAMES.forEach((name, index) =>
      expect([source("old", index), source("fresh", index)]).toContain(box.read(name)),
    );
  });
});
