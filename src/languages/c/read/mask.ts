import { Grammar } from "../../../syntax/grammar.js";
import type { Node } from "../../../syntax/node.js";
import { branch, inField } from "./code.js";

export const grammar = new Grammar("tree-sitter-c");

/** What goes before and after a mask to make it a program. */
const FORMS = {
  expression: ["return ", ";"],
  type: ["return(", ")0;"],
  parameter: ["int x(", ");"],
  field: ["struct{", "};"],
  declaration: ["", ""],
} as const;

export type Form = keyof typeof FORMS;

/** A node of a parsed mask. One with no children takes the next slot. */
interface Step {
  readonly kind: string;
  readonly field: string | undefined;
  readonly children: number;
}

/** A tree in postorder, or `null` for a mask that does not parse. */
type Shape = readonly Step[] | null;

/** Inside a mask these are one slot each, read apart from it. */
const OPAQUE = new Set(["parameter_list", "type_descriptor"]);
const MOST_REMEMBERED = 50_000;

/** The masks seen so far, as a tree of their stand-ins: finding one's shape takes no text. */
interface Prefix {
  readonly before: Prefix | undefined;
  readonly standIn: string;
  longer: Map<string, Prefix> | undefined;
  shape: Shape | undefined;
}

const starts = new Map<Form, Prefix>();
const steps = new Map<string, Step>();
let remembered = 0;

function startOf(form: Form): Prefix {
  if (remembered > MOST_REMEMBERED) {
    starts.clear();
    remembered = 0;
  }
  let start = starts.get(form);
  if (!start)
    starts.set(form, (start = { before: undefined, standIn: "", longer: undefined, shape: undefined }));
  return start;
}

function extend(before: Prefix, standIn: string): Prefix {
  let prefix = (before.longer ??= new Map()).get(standIn);
  if (!prefix) {
    before.longer.set(standIn, (prefix = { before, standIn, longer: undefined, shape: undefined }));
    remembered++;
  }
  return prefix;
}

function textOf(mask: Prefix): string {
  const standIns: string[] = [];
  for (let prefix = mask; prefix.before; prefix = prefix.before) standIns.push(prefix.standIn);
  return standIns.reverse().join(" ");
}

/**
 * A stand-in for one expression or declaration, in plain C that has only one reading: `p->len * (u32)MAX(a, b)`
 * is masked as `0 * ( int ) 0`. The grammar parses the mask, and real nodes take the place of its leaves.
 * Few masks differ, so each is parsed once.
 */
export class Mask {
  private prefix: Prefix;
  private readonly slots: (Node | undefined)[] = [];

  constructor(private readonly form: Form) {
    this.prefix = startOf(form);
  }

  /** Without a node, the stand-in is only there to please the grammar, and leaves no trace. */
  put(standIn: string, node?: Node): void {
    this.prefix = extend(this.prefix, standIn);
    this.slots.push(node);
  }

  parse(): Node | undefined {
    const { prefix, slots, form } = this;
    if (slots.length === 0 || (slots.length === 1 && form === "expression")) return slots[0];
    if (prefix.shape === undefined) prefix.shape = parseShape(textOf(prefix), form);
    return prefix.shape ? fill(prefix.shape, slots) : undefined;
  }
}

/** Builds the tree of a shape. The slots that have been used serve as its stack. */
function fill(shape: readonly Step[], slots: (Node | undefined)[]): Node | undefined {
  let taken = 0;
  let height = 0;
  for (const { kind, field, children } of shape) {
    let node: Node | undefined;
    if (children === 0) node = slots[taken++];
    else {
      height -= children;
      let own = slots.slice(height, height + children);
      if (own.includes(undefined)) own = own.filter((child) => child);
      if (own.length > 0) node = branch(kind, own as Node[]);
    }
    slots[height++] = node && inField(field, node);
  }
  return taken === slots.length ? slots[0] : undefined;
}

function parseShape(text: string, form: Form): Shape {
  const [before, after] = FORMS[form];
  const { root, hasError } = grammar.parse(`${before}${text} ${after}`);
  if (hasError) return null;
  const [start, end] = [before.length, before.length + text.length];
  const covering = (node: Node) => node.children.find((child) => child.start <= start && end <= child.end);
  let top = covering(root);
  while (top && (top.start < start || top.end > end)) top = covering(top);
  if (!top) return null;
  const shape: Step[] = [];
  const pending = [top];
  for (let node = pending.pop(); node; node = pending.pop()) {
    const children = node !== top && OPAQUE.has(node.kind) ? [] : node.children;
    const { kind } = node;
    const step = { kind, field: node === top ? undefined : node.field, children: children.length };
    const key = `${kind} ${step.field} ${step.children}`;
    if (!steps.has(key)) steps.set(key, step);
    shape.push(steps.get(key) ?? step);
    for (const child of children) pending.push(child);
  }
  return shape.reverse();
}
