import type { Printing } from "./like-sites.js";
import { applyEdits, contains } from "../source/edits.js";
import {
  type FragmentContext,
  type Fragment,
  HOLES,
  parseHole,
  ambiguousReadings,
  holeNodesIn,
  holesIn,
  holeOf,
} from "../syntax/fragment.js";
import { withHint, type Hints, type Language, type MacroHints } from "../syntax/language.js";
import { type Match, textOf } from "../syntax/match.js";
import type { Node } from "../syntax/node.js";
import { leafOf, unwrap } from "../syntax/shape.js";
import type { StringPart } from "../syntax/strings.js";
import { align, type Alignment } from "./align.js";
import { indentStepOf } from "./style.js";

/** Stands for `$` in text that is put into a fix, where it must not start a hole. It is a letter to both grammars. */
const DOLLAR = "\u{a4ed}\u{a4dc}";

const DOLLAR_OR_HOLE = new RegExp(`${DOLLAR}|${HOLES.source}`, "g");

export const asText = (text: string) => text.replaceAll("$", DOLLAR);

/** A string, comment or name of a fix, with the text of the captures that it mentions. */
export function filledIn(text: string, { captures }: Match): string {
  return text.replace(DOLLAR_OR_HOLE, (found) => {
    const capture = captures.get(parseHole(found)?.name ?? "");
    return capture ? textOf(capture.nodes) : found === DOLLAR ? "$" : found;
  });
}

/** The content of a string of a fix, with its holes filled; `undefined` if a capture would lose its value there. */
export function filledContent(
  { placement }: Language,
  content: Node,
  { captures }: Match,
): string | undefined {
  const parts = content.text.split(new RegExp(`(${HOLES.source})`)).map((text, index): StringPart => {
    const { nodes } = (index % 2 === 1 && captures.get(parseHole(text)?.name ?? "")) || {};
    if (!nodes) return { is: "own", text: text.replaceAll(DOLLAR, "$") };
    const [first] = nodes;
    const isContent = /^(?:string_content|escape_sequence|interpolation)$/.test(first?.kind ?? "");
    return isContent
      ? { is: "content", text: textOf(nodes), of: first?.parent }
      : { is: "code", text: textOf(nodes) };
  });
  return placement.contentOf(parts, content.parent);
}

/** Whether a string's content has no hole, or is one hole whose capture can stand there as it is. */
export function isContentOfLikeString(language: Language, content: Node, match: Match): boolean {
  const nodes = match.captures.get(holeOf(content)?.name ?? "")?.nodes;
  return (
    !nodes ||
    (nodes[0]?.parent?.kind === content.parent?.kind &&
      filledContent(language, content, match) === textOf(nodes))
  );
}

/** A fix, parsed. */
export class Template {
  private readonly alignments = new Map<readonly Node[], Alignment>();
  /** One step of its own indentation. */
  readonly indentStep: string | undefined;
  /** The nodes that are holes. */
  readonly holes: readonly Node[];
  /** The layout before each node that has been printed, without comments. */
  readonly leads = new Map<Node, string>();
  readonly repeatsHole: boolean;
  /** It is one node on one line, without strings or comments. */
  readonly isPlain: boolean;
  /** For each pattern and each layout of a match, how it has been printed. */
  readonly printings = new Map<readonly Node[], Map<string, Printing[]>>();

  constructor(
    private readonly language: Language,
    readonly code: string,
    readonly nodes: readonly Node[],
    readonly comments: readonly Node[],
    /** Where `code` begins in the nodes' source. */
    readonly offset = 0,
  ) {
    this.holes = holeNodesIn(nodes);
    this.repeatsHole = new Set(holesIn(nodes)).size < holesIn(nodes).length;
    this.isPlain = nodes.length === 1 && comments.length === 0 && !/["'\n]/.test(code);
    this.indentStep = indentStepOf(code) ?? /\n([ \t]+)\S/.exec(code)?.[1];
  }

  /** Whether an offset of `code` lies in a string or a comment. */
  isInText(offset: number): boolean {
    const at = { start: offset + this.offset, end: offset + this.offset + 1 };
    const node = [...this.nodes, ...this.comments].find((each) => contains(each, at))?.descendantAt(at);
    return [node, node?.parent].some((each) => each?.kind === "comment" || each?.kind === "string_content");
  }

  alignedWith(pattern: readonly Node[]): Alignment {
    let alignment = this.alignments.get(pattern);
    if (!alignment) this.alignments.set(pattern, (alignment = align(this.language, this.nodes, pattern)));
    return alignment;
  }
}

/** A fix's code, which is parsed as what it replaces suggests: `k=v` is an argument where an argument stood. */
export class FixCode {
  private readonly templates = new Map<FragmentContext | string | undefined, Template | undefined>();
  private readonly byKind = new Map<string | undefined, Template | undefined>();
  private readonly withTypes = new Map<string, FixCode>();
  private undecided: readonly string[] | undefined;
  /** The names of its holes, once for each use. */
  readonly names: readonly string[];

