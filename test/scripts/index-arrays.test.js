import { build } from "esbuild";
import { expect, test } from "vitest";
import { indexArrays } from "../../scripts/index-arrays.js";
import { sandbox } from "../support/sandbox.js";

const SOURCE = `
const seen: unknown[] = [];
const growing = [1];
for (const each of growing) if (each < 4) growing.push(each + 1);
const later: (() => number)[] = [];
outer: for (const [a, , b = 9] of [[1, 2], [3, 4, 5], [6, 7]]) {
  later.push(() => a + b);
  for (const c of [0, 1]) if (c === 0 && a < 3) continue outer; else if (a === 3) break outer;
}
let replaced = [1, 2];
for (const each of replaced) (replaced = []), seen.push(each);
for (const [key, value] of new Map([["k", 1]])) seen.push(key, value);
const [first, ...rest] = growing;
const [member] = new Set(["m"]);
const [letter] = "\\u{1F600}";
for (const each of (seen.length > 0 ? new Set([7]) : [8])) seen.push(each);
console.log(JSON.stringify([growing, later.map((get) => get()), seen, first, rest, member, letter]));
`;

test("loops and destructuring do as before, and only those over arrays are changed", async () => {
  const compilerOptions = { target: "es2022", lib: ["es2022"], types: [], strict: true };
  const box = sandbox({ "a.ts": SOURCE, "tsconfig.json": JSON.stringify({ compilerOptions }) });
  const compile = async (plugins) =>
    (await build({ entryPoints: [box.path("a.ts")], write: false, plugins })).outputFiles[0].text;
  const [plain, indexed] = [await compile([]), await compile([indexArrays(box.path("tsconfig.json"))])];
  const run = (input) => JSON.parse(box.exec(process.execPath, [], { input }).stdout);
  expect(run(indexed)).toEqual(run(plain));
  expect([plain, indexed].map((code) => code.match(/ of /g).length)).toEqual([6, 2]);
});
