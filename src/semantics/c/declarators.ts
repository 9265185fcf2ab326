import type { Node } from "../../syntax/node.js";

export type Derivation = "pointer" | "array" | "function";

export interface Declarator {
  /** Absent in an abstract declarator, such as that of `char *[]`. */
  readonly name: Node | undefined;
  /** From the name outwards: `*a[2]` is an array of pointers. */
  readonly steps: readonly { readonly kind: Derivation; readonly node: Node }[];
  readonly initializer: Node | undefined;
}

const DERIVATIONS = new Map<string, Derivation>(
  (["pointer", "array", "function"] as const).flatMap((kind) => [
    [`${kind}_declarator`, kind],
    [`abstract_${kind}_declarator`, kind],
  ]),
);
const NAMES = new Set(["identifier", "field_identifier", "type_identifier", "primitive_type", "token_paste"]);
const isDeclarator = (node: Node) => NAMES.has(node.kind) || node.kind.endsWith("declarator");

export function readDeclarator(declarator: Node | undefined): Declarator {
  const steps: Declarator["steps"][number][] = [];
  let node = declarator;
  while (node?.kind.endsWith("declarator")) {
    const kind = DERIVATIONS.get(node.kind);
    if (kind) steps.push({ kind, node });
    node = kind ? node.child("declarator") : node.children.find(isDeclarator);
  }
  return {
    name: node && NAMES.has(node.kind) ? node : undefined,
    steps: steps.reverse(),
    initializer: declarator?.kind === "init_declarator" ? declarator.child("value") : undefined,
  };
}

export function declaratorsOf(declaration: Node): Declarator[] {
  return declaration.children
    .filter((child) => child.field === "declarator" && isDeclarator(child))
    .map(readDeclarator);
}

export function hasStorageClass(declaration: Node, keyword: "static" | "extern"): boolean {
  return declaration.children.some(
    (child) => child.kind === "storage_class_specifier" && child.text === keyword,
  );
}

export interface Parameter {
  readonly name: Node | undefined;
  /** What gives its type: a declaration, or an argument of the macro that makes the function. */
  readonly typed: Node | undefined;
  readonly declarator: Declarator;
}

/** A definition's head, whether written out or made by a macro, as in `SYSCALL_DEFINE1(close, int, fd)`. */
export interface FunctionHead {
  /** Absent when a macro makes the name. */
  readonly name: Node | undefined;
  readonly maker: { readonly macro: Node; readonly words: readonly string[] } | undefined;
  readonly parameters: readonly Parameter[];
  readonly variadic: boolean;
}

/** What has a definition's specifiers and declarator: itself, or the argument in `WRAP(static int f(void)) { }`. */
export function headHolderOf(definition: Node): Node {
  const head = definition.child("declarator");
  const list = definition.child("type") ? undefined : (head?.child("arguments") ?? head?.child("parameters"));
  if (!list) return definition;
  const [holder, other] = list.namedChildren
    .map((item) => (item.kind === "macro_argument" && item.namedChildren[0]) || item)
    .filter((item) => {
      const { name, steps } = readDeclarator(item.child("declarator"));
      return item.kind === "parameter_declaration" && name && steps[0]?.kind === "function";
    });
  return holder && !other ? holder : definition;
}

export function headOf(definition: Node): FunctionHead {
  const head = headHolderOf(definition).child("declarator");
  const declarator = readDeclarator(head);
  const [own, outer] = declarator.steps;
  let call = declarator.steps.length === 0 ? head : own?.node.child("declarator");
  if (call?.kind !== "call_expression") call = undefined;
  // No function returns a function, so `int NAME(open)(void)` starts with a macro.
  const isNamedByMacro = own?.kind === "function" && outer?.kind === "function";
  const list = (isNamedByMacro ? outer : own)?.node.child("parameters");
  const macro = call ? call.child("function") : isNamedByMacro || !own ? declarator.name : undefined;
  const items = (macro && (call?.child("arguments") ?? own?.node.child("parameters"))?.namedChildren) ?? [];
  const pairs = call && !list ? pairedParameters(items) : [];
  const words = items.slice(0, pairs.length > 0 ? 1 : undefined).map((item) => item.text);
  return {
    name: macro ? undefined : declarator.name,
    maker: macro && { macro, words: words.filter((word) => /^"?[\w$ ]+"?$/.test(word)) },
    parameters: list ? parametersIn(list, definition) : pairs,
    variadic: list?.children.some((child) => child.kind === "variadic_parameter") ?? false,
  };
}

/** `(name, int, fd, char *, buffer)` */
function pairedParameters([, ...items]: readonly Node[]): Parameter[] {
  const parameters: Parameter[] = [];
  for (let index = 0; index < items.length; index += 2) {
    const [typed, name] = [items[index], items[index + 1]];
    if (!name || !NAMES.has(name.kind) || typed?.kind.endsWith("literal")) return [];
    parameters.push({ name, typed, declarator: readDeclarator(typed?.child("declarator")) });
  }
  return parameters;
}

/** With a `definition`, bare names are the parameters of a K&R function, whose types follow the list. */
export function parametersIn(list: Node, definition?: Node): Parameter[] {
  const parameters: Parameter[] = [];
  for (const item of list.children) {
    if (item.kind === "parameter_declaration") parameters.push(parameterOf(item, definition));
    else if (item.kind === "identifier" && item.field === undefined)
      parameters.push(oldStyle(item, definition));
    else if (item.named && item.kind.startsWith("preproc_")) parameters.push(...parametersIn(item));
  }
  return parameters.length === 1 && /^void$/i.test((parameters[0]?.typed ?? parameters[0]?.name)?.text ?? "")
    ? []
    : parameters;
}

function parameterOf(typed: Node, definition: Node | undefined): Parameter {
  const written = typed.child("declarator");
  const type = definition && !written ? typed.child("type") : undefined;
  if (type?.kind === "type_identifier") return oldStyle(type, definition);
  const declarator = readDeclarator(written);
  return { name: declarator.name, typed, declarator };
}

function oldStyle(name: Node, definition: Node | undefined): Parameter {
  for (const typed of definition?.children ?? []) {
    if (typed.kind !== "declaration") continue;
    const declarator = declaratorsOf(typed).find((one) => one.name?.text === name.text);
    if (declarator) return { name, typed, declarator };
  }
  return { name, typed: undefined, declarator: readDeclarator(name) };
}
