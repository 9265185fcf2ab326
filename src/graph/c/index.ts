import type { Analyzer } from "../analyzer.js";
import { functions } from "./functions.js";

export const analyzer: Pick<Analyzer<unknown>, "functions"> = { functions };
