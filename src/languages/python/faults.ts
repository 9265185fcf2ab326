import { STATEMENT_FAULTS } from "./statement-faults.js";
import { contains } from "../../source/edits.js";
import { type Node, walk } from "../../syntax/node.js";
import { unwrap } from "../../syntax/shape.js";
import { words } from "../words.js";
import { COMPREHENSIONS, isAssignment, isStatement, KEYWORDS, TUPLES } from "./kinds.js";
import { minPrecedenceOf, precedenceOf } from "./precedence.js";
import { shapes } from "./shapes.js";

const PARAMETER_LISTS = "parameters lambda_parameters";
const STARRABLE = words(`argument_list list set subscript type type_parameter typed_parameter list_pattern
  ${[...TUPLES].join(" ")} ${PARAMETER_LISTS}`);

/** What is no expression, and the only parents that it can have. */
const CONFINED: Readonly<Record<string, readonly [string, ReadonlySet<string>]>> = {
  keyword_argument: ["a keyword argument", words(`argument_list ${PARAMETER_LISTS}`)],
  list_splat: ["a starred expression", STARRABLE],
  dictionary_splat: ["a `**` expression", words(`argument_list dictionary set ${PARAMETER_LISTS}`)],
  pair: ["a `key: value` pair", words("dictionary set dictionary_comprehension")],
  slice: ["a slice", words("subscript type type_parameter")],
};

const STATEMENT_PLACES = words("module block expression_statement decorated_definition");
const UNPACKING = new Set([...TUPLES, ...words("list list_pattern list_splat list_splat_pattern")]);
const ASSIGNS_LEFT = words("assignment augmented_assignment for_statement for_in_clause");

export function misfit(replacement: Node, slot: Node): string | undefined {
  const node = unwrap(shapes, replacement);
  const around = slot.parent?.kind ?? "module";
  const confined = CONFINED[node.kind];
  if (confined && !confined[1].has(around)) return `${confined[0]} cannot stand there`;
  const isLink = (each: Node) => each.kind === "assignment" && each.parent?.kind === "assignment";
  if (isLink(slot) && node.kind !== "assignment") return "it is a link in a chain of assignments";
  const isChained = node.kind === "assignment" && around === "assignment" && (isLink(slot) || isLink(node));
  if ((isStatement(node) || isAssignment(node)) && !STATEMENT_PLACES.has(around) && !isChained) {
    return "a statement cannot stand where an expression is needed";
  }
  if (node.kind === "identifier" && unwrap(shapes, slot).kind !== "identifier" && isCaseValue(slot))
    return "in a `case`, a plain name would match anything";
  return isTarget(slot) && !isAssignable(node, around !== "augmented_assignment")
    ? `${node.kind === "call" ? "a call" : "that expression"} cannot be assigned to`
    : undefined;
}

function isCaseValue({ parent }: Node): boolean {
  return /^(?:case|union|keyword|dict)_pattern$/.test(parent?.kind ?? "");
}

function isTarget(slot: Node): boolean {
  let node = slot;
  while (
    node.parent &&
    (UNPACKING.has(node.parent.kind) || node.parent.kind === "parenthesized_expression")
  ) {
    node = node.parent;
  }
  const around = node.parent?.kind ?? "";
  return (
    (ASSIGNS_LEFT.has(around) && node.field === "left") ||
    (around === "named_expression" && node.field === "name") ||
    around === "delete_statement" ||
    around === "as_pattern_target" ||
    node.kind === "as_pattern_target"
  );
}

function isAssignable(node: Node, mayUnpack: boolean): boolean {
  if (!UNPACKING.has(node.kind)) return ["identifier", "attribute", "subscript"].includes(node.kind);
  return mayUnpack && node.namedChildren.every((each) => isAssignable(unwrap(shapes, each), true));
}

const FAULTS = new Map(
  Object.entries<(node: Node) => string | undefined>({
    argument_list: argumentFault,
    parameters: parameterFault,
    lambda_parameters: parameterFault,
    list_splat: starFault,
    dictionary_splat: starFault,
    type: ({ field, parent, text }) =>
      field && text.startsWith("*") && !parent?.text.startsWith("*")
        ? "only `*args` can have a starred annotation"
        : undefined,
    interpolation: fieldFault,
    format_expression: fieldFault,
    identifier: ({ text }) => (KEYWORDS.has(text) ? `\`${text}\` is a keyword` : undefined),
    assert_statement: (node) =>
      node.namedChildren.length > 2 ? "an assert has at most one message" : undefined,
    return_statement: returnFault,
    yield: yieldFault,
    await: asyncFault,
    async: (token) => (token.parent?.kind === "function_definition" ? undefined : asyncFault(token)),
    break_statement: loopFault,
    continue_statement: loopFault,
    wildcard_import: (node) => (scopeOf(node) ? "`import *` can stand only at the top level" : undefined),
    named_expression: walrusFault,
    as_pattern: asFault,
    assignment: (node) => annotationFault(node) ?? targetFault(node),
    augmented_assignment: targetFault,
    for_statement: targetFault,
    for_in_clause: targetFault,
    delete_statement: deletionFault,
    ...STATEMENT_FAULTS,
  }),
);

