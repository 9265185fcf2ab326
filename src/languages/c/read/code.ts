import type { Hints, MacroHints } from "../../../syntax/language.js";
import { Node } from "../../../syntax/node.js";
import { pairBrackets, type Role, type Token } from "./tokens.js";
import { looksLikeMacro, looksLikeType } from "./words.js";

/** The tokens from index `from` up to, but not including, `to`. */
export interface Span {
  readonly from: number;
  readonly to: number;
}

export interface Context {
  readonly source: string;
  readonly hints: Hints | undefined;
  /** In the body of a `#define`, its parameters. */
  readonly parameters?: ReadonlySet<string>;
  /** In the condition of an `#if`, which has `defined` and no casts. */
  readonly inCondition?: boolean;
  /** Only the extent of each statement is wanted, so nothing is parsed. */
  readonly outlining?: boolean;
}

/** A bracketed node whose inside is still to be read. */
export interface Deferred {
  readonly node: Node;
  readonly children: () => Node[];
}

const NOTHING: Token = {
  role: "punctuation",
  text: "",
  start: 0,
  end: 0,
  breaks: 2,
  indent: 0,
  afterDirective: false,
};

/** A run of tokens with no preprocessor lines in it, and the means to make nodes of them. */
export class Code {
  readonly deferred: Deferred[] = [];
  private readonly partners: readonly number[];

  constructor(
    readonly context: Context,
    readonly tokens: readonly Token[],
  ) {
    this.partners = pairBrackets(tokens);
  }

  token(at: number): Token {
    return at >= 0 && at < this.tokens.length ? (this.tokens[at] as Token) : NOTHING;
  }

  text(at: number): string {
    return this.token(at).text;
  }

  role(at: number): Role {
    return this.token(at).role;
  }

  isName(at: number): boolean {
    const { role } = this.token(at);
    return role === "name" || role === "paste";
  }

  /** Whether nothing stands between a token and the one before. */
  touches(at: number): boolean {
    return this.token(at - 1).end === this.token(at).start;
  }

  /** Whether `bracket` is at `at` and is closed. */
  opens(at: number, bracket: "(" | "[" | "{"): boolean {
    return this.text(at) === bracket && (this.partners[at] as number) > at;
  }

  hasUnpairedBracket(): boolean {
    return this.tokens.some(
      ({ text }, at) => this.partners[at] === -1 && text.length === 1 && "()[]{}".includes(text),
    );
  }

  /** The index past a token, or past the brackets that it opens. */
  after(at: number): number {
    return Math.max(at, this.partners[at] ?? at) + 1;
  }

  /** The index past a word and its arguments, if it has any. */
  afterCall(at: number): number {
    return this.opens(at + 1, "(") ? this.after(at + 1) : at + 1;
  }

  inside(open: number): Span {
    return { from: open + 1, to: this.after(open) - 1 };
  }

  /** The first `text` that is outside brackets, or else `to`. */
  find(text: string, from: number, to: number): number {
    let at = from;
    while (at < to && this.text(at) !== text) at = this.after(at);
    return Math.min(at, to);
  }

  /** The pieces between the commas that are outside brackets. */
  split({ from, to }: Span): Span[] {
    const pieces: Span[] = [];
    for (let at = from; at <= to && from < to;) {
      const end = this.find(",", at, to);
      pieces.push({ from: at, to: end });
      at = end + 1;
    }
    return pieces;
  }

  isHinted(at: number, hint: keyof MacroHints): boolean {
    return this.context.hints?.[hint]?.includes(this.text(at)) ?? false;
  }

  isParameter(at: number): boolean {
    return this.context.parameters?.has(this.text(at)) ?? false;
  }

  isMacro(at: number): boolean {
    return this.isName(at) && (looksLikeMacro(this.text(at)) || this.isHinted(at, "annotations"));
  }

  isType(at: number): boolean {
    return this.isName(at) && (looksLikeType(this.text(at)) || this.isHinted(at, "types"));
  }

  /** A keyword or punctuation. */
  mark(at: number, field?: string): Node {
    const { text, start, end } = this.token(at);
    return new Node(this.context.source, text, false, start, end, field);
  }

  leaf(kind: string, at: number, field?: string): Node {
    const { role, start, end } = this.token(at);
    return new Node(this.context.source, role === "paste" ? "token_paste" : kind, true, start, end, field);
  }

  /** A childless node over some tokens. Over none, it is empty and stands right after the token before. */
  cover(kind: string, from: number, to: number): Node {
    const { end } = this.token(to - 1);
    return new Node(this.context.source, kind, true, from < to ? this.token(from).start : end, end);
  }

  error(from: number, to: number): Node {
    return this.cover("ERROR", from, to);
  }

  /** A node for the brackets at `open`. Their inside is read by `finish`, so that nesting costs no stack. */
  bracketed(kind: string, open: number, inside: (span: Span) => Node[]): Node {
    const span = this.inside(open);
    return this.defer(kind, open, span.to + 1, () => [this.mark(open), ...inside(span), this.mark(span.to)]);
  }

  defer(kind: string, from: number, to: number, children: () => Node[]): Node {
    const node = this.cover(kind, from, to);
    this.deferred.push({ node, children });
    return node;
  }

  /** A stand-in for a node whose kind is not yet known. `finish` puts the real one in its place. */
  postpone(from: number, to: number, read: () => Node): Node {
    const standIn = this.defer("ERROR", from, to, () => {
      const { parent, field } = standIn;
      parent?.adopt(parent.children.map((child) => (child === standIn ? inField(field, read()) : child)));
      return [];
    });
    return standIn;
  }

  /** Drops all but the first `count` deferred nodes, when the reading that made the others has failed. */
  forgetAfter(count: number): void {
    this.deferred.length = count;
  }

  /** The nodes of comma-separated pieces, with the commas. */
  separated(pieces: readonly Span[], read: (piece: Span) => Node | Node[]): Node[] {
    const nodes: Node[] = [];
    for (const piece of pieces) {
      if (piece !== pieces[0]) nodes.push(this.mark(piece.from - 1));
      const made = read(piece);
      if (made instanceof Node) nodes.push(made);
      else for (const node of made) nodes.push(node);
    }
    return nodes;
  }

  finish(): void {
    for (let next = this.deferred.pop(); next; next = this.deferred.pop()) next.node.adopt(next.children());
  }
}

/** A node that reaches from its first child to its last. */
export function branch(kind: string, children: readonly Node[]): Node {
  const first = children[0] as Node;
  const last = children[children.length - 1] as Node;
  return new Node(first.source, kind, true, first.start, last.end).adopt(children);
}

export function inField(field: string | undefined, node: Node): Node {
  node.field = field;
  return node;
}
