import { constants } from "../../../../languages/python/constants.js";
import { STRINGS } from "../../../../languages/python/kinds.js";
import { words } from "../../../../languages/words.js";
import type { Node } from "../../../../syntax/node.js";
import { Tree } from "../../../../syntax/tree.js";
import { calleeText } from "../../one-line.js";
import type { CallStep, Key, Keyword, Register } from "../facts.js";
import type { Builder } from "./builder.js";
import { put, sequence } from "./displays.js";
import { evaluate } from "./expressions.js";
import { hinted } from "./hints.js";
import { format } from "./operators.js";
import { keyPartOf, pathOf, templateOf } from "./literals.js";
import { partFor } from "./stores.js";
import { isNamed } from "./variables.js";

type Passed = Pick<CallStep, "positional" | "spread" | "keywords" | "mappings">;

const TEXT_EDITS = words("format join lower replace strip upper");
const NOT_POSITIONAL = words("keyword_argument dictionary_splat list_splat");
const ONLY_LOOKING = words("callable id isinstance issubclass len print repr str type");

export function call(builder: Builder, node: Node, callee: Register): Register {
  const written = node.child("function") ?? node;
  const parts = node.child("arguments")?.namedChildren ?? [];
  const name = written.kind === "identifier" && !builder.variables.find(written) ? written.text : undefined;
  const isStore = storeInPlace(builder, written, parts);
  const passed: Passed = isStore
    ? { positional: [] }
    : name === "super" && parts.length === 0
      ? impliedBySuper(builder, node)
      : passedBy(builder, node, parts);
  const { text, named } = describeCallee(builder, written);
  const { line, column } = builder.siteOf(node);
  const { positional, spread, keywords, mappings } = passed;
  const out = builder.fresh();
  builder.emit({
    does: "call",
    out,
    callee,
    positional,
    spread,
    keywords,
    mappings,
    text,
    named,
    line,
    column,
  });
  if (name && ONLY_LOOKING.has(name)) builder.stores.observe();
  else if (!isStore) builder.stores.forget();

  const first = parts[0];
  const variable =
    (name === "isinstance" || name === "issubclass") &&
    first?.kind === "identifier" &&
    builder.variables.find(first);
  const classes = passed.positional[1];
  if (variable && classes)
    builder.instanceTests.set(node, { variable, classes, isOfClass: name === "issubclass" });
  if ((name === "eval" || name === "exec") && parts.length === 1)
    return evaluateQuoted(builder, first, (code) => evaluate(builder, code)) ?? out;
  if (
    first &&
    classes &&
    parts.length === 2 &&
    text.endsWith("cast") &&
    /^(?:\w+\.)?cast$/.test(text) &&
    isTypingCast(builder, written)
  )
    return hinted(builder, classes, first);
  if (isGenericClass(builder, written)) return hinted(builder, out, written);
  return editedText(builder, node, callee, passed.positional, out);
}