  constructor(
    private readonly language: Language,
    readonly code: string,
    readonly hints?: MacroHints,
  ) {
    this.names = (code.match(HOLES) ?? []).map((hole) => hole.replaceAll("$", ""));
  }

  /** This code as a file reads it that has these typedefs. */
  readWith(typedefs: Hints["typedefs"]): FixCode {
    this.undecided ??= this.language.fragments.undecidedNames(this.code, this.hints);
    const types = this.undecided.filter((name) => typedefs?.has(name));
    if (types.length === 0) return this;
    const code =
      this.withTypes.get(types.join()) ??
      new FixCode(this.language, this.code, withHint(this.hints, "types", types));
    this.withTypes.set(types.join(), code);
    return code;
  }

  /** This code with the captures that its comments mention. Each further line of one stays in its comment. */
  withCommentsFilled(match: Match): FixCode {
    const { comments = [], offset = 0 } = this.templateFor() ?? {};
    if (comments.length === 0) return this;
    const edits = comments.flatMap(({ start, end, text }) => {
      const [indent = ""] = /[ \t]*(?=.*$)/.exec(this.code.slice(0, start - offset)) ?? [];
      const opener = this.language.placement.runsToLineEnd(text)
        ? /^(?:#|\/\/) ?/.exec(text)?.[0]
        : undefined;
      const filled = filledIn(text, match).replace(/[ \t]*\\?\r?\n[ \t]*/g, (gap) =>
        opener ? `\n${indent}${opener}` : gap,
      );
      return filled === text || this.code.slice(start - offset, end - offset) !== text
        ? []
        : { start: start - offset, end: end - offset, text: filled };
    });
    return edits.length > 0 ? new FixCode(this.language, applyEdits(this.code, edits), this.hints) : this;
  }

  /** `undefined` if the code does not parse. Without a node, the likeliest reading. */
  templateFor(replaced?: Node): Template | undefined {
    const { fragments, placement, shapes } = this.language;
    const kind = replaced && unwrap(shapes, replaced).kind;
    if (replaced && kind && placement.textKinds.has(kind) && this.code !== "") {
      return this.remember(kind, () => this.textTemplate(replaced));
    }
    const isPlain = kind === replaced?.kind;
    if (isPlain && this.byKind.has(kind)) return this.byKind.get(kind);
    const fitting = fragments.contexts.find(({ kinds }) =>
      kinds?.some((each) => each === kind || each === replaced?.kind),
    );
    const ambiguousKind = kind && fragments.ambiguousKinds.includes(kind) ? kind : undefined;
    const template = this.remember(ambiguousKind ?? fitting, () => {
      const contexts = [...(fitting ? [fitting] : []), ...fragments.contexts];
      const found = ambiguousReadings(this.language, this.code, contexts, this.hints);
      const fragment = found.find(({ nodes }) => nodes[0]?.kind === ambiguousKind) ?? found[0];
      return fragment && this.of(fragment);
    });
    if (isPlain) this.byKind.set(kind, template);
    return template;
  }

  private remember(
    key: FragmentContext | string | undefined,
    make: () => Template | undefined,
  ): Template | undefined {
    if (!this.templates.has(key)) this.templates.set(key, make());
    return this.templates.get(key);
  }

  private of({ nodes, comments, start }: Fragment): Template {
    return new Template(this.language, this.code, nodes, comments, start);
  }

  private textTemplate({ kind, named }: Node): Template {
    return new Template(this.language, this.code, [leafOf(kind, this.code, named)], []);
  }
}
