import * as v from "valibot";
import { closestWord } from "../source/suggest.js";
import type { Path, Spot } from "./document.js";

/** Where a rule's faults are told. Compiling goes on past them, so that all are found at once. */
export interface Reporter {
  error(spot: Spot, message: string, advice?: string): void;
  warn(spot: Spot, message: string): void;
}

export function suggestion(word: string, known: Iterable<string>, prefix = ""): string | undefined {
  const close = closestWord(word, known);
  return close === undefined ? undefined : `did you mean \`${prefix}${close}\`?`;
}

const NAMES: Readonly<Record<string, string>> = {
  string: "text",
  Object: "a mapping",
  Array: "a list",
  number: "a number",
  boolean: "true or false",
  null: "nothing",
};

function describe(value: unknown): string {
  if (value === null || value === undefined) return "nothing";
  return Array.isArray(value) ? "a list" : typeof value === "object" ? "a mapping" : `\`${String(value)}\``;
}

/** The data as the schema has it, or the paths of what is wrong with it. */
export function validate<Schema extends v.GenericSchema>(
  schema: Schema,
  data: unknown,
  report: Reporter,
  base: Path = [],
): { output?: v.InferOutput<Schema>; wrong: Path[] } {
  const wrong: Path[] = [];

  function tell(issue: v.BaseIssue<unknown>, outer: Path): void {
    const path = [...outer, ...(issue.path ?? []).map(({ key }) => key as string | number)];
    const key = String(path.at(-1));
    // Of a union's choices, the one that has the value's own type knows best what is wrong.
    const deeper =
      Array.isArray(issue.input) && !issue.expected?.includes("Array")
        ? []
        : issue.issues?.filter((each) => each.path);
    if (deeper?.length) return deeper.forEach((each) => tell(each, path));
    wrong.push(path);
    if (issue.type === "never") {
      const known = issue.message.split(" ");
      const advice = suggestion(key, known) ?? `expected one of ${known.join(", ")}`;
      report.error({ path, isKey: true }, `the key \`${key}\` is not supported here`, advice);
    } else if (issue.input === undefined) {
      report.error({ path: path.slice(0, -1) }, `expected the key \`${key}\`, found none`);
    } else {
      const choices = (issue.expected ?? "an integer").replace(/[()]/g, "").split(" | ");
      const expected = choices.map((choice) => NAMES[choice] ?? choice.replaceAll('"', "`"));
      const isCode = choices.includes("string") && typeof issue.input === "object";
      const words = choices.flatMap((choice) => /^"(.*)"$/.exec(choice)?.[1] ?? []);
      const quoting =
        issue.input === null
          ? "write '' for an empty text"
          : "code that starts with `[` or `{`, or holds `: `, needs quotes";
      const advice = isCode ? quoting : suggestion(String(issue.input), words);
      report.error(
        { path },
        `expected ${[...new Set(expected)].join(" or ")}, found ${describe(issue.input)}`,
        advice,
      );
    }
  }

  const result = v.safeParse(schema, data);
  for (const issue of result.issues ?? []) tell(issue, base);
  return { output: result.success ? result.output : undefined, wrong };
}
