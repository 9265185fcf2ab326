// The `#define`s that a file can see. They are found by a scan and parsed one by one, so that a question about one
// macro parses no header, and gets the same answer for an excerpt as for the whole file.
import { c } from "../../languages/c/index.js";
import { directiveEnd, directiveSearch } from "../../languages/c/read/characters.js";
import { fileOf, type ProjectFile } from "../../project/project.js";
import { append } from "../../source/collections.js";
import type { Hints } from "../../syntax/language.js";
import type { Node } from "../../syntax/node.js";
import { Tree } from "../../syntax/tree.js";
import { macroParameters, throughAliases } from "./macros.js";

/** One `#define`, as a tree of its own. */
export interface Define {
  readonly name: string;
  readonly tree: Tree;
  readonly parameters: ReturnType<typeof macroParameters>;
  /** The expression, statements or other items that it expands to. */
  readonly body: readonly Node[];
}

const forEachDefine = directiveSearch(/define(?:[ \t]|\\\r?\n|\/\*(?:(?!\*\/).)*\*\/)+([\w$]+)/);

class DefineIndex {
  private readonly offsets = new Map<string, number[]>();
  private readonly parsed = new Map<string, readonly Define[]>();

  constructor(
    readonly text: string,
    private readonly hints: Hints | undefined,
  ) {
    forEachDefine(text, (found) => append(this.offsets, found[1] as string, found.index));
  }

  has(name: string): boolean {
    return this.offsets.has(name);
  }

  named(name: string): readonly Define[] {
    const offsets = this.offsets.get(name);
    if (!offsets) return [];
    const defines = this.parsed.get(name) ?? offsets.flatMap((offset) => this.parse(name, offset) ?? []);
    this.parsed.set(name, defines);
    return defines;
  }

  private parse(name: string, offset: number): Define | undefined {
    const tree = new Tree(c, this.text.slice(offset, directiveEnd(this.text, offset)), this.hints);
    const [node] = tree.root.namedChildren;
    return (
      node && {
        name,
        tree,
        parameters: macroParameters(node),
        body: node.child("value")?.namedChildren ?? [],
      }
    );
  }
}

const indexOfHeader = ({ textIfReadable, hints }: ProjectFile) =>
  new DefineIndex(textIfReadable, c.hintsIn(textIfReadable, hints));

const indexesOfHeaders = (file: ProjectFile) => file.headers().map((header) => header.memo(indexOfHeader));

/** Whether a file has a `#define` of a name, if only in a comment. */
export function mayDefine(file: ProjectFile, name: string): boolean {
  return file.textIfReadable.includes(name) && file.memo(indexOfHeader).has(name);
}

/** Many excerpts are cut from one text, one after the other. */
let latest: DefineIndex | undefined;

function finderFor(tree: Tree): (name: string) => readonly Define[] {
  const own =
    latest?.text === tree.wholeText ? latest : (latest = new DefineIndex(tree.wholeText, tree.hints));
  const known = new Map<string, readonly Define[]>();
  return (name) => {
    let defines = known.get(name);
    if (!defines) {
      defines = own.named(name);
      for (const index of fileOf(tree)?.memo(indexesOfHeaders) ?? [])
        if (index.has(name)) defines = defines.concat(index.named(name));
      known.set(name, defines);
    }
    return defines;
  };
}

/** Every definition of a name in a tree's file and its headers, in any `#ifdef` arm and wherever it stands. */
export function definesOf(tree: Tree, name: string): readonly Define[] {
  return tree.memo(finderFor)(name);
}

/** The use of a macro, with the definitions that can expand it. */
export interface MacroUse {
  readonly defines: readonly Define[];
  /** Absent for a macro without parameters. */
  readonly inputs: readonly Node[] | undefined;
}

/** What a name or a call is the use of, if it is that of a macro which `tree` can see. */
export function macroUseOf(tree: Tree, node: Node): MacroUse | undefined {
  if (node.kind === "identifier") {
    const defines = definesOf(tree, node.text).filter(({ parameters }) => !parameters);
    return defines.length > 0 ? { defines, inputs: undefined } : undefined;
  }
  const [callee, list] = node.kind === "call_expression" ? node.namedChildren : [];
  const defines = callee?.kind === "identifier" ? appliedDefines(tree, callee.text) : [];
  return defines.length > 0
    ? { defines, inputs: list?.namedChildren.filter(({ kind }) => kind !== "directive") }
    : undefined;
}

/** The macros with parameters that a name before `(` can mean. */
export function appliedDefines(tree: Tree, name: string): Define[] {
  const bodyOf = ({ body }: Define) => body.map(({ text }) => text).join(" ");
  return throughAliases(name, (one) => definesOf(tree, one), bodyOf);
}
