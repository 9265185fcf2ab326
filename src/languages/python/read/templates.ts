// Lines that differ only in their names, literals and layout have the same tree, so the grammar parses one of them.
//
//     self.check(total(rows), "sum")      a . a ( a , a )      a ( a )      ""
//     a line                              its template         those of its two arguments
//
// An operand, such as an argument or an assigned value, has a template of its own, which keeps their number small.
// That holds only where the grammar reads a name in its place as an expression, and not, say, as a parameter or a type.
import { Node, walk } from "../../../syntax/node.js";
import { words } from "../../words.js";
import { restoreComments } from "./comments.js";
import { grammar } from "./grammar.js";
import type { Line } from "./scan.js";
import { stringNode } from "./string-nodes.js";
import { surroundingsOf } from "./surroundings.js";
import { DOT, NAME, OPERAND, SPELLINGS, STRING, Tokens } from "./tokens.js";

/** A node to make. Its children are the last of those that were made before it. */
interface Step {
  readonly kind: string;
  readonly named: boolean;
  readonly field: string | undefined;
  /** Its first and last token, counted in the template. */
  readonly first: number;
  readonly last: number;
  readonly childCount: number;
  /** Of its token, if it is a leaf; else -1. */
  readonly type: number;
}

/** Children before parents. It is `null` if the tokens do not parse. */
type Template = readonly Step[] | null;

/** Whether tokens are a whole line, the head of a `case`, or an operand. */
type Context = "line" | "case" | "operand";

/** A longer run of tokens seldom comes again. */
const MAX_TOKENS = 80;
const MAX_TEMPLATES = 30_000;
/** Where any expression can stand: a kind of parent, with a field if that matters. */
const OPERAND_PLACES = words(`argument_list list tuple set pair parenthesized_expression subscript slice
  expression_list return_statement assert_statement keyword_argument.value default_parameter.value
  typed_default_parameter.value assignment.right augmented_assignment.right if_statement.condition
  elif_clause.condition while_statement.condition binary_operator unary_operator comparison_operator
  boolean_operator not_operator conditional_expression await`);

/** By the types of their tokens, each as one character. */
const TEMPLATES: Record<Context, Map<string, Template>> = {
  line: new Map(),
  case: new Map(),
  operand: new Map(),
};

function templateOf(types: readonly number[], context: Context): Template {
  if (types.length > MAX_TOKENS) return learn(types, context);
  const known = TEMPLATES[context];
  const key = String.fromCharCode(...types);
  let template = known.get(key);
  if (template === undefined) {
    if (known.size >= MAX_TEMPLATES) known.clear();
    known.set(key, (template = learn(types, context)));
  }
  return template;
}

/** Reads the lines of one text. `masked` stands in for it, as in `Grammar.parse`. */
export class LineReader {
  private readonly tokens: Tokens;
  /** The nodes that have no parent yet. */
  private readonly made: Node[] = [];

  constructor(
    private readonly text: string,
    private readonly masked: string,
  ) {
    this.tokens = new Tokens(masked);
  }

  /** Its statements and semicolons, or its clause, whose last child is a block. `undefined` if it does not parse. */
  nodesOf(line: Line, inMatch: boolean): Node[] | undefined {
    const { tokens, made } = this;
    const isMade = tokens.read(line) && this.make(0, tokens.count, inMatch ? "case" : "line", true);
    const nodes = taken(made, made.length);
    if (!isMade) return parseAlone(this.text, this.masked.slice(line.start, line.end), line.start, inMatch);
    for (const comment of tokens.comments)
      restoreComments(nodes.findLast(({ start }) => start < comment.start) as Node, [comment]);
    return nodes;
  }

  /** Adds the nodes of some tokens to `made`. */
  private make(from: number, to: number, context: Context, hasOperands: boolean): boolean {
    const { tokens } = this;
    // For each token of the template: its type, and the first token of the line that it stands for.
    const types: number[] = [];
    const firsts: number[] = [];
    for (let at = from, outside = from; at < to;) {
      let end = hasOperands && at > from ? (tokens.operandEnds[at] as number) : 0;
      // Outside its brackets, an operand's own operands are its chains of names, unless it is one itself.
      if (at === outside) {
        const isChain =
          hasOperands && context === "operand" && tokens.types[at] === NAME && tokens.types[at - 1] !== DOT;
        const chainEnd = isChain ? tokens.afterChain(at, to) : 0;
        if (chainEnd > 0 && chainEnd - at < to - from) end = chainEnd;
        outside = Math.max(end, chainEnd, tokens.after(at));
      }
      types.push(end > 0 ? OPERAND : (tokens.types[at] as number));
      firsts.push(at);
      at = end > 0 ? end : at + 1;
    }
    firsts.push(to);
    const template = templateOf(types, context);
    return template ? this.fill(template, firsts) : hasOperands && this.make(from, to, context, false);
  }

