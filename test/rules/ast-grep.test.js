import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { parseAllDocuments } from "yaml";
import { bothMatches } from "../../bench/tools.js";
import { ROOT } from "../support/sandbox.js";

const folder = join(ROOT, "fixtures/ast-grep");

describe.each([
  ["python.yaml", "sample.py"],
  ["c.yaml", "sample.c"],
])("ast-grep and rewrite find the same with %s", (rules, sample) => {
  const ids = parseAllDocuments(readFileSync(join(folder, rules), "utf8")).map((rule) => rule.get("id"));
  const [ours, theirs] = bothMatches(rules, [sample], folder);
  const of = (id, matches) =>
    matches
      .filter(({ rule }) => rule === id)
      .sort((a, b) => a.place.localeCompare(b.place) || a.text.length - b.text.length);

  test.each(ids)("%s", (id) => {
    expect(of(id, theirs)).not.toEqual([]);
    expect(of(id, ours)).toMatchObject(of(id, theirs));
  });
});
