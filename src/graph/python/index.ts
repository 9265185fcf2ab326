import type { Analyzer } from "../analyzer.js";
import { declarations } from "./declarations.js";
import { functions } from "./functions.js";

export const analyzer: Pick<Analyzer<unknown>, "functions" | "declarations"> = { functions, declarations };
