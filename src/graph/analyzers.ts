import type { LanguageName } from "../syntax/language.js";
import type { Analyzer } from "./analyzer.js";
import { analyzer as c } from "./c/index.js";
import { analyzer as python } from "./python/index.js";

export const ANALYZERS: Readonly<Record<LanguageName, Analyzer<unknown>>> = { c, python };
