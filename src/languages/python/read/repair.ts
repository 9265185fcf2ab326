import { Node, walk } from "../../../syntax/node.js";
import { unmask } from "./masks.js";
import { type QuotedReading, readQuotedAnnotation } from "./quoted-annotations.js";

/** Expressions that begin with an operand. */
const OPERAND_FIRST = new Set([
  "call",
  "attribute",
  "subscript",
  "binary_operator",
  "comparison_operator",
  "boolean_operator",
  "conditional_expression",
]);
/** Expressions that can swallow a following `as`. */
const OPERAND_LAST = new Set(["conditional_expression", "lambda", "boolean_operator", "not_operator"]);

/** It is asked about every node, so it passes over the usual forms of the commonest kinds. */
function repairOf({ kind, children, source, start }: Node): ((node: Node) => void) | undefined {
  switch (kind) {
    case "identifier":
      return undefined;
    case "call":
      return children[children.length - 1]?.kind === "generator_expression" ? giveArgumentList : undefined;
    case "expression_statement":
      return children.length > 1 ? giveTuple : undefined;
    case ":":
      return source[start] === ":" ? undefined : unmask;
    case "integer":
      return source.charCodeAt(start) <= 57 ? undefined : unmask;
    case "except*":
    case "import":
    case "from":
      return unmask;
    case "binary_operator":
      return regroupBitwise;
    case "union_type":
      return regroupUnion;
    case "await":
      return regroupAwait;
    case "list_splat":
    case "list_splat_pattern":
    case "named_expression":
      return widenPrefix;
    case "as_pattern":
      return widenAs;
    case "subscript":
      return giveTupleOfOne;
    case "tuple_pattern":
      return tellBrackets;
    case "format_specifier":
      return giveFormatText;
    case "comment":
      return endBeforeReturn;
    case "with_clause":
      return giveWithBrackets;
    case "dotted_name":
      return giveAttributes;
    default:
      return undefined;
  }
}

/** Regroups, as the language reference says, what the grammar reads wrongly with no error. */
export function repair(root: Node, quoted: QuotedReading): void {
  const found: Node[] = [];
  const annotations: Node[] = [];
  walk(root, (node) => {
    if (repairOf(node)) found.push(node);
    else if (node.kind === "type" && (node.field === "type" || node.field === "return_type"))
      annotations.push(node);
  });
  found.reverse().forEach((node) => repairOf(node)?.(node));
  annotations.forEach((annotation) => readQuotedAnnotation(annotation, quoted));
}

/** Gives a node these children, and their extent. */
export function fit(node: Node, children: readonly Node[]): Node {
  node.adopt(children);
  node.start = children[0]?.start ?? node.start;
  node.end = children.at(-1)?.end ?? node.end;
  return node;
}

function replaceIn(parent: Node, old: Node, fresh: Node, field: string | undefined): void {
  fresh.field = field;
  parent.adopt(parent.children.map((child) => (child === old ? fresh : child)));
}

/** Puts `inner`, the first or last child of its parent, around that parent, which takes over the near operand. */
function rotate(inner: Node): void {
  const outer = inner.parent;
  const above = outer?.parent;
  const operand = outer?.children[0] === inner ? inner.children.at(-1) : inner.children[0];
  if (!outer || !above || !operand) return;
  const fields = { inner: inner.field, outer: outer.field, operand: operand.field };
  replaceIn(outer, inner, operand, fields.inner);
  replaceIn(above, outer, inner, fields.outer);
  replaceIn(inner, operand, fit(outer, outer.children), fields.operand);
  fit(inner, inner.children);
}

const operatorOf = (node: Node | undefined) =>
  node?.kind === "binary_operator" ? node.child("operator")?.kind : undefined;

/** The grammar binds `^` tighter than `&`. */
function regroupBitwise(top: Node): void {
  const isBitwise = (node: Node | undefined) => operatorOf(node) === "&" || operatorOf(node) === "^";
  if (!isBitwise(top) || isBitwise(top.parent) || !top.parent) return;
  const pieces: Node[] = [];
  walk(top, (node) => isBitwise(node) || (pieces.push(node), false));
  const group = (run: Node[], operators: readonly string[]): Node => {
    const [operator, ...tighter] = operators;
    if (!operator) return run[0] as Node;
    const cuts = run.flatMap((piece, index) => (piece.kind === operator ? [index] : []));
    let left: Node | undefined;
    let after = 0;
    let from = 0;
    for (const cut of [...cuts, run.length]) {
      let to = cut;
      while (run[from]?.isTrivia) from++;
      while (run[to - 1]?.isTrivia) to--;
      const right = group(run.slice(from, to), tighter);
      if (left) {
        [left.field, right.field] = ["left", "right"];
        left = fit(new Node(top.source, top.kind, true, 0, 0), [left, ...run.slice(after, from), right]);
      } else left = right;
      [after, from] = [to, cut + 1];
    }
    return left as Node;
  };
  replaceIn(top.parent, top, group(pieces, ["^", "&"]), top.field);
}

