import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { LANGUAGES } from "../../src/languages/index.js";
import { walk } from "../../src/syntax/node.js";
import { ruleOf } from "../support/rules.js";
import { ROOT } from "../support/sandbox.js";

/** Patterns cut from a text: one of its nodes, with holes for some of the parts. */
function patternsFrom(language, text) {
  const { shapes } = LANGUAGES[language];
  const isCode = (node) => shapes.isOfFamily(node, "expression") || node.kind.endsWith("_statement");
  const below = (root) => {
    const nodes = [];
    walk(root, (node) => {
      if (node !== root && node.named && isCode(node)) nodes.push(node);
      return !node.kind.includes("string") && !node.kind.startsWith("preproc");
    });
    return nodes;
  };
  const roots = below(LANGUAGES[language].read(text).root).filter((node) => below(node).length > 0);
  return fc.constantFrom(...roots).chain((root) =>
    fc
      .subarray(
        below(root).filter((node) => shapes.isOfFamily(node, "expression") && node.text !== root.text),
      )
      .map((holes) => {
        let [pattern, copied] = [" ".repeat(root.start - text.lastIndexOf("\n", root.start) - 1), root.start];
        for (const [index, { start, end }] of holes.entries()) {
          if (start < copied) continue;
          pattern += `${text.slice(copied, start)} $H${index} `;
          copied = end;
        }
        return pattern + text.slice(copied, root.end);
      }),
  );
}

describe.each([
  ["python", "untidy.py"],
  ["c", "untidy.c"],
])("a fix equal to its pattern changes no byte of %s", (language, name) => {
  const text = readFileSync(join(ROOT, "fixtures/samples", name), "utf8");
  test.each(["\n", "\r\n"])("with the line end %j", (lineEnd) => {
    const input = text.replaceAll("\n", lineEnd);
    let matched = 0;
    fc.assert(
      fc.property(patternsFrom(language, text), (pattern) => {
        let apply;
        try {
          apply = ruleOf({ language, pattern, fix: pattern });
        } catch (error) {
          // A hole cannot stand everywhere that an expression can.
          fc.pre(error.name !== "RewriteError");
          throw error;
        }
        const { text: output, findings } = apply(input);
        matched += Math.sign(findings.length);
        expect(output).toBe(input);
        expect(findings.filter(({ skipped }) => skipped && !skipped.includes("overlaps"))).toEqual([]);
      }),
      { seed: 2, numRuns: 400 },
    );
    expect(matched).toBeGreaterThan(350);
  });
});
