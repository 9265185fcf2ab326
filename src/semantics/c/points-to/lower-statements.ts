import { conditionsOf } from "../conditionals.js";
import {
  type Declarator,
  hasStorageClass,
  headHolderOf,
  headOf,
  type Parameter,
  parametersIn,
  readDeclarator,
} from "../declarators.js";
import { aliasedBy, extentOf, isWeak, saysStatic, saysWeak } from "../functions.js";
import { type Node, walk } from "../../../syntax/node.js";
import type { Tree } from "../../../syntax/tree.js";
import { addEffects, assign, isInert, isValue, lower, lowerName } from "./lower-expressions.js";
import { lowerStruct, lowerType } from "./lower-types.js";
import { localMeantBy, type Lowering, lowerWord, newLowering } from "./lowering.js";
import {
  type Body,
  type Declared,
  type FunctionTerm,
  hasKind,
  type Local,
  type Term,
  type TypeTerm,
} from "./terms.js";
import { isInactive } from "../preprocessor/arms.js";
import { holdsNoCalls } from "../calls.js";

/** Adds the terms of any statement, declaration or file, in order. Control flow is dropped. */
export function lowerStatements(lowering: Lowering, root: Node, terms: Term[] = []): Term[] {
  walk(root, (node) => {
    if (!node.named || (node.field === "name" && node.parent?.kind.startsWith("preproc_"))) return false;
    if (isInactive(lowering.arms, node)) return false;
    // Another `#ifdef` arm has another head for the function, which is no use of its name.
    if (node.field === "declarator" && node.parent?.kind === "partial") return false;
    switch (node.kind) {
      case "function_definition":
        terms.push(lowerFunction(lowering, node));
        return false;
      case "declaration":
      case "type_definition":
        lowerDeclaration(lowering, node, terms);
        return false;
      case "struct_specifier":
      case "union_specifier":
        lowerStruct(lowering, node);
        return false;
      case "enum_specifier":
        return false;
      case "return_statement": {
        const value = lower(lowering, node.namedChildren.find(isValue));
        if (!isInert(value)) terms.push(["return", value]);
        return false;
      }
      default:
        if (holdsNoCalls(node)) return false;
        if (!isValue(node)) return true;
        addEffects(lower(lowering, node), terms);
        return false;
    }
  });
  return terms;
}

/** Completes the terms of a body with what was set aside while they were made. */
export function bodyOf(lowering: Lowering, terms: readonly Term[]): Body {
  const late: Term[] = [];
  for (const node of lowering.postponed) addEffects(lower(lowering, node), late);
  return { locals: lowering.locals, terms: [...lowering.structs.values(), ...late, ...terms] };
}

/** The types of a function's parameters, and its body in the pack. */
export function lowerBody(
  outer: Lowering,
  node: Node,
  { parameters } = headOf(node),
): Pick<FunctionTerm, "parameters" | "body"> {
  const lowering = newLowering(outer);
  const types = parameters.map((parameter) => {
    const local = parameterAsLocal(lowering, parameter);
    declareLocal(lowering, parameter.name, local);
    return local[1];
  });
  const block = node.child("body");
  const terms = block ? lowerStatements(lowering, block).concat(callsInAssembly(outer, node, block)) : [];
  return { parameters: types, body: outer.packer.add(bodyOf(lowering, terms)) };
}

