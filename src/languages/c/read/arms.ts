// Conditionals whose arms are alternatives, like `if (a) {` `#else` `if (b) {`, cannot be read as one text.
import { firstIndex, overlaps, type Range } from "../../../source/edits.js";
import { Node } from "../../../syntax/node.js";
import { Code, type Context, type Span } from "./code.js";
import { isInfix } from "./expressions.js";
import { isWord, type Lexed, type Token } from "./tokens.js";
import { looksLikeLoop, looksLikeMacro } from "./words.js";

/** An arm that is left out of the main tree. */
export interface Arm extends Span {
  /** The arm that it is an alternative to; empty for a lone `#if 0`. */
  readonly main: Span;
}

interface Group {
  readonly arms: Span[];
  readonly isDead: boolean;
  from: number;
}

/** In source order. An `#else` with no `#if` belongs to a conditional that began before the tokens did. */
export function sideArms({ tokens, directives }: Lexed): Arm[] {
  const found: Arm[] = [];
  /** Stretches that an outer conditional need not look into, from start to end. */
  const skips = new Map<number, number>();
  const open: Group[] = [];
  const close = ({ arms, isDead }: Group) => {
    if (arms.length === 1 && !isDead) return;
    const whole = { from: (arms[0] as Span).from, to: (arms.at(-1) as Span).to };
    const filled = arms.filter(({ from, to }) => from < to);
    const main = (isDead ? arms[1] : arms[0]) ?? { from: whole.to, to: whole.to };
    const areBalanced = filled.every((arm) => isBalanced(tokens, arm, skips));
    const isLone = filled.length < 2 && !(isDead && filled[0] === arms[0]);
    if (!areBalanced || !(isLone || canFollowEachOther(tokens, filled, whole)))
      for (const arm of filled) {
        if (arm === main) continue;
        found.push({ ...arm, main });
        skips.set(arm.from, arm.to);
      }
    if (areBalanced && whole.from < whole.to) skips.set(whole.from, whole.to);
  };
  for (const { branching, index } of directives) {
    if (branching === "if" || branching === "never")
      open.push({ arms: [], isDead: branching === "never", from: index });
    else if (branching) {
      const group = open.pop() ?? { arms: [], isDead: false, from: 0 };
      group.arms.push({ from: group.from, to: index });
      group.from = index;
      if (branching === "else") open.push(group);
      else close(group);
    }
  }
  for (const group of open.reverse()) {
    group.arms.push({ from: group.from, to: tokens.length });
    close(group);
  }
  return found.sort((a, b) => a.from - b.from || b.to - a.to);
}

function isBalanced(
  tokens: readonly Token[],
  { from, to }: Span,
  skips: ReadonlyMap<number, number>,
): boolean {
  let depth = 0;
  for (let at = from; at < to && depth >= 0; at = skips.get(at) ?? at + 1) {
    if (skips.has(at)) continue;
    const { text } = tokens[at] as Token;
    if (text === "(" || text === "[" || text === "{") depth++;
    else if (text === ")" || text === "]" || text === "}") depth--;
  }
  return depth === 0;
}

function canFollowEachOther(tokens: readonly Token[], arms: readonly Span[], whole: Span): boolean {
  const text = (at: number) => tokens[at]?.text ?? ";";
  const next = tokens[whole.to];
  if (arms.every(({ from, to }) => tokens[from]?.role === "string" && tokens[to - 1]?.role === "string"))
    return true;
  if (arms.every(({ from }) => /^(?:,|&&|\|\|?)$/.test(text(from)))) return true;
  if (arms.every(({ to }) => /^(?:&&|\|\|?)$/.test(text(to - 1)))) return true;
  if (next?.text === "else" || arms.some(({ from }) => text(from) === "else")) return false;
  const endsItem = (last: number, start: number) =>
    /^[;{}:,]$/.test(text(last)) || endsMacroLine(tokens, last, start);
  if (text(whole.from - 1) !== "(" && !endsItem(whole.from - 1, 0)) return false;
  const itemFollows = !next || next.text === "}" || isWord(next);
  const goesOn =
    next !== undefined && !itemFollows && (next.text === ";" || next.text === ")" || next.text === ",");
  return arms.every(({ from, to }) => {
    if (text(to - 1) === "," || text(to - 1) === ";")
      return !(isInfix(text(from)) && text(from) !== "*" && text(from) !== "&" && text(from) !== "-");
    if (text(to - 1) === "}" || text(to - 1) === ":") return !goesOn;
    return itemFollows && endsMacroLine(tokens, to - 1, from);
  });
}

/** Whether `last` ends a line like `MODULE(x)` that is an item with no `;`. */
function endsMacroLine(tokens: readonly Token[], last: number, start: number): boolean {
  let name = last;
  if (tokens[last]?.text === ")")
    for (let depth = 0; name >= start && (name === last || depth > 0); name--)
      depth += Number(tokens[name]?.text === ")") - Number(tokens[name]?.text === "(");
  const token = tokens[name];
  if (token?.role !== "name" || token.breaks === 0 || looksLikeLoop(token.text)) return false;
  if (name === last && !looksLikeMacro(token.text)) return false;
  const before = tokens[name - 1]?.text ?? ";";
  return name === start || /^[;{}),]$/.test(before) || looksLikeMacro(before);
}

