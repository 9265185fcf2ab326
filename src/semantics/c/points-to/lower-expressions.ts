import { isExpression } from "../../../languages/c/kinds.js";
import type { Node } from "../../../syntax/node.js";
import { lowerStatements } from "./lower-statements.js";
import { lowerType } from "./lower-types.js";
import { localMeantBy, type Lowering, lowerWord, macroParameter } from "./lowering.js";
import { isInactive } from "../preprocessor/arms.js";
import { spell } from "../spelling.js";
import { hasKind, type Term } from "./terms.js";
import { argumentsOf, bare } from "../calls.js";

const MAX_DEPTH = 60;
const MAX_CALLEE_LENGTH = 200;
const OTHER_VALUES = new Set(["initializer_list", "initializer_pair", "type_descriptor"]);

type Lower = (lowering: Lowering, node: Node) => Term;

const nothing: Lower = () => null;
const word: Lower = (_, node) => node.text;
const inner =
  (field: string): Lower =>
  (lowering, node) =>
    lower(lowering, node.child(field));

const BY_KIND = new Map<string, Lower>(
  Object.entries({
    identifier: lowerName,
    token_paste: lowerWord,
    number_literal: word,
    primitive_type: word,
    null: word,
    true: word,
    false: word,
    string_literal: () => '"',
    concatenated_string: (lowering, node) => last([...lowerOperands(lowering, node), '"']),
    stringify: () => '"',
    char_literal: () => "0",
    sizeof_expression: nothing,
    alignof_expression: nothing,
    offsetof_expression: nothing,
    call_expression: lowerCall,
    update_expression: inner("argument"),
    initializer_list: (lowering, node) => lowering.early.tables.get(node) ?? lowerList(lowering, node),
    parenthesized_expression: (lowering, node) => last(lowerOperands(lowering, node)),
    extension_expression: (lowering, node) => last(lowerOperands(lowering, node)),
    comma_expression: (lowering, node) => last(lowerOperands(lowering, node)),
    compound_statement: (lowering, node) => last(lowerSequence(lowering, node)),
    macro_argument: (lowering, node) => last(lowerSequence(lowering, node)),
    generic_expression(lowering, node) {
      const [, ...choices] = node.namedChildren.filter(isExpression);
      return any(choices.map((choice) => lower(lowering, choice)));
    },
    binary_expression(lowering, node) {
      const operands = lowerOperands(lowering, node);
      const operator = node.child("operator")?.kind;
      return operator === "+" || operator === "-" ? any(operands) : withoutValue(operands);
    },
    conditional_expression(lowering, node) {
      const [condition = null, ...choices] = lowerOperands(lowering, node);
      return node.child("consequence") ? last([condition, any(choices)]) : any([condition, ...choices]);
    },
    pointer_expression(lowering, node) {
      const operand = lower(lowering, node.child("argument"));
      return node.children[0]?.kind === "*" ? behind(operand) : operand;
    },
    subscript_expression: (lowering, node) =>
      last([lower(lowering, node.child("index")), behind(lower(lowering, node.child("argument")))]),
    field_expression(lowering, node) {
      const owner = lower(lowering, node.child("argument"));
      return isInert(owner) ? null : ["member", owner, lowerWord(lowering, node.child("field"))];
    },
    assignment_expression(lowering, node) {
      const [target, value] = [lower(lowering, node.child("left")), lower(lowering, node.child("right"))];
      return node.child("operator")?.kind === "=" ? assign(target, value) : last([value, target]);
    },
    cast_expression: lowerCast,
    compound_literal_expression: lowerCast,
    type_descriptor(lowering, node) {
      const [only, more] = node.children;
      if (only && !more && only.children.length === 0)
        return only.kind === "primitive_type" ? only.text : lowerName(lowering, only);
      return ["cast", lowerType(lowering, node), null];
    },
    initializer_pair(lowering, node) {
      const path = node.childrenIn("designator").map((step) => {
        if (step.kind.startsWith("subscript")) return null;
        return lowerWord(lowering, step.namedChildren[0] ?? step);
      });
      return ["designated", path, lower(lowering, node.child("value"))];
    },
  } satisfies Record<string, Lower>),
);

export function lower(lowering: Lowering, node: Node | undefined): Term {
  if (!node || isInactive(lowering.arms, node)) return null;
  if (lowering.depth > MAX_DEPTH) {
    lowering.postponed.push(node);
    return null;
  }
  lowering.depth++;
  const term = (BY_KIND.get(node.kind) ?? lowerOther)(lowering, node);
  lowering.depth--;
  return term;
}

/** Whether a node stands for a value, as opposed to a statement or declaration. */
export function isValue(node: Node): boolean {
  return isExpression(node) || OTHER_VALUES.has(node.kind);
}

/** The terms of a macro's body or argument, or of `({ ... })`. The last gives the value. */
export function lowerSequence(lowering: Lowering, parent: Node): Term[] {
  const items = parent.namedChildren;
  return items.flatMap((item, index) => {
    const isResult = item.kind === "expression_statement" && index === items.length - 1;
    const value = isResult ? item.namedChildren[0] : isValue(item) ? item : undefined;
    return value ? [lower(lowering, value)] : lowerStatements(lowering, item);
  });
}

function lowerOther(lowering: Lowering, node: Node): Term {
  const terms: Term[] = [];
  for (const child of node.children) lowerStatements(lowering, child, terms);
  return withoutValue(terms);
}

