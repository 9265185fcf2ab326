import { isArm } from "../conditionals.js";
import { type Declarator, declaratorsOf, readDeclarator } from "../declarators.js";
import { isInactive } from "../preprocessor/arms.js";
import type { Node } from "../../../syntax/node.js";
import { isValue, lower, lowerName } from "./lower-expressions.js";
import { localMeantBy, type Lowering, lowerWord, macroParameter } from "./lowering.js";
import type { BaseTerm, Term, TypeTerm } from "./terms.js";

const STEPS = { pointer: "*", array: "[", function: "(" } as const;
const MAX_DEPTH = 100;
/** Such as `u32`, `__le16` and `uint8_t`, whose headers are seldom part of a project. */
const SIZED_INTEGER = /^_*(?:[us]|[lb]e|u_?int|int)(?:8|16|32|64)(?:_t)?$/;

/** The type that a declaration gives one of its declarators, or that a `type_descriptor` spells. */
export function lowerType(
  lowering: Lowering,
  declaration: Node,
  declarator: Declarator = readDeclarator(declaration.child("declarator")),
): TypeTerm {
  const steps = declarator.steps.map(({ kind }) => STEPS[kind]).join("");
  if (lowering.depth > MAX_DEPTH) return [steps, "void"];
  lowering.depth++;
  const isBare = declaration.kind === "identifier" || declaration.kind === "type_identifier";
  const base = lowerBase(lowering, isBare ? declaration : declaration.child("type"), declarator);
  lowering.depth--;
  return [steps, base];
}

function lowerBase(lowering: Lowering, type: Node | undefined, { initializer }: Declarator): BaseTerm {
  if (!type || type.text === "__auto_type")
    return initializer ? ["typeof", lower(lowering, initializer)] : null;
  switch (type.kind) {
    case "primitive_type":
      return type.text === "void" || type.text.includes("ptr") ? "void" : null;
    case "struct_specifier":
    case "union_specifier":
      return lowerStruct(lowering, type);
    case "token_paste":
      return ["typeof", lowerWord(lowering, type)];
    case "identifier":
    case "type_identifier":
      if (macroParameter(lowering, type.text) ?? localMeantBy(lowering, type, "ordinary"))
        return ["typeof", lowerName(lowering, type)];
      return SIZED_INTEGER.test(type.text) ? null : type.text;
    case "macro_type_specifier": {
      const [name, ...inputs] = type.namedChildren;
      const terms = inputs.map((input) => lower(lowering, input));
      if (!name || /typeof|^_Atomic$/.test(name.text)) return ["typeof", terms[0] ?? null];
      const { line, column } = lowering.lines.positionAt(type.start);
      return ["typeof", ["call", lowerName(lowering, name), terms, line, column]];
    }
    default:
      return null;
  }
}

/** Notes a struct's definition, if this is one, and gives the way to refer to it. */
export function lowerStruct(lowering: Lowering, specifier: Node): BaseTerm {
  const [name, body] = [specifier.child("name"), specifier.child("body")];
  const local = name && localMeantBy(lowering, name, "tag");
  const tag = local ? null : lowerWord(lowering, name);
  if (body && !lowering.structs.has(specifier)) {
    lowering.structs.set(specifier, null);
    const fields = lowerFields(lowering, body);
    const union = specifier.kind === "union_specifier";
    lowering.structs.set(specifier, ["struct", { key: specifier.start, tag, union, fields }]);
  }
  if (tag === null) return (body ? specifier : (local?.declaration ?? specifier)).start;
  return typeof tag === "string" ? `struct ${tag}` : ["tag", tag];
}

function lowerFields(lowering: Lowering, list: Node): Term[] {
  return list.namedChildren.flatMap((item): Term[] => {
    if (item.field !== undefined || isInactive(lowering.arms, item)) return [];
    if (isArm(item)) return [["arms", armsOf(item).map((arm) => lowerFields(lowering, arm))]];
    if (item.kind === "field_declaration") return lowerField(lowering, item);
    if (item.kind === "ERROR") return [null];
    const use = item.kind === "expression_statement" ? item.namedChildren[0] : item;
    return use && isValue(use) ? [lower(lowering, use)] : [];
  });
}

function armsOf(conditional: Node): Node[] {
  const arms: Node[] = [];
  for (let arm: Node | undefined = conditional; arm; arm = arm.child("alternative")) arms.push(arm);
  return arms;
}

function lowerField(lowering: Lowering, field: Node): Term[] {
  const [type, name] = [field.child("type"), field.child("declarator")];
  const declarators = declaratorsOf(field);
  if (type && declarators.length > 0)
    return declarators.map((one): Term => {
      // No field is a function, so `A(x) B(y);` is two macros.
      if (one.steps[0]?.kind === "function") return null;
      return [
        "declare",
        { role: "variable", name: lowerWord(lowering, one.name), type: lowerType(lowering, field, one) },
      ];
    });
  if (field.children.some(({ kind }) => kind === "bitfield_clause")) return [];
  if (type?.kind === "struct_specifier" || type?.kind === "union_specifier")
    return [["declare", { role: "variable", name: null, type: lowerType(lowering, field) }]];
  // What is left is a macro that stands for fields.
  const use = name ?? type ?? field.namedChildren[0];
  if (use?.kind.endsWith("identifier")) return [lowerName(lowering, use)];
  if (use && isValue(use)) return [lower(lowering, use)];
  const [, base] = lowerType(lowering, field);
  return [typeof base === "object" && base ? base[1] : null];
}
