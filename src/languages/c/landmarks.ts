import type { Node } from "../../syntax/node.js";
import { type Landmarks, tokenTable } from "../../syntax/outline.js";
import { words } from "../words.js";
import { CONDITIONALS, isExpression } from "./kinds.js";

const WITHOUT_GRAIN = new Set([
  ...CONDITIONALS,
  ...words(
    "translation_unit linkage_specification declaration_list comment directive preproc_arm partial ERROR",
  ),
]);
const SIMPLE_STATEMENTS = words(
  "expression_statement return_statement break_statement continue_statement goto_statement",
);

/** Types and declarations can have annotations anywhere. */
const isPlain = (node: Node | undefined) =>
  node !== undefined &&
  node.kind !== "gnu_asm_expression" &&
  (!node.named || isExpression(node) || /_statement$|^argument_list$|^field_identifier$/.test(node.kind));

export const landmarks: Landmarks = {
  isReadInFull: (kind) => landmarks.grainOf(kind) !== undefined,
  leavesStatementsUnread: false,
  grainOf(kind) {
    if (WITHOUT_GRAIN.has(kind)) return undefined;
    const holdsStatements = /_(statement|clause|definition)$/.test(kind);
    return holdsStatements && !SIMPLE_STATEMENTS.has(kind) ? "compound" : "statement";
  },
  tokensOf: tokenTable(`
    if_statement: if
    else_clause: else
    for_statement: for
    while_statement: while
    do_statement: do
    switch_statement: switch
    case_statement: case|default
    goto_statement: goto
    return_statement: return
    break_statement: break
    continue_statement: continue
    type_definition: typedef
    struct_specifier: struct
    union_specifier: union
    enum_specifier: enum
    preproc_def preproc_function_def: define
    preproc_include: include|include_next|import
    sizeof_expression: sizeof
    generic_expression: _Generic
    gnu_asm_expression: asm|__asm|__asm__
    conditional_expression: ?
    update_expression: ++|--`),
  mayBeParted: (left, right) => ![left, right, left.parent].every(isPlain),
};