function without(tokens: readonly Token[], hidden: readonly Span[]): Token[] {
  const kept: Token[] = [];
  let at = 0;
  for (const { from, to } of hidden.toSorted((a, b) => a.from - b.from)) {
    while (at < from) kept.push(tokens[at++] as Token);
    at = Math.max(at, to);
  }
  return kept.concat(tokens.slice(at));
}

const holds = (outer: Span, inner: Span) => outer.from <= inner.from && inner.to <= outer.to;

/** Past this many readings of one chunk, the arms that are left count as unparsed. */
const MOST_VARIANTS = 64;

/** Reads the main tree, and one `preproc_arm` for each other arm, from a variant of the tokens that has it. */
export function readVariants(
  context: Context,
  lexed: Lexed,
  read: (code: Code) => Node[],
): { nodes: Node[]; arms: Node[] } {
  const { tokens } = lexed;
  const all = lexed.directives.length > 0 ? sideArms(lexed) : [];
  if (all.length === 0) return { nodes: read(new Code(context, tokens)), arms: [] };
  const nodes = read(new Code(context, without(tokens, all)));
  const arms: Node[] = [];
  const rangeOf = ({ from, to }: Span) => ({
    start: (tokens[from] as Token).start,
    end: (tokens[to - 1] as Token).end,
  });
  const around = enclosingArms(all);
  let unread = all;
  for (let round = 0; unread.length > 0 && round < MOST_VARIANTS; round++) {
    const chosen = new Map<Span, Span>();
    const taken = new Set<Span>();
    for (const arm of unread) {
      const path: Choice[] = [];
      for (let step = around.get(arm); step; step = step.outer) path.push(step);
      if (path.some(({ main, arm }) => taken.has(arm) || (chosen.get(main) ?? arm) !== arm)) continue;
      for (const step of path) chosen.set(step.main, step.arm);
      taken.add(arm);
    }
    const replaced = [...chosen].filter(([main, arm]) => main !== arm).map(([main]) => main);
    const variant = read(
      new Code(context, without(tokens, [...replaced, ...all.filter((arm) => chosen.get(arm.main) !== arm)])),
    );
    for (const arm of taken) arms.push(cut(context.source, variant, rangeOf(arm)));
    unread = unread.filter((arm) => !taken.has(arm));
  }
  for (const { start, end } of unread.map(rangeOf))
    arms.push(new Node(context.source, "ERROR", true, start, end));
  return { nodes, arms };
}

/** That `arm` is the one taken in the conditional of `main`, and what must be taken for that to be seen. */
interface Choice {
  readonly main: Span;
  readonly arm: Span;
  readonly outer: Choice | undefined;
}

function enclosingArms(sides: readonly Arm[]): Map<Span, Choice> {
  const mains = [...new Set(sides.map(({ main }) => main))].map((main) => ({ main, arm: main }));
  const all = [...mains, ...sides.map((arm) => ({ main: arm.main, arm }))];
  const choices = new Map<Span, Choice>();
  let outer: Choice | undefined;
  for (const { main, arm } of all.sort((a, b) => a.arm.from - b.arm.from || b.arm.to - a.arm.to)) {
    if (arm.from === arm.to) continue;
    while (outer && !holds(outer.arm, arm)) outer = outer.outer;
    choices.set(arm, (outer = { main, arm, outer }));
  }
  return choices;
}

function cut(source: string, roots: readonly Node[], range: Range): Node {
  const touching = (nodes: readonly Node[]) =>
    nodes
      .slice(
        firstIndex(nodes, ({ end }) => end > range.start),
        firstIndex(nodes, ({ start }) => start > range.end),
      )
      .filter((node) => overlaps(node, range) || (node.start === node.end && node.start < range.end));
  let level = touching(roots);
  for (
    let only = level[0];
    only && only.start < range.start && range.end < only.end && only.children.length > 0;
    only = level[0]
  )
    level = touching(only.children);
  const arm = new Node(source, "preproc_arm", true, range.start, range.end);
  const pending = [{ parent: arm, nodes: level }];
  for (let next = pending.pop(); next; next = pending.pop())
    next.parent.adopt(
      next.nodes.map((node) => {
        if (range.start <= node.start && node.end <= range.end) return node;
        const [start, end] = [Math.max(node.start, range.start), Math.min(node.end, range.end)];
        const part = new Node(
          source,
          node.children.length > 0 ? "partial" : "ERROR",
          true,
          start,
          end,
          node.field,
        );
        pending.push({ parent: part, nodes: touching(node.children) });
        return part;
      }),
    );
  return arm;
}
