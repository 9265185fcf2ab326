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
import { NAME, OPERAND, SPELLINGS, STRING, Tokens } from "./tokens.js";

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

/** For each token of the template that is being looked up, its type. */
const TYPES: number[] = [];
/** For each token of the templates that are being filled, the first token of the line that it stands for. */
const FIRSTS: number[] = [];

interface Known {
  readonly context: Context;
  readonly types: readonly number[];
  readonly template: Template;
  /** Another with the same hash. */
  readonly next: Known | undefined;
}

/** By a hash of the types of their tokens. */
const TEMPLATES = new Map<number, Known>();

/** The template for the first `count` of `types`. */
function templateOf(types: readonly number[], count: number, context: Context): Template {
  if (count > MAX_TOKENS) return learn(types.slice(0, count), context);
  let hash = 0;
  for (let index = 0; index < count; index++)
    hash = (Math.imul(hash, 131) + (types[index] as number) + 1) & 0x3fffffff;
  const first = TEMPLATES.get(hash);
  for (let known = first; known; known = known.next) {
    let same = known.context === context && known.types.length === count ? 0 : Infinity;
    while (same < count && known.types[same] === types[same]) same++;
    if (same === count) return known.template;
  }
  if (TEMPLATES.size >= MAX_TEMPLATES) TEMPLATES.clear();
  const own = types.slice(0, count);
  const template = learn(own, context);
  TEMPLATES.set(hash, { context, types: own, template, next: first });
  return template;
}

/** Reads the lines of one text. `masked` stands in for it, as in `Grammar.parse`. */
export class LineReader {
  private readonly tokens: Tokens;
  /** A stack of the nodes that have no parent yet. */
  private readonly made: Node[] = [];
  private height = 0;

  constructor(
    private readonly text: string,
    private readonly masked: string,
  ) {
    this.tokens = new Tokens(masked);
  }

  /** Its statements and semicolons, or its clause, whose last child is a block. `undefined` if it does not parse. */
  nodesOf(line: Line, inMatch: boolean): Node[] | undefined {
    const { tokens } = this;
    const isMade = tokens.read(line) && this.make(0, tokens.count, inMatch ? "case" : "line", true, 0);
    const nodes = this.take(this.height);
    if (!isMade) return parseAlone(this.text, this.masked.slice(line.start, line.end), line.start, inMatch);
    if (tokens.comments.length === 0) return nodes;
    for (const node of nodes)
      restoreComments(
        node,
        tokens.comments.filter((comment) => nodes.findLast(({ start }) => start < comment.start) === node),
      );
    return nodes;
  }

  /** Adds the nodes of some tokens to `made`. `FIRSTS` is free from `base` on. */
  private make(from: number, to: number, context: Context, hasOperands: boolean, base: number): boolean {
    const { tokens } = this;
    const { types, operandEnds } = tokens;
    let count = 0;
    for (let at = from, outside = from; at < to; count++) {
      let end = hasOperands && at > from ? (operandEnds[at] as number) : 0;
      // Outside its brackets, an operand's own operands are its primaries, unless it is one itself.
      if (at === outside && context === "operand" && hasOperands) {
        const chainEnd = tokens.beginsPrimary(at, from) ? tokens.afterChain(at, to) : 0;
        if (chainEnd > 0 && chainEnd - at < to - from) end = chainEnd;
        outside = Math.max(end, chainEnd, tokens.after(at));
      }
      TYPES[count] = end > 0 ? OPERAND : (types[at] as number);
      FIRSTS[base + count] = at;
      at = end > 0 ? end : at + 1;
    }
    FIRSTS[base + count] = to;
    const template = templateOf(TYPES, count, context);
    return template
      ? this.fill(template, base, base + count + 1)
      : hasOperands && this.make(from, to, context, false, base);
  }

  private fill(template: readonly Step[], base: number, free: number): boolean {
    const { text, made } = this;
    const { types, starts, ends } = this.tokens;
    for (const { kind, named, field, first, last, childCount, type } of template) {
      const from = FIRSTS[base + first] as number;
      const to = FIRSTS[base + last + 1] as number;
      const end = ends[to - 1] as number;
      const start = first > last ? end : (starts[from] as number);
      if (type === OPERAND && (to > from + 1 || types[from] !== NAME)) {
        if (!this.make(from, to, "operand", true, free)) return false;
        (made[this.height - 1] as Node).field = field;
        continue;
      }
      const node =
        type === STRING ? stringNode(text, this.masked, start, end) : new Node(text, kind, named, start, end);
      if (!node) return false;
      node.field = field;
      if (childCount > 0) node.adopt(this.take(childCount));
      made[this.height++] = node;
    }
    return true;
  }

  /** `slice` is slow for so few. */
  private take(count: number): Node[] {
    const { made } = this;
    const from = (this.height -= count);
    if (count === 1) return [made[from] as Node];
    if (count === 2) return [made[from] as Node, made[from + 1] as Node];
    return count === 3
      ? [made[from] as Node, made[from + 1] as Node, made[from + 2] as Node]
      : made.slice(from, from + count);
  }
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
