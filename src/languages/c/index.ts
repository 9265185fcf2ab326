import type { Language } from "../../syntax/language.js";
import { words } from "../words.js";
import { constants } from "./constants.js";
import { fragments } from "./fragments.js";
import { CONDITIONALS } from "./kinds.js";
import { placement } from "./placement.js";
import { grammar, reader } from "./read/index.js";
import { shapes } from "./shapes.js";

/** An outline may cut into these, or drop them, at either grain. */
const OUTERMOST = new Set([
  ...CONDITIONALS,
  ...words(
    "translation_unit linkage_specification declaration_list comment directive preproc_arm partial ERROR",
  ),
]);
const SIMPLE_STATEMENTS = words(
  "expression_statement return_statement break_statement continue_statement goto_statement",
);

export const c: Language = {
  name: "c",
  ...reader,
  grammar,
  addedKinds: [
    ...words(
      "annotation macro_loop_statement macro_argument token_paste stringify directive preproc_arm partial",
    ),
  ],
  grainOf(kind) {
    if (OUTERMOST.has(kind)) return undefined;
    const holdsStatements = /_(statement|clause|definition)$/.test(kind) && !SIMPLE_STATEMENTS.has(kind);
    return holdsStatements ? "definition" : "statement";
  },
  shapes,
  placement,
  fragments,
  constants,
};
