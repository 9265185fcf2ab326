import type { Analyzer } from "../analyzer.js";
import { declarations } from "./declarations.js";
import { facts } from "./facts.js";
import { functions } from "./functions.js";
import { link } from "./link.js";
import type { Facts } from "./terms.js";

export const analyzer: Analyzer<Facts> = { functions, declarations, facts, link };
