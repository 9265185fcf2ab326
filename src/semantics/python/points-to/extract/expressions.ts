import { COMPREHENSIONS } from "../../../../languages/python/kinds.js";
import type { Scope } from "../../scopes.js";
import { type Node, walk } from "../../../../syntax/node.js";
import { NOTHING, type Register } from "../facts.js";
import type { Builder } from "./builder.js";
import { call } from "./calls.js";
import { comprehension, dictionary, sequence } from "./displays.js";
import { defineFunction } from "./functions.js";
import { attributeName, constantOf, isPlainData, pathOf, templateOf } from "./literals.js";
import { binary, comparison, testTruth, unary } from "./operators.js";
import { isNamed } from "./variables.js";
import { calleeText } from "../../one-line.js";

/** CPython itself refuses code that is nested deeper. */
const MAX_DEPTH = 400;

/** An object is slow to look into by many different keys. */
const tableOf = <T>(rows: Record<string, T>) => new Map(Object.entries(rows));

/** Expressions whose first operand can be a chain of any length. Each gets the value of that operand. */
const LINKS = tableOf<(builder: Builder, node: Node, first: Register) => Register>({
  attribute,
  subscript,
  call: (builder, node, callee) => call(builder, node, callee),
  binary_operator: (builder, node, left) => binary(builder, node, left),
  boolean_operator(builder, node, left) {
    testTruth(builder, node, left);
    const right = withNarrowing(builder, node, () => evaluate(builder, node.child("right")));
    return builder.merge([left, right]);
  },
});

const FORMS = tableOf<(builder: Builder, node: Node) => Register>({
  identifier: (builder, node) => builder.variables.read(node),
  string,
  concatenated_string: string,
  integer: (builder, node) => constant(builder, node, "int"),
  true: (builder) => builder.builtin("bool"),
  false: (builder) => builder.builtin("bool"),
  none: (builder) => builder.constant(null),
  float: (builder) => builder.builtin("float"),
  list: (builder, node) => sequence(builder, node, "list"),
  set: (builder, node) => sequence(builder, node, "set"),
  tuple: (builder, node) => sequence(builder, node, "tuple"),
  expression_list: (builder, node) => sequence(builder, node, "tuple"),
  pattern_list: (builder, node) => sequence(builder, node, "tuple"),
  dictionary: (builder, node) => dictionary(builder, node),
  lambda: (builder, node) => defineFunction(builder, node),
  parenthesized_expression: (builder, node) => evaluate(builder, node.namedChildren[0]),
  comparison_operator: (builder, node) => comparison(builder, node),
  unary_operator: (builder, node) => unary(builder, node),
  not_operator(builder, node) {
    condition(builder, node.child("argument"));
    return builder.builtin("bool");
  },
  await(builder, node) {
    const object = evaluate(builder, node.namedChildren[0]);
    builder.compute({ does: "special", object, name: "__await__", ...builder.siteOf(node) });
    builder.stores.forget();
    return object;
  },
  conditional_expression(builder, node) {
    const [first, test, second] = node.namedChildren;
    condition(builder, test);
    return builder.merge([evaluate(builder, first), evaluate(builder, second)]);
  },
  named_expression(builder, node) {
    const value = evaluate(builder, node.child("value"));
    const variable = builder.variables.find(node.child("name") ?? node);
    const around = node.ancestor(
      ({ kind }) =>
        /^(?:block|boolean_operator|conditional_expression)$/.test(kind) || COMPREHENSIONS.has(kind),
    );
    const kept =
      variable && around && around.kind !== "block" ? builder.variables.valueOf(variable) : NOTHING;
    builder.variables.assign(variable, builder.merge([value, kept]));
    return value;
  },
  yield(builder, node) {
    const value = evaluate(builder, node.namedChildren[0]);
    const delegates = node.children.some(({ kind }) => kind === "from");
    builder.generator ??= builder.compute({ does: "container", type: "generator" });
    builder.append(builder.generator, delegates ? iterate(builder, node, value) : value, node);
    builder.stores.forget();
    return builder.unknown();
  },
});

