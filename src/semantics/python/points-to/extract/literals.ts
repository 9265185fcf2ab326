// Constants, strings and paths, as far as they can be told from the text alone.
import { constants } from "../../../../languages/python/constants.js";
import { STRINGS } from "../../../../languages/python/kinds.js";
import { words } from "../../../../languages/words.js";
import { keyOf } from "../../scopes.js";
import { type Node, walk } from "../../../../syntax/node.js";
import type { Key, TemplateParts } from "../facts.js";
import type { Builder } from "./builder.js";
import { partFor, type Path } from "./stores.js";

const MAX_KEY_LENGTH = 100;
const MAX_PATH_LENGTH = 6;

export function constantOf(node: Node | undefined): Key | undefined {
  if (!node || node.end - node.start > MAX_KEY_LENGTH) return undefined;
  const value = constants.valueOf(node);
  if (typeof value === "number") return undefined;
  return typeof value === "bigint" || typeof value === "boolean" ? Number(value) : value;
}

const DISPLAYS = words("list tuple set dictionary");
const DATA = words("list tuple set dictionary pair integer float true false unary_operator string");

/** A display of numbers and prose, in a place where nothing can be put into it. Its items are not worth following. */
export function isPlainData(node: Node): boolean {
  if (!DISPLAYS.has(node.kind)) return false;
  const place = node.parent?.kind;
  const isFixed =
    node.kind === "tuple" ||
    place === "comparison_operator" ||
    (place === "argument_list" && node.children.length > 5);
  // `(0, 1)` may be unpacked into indexes.
  let isPlain = isFixed && (place !== "assignment" || node.children.length > 9);
  if (!isPlain) return false;
  walk(node, (part) => {
    if (!isPlain || !part.named || part.isTrivia) return false;
    isPlain = DATA.has(part.kind) && (part.kind !== "string" || !/^r?f|^["']\w+["']$/i.test(part.text));
    return part.kind !== "string";
  });
  return isPlain;
}

/** The part of a path that a key makes. A negative index is another name for some other item, so it makes none. */
export function keyPartOf(builder: Builder, node: Node | undefined): string | undefined {
  const variable = node?.kind === "identifier" && builder.variables.find(node);
  const key = variable ? builder.keys.get(builder.variables.valueOf(variable)) : constantOf(node);
  return key === undefined || (typeof key === "number" && key < 0) ? undefined : partFor(key);
}

/** An attribute's name, as Python keeps it. */
export function attributeName(builder: Builder, name: Node): string {
  const { text } = name;
  return text.startsWith("__") ? keyOf(text, builder.scopeAt(name)) : text;
}

export function pathOf(builder: Builder, node: Node | undefined): Path | undefined {
  const parts: string[] = [];
  for (let at = node; at && parts.length < MAX_PATH_LENGTH; at = at.children[0]) {
    if (at.kind === "identifier") {
      const root = builder.variables.find(at);
      return root && { root, parts };
    }
    const name = at.kind === "attribute" && at.child("attribute");
    const isItem = at.kind === "subscript" && at.namedChildren.length === 2;
    const part = name ? `.${name.text}` : isItem ? keyPartOf(builder, at.child("subscript")) : undefined;
    if (part === undefined) return undefined;
    parts.unshift(part);
  }
  return undefined;
}

/** The fixed ends of a string that is being put together, if they could be those of a name. */
export function templateOf(node: Node): TemplateParts | undefined {
  const ends = endsOf(node);
  const [prefix = "", suffix = ""] = ends?.map((end) => (typeof end === "string" ? end : "")) ?? [];
  const fixed = prefix + suffix;
  if (!/^\w+$/.test(fixed) || (/^_+$/.test(fixed) && !prefix)) return undefined;
  return {
    prefix,
    suffix,
    middle: /(?:\)|__class__|cls)\.__name__\b/.test(node.text) ? "class name" : undefined,
  };
}

function endsOf(node: Node): (Key | undefined)[] | undefined {
  const around = (format: Node | undefined, hole: RegExp, given: readonly Node[] = []) => {
    const text = format && STRINGS.has(format.kind) ? constantOf(format) : undefined;
    const pieces = typeof text === "string" ? text.split(hole) : [];
    // In `"{}_{}".format("visit", kind)`, the first hole is fixed too.
    const first = pieces.length > 2 && given[0]?.kind === "string" ? constantOf(given[0]) : undefined;
    const start = first === undefined ? pieces[0] : `${pieces[0]}${first}${pieces[1]}`;
    return pieces.length > 1 ? [start, pieces.at(-1)] : undefined;
  };
  if (node.kind === "string")
    return [node.children[1], node.children.at(-2)].map((end) =>
      end?.kind === "string_content" ? end.text : "",
    );
  if (node.kind === "call") {
    const callee = node.child("function");
    const given = node.child("arguments")?.namedChildren ?? [];
    if (callee?.child("attribute")?.text === "format")
      return around(callee.child("object"), /\{[^{}]*\}/, given);
    const [glue, items] = [constantOf(callee?.child("object")), given[0]?.namedChildren ?? []];
    if (typeof glue !== "string" || !DISPLAYS.has(given[0]?.kind ?? "") || items.length < 2) return undefined;
    const [first, last] = [items[0], items.at(-1)].map((end) =>
      end?.kind === "string" ? constantOf(end) : "",
    );
    return [first && first + glue, last && glue + last];
  }
  const [left, operator, right] = ["left", "operator", "right"].map((field) => node.child(field));
  if (operator?.kind === "%") return around(left, /%(?:\(\w+\))?[sd]/, right?.namedChildren);
  if (operator?.kind !== "+") return undefined;
  const first = left?.child("operator")?.kind === "+" ? left.child("left") : left;
  return [first, right].map((end) => (end?.kind === "string" ? constantOf(end) : ""));
}
