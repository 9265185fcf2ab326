import { contains, type Range } from "../source/edits.js";
import type { Language, MacroHints } from "./language.js";
import { type Node, walk } from "./node.js";
import { isSplicedInto, tokensOf } from "./shape.js";

/** Code to put around a piece of code so that it parses. */
export interface FragmentContext {
  readonly before: string;
  readonly after: string;
  /** The kinds that it is for. A fix for a node of one of them is read in this context first. */
  readonly kinds?: readonly string[];
  /** It serves only if it yields one of `kinds`. */
  readonly exclusive?: boolean;
}

/** Two texts of one length: what nodes show, and what the reader gets. */
export interface Spelling {
  readonly shown: string;
  readonly parsed: string;
}

/** A language's account of how patterns and fixes are read. */
export interface Fragments {
  /** In the order in which they are tried. */
  readonly contexts: readonly FragmentContext[];
  /** Ways to make code with holes parse, the plainest first. */
  spellings(code: string): Spelling[];
  /** Kinds between which the same code can leave the choice open, like `{$$$A}`. The likelier comes first. */
  readonly ambiguousKinds: readonly string[];
  /** The names on which it depends how code is read, as `(money) - x` is a cast if `money` is a type. */
  undecidedNames(code: string, hints: MacroHints | undefined): string[];
  /** Whether a node shows that the context is wrong, as a variable named `else` does. */
  isMisread(node: Node): boolean;
  /** Corrects what holes make the reader get wrong. */
  adjust(node: Node): void;
}

export interface Hole {
  /** Absent for `$_` and `$$$`, which keep nothing. */
  readonly name: string | undefined;
  /** `$X` is one named node, `$$X` any one node or token, and `$$$X` any number. */
  readonly takes: "node" | "token" | "sequence";
}

/** A pattern or a fix, parsed. Its nodes' `source` holds the context too. */
export interface Fragment extends Range {
  readonly nodes: readonly Node[];
  readonly comments: readonly Node[];
  readonly context: FragmentContext;
}

export const HOLES = /\$\$\$(?:[A-Z_][A-Z0-9_]*)?|\$\$?[A-Z_][A-Z0-9_]*/g;
const WHOLE_HOLE = new RegExp(`^(?:${HOLES.source})$`);

const parsedHoles = new Map<string, Hole>();

export function parseHole(text: string): Hole | undefined {
  const known = parsedHoles.get(text);
  if (known || !WHOLE_HOLE.test(text)) return known;
  const name = text.replaceAll("$", "");
  const takes = text.startsWith("$$$") ? "sequence" : text.startsWith("$$") ? "token" : "node";
  const hole = { name: name === "" || name.startsWith("_") ? undefined : name, takes } as const;
  parsedHoles.set(text, hole);
  return hole;
}

/** The hole that a node of a fragment is. */
export function holeOf(node: Node): Hole | undefined {
  return node.children.length === 0 && node.source[node.start] === "$" ? parseHole(node.text) : undefined;
}

export function holeNodesIn(roots: readonly Node[]): Node[] {
  const holes: Node[] = [];
  for (const root of roots) walk(root, (node) => void (holeOf(node) && holes.push(node)));
  return holes;
}

/** The names of the holes in some nodes, once for each use. */
export function holesIn(roots: readonly Node[]): string[] {
  return holeNodesIn(roots).flatMap((node) => holeOf(node)?.name ?? []);
}

export function usesOf(name: string, roots: readonly Node[]): Node[] {
  return holeNodesIn(roots).filter((node) => holeOf(node)?.name === name);
}

/** Drops the blank lines around code and the indentation that all its lines share. */
export function tidy(code: string): string {
  const lines = code
    .replace(/\r\n?/g, "\n")
    .replace(/^\s*\n/, "")
    .trimEnd()
    .split("\n");
  const indent = /^[ \t]*/.exec(lines[0] ?? "")?.[0] ?? "";
  const shared = lines.every((line) => line.startsWith(indent) || line.trim() === "");
  return (shared ? lines.map((line) => line.slice(indent.length)) : lines).join("\n").trimStart();
}

/** Each way in which tidy `code` parses, the likeliest first. */
export function* readings(
  language: Language,
  code: string,
  contexts = language.fragments.contexts,
  hints?: MacroHints,
): Generator<Fragment> {
  for (const context of contexts) {
    for (const spelling of language.fragments.spellings(code)) {
      const fragment = readIn(language, spelling, context, hints);
      if (fragment) yield fragment;
    }
  }
}

