import { semanticsOf } from "../semantics/index.js";
import { HOLES } from "../syntax/fragment.js";
import { type Change, compileChange, utilsOf } from "./change.js";
import { gapOptionsOf } from "./compile-gaps.js";
import type { Unit } from "./compile-matcher.js";
import type { FileSpec } from "./schema.js";
import { suggestion } from "./validate.js";

/** A rule, with one row of its `table` filled in if it has one. */
export interface Step extends Change {
  readonly message: string;
  readonly imports: readonly string[];
  /** Its fix may add or remove imports. */
  readonly changesImports: boolean;
  readonly rewriters: readonly Change[];
}

export function compileStep(unit: Unit, spec: FileSpec, row: Readonly<Record<string, string>>): Step {
  const { language, report, resolve } = unit;
  const { labels = {} } = spec;
  const filled = withRow({ ...spec, table: undefined, tests: undefined }, row);
  const rewriters = new Map<string, Change | undefined>(
    filled.rewriters?.map((each) => [each.id, undefined]),
  );
  const change = compileChange({ ...unit, gaps: gapOptionsOf(filled, report) }, filled, [], {
    utils: new Map(),
    holes: [],
    rewriters,
  });
  filled.rewriters?.forEach((each, index) => {
    const path = ["rewriters", index];
    if (each.fix === undefined) report.error({ path }, "expected the key `fix` in a rewriter, found none");
    rewriters.set(
      each.id,
      compileChange(unit, each, path, { utils: utilsOf(filled, []), holes: change.holes, rewriters }),
    );
  });
  const imports = [filled.imports ?? []].flat().map((statement) => statement.trim());
  imports.forEach((statement, index) => {
    const fault = semanticsOf(language).importFault(statement);
    if (fault) report.error({ path: ["imports", index] }, fault);
  });
  for (const name of Object.keys(labels).filter((each) => !change.holes.has(each))) {
    report.error(
      { path: ["labels", name], isKey: true },
      `expected a hole that the rule binds, found \`$${name}\``,
      suggestion(name, change.holes),
    );
  }
  return {
    ...change,
    imports,
    message: filled.message ?? "",
    changesImports:
      change.fix !== undefined && ((resolve && semanticsOf(language).importsBindNames) || imports.length > 0),
    rewriters: [...rewriters.values()].filter((each) => each !== undefined),
  };
}

/** A rule with a row's texts in place of their holes. */
function withRow<T>(spec: T, row: Readonly<Record<string, string>>): T {
  if (Object.keys(row).length === 0) return spec;
  const fill = (text: string) =>
    text.replace(HOLES, (hole) => (Object.hasOwn(row, hole.slice(1)) ? (row[hole.slice(1)] ?? hole) : hole));
  return JSON.parse(JSON.stringify(spec), (_, value: unknown) =>
    typeof value === "string" ? fill(value) : value,
  ) as T;
}