/** Adds the steps of an expression, and gives the register of its value. */
export function evaluate(builder: Builder, node: Node | undefined): Register {
  if (!node) return NOTHING;
  if (builder.file.depth > MAX_DEPTH) return giveUp(builder, node);
  builder.file.depth++;
  let first = node;
  while (first.children.length > 0 && LINKS.has(first.kind)) first = first.children[0] as Node;
  const form = FORMS.get(first.kind) ?? (COMPREHENSIONS.has(first.kind) ? comprehension : other);
  let value =
    !builder.file.probes && isPlainData(first)
      ? builder.builtin(first.kind === "dictionary" ? "dict" : first.kind)
      : form(builder, first);
  mention(builder, first, builder.probe(first, value));
  for (let link = first; link !== node;) {
    link = link.parent as Node;
    value = builder.probe(link, LINKS.get(link.kind)?.(builder, link, value) ?? value);
  }
  builder.file.depth--;
  return value;
}

export function condition(builder: Builder, node: Node | undefined): void {
  if (node) testTruth(builder, node, evaluate(builder, node));
}

export function iterate(builder: Builder, node: Node, object: Register, async = false): Register {
  builder.stores.forget();
  return builder.compute({ does: "iterate", object, async, ...builder.siteOf(node) });
}

/** Tells the variables, or `only` those of a scope, what `isinstance` says of them, where `test` came out as `outcome`. */
export function narrow(builder: Builder, test: Node | undefined, outcome: boolean, only?: Scope): void {
  const pending: [Node | undefined, boolean][] = [[test, outcome]];
  for (const [node, holds] of pending) {
    if (node?.kind === "not_operator") pending.push([node.child("argument"), !holds]);
    else if (node?.kind === "parenthesized_expression") pending.push([node.namedChildren[0], holds]);
    else if (node?.child("operator")?.kind === (holds ? "and" : "or"))
      pending.push([node.child("left"), holds], [node.child("right"), holds]);
    const found = node && holds && builder.instanceTests.get(node);
    if (!found || (only && found.variable.scope !== only)) continue;
    const value = builder.variables.valueOf(found.variable);
    const instances = builder.compute({ does: "instances", from: found.classes });
    const hint = found.isOfClass ? builder.compute({ does: "subclasses", from: instances }) : instances;
    builder.variables.refine(found.variable, builder.compute({ does: "narrowed", value, hint }));
  }
}

/** In `isinstance(x, C) and x.f()`, the right side knows more than the code after it. */
function withNarrowing(builder: Builder, operator: Node, right: () => Register): Register {
  const left = operator.child("left");
  const found = left && operator.child("operator")?.kind === "and" && builder.instanceTests.get(left);
  if (!found) return right();
  const before = builder.variables.valueOf(found.variable);
  narrow(builder, left, true);
  const value = right();
  builder.variables.refine(
    found.variable,
    builder.merge([before, builder.variables.valueOf(found.variable)]),
  );
  return value;
}

/** A name that may be a function's, and is not being called. */
function mention(builder: Builder, node: Node, object: Register): void {
  if (node.kind !== "identifier" || !isMentioned(node)) return;
  const variable = builder.variables.find(node);
  const mayBeFunction = variable
    ? isNamed(variable) && variable.bindings.some(({ kind }) => kind !== "class")
    : builder.file.scopes.starImports.length > 0;
  if (mayBeFunction) builder.emit({ does: "mention", object, ...builder.siteOf(node) });
}

function isMentioned({ field, parent }: Node): boolean {
  return field !== "function" && field !== "object" && parent?.kind !== "decorator";
}