/** The `Box[Item]` of `Box[Item]()`, as opposed to a class that is picked out of a table. */
function isGenericClass(builder: Builder, callee: Node): boolean {
  if (callee.kind !== "subscript" || !/^(?:\w+\.)*[A-Z][a-z]\w*\[[\w.]*[A-Z][^()]*$/.test(callee.text))
    return false;
  const [root] = callee.text.split(/\W/, 1);
  const bindings = builder.file.scopes.bindingsOf(root ?? "", builder.scopeAt(callee));
  return bindings.every(({ kind }) => kind === "class" || kind === "import");
}

function isTypingCast(builder: Builder, callee: Node): boolean {
  const root = builder.variables.find(callee.children[0] ?? callee);
  return root?.bindings.some(({ imported }) => imported?.module.startsWith("typing")) ?? false;
}

/** The result of a method of `str` that may be building the name of an attribute. */
function editedText(
  builder: Builder,
  node: Node,
  callee: Register,
  positional: readonly Register[],
  result: Register,
): Register {
  const written = node.child("function");
  const method = written?.child("attribute")?.text ?? "";
  if (!TEXT_EDITS.has(method)) return result;
  const text = written?.child("object");
  if ((method === "format" || method === "join") && text && STRINGS.has(text.kind)) {
    for (const object of method === "format" ? positional : [])
      format(builder, node, object, text.text.includes("!r}"));
    const parts = templateOf(node);
    return parts ? builder.compute({ does: "template", parts, filler: undefined }) : result;
  }
  const read = builder.steps.findLast((step) => step.does === "attribute" && step.out === callee);
  return read?.does === "attribute"
    ? builder.compute({ does: "edit text", text: read.object, method, result })
    : result;
}

export function describeCallee(builder: Builder, callee: Node): Pick<CallStep, "text" | "named"> {
  const named =
    callee.kind === "identifier"
      ? isNamed(builder.variables.find(callee))
      : (callee.child("attribute")?.text ?? false);
  return { text: calleeText(callee), named };
}

function passedBy(builder: Builder, node: Node, parts: readonly Node[]): Passed {
  if (!parts.some(({ kind }) => NOT_POSITIONAL.has(kind)))
    return { positional: parts.map((part) => evaluate(builder, part)) };
  const unnamed = parts.filter(({ kind }) => kind !== "keyword_argument" && kind !== "dictionary_splat");
  const star = unnamed.findIndex(({ kind }) => kind === "list_splat");
  const positional = (star < 0 ? unnamed : unnamed.slice(0, star)).map((part) => evaluate(builder, part));
  const starred = unnamed.slice(positional.length);
  const spread =
    starred.length > 1
      ? sequence(builder, node, "tuple", starred)
      : starred[0] && evaluate(builder, starred[0].namedChildren[0]);
  const keywords: Keyword[] = [];
  const mappings: Register[] = [];
  for (const part of parts) {
    const name = part.kind === "keyword_argument" && part.child("name");
    if (name)
      keywords.push({
        name: name.text,
        value: evaluate(builder, part.child("value")),
        ...builder.siteOf(name),
      });
    else if (part.kind === "dictionary_splat") mappings.push(evaluate(builder, part.namedChildren[0]));
  }
  return { positional, spread, keywords, mappings };
}

/** `super()` is short for `super(TheClass, self)`. */
function impliedBySuper(builder: Builder, node: Node): Passed {
  let scope = builder.scopeAt(node);
  while (scope.parent && scope.kind !== "class") scope = scope.parent;
  const index = builder.file.classIndexes.get(scope.node);
  return {
    positional: index === undefined ? [] : [builder.compute({ does: "class", index }), builder.receiver],
  };
}

/** Takes `d.update({"a": f})` and `items.append(f)` on a fresh display for the stores that they are. */
function storeInPlace(builder: Builder, callee: Node, parts: readonly Node[]): boolean {
  const method = callee.child("attribute")?.text;
  if (method !== "append" && method !== "update") return false;
  const path = pathOf(builder, callee.child("object"));
  const step = builder.stores.unseenAt(path)?.step;
  const [first] = parts;
  if (!step || !first) return false;
  if (method === "append") {
    if (step.type !== "list" || step.length === undefined || first.kind.endsWith("_splat")) return false;
    const index = step.length++;
    builder.stores.store(
      path,
      partFor(index),
      put(builder, step.out, builder.constant(index), evaluate(builder, first), first),
    );
    return true;
  }
  // What another dictionary is known to hold replaces the old items. The call then adds whatever else it holds.
  for (const [part, value] of step.type === "dict" ? builder.stores.itemsAt(pathOf(builder, first)) : [])
    builder.stores.store(
      path,
      part,
      put(builder, step.out, builder.constant(JSON.parse(part) as Key), value, first),
    );
  const entries = parts.flatMap((part) => (part.kind === "dictionary" ? part.namedChildren : part));
  if (step.type !== "dict" || entries.some(({ kind }) => kind !== "pair" && kind !== "keyword_argument"))
    return false;
  const stores = entries.map((entry) => {
    const name = entry.child("name")?.text;
    const key = name ? builder.constant(name) : evaluate(builder, entry.child("key"));
    const store = put(builder, step.out, key, evaluate(builder, entry.child("value")), entry);
    return { part: name ? partFor(name) : keyPartOf(builder, entry.child("key")), store };
  });
  for (const { part, store } of stores) builder.stores.store(path, part, store);
  return true;
}

/** Reads the expressions in a constant string as if they stood in its place. Nothing is run. */
export function evaluateQuoted(
  builder: Builder,
  string: Node | undefined,
  read: (code: Node) => Register,
): Register | undefined {
  const text =
    string && STRINGS.has(string.kind) && !builder.quotedIn ? constants.valueOf(string) : undefined;
  if (typeof text !== "string" || /\b(?:lambda|yield|for)\b|:=/.test(text)) return undefined;
  const { root, unparsed } = new Tree(builder.file.tree.language, text.trim());
  const expressions = root.namedChildren.map(
    (statement) => statement.kind === "expression_statement" && statement.children[0],
  );
  if (unparsed.length > 0 || expressions.some((node) => !node || node.kind.endsWith("assignment")))
    return undefined;
  builder.quotedIn = string;
  const values = expressions.flatMap((node) => (node ? read(node) : []));
  builder.quotedIn = undefined;
  return values.at(-1);
}
