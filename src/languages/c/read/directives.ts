import type { Range } from "../../../source/edits.js";
import { Node } from "../../../syntax/node.js";
import { afterHash, afterNewline } from "./characters.js";
import { branch, Code, type Context, inField } from "./code.js";
import { macroBody } from "./define.js";
import { expression } from "./expressions.js";
import { isWord, joinOperators, lex, recast, type Token } from "./tokens.js";

/** The tokens of a preprocessor line after its name. */
export interface Line extends Range {
  readonly context: Context;
  /** `#define`, however it is spaced. */
  readonly keyword: Node;
  readonly tokens: readonly Token[];
  readonly comments: Range[];
}

export function lineAt(context: Context, { start, end }: Range): Line {
  const { tokens, comments } = lex(context.source, { start: afterHash(context.source, start), end }, true);
  const name = tokens[0] && (isWord(tokens[0]) || tokens[0].role === "number") ? tokens.shift() : undefined;
  const keyword = new Node(
    context.source,
    `#${name?.text ?? ""}`,
    false,
    start,
    name?.end ?? afterHash(context.source, start),
  );
  return { context, start, end, keyword, tokens, comments };
}

/** The node for a line that is no part of a conditional. As in the grammar, it takes in the line break. */
export function directiveNode(line: Line): Node {
  const { keyword } = line;
  const node =
    (keyword.kind === "#define" && define(line)) ||
    (keyword.kind === "#include" && include(line)) ||
    other(line);
  node.end = afterNewline(keyword.source, line.end);
  return node;
}

function other({ context, keyword, tokens }: Line): Node {
  const name = new Node(context.source, "preproc_directive", true, keyword.start, keyword.end, "directive");
  const isMalformed = keyword.kind === "#define" || keyword.kind === "#include";
  const code = new Code(context, tokens);
  const argument = code.cover(isMalformed ? "ERROR" : "preproc_arg", 0, tokens.length);
  if (keyword.kind === "#undef" && tokens.length === 1) argument.adopt([code.leaf("identifier", 0)]);
  return branch("preproc_call", tokens.length > 0 ? [name, inField("argument", argument)] : [name]);
}

function include({ context, keyword, tokens }: Line): Node | undefined {
  if (tokens.length === 0) return undefined;
  const code = new Code(context, tokens);
  const isSystem = code.text(0) === "<" && code.text(tokens.length - 1) === ">";
  const path = isSystem
    ? code.cover("system_lib_string", 0, tokens.length)
    : expression(code, 0, tokens.length);
  code.finish();
  return branch("preproc_include", [keyword, inField("path", path)]);
}

function define({ context, keyword, tokens }: Line): Node | undefined {
  const head = new Code(context, tokens);
  if (!isWord(head.token(0))) return undefined;
  const children = [keyword, head.leaf("identifier", 0, "name")];
  const isFunction = head.text(1) === "(" && head.touches(1);
  if (isFunction && !head.opens(1, "(")) return undefined;
  const bodyStart = isFunction ? head.after(1) : 1;
  const parameters = new Set(isFunction ? ["__VA_ARGS__"] : []);
  if (isFunction) {
    const parts = tokens.slice(1, bodyStart).map((token, index) => {
      if (!isWord(token)) return head.mark(index + 1);
      parameters.add(token.text);
      return head.leaf("identifier", index + 1);
    });
    children.push(inField("parameters", branch("preproc_params", parts)));
  }
  if (bodyStart < tokens.length) {
    // A parameter may be named like a keyword: `#define CALL(default) f(default)`.
    const body = tokens
      .slice(bodyStart)
      .map((token): Token =>
        token.role !== "name" && parameters.has(token.text) ? recast(token, "name") : token,
      );
    const code = new Code({ source: context.source, hints: context.hints, parameters }, joinOperators(body));
    children.push(inField("value", branch("preproc_arg", macroBody(code))));
    code.finish();
  }
  return branch(isFunction ? "preproc_function_def" : "preproc_def", children);
}

/** The nodes of an `#if`, `#ifdef`, `#elif`, `#else` or `#endif` line. */
export function conditionalLine({ context, keyword, tokens, end }: Line): Node[] {
  const code = new Code({ source: context.source, hints: context.hints, inCondition: true }, tokens);
  const isIf = keyword.kind === "#if" || keyword.kind === "#elif";
  const isNamed = keyword.kind.endsWith("def");
  if ((isIf || isNamed) && tokens.length === 0)
    return [keyword, new Node(context.source, "ERROR", true, keyword.end, keyword.end)];
  if (isIf) {
    const condition = inField("condition", expression(code, 0, tokens.length));
    code.finish();
    const next = afterNewline(context.source, end);
    return [keyword, condition, new Node(context.source, "\n", false, next - 1, next)];
  }
  const nodes = isNamed ? [keyword, code.leaf("identifier", 0, "name")] : [keyword];
  // Old code says `#endif DEBUG`.
  if (tokens.length >= nodes.length) nodes.push(code.cover("preproc_arg", nodes.length - 1, tokens.length));
  return nodes;
}
