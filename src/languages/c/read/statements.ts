import type { Node } from "../../../syntax/node.js";
import { call } from "./arguments.js";
import { branch, type Code, inField, type Span } from "./code.js";
import { tryDeclaration } from "./declarations.js";
import { expression, parenthesized } from "./expressions.js";
import { startsDeclaration } from "./guesses.js";
import { isLoopMacro } from "./macros.js";
import { semicolon, simpleItem } from "./items.js";
import { attributeDeclaration } from "./specifiers.js";

/** A `fragment` is the body or the argument of a macro, which may stop short of its last `;` or statement. */
export type Scope = "file" | "block" | "fragment" | "fields";

export interface Cursor {
  readonly code: Code;
  readonly scope: Scope;
  readonly to: number;
  at: number;
}

/** A statement that waits for the statement that it governs, which goes in `field`. */
interface Head {
  readonly kind: string;
  readonly children: Node[];
  field: string | undefined;
}

/** A `{` that is never closed takes the rest of the code, and ends in an empty error unless a macro leaves it open. */
export function block(code: Code, open: number): Node {
  if (code.opens(open, "{"))
    return code.bracketed("compound_statement", open, (span) => items(code, span, "block"));
  const to = code.tokens.length;
  if (code.context.parameters)
    return code.defer("partial", open, to, () => [
      code.mark(open),
      ...items(code, { from: open + 1, to }, "fragment"),
    ]);
  return code.defer("compound_statement", open, to, () => [
    code.mark(open),
    ...items(code, { from: open + 1, to }, "block"),
    code.error(to, to),
  ]);
}

export function items(code: Code, { from, to }: Span, scope: Scope): Node[] {
  const cursor: Cursor = { code, scope, to, at: from };
  const nodes: Node[] = [];
  const read = scope === "fields" ? simpleItem : scope === "file" ? fileItem : statement;
  while (cursor.at < to) for (const node of read(cursor)) nodes.push(node);
  return nodes;
}

export function topLevelItems(code: Code): Node[] {
  const nodes = items(code, { from: 0, to: code.tokens.length }, "file");
  code.finish();
  return nodes;
}

const MOST_RESTARTS = 8;

function isDamaged([node]: readonly Node[]): boolean {
  return node?.kind === "ERROR" || node?.children[0]?.kind === "ERROR";
}

/** Junk, or an item that lacks its end, must not take the next item with it: that one begins at the margin. */
function fileItem(cursor: Cursor): Node[] {
  const { code, at: from } = cursor;
  const nodes = statement(cursor);
  if (!isDamaged(nodes) || code.context.outlining) return nodes;
  const starts: number[] = [];
  for (let at = code.after(from); at < cursor.at; at = code.after(at)) {
    const { breaks, indent } = code.token(at);
    if (breaks > 0 && indent === 0 && startsDeclaration(code, at, cursor.to)) starts.push(at);
  }
  for (const at of starts.slice(-MOST_RESTARTS)) {
    const retry = { code, scope: cursor.scope, to: cursor.to, at };
    const rest = statement(retry);
    if (isDamaged(rest) || retry.at > cursor.at) continue;
    cursor.at = retry.at;
    return [code.error(from, at), ...rest];
  }
  return nodes;
}

/** Keeps a stack of its own, for the sake of long `else if` chains. */
function statement(cursor: Cursor): Node[] {
  const { code } = cursor;
  const heads: Head[] = [];
  for (;;) {
    const waiting = heads[heads.length - 1];
    let nodes: Node[] = [];
    if (!waiting || !hasEnded(cursor, waiting)) {
      const head = headAt(cursor);
      if (head) {
        heads.push(head);
        continue;
      }
      nodes = simpleItem(cursor);
    } else if (!isLabel(waiting) && cursor.scope !== "fragment") nodes = [code.error(cursor.at, cursor.at)];
    for (;;) {
      const head = heads.pop();
      if (!head) return nodes;
      for (const node of nodes) head.children.push(inField(head.field, node));
      if (head.kind === "case_statement" && !hasEnded(cursor, head)) {
        heads.push(head);
        break;
      }
      if (cursor.at < cursor.to && code.text(cursor.at) === "else" && takesElse(head, heads.length)) {
        head.field = "alternative";
        heads.push(head, { kind: "else_clause", field: undefined, children: [code.mark(cursor.at++)] });
        break;
      }
      if (head.kind === "do_statement") head.children.push(...doTail(cursor));
      nodes = [branch(head.kind, head.children)];
    }
  }
}

/** A macro takes an `else` when it is named like `IF_SET`, or when there is nothing around it that could. */
function takesElse({ kind, field, children }: Head, enclosing: number): boolean {
  if (kind !== "macro_loop_statement" || field !== "body") return field === "consequence";
  return enclosing === 0 || /^_*if_/i.test(children[0]?.text ?? "");
}

function isLabel({ kind }: Head): boolean {
  return kind === "case_statement" || kind === "labeled_statement";
}

function hasEnded({ code, at, to }: Cursor, head: Head): boolean {
  if (at >= to) return true;
  const { text, afterDirective } = code.token(at);
  if (head.kind === "case_statement" && (text === "case" || text === "default")) return true;
  // A conditional after a label can then be a node of its own.
  return afterDirective && isLabel(head) && !/^(?:\)|else|do)$/.test(code.text(at - 1));
}

const CONDITIONED: Readonly<Record<string, Omit<Head, "children">>> = {
  if: { kind: "if_statement", field: "consequence" },
  while: { kind: "while_statement", field: "body" },
  switch: { kind: "switch_statement", field: "body" },
};