export function faultOf(node: Node): string | undefined {
  return FAULTS.get(node.kind)?.(node);
}

function argumentFault(list: Node): string | undefined {
  const keywords = new Set<string>();
  let afterDoubleStar = false;
  for (const argument of list.namedChildren) {
    const keyword = argument.kind === "keyword_argument" ? argument.child("name")?.text : undefined;
    if (keyword !== undefined) {
      if (keywords.has(keyword)) return `the keyword argument \`${keyword}\` would be given twice`;
      keywords.add(keyword);
    } else if (argument.kind === "dictionary_splat") afterDoubleStar = true;
    else if (afterDoubleStar || (keywords.size > 0 && argument.kind !== "list_splat")) {
      return "a positional argument cannot follow a keyword argument";
    }
  }
  return undefined;
}

function parameterFault(list: Node): string | undefined {
  const names = new Set<string>();
  let state: "required" | "defaults" | "keywords" | "closed" = "required";
  const all = list.namedChildren;
  for (const [index, parameter] of all.entries()) {
    if (/^[([]/.test(parameter.text)) return "a parameter must be a plain name";
    const isLastStar = parameter.text === "*" && (all[index + 1]?.text.startsWith("**") ?? true);
    if (isLastStar || (parameter.text === "/" && (index === 0 || state === "keywords" || names.has("/"))))
      return "the parameters would be out of order";
    if (parameter.text === "/") names.add("/");
    const [, stars = "", name = ""] = /^(\**)\s*([\p{ID_Continue}]*)/u.exec(parameter.text) ?? [];
    if (name && names.has(name)) return `the parameter \`${name}\` would be declared twice`;
    names.add(name);
    if (state === "closed" || (stars === "*" && state === "keywords"))
      return "the parameters would be out of order";
    if (stars) state = stars === "*" ? "keywords" : "closed";
    else if (parameter.kind.endsWith("default_parameter")) state = state === "required" ? "defaults" : state;
    else if (name && state === "defaults")
      return "a parameter without a default cannot follow one with a default";
  }
  return undefined;
}

function starFault(star: Node): string | undefined {
  const operand = star.namedChildren[0];
  const isLoose = operand && precedenceOf(operand, operand) < minPrecedenceOf(operand);
  return misfit(star, star) ?? (isLoose ? "what is starred would need brackets there" : undefined);
}

/** Before Python 3.12, a replacement field cannot hold these. */
function fieldFault(field: Node): string | undefined {
  const quote = field.ancestor(({ kind }) => kind === "string")?.children.at(-1)?.text ?? "";
  const code = field.child("expression")?.text ?? "";
  if (code.includes(quote)) return "an f-string cannot hold its own quotes before Python 3.12";
  return code.includes("\\") || (quote.length === 1 && /[\r\n]/.test(code))
    ? "an f-string's field cannot hold a backslash or a line break before Python 3.12"
    : undefined;
}

/** The function, class or comprehension whose code a node is. */
function scopeOf(node: Node, isScope: (outer: Node) => boolean = () => false): Node | undefined {
  for (let inner = node, outer = node.parent; outer; inner = outer, outer = outer.parent) {
    if (isScope(outer) || (inner.field === "body" && /^(lambda|\w+_definition)$/.test(outer.kind)))
      return outer;
  }
  return undefined;
}

function isInFunction(node: Node): boolean {
  const isOwnScope = (outer: Node) => {
    const iterable = COMPREHENSIONS.has(outer.kind) && outer.children.find((c) => c.kind === "for_in_clause");
    return !!iterable && !(iterable.start <= node.start && node.end <= iterable.end);
  };
  const kind = scopeOf(node, isOwnScope)?.kind;
  return kind === "function_definition" || kind === "lambda";
}

function yieldFault(node: Node): string | undefined {
  if (!isInFunction(node)) return "`yield` cannot stand outside a function or in a comprehension";
  if (node.ancestor(({ kind }) => kind === "type")) return "`yield` cannot stand in an annotation";
  const isAsync = scopeOf(node)?.children[0]?.kind === "async";
  if (isAsync && holdsOwn(scopeOf(node), returnsValue)) return ASYNC_RETURN;
  return isAsync && node.children[1]?.kind === "from"
    ? "`yield from` cannot stand in an async function"
    : undefined;
}

function asyncFault(node: Node): string | undefined {
  // A generator's first iterable is evaluated outside it.
  const isOwnScope = ({ kind, children }: Node) =>
    kind === "generator_expression" &&
    !contains(children.find((child) => child.kind === "for_in_clause")?.child("right") ?? node, node);
  const scope = scopeOf(node, isOwnScope);
  const isAsync = scope?.kind === "generator_expression" || scope?.children[0]?.kind === "async";
  return isAsync ? undefined : "`await` and `async` cannot stand outside an async function";
}

const ASYNC_RETURN = "an async generator cannot return a value";
const returnsValue = (node: Node) => node.kind === "return_statement" && node.namedChildren.length > 0;
const isStarHandler = ({ kind }: Node) => kind === "except_group_clause";

/** Whether a function itself, and not one inside it, has a node. */
function holdsOwn(definition: Node | undefined, test: (node: Node) => boolean): boolean {
  let holds = false;
  if (definition) walk(definition, (node) => !(holds ||= test(node) && scopeOf(node) === definition));
  return holds;
}

function returnFault(node: Node): string | undefined {
  if (!isInFunction(node)) return "`return` cannot stand outside a function";
  const scope = scopeOf(node, isStarHandler);
  if (scope && isStarHandler(scope)) return "`return` cannot stand in `except*`";
  const isAsync = scope?.children[0]?.kind === "async";
  return isAsync && returnsValue(node) && holdsOwn(scope, ({ kind }) => kind === "yield")
    ? ASYNC_RETURN
    : undefined;
}

function targetFault(node: Node): string | undefined {
  const left = node.child("left");
  if (left?.kind === "list_splat_pattern" || left?.kind === "list_splat")
    return "a starred target must be in a list or tuple";
  let fault: string | undefined;
  if (left)
    walk(left, (each) => {
      if (each.text === "__debug__") fault = "`__debug__` cannot be assigned to";
      if (!UNPACKING.has(each.kind)) return false;
      if (each.namedChildren.filter(({ kind }) => kind.startsWith("list_splat")).length > 1)
        fault = "only one target can be starred";
      return true;
    });
  return fault;
}

function deletionFault(node: Node): string | undefined {
  const isDeletable = (each: Node): boolean =>
    !each.kind.startsWith("list_splat") &&
    (!UNPACKING.has(each.kind) || each.namedChildren.every(isDeletable));
  return node.namedChildren.every(isDeletable) ? undefined : "a starred target cannot be deleted";
}

function loopFault(node: Node): string | undefined {
  const isLoopBody = (outer: Node) =>
    outer.field === "body" && /^(for|while)_/.test(outer.parent?.kind ?? "");
  const scope = scopeOf(node, (outer) => isLoopBody(outer) || isStarHandler(outer));
  if (scope && isStarHandler(scope)) return `\`${node.text}\` cannot leave \`except*\``;
  return scope?.kind === "block" ? undefined : `\`${node.text}\` cannot stand outside a loop`;
}

function asFault(node: Node): string | undefined {
  const around = node.parent?.kind ?? "";
  if (around === "with_item" || around === "case_pattern") return undefined;
  if (!around.startsWith("except")) return "`as` cannot stand there";
  return node.child("alias")?.children[0]?.kind === "identifier"
    ? undefined
    : "`except` binds only a plain name";
}

function annotationFault(node: Node): string | undefined {
  if (!node.child("type")) return undefined;
  const isChained = node.parent?.kind === node.kind || node.child("right")?.kind === node.kind;
  return isChained || UNPACKING.has(node.child("left")?.kind ?? "")
    ? "only a single target can be annotated"
    : undefined;
}

function walrusFault(node: Node): string | undefined {
  const home = scopeOf(node);
  const loops: Node[] = [];
  for (let outer = node.parent; outer && outer !== home; outer = outer.parent)
    if (COMPREHENSIONS.has(outer.kind))
      loops.push(...outer.children.filter(({ kind }) => kind === "for_in_clause"));
  if (
    loops.some((loop) =>
      loop
        .child("left")
        ?.text.split(/[\s,()]+/)
        .includes(node.child("name")?.text ?? ""),
    )
  )
    return "`:=` cannot rebind a comprehension's variable";
  if (loops.length > 0 && home?.kind === "class_definition")
    return "`:=` cannot stand in a comprehension in a class body";
  const isIterable = node.ancestor(({ kind }) => kind === "for_in_clause") !== undefined;
  return isIterable ? "`:=` cannot stand in a comprehension's iterable" : undefined;
}