function attribute(builder: Builder, node: Node, object: Register): Register {
  const written = node.child("attribute") ?? node;
  const name = attributeName(builder, written);
  const isStore = node.field === "function" && (name === "append" || name === "update");
  const known = isStore
    ? undefined
    : builder.stores.valueAt(builder.stores.isEmpty ? undefined : pathOf(builder, node));
  const imported = startsAtImport(builder, node);
  const mentioned = isMentioned(node);
  const { line, column } = builder.siteOf(written);
  return builder.add({
    does: "attribute",
    out: builder.fresh(),
    object,
    name,
    imported,
    mentioned,
    known,
    line,
    column,
  });
}

function startsAtImport(builder: Builder, node: Node): boolean {
  let root = node;
  for (let length = 0; root.kind === "attribute" && length < 10; length++) root = root.children[0] ?? root;
  return root.kind === "identifier" && isNamed(builder.variables.find(root));
}

function subscript(builder: Builder, node: Node, object: Register): Register {
  const site = builder.siteOf(node);
  const [first, second] = node.childrenIn("subscript");
  const key = subscriptKey(builder, node);
  const known = builder.stores.valueAt(pathOf(builder, node));
  const repeats = /^\(?(?:\d+\s*,|\.\.\.)/.test(node.source.slice(first?.start, (first?.start ?? 0) + 16));
  if (first?.kind !== "slice" || second)
    return builder.compute({ does: "item", object, key, known, repeats, ...site });
  return builder.compute({ does: "slice", object, bounds: boundsOf(first), ...site });
}

export function subscriptKey(builder: Builder, node: Node): Register {
  const keys = node.childrenIn("subscript").map((key) => evaluate(builder, key));
  return keys.length === 1 && keys[0] ? keys[0] : builder.unknown();
}

function boundsOf(slice: Node): (number | undefined)[] | undefined {
  const bounds: (number | undefined)[] = [undefined];
  for (const part of slice.children) {
    if (part.kind === ":") bounds.push(undefined);
    if (!part.named || part.isTrivia) continue;
    const bound = constantOf(part);
    if (typeof bound !== "number") return undefined;
    bounds[bounds.length - 1] = bound;
  }
  return bounds;
}

function constant(builder: Builder, node: Node, type: string): Register {
  const value = constantOf(node);
  return value === undefined ? builder.builtin(type) : builder.constant(value);
}

function string(builder: Builder, node: Node): Register {
  const isPlain = node.kind === "string" && !node.children.some(({ kind }) => kind === "interpolation");
  const formatted = isPlain ? [] : interpolate(builder, node);
  if (/^r?b/i.test(node.source.slice(node.start, node.start + 2))) return builder.builtin("bytes");
  const template = formatted.length > 0 && node.kind === "string" && templateOf(node);
  const filler = formatted.length === 1 ? formatted[0] : undefined;
  return template
    ? builder.compute({ does: "template", parts: template, filler })
    : constant(builder, node, "str");
}

/** Gives the values that an f-string formats. */
function interpolate(builder: Builder, node: Node): Register[] {
  const formatted: Register[] = [];
  walk(node, (part) => {
    if (part.field !== "expression" || part === node) return true;
    const object = evaluate(builder, part);
    formatted.push(object);
    const names =
      part.parent?.child("type_conversion")?.text === "!r"
        ? { name: "__repr__" }
        : { name: "__format__", otherwise: "__str__" };
    builder.compute({ does: "special", object, ...names, ...builder.siteOf(part) });
    return false;
  });
  return formatted;
}

/** What has no value that is followed may still hold calls. */
export function other(builder: Builder, node: Node): Register {
  for (const child of node.namedChildren) evaluate(builder, child);
  return builder.unknown();
}

/** Keeps the calls of code that is nested too deep, as unresolved ones. */
function giveUp(builder: Builder, node: Node): Register {
  const callee = builder.unknown();
  walk(node, (part) => {
    if (part.kind !== "call") return;
    const text = calleeText(part.child("function") ?? part);
    builder.compute({ does: "call", callee, positional: [], text, named: false, ...builder.siteOf(part) });
  });
  return callee;
}