/** Moves the cursor to `next`, where the governed statement begins. */
function begin(
  cursor: Cursor,
  kind: string,
  field: string | undefined,
  next: number,
  children: Node[],
): Head {
  cursor.at = next;
  return { kind, field, children };
}

function headAt(cursor: Cursor): Head | undefined {
  const { code, at, to } = cursor;
  const { role, text } = code.token(at);
  if (role === "statement") {
    if (text === "do") return begin(cursor, "do_statement", "body", at + 1, [code.mark(at)]);
    if (text === "case" || text === "default") {
      const colon = labelColon(code, at + 1, to);
      if (colon === undefined) return undefined;
      const values = text === "case" || colon > at + 1 ? caseValues(code, at + 1, colon) : [];
      return begin(cursor, "case_statement", undefined, colon + 1, [
        code.mark(at),
        ...values,
        code.mark(colon),
      ]);
    }
    if (text === "for" && code.opens(at + 1, "("))
      return begin(cursor, "for_statement", "body", code.after(at + 1), [
        code.mark(at),
        ...forClauses(code, at + 1),
      ]);
    const conditioned = CONDITIONED[text];
    const found = conditioned && condition(code, at + 1);
    return (
      found && begin(cursor, conditioned.kind, conditioned.field, found.next, [code.mark(at), found.node])
    );
  }
  if (
    text === "[" &&
    code.opens(at, "[") &&
    code.opens(at + 1, "[") &&
    !startsDeclaration(code, code.after(at), to)
  )
    return begin(cursor, "attributed_statement", undefined, code.after(at), [attributeDeclaration(code, at)]);
  if (!code.isName(at)) return undefined;
  const next = code.afterCall(at);
  if (next < to && code.text(next) === ":" && code.text(next + 1) !== ":") {
    const label = next > at + 1 ? call(code, at) : code.leaf("statement_identifier", at);
    return begin(cursor, "labeled_statement", undefined, next + 1, [
      inField("label", label),
      code.mark(next),
    ]);
  }
  return isLoopMacro(cursor)
    ? begin(cursor, "macro_loop_statement", "body", next, [inField("head", call(code, at))])
    : undefined;
}

/** A macro may bring the brackets, as in `if IS_SET(x)`. */
function condition(code: Code, at: number): { node: Node; next: number } | undefined {
  if (code.opens(at, "("))
    return { node: inField("condition", parenthesized(code, at)), next: code.after(at) };
  return code.isName(at) && (code.isMacro(at) || code.isParameter(at) || code.opens(at + 1, "("))
    ? { node: inField("condition", call(code, at)), next: code.afterCall(at) }
    : undefined;
}

function labelColon(code: Code, from: number, to: number): number | undefined {
  let questions = 0;
  for (
    let at = from;
    at < to && code.text(at) !== ";" && code.role(at) !== "statement";
    at = code.after(at)
  ) {
    if (code.text(at) === "?") questions++;
    else if (code.text(at) === ":" && questions-- === 0) return at;
  }
  return undefined;
}

function caseValues(code: Code, from: number, to: number): Node[] {
  const dots = code.find("...", from, to);
  const first = inField("value", expression(code, from, dots));
  return dots === to ? [first] : [first, code.mark(dots), inField("end", expression(code, dots + 1, to))];
}

function forClauses(code: Code, open: number): Node[] {
  const { from, to } = code.inside(open);
  const first = code.find(";", from, to);
  const second = code.find(";", first + 1, to);
  const clause = (field: string, start: number, end: number) =>
    start < end ? [inField(field, expression(code, start, end))] : [];
  if (second === to) {
    // `for (EACH(x))`
    const isMacro = code.isName(from) && code.afterCall(from) === to;
    return [code.mark(open), isMacro ? call(code, from) : code.error(from, to), code.mark(to)];
  }
  const declared = () =>
    tryDeclaration(code, { from, to: first + 1 }, "declaration") ?? code.error(from, first + 1);
  return [
    code.mark(open),
    ...(startsDeclaration(code, from, first + 1)
      ? [inField("initializer", declared())]
      : [...clause("initializer", from, first), code.mark(first)]),
    ...clause("condition", first + 1, second),
    code.mark(second),
    ...clause("update", second + 1, to),
    code.mark(to),
  ];
}

/** The `}`, `} else ...` or `} while (0)` of a macro that ends what another began. */
export function blockEnd(cursor: Cursor): Node {
  const { code } = cursor;
  const children = [code.mark(cursor.at++)];
  const afterCondition = code.afterCall(cursor.at);
  if (code.text(cursor.at) === "else") children.push(code.mark(cursor.at++));
  else if (
    code.text(cursor.at) === "while" &&
    (afterCondition >= cursor.to || code.text(afterCondition) === ";")
  )
    children.push(...doTail(cursor));
  return branch("partial", children);
}

function doTail(cursor: Cursor): Node[] {
  const { code, at, to } = cursor;
  if (at < to && code.isName(at) && code.text(code.afterCall(at)) === ";") {
    // `do { } while_each(x);`
    cursor.at = code.afterCall(at);
    return [inField("condition", call(code, at)), ...semicolon(cursor)];
  }
  const found = at < to && code.text(at) === "while" ? condition(code, at + 1) : undefined;
  if (!found) return cursor.scope === "fragment" && at >= to ? [] : [code.error(at, at)];
  cursor.at = found.next;
  return [code.mark(at), found.node, ...semicolon(cursor)];
}
