// Expressions that look like calls but have a syntax of their own.
import type { Node } from "../../../syntax/node.js";
import { branch, type Code, inField, type Span } from "./code.js";
import { typeName } from "./declarations.js";
import { expression } from "./expressions.js";

export function generic(code: Code, at: number): Node {
  const inside = code.inside(at + 1);
  const association = ({ from, to }: Span): Node | Node[] => {
    const colon = code.find(":", from, to);
    if (from === inside.from || colon === to) return expression(code, from, to);
    const type =
      code.text(from) === "default" && colon === from + 1
        ? branch("type_descriptor", [code.leaf("type_identifier", from, "type")])
        : typeName(code, { from, to: colon });
    return [type, code.mark(colon), expression(code, colon + 1, to)];
  };
  return code.defer("generic_expression", at, inside.to + 1, () => [
    code.mark(at),
    code.mark(at + 1),
    ...code.separated(code.split(inside), association),
    code.mark(inside.to),
  ]);
}

export function offsetOf(code: Code, at: number): Node | undefined {
  const [type, path, extra] = code.split(code.inside(at + 1));
  if (!type || !path || extra) return undefined;
  return code.defer("offsetof_expression", at, path.to + 1, () => {
    const member = expression(code, path.from, path.to);
    let first = member;
    while (first.children[0]) first = first.children[0];
    if (first.kind === "identifier") first.kind = "field_identifier";
    return [
      code.mark(at),
      code.mark(at + 1),
      inField("type", typeName(code, type)),
      code.mark(type.to),
      inField("member", member),
      code.mark(path.to),
    ];
  });
}

const ASM_SECTIONS = [
  {
    field: "output_operands",
    kind: "gnu_asm_output_operand_list",
    item: "operand",
    of: "gnu_asm_output_operand",
  },
  {
    field: "input_operands",
    kind: "gnu_asm_input_operand_list",
    item: "operand",
    of: "gnu_asm_input_operand",
  },
  { field: "clobbers", kind: "gnu_asm_clobber_list", item: "register", of: undefined },
  { field: "goto_labels", kind: "gnu_asm_goto_list", item: "label", of: undefined },
];

/** `asm volatile ("..." : outputs : inputs : clobbers : labels)` */
export function asm(code: Code, at: number): { node: Node; next: number } | undefined {
  const head = [code.mark(at)];
  let open = at + 1;
  while (/^_*(?:volatile|inline|goto)_*$/.test(code.text(open)))
    head.push(branch("gnu_asm_qualifier", [code.mark(open++)]));
  if (!code.opens(open, "(")) return undefined;
  const { from, to } = code.inside(open);
  const node = code.defer("gnu_asm_expression", at, to + 1, () => {
    let colon = code.find(":", from, to);
    const children = [...head, code.mark(open), inField("assembly_code", expression(code, from, colon))];
    for (const { field, kind, item, of } of ASM_SECTIONS) {
      if (colon === to) break;
      const end = code.find(":", colon + 1, to);
      const items = code.separated(code.split({ from: colon + 1, to: end }), (piece) =>
        inField(item, (of && asmOperand(code, of, piece)) || expression(code, piece.from, piece.to)),
      );
      children.push(inField(field, branch(kind, [code.mark(colon), ...items])));
      colon = end;
    }
    if (colon < to) children.push(code.error(colon, to));
    return [...children, code.mark(to)];
  });
  return { node, next: to + 1 };
}

/** `[name] "=r" (value)`. */
function asmOperand(code: Code, kind: string, { from, to }: Span): Node | undefined {
  const isNamed = code.opens(from, "[") && code.after(from) === from + 3;
  const constraint = isNamed ? from + 3 : from;
  let open = constraint;
  while (code.after(open) < to) open = code.after(open);
  if (!code.opens(open, "(") || open === constraint) return undefined;
  if (!isNamed && open === from + 1 && code.isName(from)) return undefined;
  return branch(kind, [
    ...(isNamed ? [code.mark(from), code.leaf("identifier", from + 1, "symbol"), code.mark(from + 2)] : []),
    inField("constraint", expression(code, constraint, open)),
    code.mark(open),
    inField("value", expression(code, open + 1, to - 1)),
    code.mark(to - 1),
  ]);
}