  private fill(template: readonly Step[], firsts: readonly number[]): boolean {
    const { text, made } = this;
    const { types, starts, ends } = this.tokens;
    for (const { kind, named, field, first, last, childCount, type } of template) {
      const from = firsts[first] as number;
      const to = firsts[last + 1] as number;
      const end = ends[to - 1] as number;
      const start = first > last ? end : (starts[from] as number);
      if (type === OPERAND && (to > from + 1 || types[from] !== NAME)) {
        if (!this.make(from, to, "operand", true)) return false;
        (made[made.length - 1] as Node).field = field;
      } else if (type === STRING) {
        const string = stringNode(text, this.masked, start, end);
        if (!string) return false;
        string.field = field;
        made.push(string);
      } else {
        const node = new Node(text, kind, named, start, end, field);
        if (childCount > 0) node.adopt(taken(made, childCount));
        made.push(node);
      }
    }
    return true;
  }
}

/** Like `splice`, which is slower. */
function taken(stack: Node[], count: number): Node[] {
  const nodes = stack.slice(stack.length - count);
  for (; count > 0; count--) stack.pop();
  return nodes;
}

/** Has the grammar parse tokens of these types. */
function learn(types: readonly number[], context: Context): Template {
  const [starts, ends] = [new Map<number, number>(), new Map<number, number>()];
  let code = "";
  types.forEach((type, index) => {
    if (index > 0) code += " ";
    starts.set(code.length, index);
    code += SPELLINGS[type] as string;
    ends.set(code.length, index);
  });
  const roots = context === "operand" ? parseOperand(code) : parseAlone(code, code, 0, context === "case");
  const steps: Step[] = [];
  for (const pending = roots ?? []; pending.length > 0;) {
    const node = pending.pop() as Node;
    const { kind, named, field, start, end } = node;
    const [first, last] = [start === end ? types.length : starts.get(start), ends.get(end)];
    // The grammar cuts the tokens otherwise, as in `from ... import a`.
    if (first === undefined || last === undefined) return null;
    const children = kind === "string" ? [] : node.children;
    const type = children.length === 0 && first === last ? (types[first] as number) : -1;
    if (type === OPERAND && !isOperand(node)) return null;
    steps.push({ kind, named, field, first, last, childCount: children.length, type });
    for (const child of children) pending.push(child);
  }
  return roots ? steps.reverse() : null;
}

function isOperand({ parent, field }: Node): boolean {
  return OPERAND_PLACES.has(parent?.kind ?? "") || OPERAND_PLACES.has(`${parent?.kind}.${field}`);
}

function parseOperand(code: string): Node[] | undefined {
  const { root, hasError } = grammar.parse(code, `[${code}]`, -1);
  const list = root.children[0]?.children[0];
  const item = list?.children[1];
  const isOne = !hasError && list?.kind === "list" && list.children.length === 3;
  return isOne && item && item.kind !== "parenthesized_list_splat" ? [item] : undefined;
}

/** Parses a line that stands at `offset` in `source`, and cuts off what it needed around it. */
function parseAlone(source: string, code: string, offset: number, inMatch: boolean): Node[] | undefined {
  // Where such a backslash belongs depends on the neighbouring line.
  if (code.startsWith("\\") || code.endsWith("\\")) return undefined;
  const end = offset + code.length;
  const [before, after] = surroundingsOf(code, code.endsWith(":"), inMatch);
  const { root, hasError } = grammar.parse(source, before + code + after, offset - before.length);
  if (hasError) return undefined;
  const nodes: Node[] = [];
  walk(root, (node) => {
    const isAround =
      node === root || node.start < offset || node.kind === "block" || node.kind === "decorated_definition";
    if (!isAround && node.start < end) nodes.push(node);
    return isAround;
  });
  const [head] = nodes;
  if (!head || head.end <= end) return nodes;
  const body = head.children.find(({ kind }) => kind === "block");
  if (body) head.adopt(head.children.slice(0, head.children.indexOf(body) + 1));
  if (body && body.end > end) [body.start, body.end, body.children] = [end, end, []];
  head.end = end;
  return body || head.kind === "decorator" ? nodes : undefined;
}
