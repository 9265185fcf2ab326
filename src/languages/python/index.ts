import type { Language } from "../../syntax/language.js";
import { constants } from "./constants.js";
import { fragments } from "./fragments.js";
import { landmarks } from "./landmarks.js";
import { layout } from "./layout.js";
import { placement } from "./placement.js";
import { grammar } from "./read/grammar.js";
import { reader } from "./read/index.js";
import { shapes } from "./shapes.js";

export const python: Language = {
  name: "python",
  ...reader,
  grammar,
  addedKinds: ["as_pattern_target"],
  landmarks,
  shapes,
  placement,
  layout,
  fragments,
  constants,
};
