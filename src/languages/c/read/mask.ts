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

/** A postfix `++` is masked as this, because the grammar reads `-a++` as `(-a)++`. */
export const POSTFIX = "->";
/** Inside a mask these are one slot each, read apart from it. */
const OPAQUE = new Set(["argument_list", "parameter_list", "type_descriptor"]);
const MOST_REMEMBERED = 1 << 20;

const shapes = new Map<string, Shape>();
const steps = new Map<string, Step>();
let remembered = 0;

/**
 * A stand-in for one expression or declaration, in plain C that has only one reading: `p->len * (u32)MAX(a, b)`
 * is masked as `0 . x * ( int ) 0 ()`. The grammar parses the mask, and real nodes take the place of its leaves.
 * Few masks differ, so each is parsed once.
 */
export class Mask {
  private text: string;
  private readonly slots: (Node | undefined)[] = [];

  constructor(private readonly form: Form) {
    this.text = FORMS[form][0];
  }

  /** Without a node, the stand-in is only there to please the grammar, and leaves no trace. */
  put(standIn: string, node?: Node): void {
    this.text += standIn + " ";
    this.slots.push(node);
  }

  parse(): Node | undefined {
    if (this.slots.length === 0) return undefined;
    const shape = shapeOf(this.text, this.form);
    if (!shape) return undefined;
    const stack: (Node | undefined)[] = [];
    let slot = 0;
    for (const { kind, field, children } of shape) {
      let node: Node | undefined;
      if (children === 0) node = this.slots[slot++];
      else {
        let own = stack.splice(-children);
        if (own.includes(undefined)) own = own.filter((child) => child);
        if (own.length > 0) node = branch(kind, own as Node[]);
      }
      stack.push(node && inField(field, node));
    }
    return slot === this.slots.length ? stack[0] : undefined;
  }
}

function shapeOf(text: string, form: Form): Shape {
  let shape = shapes.get(text);
  if (shape !== undefined) return shape;
  shape = parseShape(text, form);
  remembered += text.length;
  if (remembered > MOST_REMEMBERED) {
    shapes.clear();
    remembered = 0;
  } else shapes.set(text, shape);
  return shape;
}

function parseShape(text: string, form: Form): Shape {
  const [before, after] = FORMS[form];
  const { root, hasError } = grammar.parse(text + after);
  if (hasError) return null;
  const [start, end] = [before.length, text.length - 1];
  const covering = (node: Node) => node.children.find((child) => child.start <= start && end <= child.end);
  let top = covering(root);
  while (top && (top.start < start || top.end > end)) top = covering(top);
  if (!top) return null;
  const shape: Step[] = [];
  const pending = [top];
  for (let node = pending.pop(); node; node = pending.pop()) {
    const children = node !== top && OPAQUE.has(node.kind) ? [] : node.children;
    const kind = children[1]?.kind === POSTFIX ? "update_expression" : node.kind;
    const step = { kind, field: node === top ? undefined : node.field, children: children.length };
    const key = `${kind} ${step.field} ${step.children}`;
    if (!steps.has(key)) steps.set(key, step);
    shape.push(steps.get(key) ?? step);
    for (const child of children) pending.push(child);
  }
  return shape.reverse();
}
