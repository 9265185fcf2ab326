// Puts the trees of single lines together into the tree that the grammar makes of the whole text.
import { fit } from "./repair.js";
import { Node, UNREAD } from "../../../syntax/node.js";
import { CLAUSES } from "../kinds.js";
import type { Line } from "./scan.js";
import { hasClausesInOrder } from "./surroundings.js";
import { LineReader } from "./templates.js";
import type { Unit } from "./units.js";

const isSpace = (char: number) => char === 32 || char === 10 || char === 9 || char === 13 || char === 12;

/** `undefined` if a line does not parse, or does not fit those around it. `unread` are the leaves of the lines left out. */
export function parseByLines(
  text: string,
  masked: string,
  units: readonly Unit[],
): { root: Node; unread: readonly Node[] } | undefined {
  const children: Node[] = [];
  const assembler = new Assembler(text, masked);
  if (!assembler.statements(units, children, 0, false)) return undefined;
  return { root: new Node(text, "module", true, 0, text.length).adopt(children), unread: assembler.unread };
}

class Assembler {
  readonly unread: Node[] = [];
  private readonly reader: LineReader;
  /** The end of the last line or comment that has its nodes. */
  private at = 0;

  constructor(
    private readonly text: string,
    private readonly masked: string,
  ) {
    this.reader = new LineReader(text, masked);
  }

  /** A block keeps the comments below it that are indented as far as its statements. */
  statements(units: readonly Unit[], into: Node[], indent: number, inMatch: boolean): boolean {
    for (const unit of units) {
      if (this.comments(into, 0) !== unit.start || unit.broken || !this.statement(unit, into, inMatch))
        return false;
    }
    return this.comments(into, indent) === this.masked.length || indent > 0;
  }

  private statement(unit: Unit, into: Node[], inMatch: boolean): boolean {
    const parts: Node[] = [];
    for (const clause of unit.clauses) {
      const { line } = clause;
      if (line.isLeftOut) return unit.clauses.length === 1 && !inMatch && this.leaveOut(line, into);
      const nodes =
        (parts.length === 0 || this.comments(parts, 0) === line.start) && this.reader.nodesOf(line, inMatch);
      const head = nodes && nodes[0];
      if (!head) return false;
      this.at = line.end;
      const isDecorator = head.kind === "decorator";
      if (head.children[head.children.length - 1]?.kind === "block") {
        if (!this.giveBody(head, line, clause.body)) return false;
      } else if (isDecorator) this.giveComments(head);
      else {
        for (const node of nodes) into.push(node);
        return unit.clauses.length === 1 && !line.opensBlock;
      }
      parts.push(head);
    }
    const first = parts[0] as Node;
    const needsOthers =
      first.kind === "try_statement" || first.kind === "decorator" || CLAUSES.has(first.kind);
    if ((parts.length > 1 || needsOthers) && !hasClausesInOrder(this.masked, unit)) return false;
    into.push(parts.length > 1 ? this.joined(parts) : first);
    return true;
  }

  private leaveOut({ start, end }: Line, into: Node[]): true {
    const leaf = new Node(this.text, UNREAD, true, start, end);
    into.push(leaf);
    this.unread.push(leaf);
    this.at = end;
    return true;
  }

  private joined(parts: Node[]): Node {
    const first = parts[0] as Node;
    if (first.kind === "decorator") {
      (parts.at(-1) as Node).field = "definition";
      return fit(new Node(this.text, "decorated_definition", true, 0, 0), parts);
    }
    const others = parts.slice(1);
    if (first.kind === "try_statement") for (const part of others) part.field = undefined;
    return fit(first, [...first.children, ...others]);
  }

  private giveBody(head: Node, line: Line, body: readonly Unit[]): boolean {
    const children = head.children.slice(0, -1);
    const block = head.children[children.length] as Node;
    if (line.opensBlock) {
      // The comments above the first statement belong to the head, except in a `match`.
      const isMatch = head.kind === "match_statement";
      const statements: Node[] = [];
      this.comments(children, isMatch ? Infinity : 0);
      const from = this.at;
      if (!this.statements(body, statements, this.indentAt((body[0] as Unit).start), isMatch)) return false;
      fit(block, statements);
      if (isMatch) block.start = from;
    } else if (block.children.length > 0) this.giveComments(block);
    else return false;
    children.push(block);
    fit(head, children);
    return true;
  }

  /** Those on its own line. */
  private giveComments(node: Node): void {
    const children = [...node.children];
    this.comments(children, Infinity);
    fit(node, children);
  }

  /** Takes the next comments, up to one that begins a line and is indented less. Returns where it stopped. */
  private comments(into: Node[], indent: number): number {
    const { masked } = this;
    for (;;) {
      let start = this.at;
      let char = 0;
      while (start < masked.length && ((char = masked.charCodeAt(start)) === 32 || isSpace(char))) start++;
      if (char !== 35) return start;
      if (indent > 0 && masked.slice(this.at, start).includes("\n") && this.indentAt(start) < indent)
        return start;
      const end = masked.indexOf("\n", start);
      this.at = end < 0 ? masked.length : end;
      into.push(new Node(this.text, "comment", true, start, this.at));
    }
  }

  /** As the grammar counts it. */
  private indentAt(offset: number): number {
    let width = 0;
    for (let char; (char = this.masked[--offset]) === " " || char === "\t";) width += char === " " ? 1 : 8;
    return width;
  }
}
