// How to run rewrite and ast-grep, and their matches in one form.
import { spawnSync } from "node:child_process";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";

export const REWRITE = [process.execPath, fileURLToPath(new URL("../bin/rewrite.js", import.meta.url))];
// The native program itself: the package's `bin` may be a script that starts it, which would add to its time.
const AST_GREP = createRequire(import.meta.url)("@ast-grep/cli/postinstall.js").resolveBinaryPath();

export const OURS = {
  command: (rules, paths) => [...REWRITE, "--rules", rules, "--check", "--json", ...paths],
  matchesIn: (output) =>
    JSON.parse(output).matches.map(
      ({ rule, file, startLine, startColumn, text, message, captures, replacement }) => ({
        place: `${rule} ${file}:${startLine}:${startColumn}`,
        ...{ file, line: startLine, rule, text, message, captures, replacement },
      }),
    ),
};

export const THEIRS = {
  command: (rules, paths) => [AST_GREP, "scan", "--rule", rules, "--json=stream", ...paths],
  matchesIn: (output) =>
    output
      .split("\n")
      .filter(Boolean)
      .map((line) => {
        const { ruleId: rule, file, range, text, message, metaVariables, replacement } = JSON.parse(line);
        const singles = Object.entries(metaVariables?.single ?? {}).map(([name, { text }]) => [name, text]);
        return {
          place: `${rule} ${file.replace(/^\.\//, "")}:${range.start.line + 1}:${range.start.column + 1}`,
          ...{ file, line: range.start.line + 1 },
          ...{ rule, text: text.trimEnd(), message, captures: Object.fromEntries(singles), replacement },
        };
      }),
};

export function outputOf([program, ...args], cwd) {
  const { status, stdout, stderr, error } = spawnSync(program, args, {
    cwd,
    maxBuffer: 2 ** 31,
    encoding: "utf8",
  });
  if (error || status > 1) throw error ?? new Error(`${program} failed: ${stderr}`);
  return stdout;
}

/** Our matches and ast-grep's. */
export function bothMatches(rules, paths, cwd) {
  return [OURS, THEIRS].map((tool) => tool.matchesIn(outputOf(tool.command(rules, paths), cwd)));
}

/** Those of `matches` that `others` lack. */
export function missingFrom(others, matches) {
  const places = new Set(others.map(({ place }) => place));
  return matches.filter(({ place }) => !places.has(place));
}
