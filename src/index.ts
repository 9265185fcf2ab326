export { type Diagnostic, type Place, RewriteError } from "./source/diagnostic.js";
export type { ProjectOptions } from "./run/options.js";
export type { LanguageName, MacroHints } from "./syntax/language.js";
