import type { MacroHints } from "../syntax/language.js";
import type { DiscoverOptions } from "./discover.js";
import type { PoolOptions } from "./pool.js";

/** What every function that works on paths takes. */
export interface ProjectOptions extends DiscoverOptions, PoolOptions {
  readonly hints?: MacroHints;
}
