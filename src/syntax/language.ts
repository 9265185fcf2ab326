import type { Edit, Range } from "../source/edits.js";
import type { Constants } from "./constant.js";
import type { Fragments } from "./fragment.js";
import type { Grammar } from "./grammar.js";
import type { Layout } from "./layout.js";
import type { Node } from "./node.js";
import type { Landmarks, Outline } from "./outline.js";
import type { Placement } from "./placement.js";
import type { Shapes } from "./shape.js";

export type LanguageName = "c" | "python";

/** What a project says about C macros whose shape does not settle how to read them. Each is a list of names. */
export interface MacroHints {
  /** They decorate a declaration and can be read past, like `__init`. */
  readonly annotations?: readonly string[];
  /** They head a statement, like `list_for_each(p, head)`. */
  readonly loops?: readonly string[];
  /** They are a whole statement or declaration without a `;`. */
  readonly statements?: readonly string[];
  /** They stand for a type, like `STACK_OF(X509)`. */
  readonly types?: readonly string[];
  /** They are no type, so that `(LIMIT) - 1` subtracts. */
  readonly values?: readonly string[];
}

/** Macro hints, and what a whole file says about how to read a part of it. */
export interface Hints extends MacroHints {
  readonly typedefs?: Pick<ReadonlySet<string>, "has">;
  readonly file?: FileContext;
  /** For an excerpt, the text that it was cut from. */
  readonly whole?: string;
  /**
   * Makes an excerpt of `whole` in place. An item for which this is false may be left unread: it is a leaf, with its
   * comments, also when the text is read again after an edit elsewhere. In C the items are those of the top level, but
   * for directives.
   */
  readonly wantsItem?: (item: Range) => boolean;
  /**
   * What Python leaves unread: the `bodies` of definitions, whole `definitions` (the default), or any `statements` but
   * imports. Neighbours share a leaf. What has `global`, `nonlocal` or a star import is always read.
   */
  readonly leavesOut?: "bodies" | "definitions" | "statements";
}

/** The file of a project that a text belongs to. A reader asks it only where the text alone is ambiguous. */
export interface FileContext {
  includesTypedef(name: string): boolean;
}

export interface Reading {
  /** Covers the whole text. Code that could not be parsed is a childless `ERROR` node. */
  readonly root: Node;
  /** The `ERROR` nodes, in order. */
  readonly unparsed: readonly Node[];
  /** Something to tell the user about the whole file, such as that it is C++. */
  readonly notice?: string;
  /** The bodies of definitions that were copied from an earlier reading, each with its original. No edit touched those. */
  readonly copied?: ReadonlyMap<Node, Node>;
}

/** The reading of a text from which `edits` make the one to read. */
export interface Earlier {
  readonly reading: Reading;
  readonly edits: readonly Edit[];
}

/** Text to tree. Both functions throw `RewriteError` for a text that is past a limit. */
export interface Reader {
  /** The result is the same with and without `earlier`. */
  read(text: string, hints?: Hints, earlier?: Earlier): Reading;
  /** Far cheaper than `read`: it only scans the text. */
  outline(text: string, hints?: Hints): Outline;
  /** The hints with which an excerpt of a text is read as it is in the whole. */
  hintsIn(text: string, hints?: Hints): Hints | undefined;
}

export interface Language extends Reader {
  readonly name: LanguageName;
  readonly grammar: Grammar;
  /** The kinds that the reader adds to the grammar's. */
  readonly addedKinds: readonly string[];
  readonly landmarks: Landmarks;
  readonly shapes: Shapes;
  readonly placement: Placement;
  readonly layout: Layout;
  readonly fragments: Fragments;
  readonly constants: Constants;
}

/** The hints, with more names of one kind. */
export function withHint(
  hints: MacroHints | undefined,
  kind: keyof MacroHints,
  names: readonly string[],
): MacroHints {
  return { ...hints, [kind]: [...(hints?.[kind] ?? []), ...names] };
}