/** In an annotation, the grammar reads `a[b] | c | d` as `a[b] | (c | d)`. */
function regroupUnion(node: Node): void {
  const [left, right] = node.namedChildren;
  const bar = node.children.find((child) => child.kind === "|");
  if (!left || !right || !bar) return;
  [left.field, bar.field, right.field] = ["left", "operator", "right"];
  for (let rest = right.children[0]; rest && (rest.kind === "union_type" || operatorOf(rest) === "|");) {
    replaceIn(node, node.child("right") ?? right, rest, "right");
    rest.kind = "union_type";
    rotate(rest);
    const next = node.child("right");
    rest = next?.kind === "type" ? next.children[0] : next;
  }
}

/** `await a ** b` awaits only `a`. */
function regroupAwait(node: Node): void {
  const operand = node.children.at(-1);
  if (operand && operatorOf(operand) === "**") rotate(operand);
}

/** `*f(x)` stars the call, and `x := a if b else c` names the whole conditional. */
function widenPrefix(node: Node): void {
  while (node.parent && OPERAND_FIRST.has(node.parent.kind) && node.parent.children[0] === node) rotate(node);
}

function widenAs(node: Node): void {
  while (node.parent && OPERAND_LAST.has(node.parent.kind) && node.parent.children.at(-1) === node)
    rotate(node);
}

/** The brackets in `f(x for x in xs)` are the call's. */
function giveArgumentList(call: Node): void {
  const generator = call.child("arguments");
  if (generator?.kind !== "generator_expression") return;
  const all = generator.children;
  const first = all.findIndex((child) => child.named && !child.isTrivia);
  const last = all.findLastIndex((child) => child.named && !child.isTrivia);
  const list = new Node(call.source, "argument_list", true, generator.start, generator.end);
  replaceIn(call, generator, list, "arguments");
  generator.field = undefined;
  list.adopt([...all.slice(0, first), fit(generator, all.slice(first, last + 1)), ...all.slice(last + 1)]);
}

/** The statement `a, b` is a tuple, as it is everywhere else. */
function giveTuple(statement: Node): void {
  if (!statement.children.some((child) => child.kind === ",")) return;
  statement.adopt([fit(new Node(statement.source, "expression_list", true, 0, 0), statement.children)]);
}

/** Elsewhere a final comma changes nothing, but `a[i,]` is not `a[i]`. */
function giveTupleOfOne(subscript: Node): void {
  const all = subscript.children;
  const first = all.findIndex((child) => child.field === "subscript");
  const comma = all.findIndex((child) => child.kind === ",");
  if (comma < 0 || subscript.namedChildren.length !== 2) return;
  const tuple = new Node(subscript.source, "expression_list", true, 0, 0, "subscript");
  subscript.adopt([...all.slice(0, first), fit(tuple, all.slice(first, comma + 1)), ...all.slice(comma + 1)]);
}

/** `(a) = 1` unpacks nothing. */
function tellBrackets(node: Node): void {
  if (node.namedChildren.length === 1 && !node.children.some((child) => child.kind === ",")) {
    node.kind = "parenthesized_expression";
  }
}

/** The grammar has no node for the text around the fields of a format, like the `>` of `:>{width}`. */
function giveFormatText(format: Node): void {
  if (format.children.length < 2) return;
  const withText = format.children.flatMap((child, index, all) => {
    const end = all[index + 1]?.start ?? format.end;
    return end > child.end ? [child, new Node(format.source, "string_content", true, child.end, end)] : child;
  });
  format.adopt(withText);
}

/** The grammar counts the CR of a CRLF to a comment. */
function endBeforeReturn(comment: Node): void {
  const { end, source } = comment;
  if (source[end - 1] !== "\r") return;
  for (let node: Node | undefined = comment; node?.parent && node.end === end; node = node.parent) node.end--;
}

/** Around one item, the grammar takes the brackets of `with (a as b):` for an expression's. */
function giveWithBrackets(clause: Node): void {
  const [item, other] = clause.children;
  const brackets = other ? undefined : item?.children[0];
  const [only, second] = brackets?.namedChildren ?? [];
  if (!item || !brackets || second || only?.kind !== "as_pattern" || brackets.children[0]?.kind !== "(")
    return;
  only.field = "value";
  clause.adopt(brackets.children.map((child) => (child === only ? fit(item, [only]) : child)));
}

/** In a `case`, `a.b` is an attribute as it is everywhere else. */
function giveAttributes(dotted: Node): void {
  const [first, ...rest] = dotted.children;
  if (!first || rest.length === 0 || !dotted.parent?.kind.endsWith("_pattern")) return;
  let [object, between] = [first, [] as Node[]];
  for (const child of rest) {
    between.push(child);
    if (child.kind !== "identifier") continue;
    [object.field, child.field] = ["object", "attribute"];
    [object, between] = [fit(new Node(dotted.source, "attribute", true, 0, 0), [object, ...between]), []];
  }
  replaceIn(dotted.parent, dotted, object, dotted.field);
}
