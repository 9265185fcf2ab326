// A string in an annotation is a forward reference, and so is code. Its content gets the tree of that code.
import { Node, walk } from "../../../syntax/node.js";

/** A string without prefix or escapes that has only what a type is written with. */
const TYPE_STRING = /^["'][\p{ID_Continue}\s.,|*()[\]"'-]+["']$/u;
const HEAD = "_:(";

/** Whether a string at the end of some code may be read as an annotation, judged by the text alone. */
export function mayBeAnnotation(before: string, string: string): boolean {
  return TYPE_STRING.test(string) && /:|->/.test(before);
}

export interface QuotedReading {
  /** The tree of a text, if that has no error. */
  parse(text: string): Node | undefined;
  /** The text of the file, which may give `Literal` another name. */
  readonly file: string;
}

export function readQuotedAnnotation(annotation: Node, { parse, file }: QuotedReading): void {
  if (annotation.parent?.kind === "type" || !/["']/.test(annotation.text)) return;
  walk(annotation, (node) => {
    if (node.kind !== "string") return node.kind !== "call" && !isValueOfAType(node, file);
    const [, content, end] = node.children;
    if (
      isValueOfAType(node, file) ||
      content?.kind !== "string_content" ||
      end?.kind !== "string_end" ||
      content.children.length > 0
    )
      return false;
    const root = TYPE_STRING.test(node.text) ? parse(`${HEAD}${content.text})`) : undefined;
    const [code, more] = root?.descendantAt({ start: HEAD.length - 1, end: root.end }).namedChildren ?? [];
    if (!code || more || code.parent?.kind !== "parenthesized_expression") return false;
    walk(code, (each) => {
      const shift = content.start - HEAD.length;
      [each.source, each.start, each.end] = [node.source, each.start + shift, each.end + shift];
    });
    content.adopt([new Node(node.source, "type", true, code.start, code.end).adopt([code])]);
    return false;
  });
}

/** Such as the `"a"` of `Literal["a"]` and of `Annotated[int, "a"]`. */
function isValueOfAType(node: Node, file: string): boolean {
  if (!/["']/.test(node.text)) return false;
  const list = node.parent?.kind === "type" ? node.parent.parent : node.parent;
  const generic = list?.kind === "type_parameter" ? list.parent : list;
  if (generic?.kind !== "generic_type" && generic?.kind !== "subscript") return false;
  const [name] = generic.namedChildren;
  const first = list === generic ? generic.namedChildren[1] : list?.namedChildren[0];
  if (!name || node.start === name.start) return false;
  const isNamed = (form: string) =>
    name.text.endsWith(form) ||
    (/^\w+$/.test(name.text) &&
      file.includes(form) &&
      new RegExp(`${form}\\s+as\\s+${name.text}\\b|\\b${name.text}\\s*=\\s*[\\w.]*${form}\\s*$`, "m").test(
        file,
      ));
  return isNamed("Literal") || (node.start !== first?.start && isNamed("Annotated"));
}

/** Whether how a quoted annotation is read may depend on another statement of the text. */
export function renamesTypeForms(text: string): boolean {
  if (!text.includes("Literal") && !text.includes("Annotated")) return false;
  return /(?:Literal|Annotated)(?:\s+as\s|(?<==\s*[\w.]*)\s*$)/m.test(text);
}
