import { type Landmarks, tokenTable } from "../../syntax/outline.js";
import { words } from "../words.js";
import { CLAUSES, COMPOUND_STATEMENTS } from "./kinds.js";

const WITHOUT_GRAIN = words("module comment line_continuation ERROR");

export const landmarks: Landmarks = {
  grainOf(kind) {
    if (WITHOUT_GRAIN.has(kind)) return undefined;
    return COMPOUND_STATEMENTS.has(kind) || CLAUSES.has(kind) || kind === "block" ? "compound" : "statement";
  },
  isReadInFull: (kind) => landmarks.grainOf(kind) === "statement",
  leavesStatementsUnread: true,
  tokensOf: tokenTable(`
    assert_statement: assert
    break_statement: break
    continue_statement: continue
    delete_statement: del
    exec_statement: exec
    global_statement: global
    nonlocal_statement: nonlocal
    pass_statement: pass
    print_statement: print
    raise_statement: raise
    return_statement: return
    type_alias_statement: type
    import_statement: import
    import_from_statement relative_import: from import
    future_import_statement: __future__
    aliased_import: import as
    wildcard_import: import *
    if_statement if_clause: if
    elif_clause: elif
    else_clause: else
    for_statement for_in_clause generator_expression: for
    list_comprehension: for [
    set_comprehension dictionary_comprehension: for {
    while_statement: while
    try_statement: try
    except_clause except_group_clause: except
    finally_clause: finally
    with_statement with_clause with_item: with
    match_statement: match
    case_clause: case
    class_definition: class
    decorated_definition decorator: @
    function_definition parameters typed_parameter: def
    typed_default_parameter: def =
    default_parameter: def|lambda =
    lambda lambda_parameters: lambda
    await: await
    yield: yield
    as_pattern: as
    not_operator: not
    boolean_operator: and|or
    conditional_expression: if else
    named_expression: :=
    assignment: =|:
    augmented_assignment keyword_argument: =
    true: True
    false: False
    none: None
    ellipsis: ...
    list subscript: [
    dictionary set interpolation: {
    list_splat list_splat_pattern: *
    dictionary_splat dictionary_splat_pattern: **`),
  // Type parameters, a return type and `async` may go unmentioned.
  mayBeParted: ({ field, parent }, right) =>
    right.kind === "for_in_clause" ||
    ((field === "name" || field === "parameters") && parent?.kind.endsWith("_definition") === true),
};
