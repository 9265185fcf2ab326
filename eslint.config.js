import js from "@eslint/js";
import globals from "globals";
import ts from "typescript-eslint";

/** A folder of `src/` imports only from the rows below its own. */
const ROWS = [
  ["cli"],
  ["lsp"],
  ["report", "run"],
  ["rules", "refactor"],
  ["match", "unparse", "graph", "inventory"],
  ["semantics"],
  ["project"],
  ["languages"],
  ["syntax"],
  ["source"],
];
const FIRST_PURE_ROW = 3;
const LANGUAGE_BLIND = ["match", "unparse", "rules"];

const layers = ROWS.flatMap((row, index) =>
  row.map((folder) => {
    const above = ROWS.slice(0, index + 1)
      .flat()
      .filter((other) => other !== folder);
    const patterns = [
      above.length > 0 && {
        regex: `^(\\.\\./)+(${above.join("|")})/`,
        message: "A folder imports only from the rows below its own.",
      },
      folder !== "syntax" && { regex: "^tree-sitter", message: "Only syntax/ imports tree-sitter." },
      index >= FIRST_PURE_ROW && {
        regex: "^node:(fs|child_process|process)",
        message: "From rules/ down, nothing touches the disk or prints.",
      },
      LANGUAGE_BLIND.includes(folder) && {
        regex: "/(languages|semantics)/(c|python)/",
        message: "This folder never asks which language it has.",
      },
    ].filter(Boolean);
    return {
      files: [`src/${folder}/**/*.ts`],
      rules: { "no-restricted-imports": ["error", { patterns }] },
    };
  }),
);

export default ts.config(
  { ignores: ["dist/", "fixtures/"] },
  js.configs.recommended,
  ts.configs.strict,
  { languageOptions: { globals: globals.node } },
  { files: ["src/**/*.ts"], rules: { "no-console": "error" } },
  { files: ["bin/*.js"], rules: { "@typescript-eslint/no-require-imports": "off" } },
  layers,
);
