import type { Language } from "../../syntax/language.js";
import { reader } from "./read/index.js";

export const python: Language = { name: "python", ...reader };
