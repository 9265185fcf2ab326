import { type Node, walk } from "../../syntax/node.js";
import type { Tree } from "../../syntax/tree.js";
import type { Call, FunctionBlock, Origin } from "../analyzer.js";
import { decoratorsOf, definitionsOf, parametersOf } from "./definitions.js";

/** Every `def`. A lambda is part of the function that holds it. */
export function functions(tree: Tree, origin: Origin): FunctionBlock[] {
  return [...definitionsOf(tree, origin).values()].flatMap(
    ({ node, kind, id, name, qualifiedName, start, end, startLine, endLine }) =>
      kind === "class" || kind === "lambda"
        ? []
        : {
            id,
            name,
            qualifiedName,
            kind,
            language: "python",
            file: origin.file,
            startLine,
            endLine,
            static: decoratorsOf(node).some(({ text }) => text === "staticmethod"),
            signature: signatureOf(node),
            parameters: describeParameters(node),
            text: tree.text.slice(start, end),
            calls: callsIn(tree, node),
            range: { start, end },
          },
  );
}

/** Code on one line, without comments. */
export function spell(parts: readonly Node[]): string {
  let text = "";
  let end = parts[0]?.start ?? 0;
  for (const part of parts) {
    walk(part, (node) => {
      if (node.isTrivia) return false;
      if (node.children.length > 0 && node.kind !== "string") return true;
      const gap = node.source.slice(end, node.start);
      const hugs = /[\r\n]/.test(gap) && (/^[)\]}.]$/.test(node.kind) || "([{".includes(text.slice(-1)));
      text += (gap && !hugs ? " " : "") + node.text;
      end = node.end;
      return false;
    });
  }
  return text;
}

export function signatureOf({ children }: Node): string {
  const colon = children.findIndex(({ kind }) => kind === ":");
  return spell(children.slice(0, colon));
}

export function describeParameters(definition: Node): { name: string; type?: string; default?: string }[] {
  return parametersOf(definition).map(({ name, takes, type, value }) => ({
    name: (takes.startsWith("*") ? takes : "") + name.text,
    ...(type && { type: spell([type]) }),
    ...(value && { default: value.text }),
  }));
}

function callsIn(tree: Tree, definition: Node): Call[] {
  const calls: Call[] = [];
  walk(definition.child("body") ?? definition, (node) => {
    if (node.field === "body" && node.parent !== definition && node.parent?.kind === "function_definition")
      return false;
    const callee = node.kind === "call" && node.child("function");
    if (!callee) return true;
    calls.push({
      name: calleeText(callee),
      ...tree.lines.positionAt(node.start),
      arguments: node.child("arguments")?.namedChildren.map(({ text }) => text) ?? [],
    });
    return true;
  });
  return calls;
}

const MAX_CALLEE_LENGTH = 400;

/** Of a long chain of calls only the end is kept, or its links would add up to the square of its length. */
export function calleeText(callee: Node): string {
  const { source, start, end } = callee;
  return end - start > MAX_CALLEE_LENGTH ? `…${source.slice(end - MAX_CALLEE_LENGTH, end)}` : spell([callee]);
}
