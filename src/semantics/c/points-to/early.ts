// Lowers each function and table as soon as it is read, so that most of a file's nodes die young.
import { c } from "../../../languages/c/index.js";
import type { CondensingHints } from "../../../languages/c/read/condensed.js";
import { fileOf, type ProjectFile } from "../../../project/project.js";
import { Lines } from "../../../source/lines.js";
import type { Node } from "../../../syntax/node.js";
import { Tree } from "../../../syntax/tree.js";
import { decidedArmsOf, literalArms } from "../preprocessor/arms.js";
import { InlinedFile } from "../preprocessor/inlining.js";
import { Scopes } from "../scopes.js";
import { lower } from "./lower-expressions.js";
import { lowerBody } from "./lower-statements.js";
import { type Lowering, newLowering } from "./lowering.js";
import { Packer } from "./pack.js";

type Begun = Pick<Lowering, "lines" | "arms" | "packer" | "early">;

interface EarlyHints extends CondensingHints {
  readonly begun?: Begun;
}

const NO_DEFINITIONS: Lowering["definitions"] = new Map();

function begin(file: ProjectFile | undefined, lines: Lines): Begun {
  const decided = file instanceof InlinedFile ? file.decidedArms() : file && decidedArmsOf(file);
  const early = { functions: new Map(), tables: new Map() };
  return { lines, arms: decided ?? literalArms(lines.text), packer: new Packer(), early };
}

/** What has been done for a tree while it was read, which is nothing unless `parseForFacts` made it. */
export function loweringBegunFor(tree: Tree): Begun {
  const { begun }: EarlyHints = tree.hints ?? {};
  return begun ?? begin(fileOf(tree), tree.lines);
}

/** A tree in which most bodies are leaves. */
export function parseForFacts(file: ProjectFile): Tree {
  const begun = begin(file, new Lines(file.text));
  const hints: EarlyHints = { ...file.hints, begun, takeBody: (item, body) => lowerEarly(begun, item, body) };
  return new Tree(c, file.text, hints);
}

/** False for a body that declares something which the rest of the file must know. */
function lowerEarly({ lines, arms, packer, early }: Begun, item: Node, body: Node): boolean {
  const scopes = new Scopes(item.parent as Node);
  const lowering = newLowering({
    tree: undefined,
    lines,
    arms,
    packer,
    early,
    scopes,
    definitions: NO_DEFINITIONS,
  });
  if (item.kind === "function_definition") {
    if (scopes.functions.length > 1) return false;
    early.functions.set(item, lowerBody(lowering, item));
    return true;
  }
  if (body.kind !== "initializer_list" || scopes.bindings.some(({ node }) => node.start > body.start))
    return false;
  const term = lower(lowering, body);
  if (lowering.structs.size + lowering.postponed.length > 0) return false;
  early.tables.set(body, term);
  return true;
}
