import type { Node } from "../../syntax/node.js";
import { words } from "../words.js";

export const KEYWORDS =
  words(`False None True and as assert async await break class continue def del elif else except finally
  for from global if import in is lambda nonlocal not or pass raise return try while with yield`);
export const NUMBERS = words("integer float");
export const STRINGS = words("string concatenated_string");
export const SINGLETONS = words("true false none ellipsis");
export const TUPLES = words("tuple expression_list pattern_list tuple_pattern");
export const COMPREHENSIONS = words(
  "list_comprehension set_comprehension dictionary_comprehension generator_expression",
);

export const EXPRESSIONS = new Set([
  ...NUMBERS,
  ...STRINGS,
  ...SINGLETONS,
  ...TUPLES,
  ...COMPREHENSIONS,
  ...words(`identifier attribute subscript call list list_pattern set dictionary parenthesized_expression await
    unary_operator binary_operator comparison_operator not_operator boolean_operator conditional_expression lambda
    named_expression yield generic_type union_type member_type`),
]);

export const COMPOUND_STATEMENTS =
  words(`if_statement for_statement while_statement try_statement with_statement
  match_statement function_definition class_definition decorated_definition case_clause`);
export const CLAUSES = words("elif_clause else_clause except_clause except_group_clause finally_clause");

export function isStatement({ kind }: Node): boolean {
  return kind.endsWith("_statement") || COMPOUND_STATEMENTS.has(kind);
}

export function isAssignment({ kind }: Node): boolean {
  return kind === "assignment" || kind === "augmented_assignment";
}

export function hasBrackets(node: Node): boolean {
  return node.children[0]?.kind === "(";
}
