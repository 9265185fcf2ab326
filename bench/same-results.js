// Shows on the whole corpus that neither the shortcuts nor the number of threads change a byte of the output.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { corpus } from "./corpus.js";
import { writeRuleSets } from "./rule-sets.js";
import { outputOf, REWRITE } from "./tools.js";

const cwd = corpus();
const scratch = mkdtempSync(join(tmpdir(), "rewrite-bench-"));
const { manyC, manyPython, lintsC, lintsPython, denseFix, joinResolved } = writeRuleSets(scratch);

for (const [folder, ...ruleSets] of [
  ["python", manyPython, lintsPython, "python-modern"],
  ["python", joinResolved, denseFix],
  ["linux", manyC, lintsC, "c-safety"],
]) {
  const command = [...REWRITE, ...ruleSets.flatMap((set) => ["--rules", set]), "--diff", "--json", folder];
  const usual = outputOf(command, cwd);
  for (const flags of [["--jobs", "1"], ["--jobs", "2"], ["--no-shortcuts"]]) {
    const isSame = outputOf([...command, ...flags], cwd) === usual;
    console.log(
      `${folder}, ${JSON.parse(usual).matches.length} matches, ${flags.join(" ")}: ${isSame ? "same" : "DIFFERENT"}`,
    );
    if (!isSame) process.exitCode = 1;
  }
}
rmSync(scratch, { recursive: true });
