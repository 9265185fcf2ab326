import type { Node } from "./node.js";

/** Integers are `bigint`, so that `2` and `2.0` stay apart. `null` is Python's `None`. */
export type Constant = bigint | number | string | boolean | null;

export interface Constants {
  /** A node's value by its language's own rules, if it has one that is known for sure and is not too big. */
  valueOf(node: Node): Constant | undefined;
  /** Code with that value, if the language has any. */
  literalOf(value: Constant): string | undefined;
}
