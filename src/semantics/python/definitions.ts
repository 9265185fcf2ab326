// The functions, lambdas and classes of a module, with the names that the design gives them.
import type { Origin } from "../../project/origin.js";
import { type Node, walk } from "../../syntax/node.js";
import type { Tree } from "../../syntax/tree.js";
import { type Scopes, scopesOf } from "./scopes.js";

export interface Definition {
  /** The `function_definition`, `lambda` or `class_definition`. */
  readonly node: Node;
  readonly kind: "function" | "method" | "lambda" | "class";
  readonly id: string;
  readonly name: string;
  readonly qualifiedName: string;
  /** From the first decorator to the last token. */
  readonly start: number;
  readonly end: number;
  readonly startLine: number;
  readonly endLine: number;
}

const DEFINING = new Set(["function_definition", "class_definition", "lambda"]);

/** In source order, by node. */
export function definitionsOf(tree: Tree, { file, modules }: Origin): Map<Node, Definition> {
  const definitions = new Map<Node, Definition>();
  const lambdas = new Map<string, number>();
  const ids = new Set<string>();
  const keywords = /\b(?:def|class)\b|lambda\b/g;
  let next = -1;
  walk(tree.root, (node) => {
    // Most code holds none of the keywords, and so no definition.
    if (next < node.start) {
      keywords.lastIndex = node.start;
      next = keywords.exec(tree.text)?.index ?? Infinity;
    }
    if (next >= node.end) return false;
    if (!node.named || !DEFINING.has(node.kind)) return;
    const owner = ownerOf(tree, node);
    const around = owner && definitions.get(owner);
    const prefix = around?.qualifiedName ?? modules[0] ?? "";
    const isLambda = node.kind === "lambda";
    if (isLambda) lambdas.set(prefix, (lambdas.get(prefix) ?? 0) + 1);
    const name = isLambda ? `<lambda${lambdas.get(prefix)}>` : (node.child("name")?.text ?? "");
    const ofFunction = around?.kind === "class" ? "method" : "function";
    const kind = isLambda ? "lambda" : node.kind === "class_definition" ? "class" : ofFunction;
    const qualifiedName = `${prefix}.${name}`;
    const extent = extentOf(tree, node);
    const first = `${file}::${qualifiedName}`;
    const id = ids.has(first) ? `${first}@${extent.startLine}` : first;
    if (kind !== "class") ids.add(first);
    definitions.set(node, { node, kind, id, name, qualifiedName, ...extent });
  });
  return definitions;
}

function ownerOf(tree: Tree, node: Node): Node | undefined {
  if (node.kind !== "lambda") return node.ancestor(({ kind }) => DEFINING.has(kind));
  // A lambda among the defaults or bases of a definition stands outside that definition.
  let scope = scopesOf(tree).scopeAt(node);
  while (scope.parent && !DEFINING.has(scope.node.kind)) scope = scope.parent;
  return scope.node;
}

/** With its decorators, and without the comments that the grammar puts at the end of a block. */
export function extentOf({ lines }: Tree, node: Node) {
  const { start } = node.parent?.kind === "decorated_definition" ? node.parent : node;
  let last = node;
  for (let next: Node | undefined = node; next; next = next.children.findLast((child) => !child.isTrivia))
    last = next;
  const { end } = last;
  return { start, end, startLine: lines.lineAt(start), endLine: lines.lastLineOf({ start, end }) };
}

/** The expressions after the `@`s, from the top down. */
export function decoratorsOf({ parent }: Node): Node[] {
  if (parent?.kind !== "decorated_definition") return [];
  return parent.children.flatMap((child) => (child.kind === "decorator" && child.namedChildren[0]) || []);
}

const hasOverload = (node: Node) => decoratorsOf(node).some(({ text }) => /(?:^|\.)_?overload$/.test(text));

/** An `@overload` signature only describes the function of its name that follows, and never runs. */
export function isOverload(scopes: Scopes, node: Node): boolean {
  if (!hasOverload(node)) return false;
  const namesakes = scopes.bindingsOf(node.child("name")?.text ?? "", scopes.scopeAt(node));
  return namesakes.some(({ by, kind }) => kind === "function" && by.start > node.start && !hasOverload(by));
}

export interface Parameter {
  readonly name: Node;
  /** `position` stands before `/`, and `keyword` after `*`. */
  readonly takes: "position" | "either" | "keyword" | "*" | "**";
  readonly type?: Node;
  readonly value?: Node;
}

export function parametersOf(definition: Node): Parameter[] {
  const written = definition.child("parameters")?.namedChildren ?? [];
  const slash = written.findIndex(({ kind }) => kind === "positional_separator");
  const parameters: Parameter[] = [];
  let isPastStar = false;
  for (const [index, node] of written.entries()) {
    const head = node.child("name") ?? (node.kind === "typed_parameter" ? node.children[0] : node) ?? node;
    const stars = head.children[0]?.kind;
    if (stars === "*" || node.kind === "keyword_separator") isPastStar = true;
    const name = head.namedChildren[0] ?? head;
    if (name.kind !== "identifier") continue;
    const plain = index < slash ? "position" : isPastStar ? "keyword" : "either";
    const takes = stars === "*" || stars === "**" ? stars : plain;
    parameters.push({ name, takes, type: node.child("type"), value: node.child("value") });
  }
  return parameters;
}