function lowerFunction(outer: Lowering, node: Node): Term {
  // A function that holds another is not lowered early.
  const tree = outer.tree as Tree;
  const definition = outer.definitions.get(node);
  const head = definition?.head ?? headOf(node);
  const { name, maker } = head;
  const [steps, base] = lowerType(outer, headHolderOf(node));
  const { parameters, body } = outer.early.functions.get(node) ?? lowerBody(outer, node, head);
  return [
    "function",
    {
      name: maker ? lowerMaker(outer, maker.macro) : lowerWord(outer, name),
      listed: definition && {
        name: definition.name,
        qualifiedName: definition.qualifiedName,
        label: definition.label,
      },
      static: definition?.static ?? saysStatic(tree, node),
      weak: definition?.head.name ? isWeak(tree, definition.name) : saysWeak(node),
      returns: [steps.replace(/^\(+/, ""), base],
      parameters,
      body,
      ...extentOf(tree, node),
      ...conditionsOf(tree, node, outer.arms.certain),
    },
  ];
}

/** The body of an `__asm` function is not parsed, but its `bl name` and `call name` lines are calls. */
function callsInAssembly({ lines }: Lowering, definition: Node, body: Node): Term[] {
  if (!definition.children.some(({ kind, text }) => kind === "annotation" && /^_*asm_*$/.test(text)))
    return [];
  return [
    ...body.text.matchAll(/(?<=^[ \t]*(?:bl|call|jsr)[ \t]+(?:__cpp\([ \t]*)?)(?!__cpp\b)[A-Za-z_]\w*/gim),
  ].map(({ 0: name, index }) => {
    const { line, column } = lines.positionAt(body.start + index);
    return ["call", ["name", name, line, column], [], line, column];
  });
}

/** The head of `TEST(a) { }` or `int NAME(open)(void) { }`, as the use of a macro. */
function lowerMaker(lowering: Lowering, macro: Node): Term {
  const { parent } = macro;
  if (parent?.kind === "call_expression") return lower(lowering, parent);
  const name = lowerName(lowering, macro);
  const inputs = parent?.child("parameters")?.namedChildren.map((input) => lowerWord(lowering, input));
  const { line, column } = lowering.lines.positionAt(macro.start);
  return inputs ? ["call", name, inputs, line, column] : name;
}

function parameterAsLocal(lowering: Lowering, { name, typed, declarator }: Parameter): Local {
  const type: TypeTerm = typed ? lowerType(lowering, typed, declarator) : ["", null];
  return [name?.text ?? "", type, 0];
}

/** A local that can hold only numbers is still listed, since it hides other things from the macros used near it. */
function declareLocal(lowering: Lowering, name: Node | undefined, local: Local): Term {
  const [text, [steps, base]] = local;
  const term: Term = base === null && !steps.includes("(") ? text : ["local", lowering.locals.length];
  lowering.locals.push(local);
  if (name) lowering.declared.set(name, term);
  return term;
}

function lowerDeclaration(lowering: Lowering, declaration: Node, terms: Term[]): void {
  const written = declaration.childrenIn("declarator");
  if (written.length === 0) lowerType(lowering, declaration);
  for (const node of written) {
    const declarator = readDeclarator(node);
    const use = node.kind === "init_declarator" ? node.child("declarator") : node;
    if (use?.kind === "call_expression")
      addEffects(assign(lower(lowering, use), lower(lowering, declarator.initializer)), terms);
    else lowerDeclarator(lowering, declaration, declarator, terms);
  }
}

function lowerDeclarator(lowering: Lowering, declaration: Node, declarator: Declarator, terms: Term[]): void {
  const { name, steps, initializer } = declarator;
  const type = lowerType(lowering, declaration, declarator);
  const word = lowerWord(lowering, name);
  const local = name && typeof word === "string" ? localMeantBy(lowering, name, "ordinary") : undefined;
  if (name && local) {
    if (local.kind === "typedef") return;
    for (const { kind, node } of steps)
      if (kind === "array") addEffects(lower(lowering, node.child("size")), terms);
    // The same name in another arm of an `#ifdef` is the same variable to the code below.
    const target =
      lowering.declared.get(local.node) ??
      declareLocal(lowering, local.node, [name.text, type, lowering.lines.lineAt(name.start)]);
    addEffects(assign(target, lower(lowering, initializer)), terms);
    terms.push(...cleanupOf(lowering, declaration, target));
    return;
  }
  const role = roleOf(declaration, declarator);
  const list = lowering.macro && role === "prototype" ? steps[0]?.node.child("parameters") : undefined;
  const alias = role === "prototype" ? aliasedBy(declaration) : undefined;
  // Linkage matters only outside functions, and nothing else is declared before the whole file is read.
  const { tree } = lowering;
  const declared: Declared = {
    role,
    name: word,
    type,
    static: (tree && saysStatic(tree, declaration)) || undefined,
    alias: alias === undefined || !tree ? undefined : { of: alias, weak: isWeak(tree, name?.text ?? "") },
    value: initializer && lower(lowering, initializer),
    call: hasKind(word, "parameter") ? callReadAs(lowering, declaration, word) : undefined,
    parameters: list && parametersIn(list).map((parameter) => parameterAsLocal(lowering, parameter)),
    ...(tree && conditionsOf(tree, declaration, lowering.arms.certain)),
  };
  terms.push(["declare", declared]);
}

/** `__attribute__((cleanup(f)))`, or `[[gnu::cleanup(f)]]`, calls `f` when the variable goes out of scope. */
function cleanupOf({ lines }: Lowering, declaration: Node, variable: Term): Term[] {
  const found = /(?:__attribute_*\s*\(\s*\(|\[\[)[^;={]*?cleanup_*\s*\(\s*([\w$]+)/.exec(declaration.text);
  if (!found) return [];
  const [text, name = ""] = found;
  const { line, column } = lines.positionAt(declaration.start + found.index + text.length - name.length);
  return [["call", ["name", name, line, column], [variable], line, column]];
}

function callReadAs(lowering: Lowering, declaration: Node, inputs: Term): Term | undefined {
  const [callee, name, more] = declaration.namedChildren;
  if (callee?.kind !== "type_identifier" || name?.kind !== "identifier" || more) return undefined;
  const { line, column } = lowering.lines.positionAt(callee.start);
  return ["call", lowerName(lowering, callee), [inputs], line, column];
}

function roleOf(declaration: Node, { steps, initializer }: Declarator): Declared["role"] {
  if (declaration.kind === "type_definition") return "typedef";
  if (steps[0]?.kind === "function") return "prototype";
  return !initializer && hasStorageClass(declaration, "extern") ? "extern" : "variable";
}
