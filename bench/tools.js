// Runs rewrite and ast-grep, and gives their matches in one form.
import { spawnSync } from "node:child_process";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";

// The native program itself: the package's `bin` may be a script that starts it, which would add to its time.
const astGrep = createRequire(import.meta.url)("@ast-grep/cli/postinstall.js").resolveBinaryPath();

export const REWRITE = [process.execPath, fileURLToPath(new URL("../bin/rewrite.js", import.meta.url))];
export const AST_GREP = [astGrep];

function outputOf([program, ...args], cwd) {
  const { status, stdout, stderr, error } = spawnSync(program, args, {
    cwd,
    maxBuffer: 2 ** 31,
    encoding: "utf8",
  });
  if (error || status > 1) throw error ?? new Error(`${program} failed: ${stderr}`);
  return stdout;
}

export function ourMatches(rules, paths, cwd) {
  const { matches } = JSON.parse(
    outputOf([...REWRITE, "--rules", rules, "--check", "--json", ...paths], cwd),
  );
  return matches.map(({ rule, file, startLine, startColumn, text, message, captures, replacement }) => ({
    place: `${rule} ${file}:${startLine}:${startColumn}`,
    ...{ rule, text, message, captures, replacement },
  }));
}

export function theirMatches(rules, paths, cwd) {
  const lines = outputOf([...AST_GREP, "scan", "--rule", rules, "--json=stream", ...paths], cwd).split("\n");
  return lines.filter(Boolean).map((line) => {
    const { ruleId: rule, file, range, text, message, metaVariables, replacement } = JSON.parse(line);
    const singles = Object.entries(metaVariables?.single ?? {}).map(([name, { text }]) => [name, text]);
    return {
      place: `${rule} ${file.replace(/^\.\//, "")}:${range.start.line + 1}:${range.start.column + 1}`,
      ...{ rule, text: text.trimEnd(), message, captures: Object.fromEntries(singles), replacement },
    };
  });
}

/** Those of `matches` that `others` lack. */
export function missingFrom(others, matches) {
  const places = new Set(others.map(({ place }) => place));
  return matches.filter(({ place }) => !places.has(place));
}