/** The likeliest reading of tidy `code`, or, if that is one of the `ambiguousKinds`, the likeliest for each of them. */
export function ambiguousReadings(
  language: Language,
  code: string,
  contexts = language.fragments.contexts,
  hints?: MacroHints,
): Fragment[] {
  const { ambiguousKinds } = language.fragments;
  const kindOf = ({ nodes }: Fragment) => nodes[0]?.kind ?? "";
  const [first] = readings(language, code, contexts, hints);
  if (!first || !ambiguousKinds.includes(kindOf(first))) return first ? [first] : [];
  const all = [...readings(language, code, contexts, hints)];
  return ambiguousKinds.flatMap((kind) => all.find((each) => kindOf(each) === kind) ?? []);
}

function readIn(
  language: Language,
  code: Spelling,
  context: FragmentContext,
  hints?: MacroHints,
): Fragment | undefined {
  const indent = /\n([ \t]+)$/.exec(context.before)?.[1] ?? "";
  const surround = (text: string) => context.before + text.replaceAll("\n", `\n${indent}`) + context.after;
  const { root, unparsed } = language.read(surround(code.parsed), hints);
  if (unparsed.length > 0) return undefined;
  const source = surround(code.shown);
  const range = { start: context.before.length, end: source.length - context.after.length };
  const comments: Node[] = [];
  const all: Node[] = [];
  walk(root, (node) => {
    node.source = source;
    all.push(node);
    if (node.kind === "comment" && contains(range, node)) comments.push(node);
  });
  if (all.some(language.fragments.isMisread)) return undefined;
  for (const node of all.reverse()) {
    language.fragments.adjust(node);
    const isWhole = node.parent && !isSplicedInto(language.shapes, node, node.parent);
    if (isWhole && node.source[node.start] === "$" && parseHole(node.text)) node.children = [];
  }
  const nodes = nodesIn(language, root, range)?.map((node, _, { length }) =>
    length === 1 ? peel(node) : node,
  );
  const isServed = !context.exclusive || nodes?.some((node) => context.kinds?.includes(node.kind));
  return nodes && isServed ? { ...range, nodes, comments, context } : undefined;
}

/** The siblings that fill a range. A context may finish the last of them, as with a missing `;`. */
function nodesIn(language: Language, parent: Node, range: Range): Node[] | undefined {
  const within = tokensOf(language.shapes, parent).filter(
    (node) => node.start < range.end && node.end > range.start,
  );
  const [first] = within;
  const last = within.at(-1);
  if (!first || !last) return within;
  const isFinished = /^[\s;]*$/.test(parent.source.slice(range.end, last.end));
  if (first.start >= range.start && isFinished) return within;
  return first === last && first.children.length > 0 ? nodesIn(language, first, range) : undefined;
}

function peel(node: Node): Node {
  const [only, ...others] = node.children.filter((child) => !child.isTrivia);
  return only?.named && others.length === 0 && only.start === node.start ? peel(only) : node;
}

const CLOSERS: Readonly<Record<string, string>> = { "(": ")", "[": "]", "{": "}" };

/** Where and why code that has no reading goes wrong. */
export function syntaxFault(language: Language, code: string): { offset: number; message: string } {
  const open: number[] = [];
  const tokens = new RegExp(
    `${language.placement.comment.source}|"(?:\\\\.|[^"\\\\])*"|'(?:\\\\.|[^'\\\\])*'|\\$[a-z]\\w*|\\S`,
    "g",
  );
  for (const { 0: token, index: offset } of code.matchAll(tokens)) {
    const expected = CLOSERS[code[open.at(-1) ?? -1] ?? ""];
    if (token in CLOSERS) open.push(offset);
    else if (token === expected) open.pop();
    else if (/^[)\]}]$/.test(token)) {
      return {
        offset,
        message: `expected ${expected ? `\`${expected}\`` : "no closing bracket"}, found \`${token}\``,
      };
    } else if (token === '"' || token === "'") {
      return { offset, message: `expected a closing ${token}, found the end` };
    } else if (/^\$[a-z]/.test(token)) {
      return {
        offset,
        message: `expected a hole in capitals, such as ${token.toUpperCase()}, found \`${token}\``,
      };
    }
  }
  const unclosed = open.at(-1);
  if (unclosed !== undefined) {
    return {
      offset: unclosed,
      message: `expected \`${CLOSERS[code[unclosed] ?? ""]}\` to close this, found the end`,
    };
  }
  let offset: number | undefined;
  walk(language.grammar.parse(language.fragments.spellings(code)[0]?.parsed ?? code).root, (node) => {
    if (node.kind === "ERROR" && node.start > 0) offset ??= node.start;
  });
  const found = /^\s*(\w+|\S)/.exec(code.slice(offset ?? code.length))?.[1];
  const expected = "expected an expression, a type, a declaration or statements";
  return {
    offset: offset ?? 0,
    message: found ? `${expected}, found \`${found}\`` : `${expected}, found incomplete code`,
  };
}
