import { Node } from "../../syntax/node.js";
import type { Family, Shapes } from "../../syntax/shape.js";
import { words } from "../words.js";
import { CONDITIONALS, isExpression, isSigned, isStatement, LITERALS, STRINGS, TYPES } from "./kinds.js";

const ATOMS = words("char_literal null true false");
const TAGGED = words("struct_specifier union_specifier enum_specifier");
const EFFECTS = words("call_expression assignment_expression update_expression gnu_asm_expression");
/** In these a label and its statement are two items of the list. */
const STATEMENT_LISTS = new Set([...CONDITIONALS, "compound_statement", "case_statement"]);

const isNumber = (node: Node): boolean =>
  node.kind === "number_literal" ||
  (node.kind === "unary_expression" &&
    /^[-+]\s*\.?\d/.test(node.text) &&
    node.children[1]?.kind === "number_literal");

const FAMILIES: Readonly<Record<Family, (node: Node) => boolean>> = {
  expression: isExpression,
  statement: isStatement,
  literal: (node) => LITERALS.has(node.kind) || isNumber(node),
  number: isNumber,
  string: (node) => STRINGS.has(node.kind),
  type: (node) => TYPES.has(node.kind),
};

export const shapes: Shapes = {
  synonyms: [
    ["identifier", "type_identifier", "primitive_type"],
    ["unary_expression", "number_literal"],
  ],
  valueOf: () => undefined,
  nameSpaceOf: ({ field, parent }) =>
    field === "name" && TAGGED.has(parent?.kind ?? "") ? "tag" : undefined,
  childrenOf(node) {
    if (node.kind === "string_literal" && node.children.length > 2) return corrected(node, joinContent);
    if (node.children.length === 0) return isSigned(node) ? corrected(node, splitSign) : node.children;
    return ATOMS.has(node.kind) ? [] : node.children;
  },
  wrapped(node) {
    if (node.kind !== "parenthesized_expression" && node.kind !== "type_descriptor") return undefined;
    const [only, other] = node.namedChildren;
    return other || only?.kind === "compound_statement" ? undefined : only;
  },
  isSpliced: (child, parent) =>
    child.kind === "labeled_statement"
      ? isInList(parent)
      : parent.kind === "sizeof_expression" && child.kind === "parenthesized_expression",
  isSeparator: ({ kind }, parent) => (kind === "," && parent.kind !== "comma_expression") || kind === "\n",
  isOptional: ({ kind }, parent) =>
    (kind === "(" || kind === ")") &&
    (parent.kind === "sizeof_expression" || parent.parent?.kind === "sizeof_expression") &&
    (parent.kind === "sizeof_expression" || parent.kind === "parenthesized_expression"),
  mayGoUnmentioned: ({ kind }) => kind === "annotation",
  isOpenEnded: (kind) => kind === "if_statement" || kind === "case_statement" || TAGGED.has(kind),
  isOfFamily: (node, family) => FAMILIES[family](node),
  hasEffect: (node) => EFFECTS.has(node.kind),
};

/** Whether the statements directly in `parent` are items of a list. */
export function isInList(parent: Node): boolean {
  let node: Node | undefined = parent;
  while (node?.kind === "labeled_statement") node = node.parent;
  return STATEMENT_LISTS.has(node?.kind ?? "");
}

const corrections = new WeakMap<Node, readonly Node[]>();

function corrected(node: Node, correct: (node: Node) => Node[]): readonly Node[] {
  let children = corrections.get(node);
  if (!children) corrections.set(node, (children = correct(node)));
  return children;
}

function partOf(parent: Node, kind: string, start: number, end: number): Node {
  const part = new Node(parent.source, kind, kind.length > 1, start, end);
  part.parent = parent;
  return part;
}

/** The grammar makes one token of `-1`. */
function splitSign(literal: Node): Node[] {
  const { start, end, source } = literal;
  return [
    partOf(literal, source.charAt(start), start, start + 1),
    partOf(literal, literal.kind, start + 1, end),
  ];
}

/** The grammar cuts a string at each escape. */
function joinContent(string: Node): Node[] {
  const [open, first, ...rest] = string.children;
  const close = rest.at(-1);
  if (!open || !first || !close || (rest.length === 1 && first.kind === "string_content"))
    return [...string.children];
  return [open, partOf(string, "string_content", open.end, close.start), close];
}
