import type { Node } from "../../syntax/node.js";
import type { Family, Shapes } from "../../syntax/shape.js";
import { words } from "../words.js";
import {
  CLAUSES,
  COMPOUND_STATEMENTS,
  EXPRESSIONS,
  isStatement,
  NUMBERS,
  SINGLETONS,
  STRINGS,
  TUPLES,
} from "./kinds.js";

const WRAPPERS = words(
  "parenthesized_expression expression_statement type with_item as_pattern_target dotted_name",
);
const OPTIONAL_BRACKETS = new Set([
  ...TUPLES,
  ...words("generator_expression import_from_statement future_import_statement with_clause with_statement"),
]);
const EFFECTS = words(
  "call await yield named_expression assignment augmented_assignment generator_expression",
);
/** The grammar makes one leaf of each. */
const TWO_TOKENS = new Set(["not in", "is not", "except*"]);
const ESCAPED: Readonly<Record<string, string>> = { "\n": "\\n", "\r\n": "\\n", "\r": "\\n", "\t": "\\t" };

const isPlainString = (node: Node): boolean =>
  node.kind === "concatenated_string"
    ? node.namedChildren.every(isPlainString)
    : node.kind === "string" && !node.children.some((child) => child.kind === "interpolation");

const isNumber = (node: Node): boolean =>
  NUMBERS.has(node.kind) ||
  (node.kind === "unary_operator" &&
    node.children[0]?.kind !== "~" &&
    NUMBERS.has(node.children[1]?.kind ?? ""));

const FAMILIES: Readonly<Record<Family, (node: Node) => boolean>> = {
  expression: (node) => EXPRESSIONS.has(node.kind),
  statement: (node) => isStatement(node) || node.parent?.kind === "expression_statement",
  literal: (node) => isNumber(node) || isPlainString(node) || SINGLETONS.has(node.kind),
  number: isNumber,
  string: (node) => STRINGS.has(node.kind),
  type: (node) => node.kind === "type" || node.ancestor((each) => each.kind === "type") !== undefined,
};

/** The comma of `except E, e:`. It counts, so that a rule for Python 2's form never takes `except (A, B):` for it. */
function mayBindInPython2({ parent: list }: Node): boolean {
  if (list?.kind !== "expression_list" || list.parent?.kind !== "except_clause") return false;
  return list.namedChildren.length === 2 && !list.text.includes("$$$");
}

export const shapes: Shapes = {
  synonyms: [
    [...TUPLES],
    ["list", "list_pattern"],
    ["list_splat", "list_splat_pattern", "splat_type"],
    ["dictionary_splat", "dictionary_splat_pattern"],
    ["keyword_argument", "default_parameter"],
    ["subscript", "generic_type"],
    ["attribute", "member_type"],
    ["binary_operator", "union_type"],
    ["slice", "constrained_type"],
  ],
  valueOf(leaf) {
    if (leaf.kind === "string_start") return `<${leaf.text.toLowerCase().replace(/[ru'"]/g, "")}`;
    if (leaf.kind === "string_end") return ">";
    // With a comment between its words, it equals nothing else, so that no fix can drop the comment.
    if (TWO_TOKENS.has(leaf.kind) && !leaf.text.includes("#")) return leaf.kind;
    return leaf.kind === "string_content" ? contentOf(leaf) : undefined;
  },
  nameSpaceOf: () => undefined,
  childrenOf(node) {
    if (node.kind === "string_content") return node.children[0]?.kind === "type" ? node.children : [];
    return node.kind === "format_specifier" && node.children.length === 1 ? [] : node.children;
  },
  wrapped(node) {
    if (!WRAPPERS.has(node.kind) && node.kind !== "decorated_definition") return undefined;
    const inner = node.children.length === 1 ? node.children : node.namedChildren;
    return inner.length === 1 && inner[0]?.named && !inner[0].isTrivia ? inner[0] : undefined;
  },
  isSpliced: ({ kind }, parent) =>
    kind === "with_clause" ||
    kind === "lambda_parameters" ||
    ((kind === "decorated_definition" || kind === "concatenated_string") && parent.kind === kind) ||
    (kind === "type_parameter" && parent.kind === "generic_type"),
  bareBlock: "block",
  isContextFree: true,
  isSeparator: (node) => (node.kind === "," ? !mayBindInPython2(node) : node.kind === ";"),
  isOptional: ({ kind }, parent) => (kind === "(" || kind === ")") && OPTIONAL_BRACKETS.has(parent.kind),
  mayGoUnmentioned: ({ kind, field }) =>
    kind === "async" ||
    kind === "lazy" ||
    kind === "->" ||
    field === "return_type" ||
    field === "type_parameters",
  isOpenEnded: (kind) =>
    kind.endsWith("_statement") ||
    kind === "block" ||
    kind === "assignment" ||
    COMPOUND_STATEMENTS.has(kind) ||
    CLAUSES.has(kind),
  isOfFamily: (node, family) => FAMILIES[family](node),
  hasEffect: (node) => EFFECTS.has(node.kind),
};

/** A string's content as it would be written between quotes that it does not hold. */
function contentOf(content: Node): string {
  const isRaw = /r/i.test(content.parent?.children[0]?.text ?? "");
  return content.text.replace(isRaw ? /\\|\r\n?|[\n\t]/g : /\\[^]|\r\n?|[\n\t]/g, (found) => {
    if (found === "\\") return "\\\\";
    if (!found.startsWith("\\")) return ESCAPED[found] ?? found;
    if (found === "\\'" || found === '\\"') return found.slice(1);
    return /[\\abfnrtvxuUN0-7\r\n]/.test(found.slice(1)) ? found : `\\${found}`;
  });
}