function lowerOperands(lowering: Lowering, node: Node): Term[] {
  const terms: Term[] = [];
  for (const child of node.children)
    if (child.named && !child.isTrivia && child.kind !== "directive") terms.push(lower(lowering, child));
  return terms;
}

export function lowerName(lowering: Lowering, node: Node): Term {
  const { text } = node;
  const parameter = macroParameter(lowering, text);
  if (parameter) return parameter;
  const local = localMeantBy(lowering, node, "ordinary");
  if (local?.kind === "typedef")
    return ["cast", lowerType(lowering, local.declaration, local.declarator), null];
  if (local && local.kind !== "function") return lowering.declared.get(local.node) ?? text;
  const { line, column } = lowering.lines.positionAt(node.start);
  return ["name", text, line, column];
}

function lowerCall(lowering: Lowering, node: Node): Term {
  const written = node.child("function") ?? node;
  const inputs: Term[] = [];
  for (const argument of argumentsOf(node)) {
    if (isInactive(lowering.arms, argument)) continue;
    const term = lower(lowering, argument);
    // What is in brackets is no word that a macro could paste or declare.
    inputs.push(
      argument.kind === "parenthesized_expression" && hasKind(term, "local") ? ["last", [term]] : term,
    );
  }
  return call(lowering, node, written, lower(lowering, written), inputs);
}

function call(lowering: Lowering, node: Node, written: Node, callee: Term, inputs: Term[]): Term {
  if (hasKind(callee, "cast") && callee[2] === null) return ["cast", callee[1], last(inputs)];
  const { line, column } = lowering.lines.positionAt(node.start);
  if (written.kind === "identifier" && hasKind(callee, "name")) return ["call", callee, inputs, line, column];
  const shown = bare(written);
  const end = Math.min(shown.end, shown.start + MAX_CALLEE_LENGTH);
  const text = end < shown.end ? `${shown.source.slice(shown.start, end)}…` : spell(shown);
  // In `(name)(x)`, the brackets keep a macro of that name from being expanded.
  return ["call", hasKind(callee, "name") ? behind(callee) : callee, inputs, line, column, text];
}

function lowerCast(lowering: Lowering, node: Node): Term {
  const [type, operand] = [node.child("type"), node.child("value")];
  const value = lower(lowering, operand);
  if (!type) return value;
  const [name, more] = type.children;
  // Only the declarations can tell whether `(T)(x)` is a cast or a call.
  if (name?.kind === "type_identifier" && !more && operand?.kind === "parenthesized_expression") {
    const callee = lowerName(lowering, name);
    const asCall = call(lowering, node, name, callee, [value]);
    return hasKind(asCall, "call") ? ["cast or call", callee, asCall] : asCall;
  }
  return isInert(value) && node.parent?.kind !== "parenthesized_expression"
    ? value
    : ["cast", lowerType(lowering, type), value];
}

/** Among initializers, the reader keeps each line of an `#ifdef` as a directive between the items. */
function lowerList(lowering: Lowering, list: Node): Term {
  const open: Term[][][] = [[[]]];
  const add = (term: Term) => open.at(-1)?.at(-1)?.push(term);
  for (const item of list.namedChildren) {
    if (isInactive(lowering.arms, item)) continue;
    const directive = item.kind === "directive" ? /^#\s*(if|el|endif|)/.exec(item.text)?.[1] : undefined;
    if (directive === "if") open.push([[]]);
    else if (directive === "el" && open.length > 1) open.at(-1)?.push([]);
    else if (directive === "endif" && open.length > 1) add(["arms", open.pop() ?? []]);
    else if (directive === undefined && !item.kind.startsWith("preproc_")) add(lower(lowering, item));
  }
  while (open.length > 1) add(["arms", open.pop() ?? []]);
  const items = open[0]?.[0] ?? [];
  return ["list", items.slice(0, items.findLastIndex((item) => !isInertItem(item)) + 1)];
}

function isInertItem(item: Term): boolean {
  if (hasKind(item, "designated")) return isInertItem(item[2]);
  return isInert(item) || (hasKind(item, "list") && item[1].length === 0);
}

export function isInert(term: Term): term is null | string {
  return term === null || typeof term === "string";
}

export function assign(target: Term, value: Term): Term {
  return isInert(target) || isInertItem(value) ? last([value, target]) : ["assign", target, value];
}

function behind(pointer: Term): Term {
  return isInert(pointer) ? null : ["behind", pointer];
}

function any(terms: readonly Term[]): Term {
  const live = terms.filter((term) => !isInert(term));
  return live.length > 1 ? ["any", live] : (live[0] ?? null);
}

function last(terms: readonly Term[]): Term {
  const effects: Term[] = [];
  for (let index = 0; index < terms.length - 1; index++) addEffects(terms[index] ?? null, effects);
  const result = terms.at(-1) ?? null;
  if (effects.length === 0) return result;
  effects.push(result);
  return ["last", effects];
}

function withoutValue(terms: Term[]): Term {
  terms.push(null);
  return last(terms);
}

/** Adds what is left of a term when its value is not used. */
export function addEffects(term: Term, effects: Term[]): void {
  if (isInert(term) || term[0] === "local") return;
  if (term[0] === "member" || term[0] === "behind") addEffects(term[1], effects);
  else if (term[0] === "any" || term[0] === "last") for (const part of term[1]) addEffects(part, effects);
  else effects.push(term);
}
