import type { Analyzer } from "../analyzer.js";
import { declarations } from "./declarations.js";
import { facts } from "./extract/index.js";
import type { Facts } from "./facts.js";
import { functions } from "./functions.js";
import { link } from "./link/index.js";

export const analyzer: Analyzer<Facts> = { functions, declarations, facts, link };
