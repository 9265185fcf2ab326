import type { Parameter } from "../../names/c/declarators.js";
import { type Definition, definitionsOf } from "../../names/c/functions.js";
import { scopesOf } from "../../names/c/scopes.js";
import { type Node, walk } from "../../syntax/node.js";
import type { Tree } from "../../syntax/tree.js";
import type { Call, FunctionBlock, Origin } from "../analyzer.js";
import { spell, spellType } from "./spelling.js";
import type { Extent } from "./terms.js";

const HOLDS_NO_CALLS = new Set([
  "annotation",
  "attribute_specifier",
  "attribute_declaration",
  "directive",
  "function_definition",
  "preproc_def",
  "preproc_function_def",
]);

/** Whether the calls below a node are none of the function around it. */
export function holdsNoCalls({ kind, field, parent }: Node): boolean {
  return HOLDS_NO_CALLS.has(kind) || (field === "condition" && !!parent?.kind.startsWith("preproc_"));
}

export function functions(tree: Tree, { file }: Origin): FunctionBlock[] {
  return definitionsOf(tree).map((definition) => {
    const { node, head, name, qualifiedName, label } = definition;
    return {
      id: `${file}::${label}`,
      name,
      qualifiedName,
      kind: "function",
      language: "c",
      file,
      ...extentOf(tree, node),
      static: definition.static,
      signature: signatureOf(node),
      parameters: describeParameters(head.parameters, head.variadic),
      text: node.text,
      calls: callsIn(tree, definition),
      range: { start: node.start, end: node.end },
    };
  });
}

export function extentOf({ lines }: Tree, node: Node): Extent {
  return { startLine: lines.lineAt(node.start), endLine: lines.lastLineOf(node) };
}

function signatureOf(node: Node): string {
  const end = node.child("body")?.start ?? node.end;
  return spell(node, { start: node.start, end }, ({ kind }) => kind === "directive");
}

export function describeParameters(
  parameters: readonly Parameter[],
  variadic: boolean,
): { name: string; type?: string }[] {
  const described = parameters.map(({ name, typed, declarator }) => ({
    name: name?.text ?? "",
    ...(typed && { type: spellType(typed, declarator) }),
  }));
  return variadic ? [...described, { name: "..." }] : described;
}

function callsIn(tree: Tree, { node }: Definition): Call[] {
  const calls: Call[] = [];
  const body = node.child("body");
  if (!body) return calls;
  walk(body, (call) => {
    if (holdsNoCalls(call)) return false;
    const callee = call.kind === "call_expression" ? call.child("function") : undefined;
    if (!callee || isType(tree, bare(callee))) return true;
    calls.push({
      name: spell(bare(callee)),
      ...tree.lines.positionAt(call.start),
      arguments: argumentsOf(call).map(({ text }) => text),
    });
    return true;
  });
  return calls;
}

export function argumentsOf(call: Node): Node[] {
  return call.child("arguments")?.namedChildren.filter(({ kind }) => kind !== "directive") ?? [];
}

/** `(*f)(x)` and `(f)(x)` call `f`. */
export function bare(callee: Node): Node {
  for (let node = callee; ;) {
    const isStar = node.kind === "pointer_expression" && node.children[0]?.kind === "*";
    const inner = isStar || node.kind === "parenthesized_expression" ? node.namedChildren[0] : undefined;
    if (!inner) return node;
    node = inner;
  }
}

/** `(T)(a, b)` looks like a call. */
function isType(tree: Tree, name: Node): boolean {
  if (name.kind !== "identifier") return false;
  const scopes = scopesOf(tree);
  const [binding] = [...scopes.localsAt(name.text, name.start), ...scopes.globalsNamed(name.text)];
  return binding?.kind === "typedef";
}
