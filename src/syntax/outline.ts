// What a language tells the shortcuts, so that they can find the code worth parsing without parsing any.
import type { Edit, Range } from "../source/edits.js";
import type { Node } from "./node.js";

/** A node lies within one simple statement or one head, or else it is a statement that holds others. */
export type Grain = "statement" | "compound";

export interface Landmarks {
  /** Whether no node of this kind holds code that an excerpt in place leaves unread. */
  isReadInFull(kind: string): boolean;
  /** Whether any statement can be left unread. A fix is then made beside it as it would be beside that statement. */
  readonly leavesStatementsUnread: boolean;
  /** `undefined` for a kind that an outline cuts into or drops, whatever is wanted. */
  grainOf(kind: string): Grain | undefined;
  /** For each list, a token that a node of this kind, or the statement around it, holds. */
  tokensOf(kind: string): readonly (readonly string[])[];
  /** Whether matching code can have more between two neighbouring parts of a pattern than layout and punctuation. */
  mayBeParted(left: Node, right: Node): boolean;
}

/** The code that a rule must see. */
export interface Wanted {
  /** Sorted. Each match holds one. */
  readonly offsets: readonly number[];
  /** They are in no block of the match that holds them. */
  readonly isInHead: boolean;
  /** Of the matches. Either each has a grain, or the only one is `comment`. */
  readonly kinds: ReadonlySet<string>;
  /** False for a statement that lacks something that each match holds. */
  mayHold(statement: Range): boolean;
  /** Whether the offsets in a statement count only outside its strings and comments. */
  isInCode(statement: Range): boolean;
  /** Each match has an ancestor of a kind from each of these sets of compound kinds. */
  readonly inside: readonly ReadonlySet<string>[];
  /** The compound kinds of ancestors that the rule looks into. */
  readonly opened: ReadonlySet<string>;
  readonly seesSiblings: boolean;
  /** False for code around a match that lacks something that its siblings hold. */
  mayHoldSiblings(code: Range): boolean;
  /** The matches will be rewritten, and a fix looks at the statements beside its own. */
  readonly isEdited: boolean;
}

/**
 * Returns the edits that cut a text down to what is wanted, with the heads of the constructs that enclose it, or
 * `undefined` if nothing is. What is kept parses to the same nodes, with the same kinds of ancestors, as in the whole
 * text. In a block, each run of statements cut from beside one that is to be edited leaves a placeholder statement.
 */
export type Outline = (wanted: Wanted) => Edit[] | undefined;

/** Reads lines such as `default_parameter: def|lambda =`. */
export function tokenTable(lines: string): Landmarks["tokensOf"] {
  const table = new Map<string, string[][]>();
  for (const [, kinds = "", tokens = ""] of lines.matchAll(/(\w.*?): (.*)/g)) {
    const lists = tokens.split(" ").map((list) => list.split("|"));
    for (const kind of kinds.split(" ")) table.set(kind, lists);
  }
  return (kind) => table.get(kind) ?? [];
}
