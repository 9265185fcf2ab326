import { cpSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT, sandbox } from "./support/sandbox.js";
import { tool } from "./support/tools.js";

const NEEDED = [
  "package.json",
  "package-lock.json",
  "tsconfig.json",
  "build.js",
  "prepare.js",
  ".npmrc",
  ".pre-commit-hooks.yaml",
].concat(["bin", "scripts", "src", "rules", "fixtures/warm-up"]);

// pre-commit builds its clone, runs `npm pack` and installs the archive, so this covers that way to install too.
test(
  "pre-commit installs the hooks without a compiler; the first run fixes and fails, the second passes",
  { timeout: 600_000 },
  () => {
    const box = sandbox({
      "team/rewrite.yaml":
        "rules:\n  - {id: power, language: python, pattern: 'pow($A, $B)', fix: $A ** $B}\nexclude: [vendor]\n",
      "team/my file.py": "y = pow(a + 1, 2)\n",
      "team/vendor/theirs.py": "y = pow(a, 2)\n",
      "team/notes.md": "pow(a, 2)\n",
    });
    const env = {
      ...Object.fromEntries(
        Object.keys(process.env)
          .filter((name) => /^npm_|^GIT_/.test(name) && !/registry|cache/.test(name))
          .map((name) => [name, undefined]),
      ),
      ...{
        PRE_COMMIT_HOME: box.path("cache"),
        npm_config_prefer_offline: "true",
        npm_config_audit: "false",
        CC: "false",
        CXX: "false",
      },
    };
    const git = (cwd, ...args) =>
      box.exec("git", ["-c", "user.name=test", "-c", "user.email=test@example.com", ...args], { cwd, env });
    const hook = (id) => box.exec(tool("pre-commit"), ["run", id], { cwd: "team", env });

    for (const name of NEEDED) cpSync(join(ROOT, name), box.path(`tool/${name}`), { recursive: true });
    for (const args of [["init"], ["add", "."], ["commit", "-m", "Tool"]]) git("tool", ...args);
    const rev = git("tool", "rev-parse", "HEAD").stdout.trim();
    const hooks = [{ id: "rewrite" }, { id: "rewrite-check" }].map((entry) => ({
      ...entry,
      language_version: "system",
    }));
    box.write(
      "team/.pre-commit-config.yaml",
      JSON.stringify({ repos: [{ repo: box.path("tool"), rev, hooks }] }),
    );
    for (const args of [["init"], ["add", "."]]) git("team", ...args);

    expect(hook("rewrite-check")).toMatchObject({
      status: 1,
      stdout: expect.stringContaining("Would fix 1 match"),
    });
    expect(hook("rewrite")).toMatchObject({
      status: 1,
      stdout: expect.stringContaining("my file.py: 1 fix"),
    });
    expect(box.read("team/my file.py") + box.read("team/vendor/theirs.py")).toBe(
      "y = (a + 1) ** 2\ny = pow(a, 2)\n",
    );
    git("team", "add", ".");
    expect(hook("rewrite")).toMatchObject({ status: 0, stdout: expect.stringContaining("Passed") });
    expect(hook("rewrite-check").status).toBe(0);
  },
);
