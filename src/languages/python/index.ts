import type { Language } from "../../syntax/language.js";
import { words } from "../words.js";
import { constants } from "./constants.js";
import { fragments } from "./fragments.js";
import { CLAUSES, COMPOUND_STATEMENTS } from "./kinds.js";
import { placement } from "./placement.js";
import { grammar, reader } from "./read/index.js";
import { shapes } from "./shapes.js";

/** An outline cuts into these, or between them, at either grain. */
const OUTERMOST = words("module block class_definition decorated_definition comment line_continuation ERROR");

export const python: Language = {
  name: "python",
  ...reader,
  grammar,
  addedKinds: ["as_pattern_target"],
  grainOf(kind) {
    if (OUTERMOST.has(kind)) return undefined;
    return COMPOUND_STATEMENTS.has(kind) || CLAUSES.has(kind) ? "definition" : "statement";
  },
  shapes,
  placement,
  fragments,
  constants,
};
