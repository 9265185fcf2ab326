// Which loop or function a jump belongs to.
import { COMPREHENSIONS } from "../../languages/python/kinds.js";
import { contains } from "../../source/edits.js";
import type { Node } from "../../syntax/node.js";
import type { Jump } from "../meaning.js";

/** The loops in whose body a node stands, from the inside out. A loop's `else` is no part of it. */
export function loopsAround(node: Node): Node[] {
  const loops: Node[] = [];
  for (let inner = node, outer = node.parent; outer; inner = outer, outer = outer.parent)
    if (inner.field === "body" && (outer.kind === "for_statement" || outer.kind === "while_statement"))
      loops.push(outer);
  return loops;
}

/** The functions whose code a node is. `isFunction` tells which comprehensions count as one. */
function functionsAround(node: Node, isFunction: (kind: string) => boolean): Node[] {
  const functions: Node[] = [];
  for (let inner = node, outer = node.parent; outer; inner = outer, outer = outer.parent) {
    // A comprehension's first iterable is evaluated outside it.
    const iterable =
      isFunction(outer.kind) && outer.children.find(({ kind }) => kind === "for_in_clause")?.child("right");
    const isBody =
      inner.field === "body" && (outer.kind === "function_definition" || outer.kind === "lambda");
    if (isBody || (iterable && !contains(iterable, node))) functions.push(outer);
  }
  return functions;
}

const NONE: readonly Jump[] = [];

const inFunction = (node: Node, word: string, isFunction: (kind: string) => boolean) => [
  { word, noun: "function", targets: functionsAround(node, isFunction) },
];

export function jumpsAt(node: Node): readonly Jump[] {
  switch (node.named && node.kind) {
    case "break_statement":
    case "continue_statement":
      return [{ word: node.text, noun: "loop", targets: loopsAround(node) }];
    case "return_statement":
    case "yield":
    case "await":
      return inFunction(node, node.children[0]?.text ?? "", (kind) => kind === "generator_expression");
    case "for_in_clause":
      return node.children[0]?.kind === "async" && node.parent?.kind !== "generator_expression"
        ? inFunction(node, "async for", (kind) => kind === "generator_expression")
        : NONE;
    case "call":
      // These read the frame that they run in.
      return node.end - node.start <= "locals()".length && /^(?:super|locals|vars)\(\)$/.test(node.text)
        ? inFunction(node, node.text, (kind) => COMPREHENSIONS.has(kind))
        : NONE;
    default:
      return NONE;
  }
}
