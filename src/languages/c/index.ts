import type { Language } from "../../syntax/language.js";
import { reader } from "./read/index.js";

export const c: Language = { name: "c", ...reader };
