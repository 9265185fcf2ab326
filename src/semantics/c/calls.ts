import type { Node } from "../../syntax/node.js";

// What a call looks like in the tree.
const HOLDS_NO_CALLS = new Set([
  "annotation",
  "attribute_specifier",
  "attribute_declaration",
  "directive",
  "function_definition",
  "preproc_call",
  "preproc_def",
  "preproc_function_def",
]);

/** Whether the calls below a node are none of the function around it. */
export function holdsNoCalls({ kind, field, parent }: Node): boolean {
  return HOLDS_NO_CALLS.has(kind) || (field === "condition" && !!parent?.kind.startsWith("preproc_"));
}

export function argumentsOf(call: Node): Node[] {
  return (
    call
      .child("arguments")
      ?.children.filter((one) => one.named && !one.isTrivia && one.kind !== "directive") ?? []
  );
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
