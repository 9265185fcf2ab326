// `def`, `lambda` and `class`.
import { words } from "../../../../languages/words.js";
import { keyOf } from "../../scopes.js";
import type { Node } from "../../../../syntax/node.js";
import type { GraphNode } from "../../../calls.js";
import { decoratorsOf, type Definition, isOverload, parametersOf } from "../../definitions.js";
import { type Code, NOTHING, type Register } from "../facts.js";
import { Builder } from "./builder.js";
import { describeCallee } from "./calls.js";
import { evaluate } from "./expressions.js";
import { bindTypeVariable, bracketed, hinted, hintOf, typeParametersOf } from "./hints.js";
import { run } from "./statements.js";

const IMPLICIT_CLASS_METHODS = words("__new__ __init_subclass__ __class_getitem__");

/** A `def` or `class` statement, with its decorators. */
export function define(builder: Builder, node: Node): void {
  const decorators = decoratorsOf(node).map((written) => ({ written, callee: evaluate(builder, written) }));
  let value = node.kind === "class_definition" ? defineClass(builder, node) : defineFunction(builder, node);
  for (const { written, callee } of decorators.reverse()) {
    const step = {
      callee,
      positional: [value],
      ...describeCallee(builder, written),
      ...builder.siteOf(written),
    };
    value = builder.compute({ does: "call", decorates: true, ...step });
  }
  if (!isOverload(builder.file.scopes, node))
    builder.variables.assign(builder.variables.find(node.child("name") ?? node), value);
}

export function defineFunction(outer: Builder, node: Node): Register {
  const { file } = outer;
  const definition = file.definitions.get(node);
  const scope = file.scopes.scopeOf(node);
  if (!definition || !scope) return outer.unknown();
  const written = parametersOf(node);
  const defaults = written.map(({ value }) => evaluate(outer, value));
  const builder = new Builder(file, scope, definition.id, outer);
  const parameters = written.map(({ name, takes, type }) => {
    const register = builder.fresh();
    const promised = hinted(builder, register, type, true);
    const value = takes.startsWith("*") ? register : promised;
    builder.variables.assign(builder.variables.find(name), builder.probe(name, value));
    builder.receiver ||= value;
    if (!takes.startsWith("*")) bindTypeVariable(builder, type, value);
    return { name: keyOf(name.text, scope), takes, register, annotated: type !== undefined };
  });

  const body = node.child("body");
  if (node.kind === "lambda") builder.copy(evaluate(builder, body), builder.returned);
  else run(builder, body);
  const promise = node.child("return_type");
  // A body of `...` or `raise` says nothing of what its overrides return.
  if (promise && !builder.returns) builder.copy(builder.unknown(), builder.returned);
  const isVoid = !builder.returns && !promise && !builder.generator && node.kind !== "lambda";
  const result = isVoid ? NOTHING : builder.fresh();
  if (!isVoid) builder.copy(hinted(builder, builder.generator ?? builder.returned, promise), result);
  const shared = builder.variables.finish();
  const steps = builder.finish([result, ...shared]);
  const { registers, holdsClass } = builder;
  outer.holdsClass ||= holdsClass;
  const returns =
    builder.returns || builder.isGeneric || node.kind === "lambda" || builder.generator !== undefined;
  const method = methodOf(outer, node);
  const code =
    file.codes.push({
      node: graphNodeOf(definition, file.path),
      parameters,
      steps,
      registers,
      result,
      returns,
      method,
      holdsClass,
      isOverload: isOverload(file.scopes, node),
    }) - 1;
  return outer.compute({ does: "function", code, defaults });
}

function graphNodeOf(
  { id, name, qualifiedName, kind, startLine, endLine }: Definition,
  file: string,
): GraphNode {
  return {
    id,
    name,
    qualifiedName,
    kind: kind === "class" ? "function" : kind,
    language: "python",
    file,
    startLine,
    endLine,
  };
}

function methodOf(builder: Builder, node: Node): Code["method"] {
  const owner =
    node.kind === "lambda" ? undefined : builder.file.classIndexes.get(builder.scopeAt(node).node);
  if (owner === undefined) return undefined;
  const decorators = decoratorsOf(node).map(({ text }) => text);
  if (
    IMPLICIT_CLASS_METHODS.has(node.child("name")?.text ?? "") ||
    decorators.some((text) => text.endsWith("classmethod"))
  )
    return { owner, receives: "class" };
  return {
    owner,
    receives: decorators.some((text) => text.endsWith("staticmethod")) ? "nothing" : "instance",
  };
}

function defineClass(builder: Builder, node: Node): Register {
  const { file, variables } = builder;
  const definition = file.definitions.get(node);
  const scope = file.scopes.scopeOf(node);
  if (!definition || !scope) return builder.unknown();
  const bases: Register[] = [];
  const baseArguments: Register[][] = [];
  let metaclass = NOTHING;
  for (const base of node.child("superclasses")?.namedChildren ?? []) {
    const keyword = base.kind === "keyword_argument" ? base.child("name")?.text : undefined;
    const value = evaluate(builder, keyword ? base.child("value") : base);
    if (keyword === "metaclass") metaclass = value;
    if (keyword) continue;
    bases.push(value);
    baseArguments.push(bracketed(base).map((each) => hintOf(builder, each)));
  }
  const bound = [...scope.bindings];
  const members = bound
    .filter(([, all]) => all.some(({ kind }) => kind !== "annotation"))
    .map(([name]) => name);
  const annotated = bound.filter(([, all]) => all.some(({ by }) => by.child("type"))).map(([name]) => name);
  const { name, qualifiedName } = definition;
  const site = builder.siteOf(node.child("name") ?? node);
  const index =
    file.classes.push({
      name,
      qualifiedName,
      members,
      annotated,
      fields: [...annotated],
      typeParameters: typeParametersOf(builder, node),
      genericFields: new Map(),
      ...site,
    }) - 1;
  file.classIndexes.set(node, index);
  builder.holdsClass = true;
  run(builder, node.child("body"));
  const values = members.map((member) => [member, variables.valueOf(variables.of(scope, member))] as const);
  builder.emit({
    does: "define class",
    index,
    bases,
    baseArguments,
    metaclass,
    members: new Map(values),
    ...site,
  });
  variables.drop(scope);
  return builder.compute({ does: "class", index });
}
