import type { Match } from "../syntax/match.js";
import type { Node } from "../syntax/node.js";
import type { Template } from "./template.js";

/** A match and what to make of it. */
export interface Fix {
  readonly match: Match;
  readonly template: Template;
  /** Code that stands in for nodes of the template: a computed value, or a name as this place must spell it. */
  readonly standIns?: ReadonlyMap<Node, Template>;
  /** The captures that reach the result as text, so that no nested fix can be made in them. */
  readonly textual?: readonly string[];
  /** The holes of which the rule says what they hold. */
  readonly constrained?: ReadonlySet<string>;
  /** The rule says something about what is around its match. */
  readonly knowsPlace?: boolean;
  /** Repeat a capture even if it may have a side effect. */
  readonly unsafe?: boolean;
}
