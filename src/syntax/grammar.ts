import { createRequire } from "node:module";
import type Parser from "tree-sitter";
import { cached } from "../source/collections.js";
import { countParsed } from "./memory.js";
import { Node } from "./node.js";

const require = createRequire(import.meta.url);

const MAX_VERDICTS = 20_000;
const MAX_REMEMBERED_LENGTH = 500;

export interface Parse {
  readonly root: Node;
  /** Whether the tree holds an `ERROR` node. A token that the grammar found missing is an empty one. */
  readonly hasError: boolean;
}

export interface Vocabulary {
  readonly kinds: ReadonlySet<string>;
  readonly fields: ReadonlySet<string>;
}

interface NodeType {
  readonly type: string;
  readonly named: boolean;
  readonly subtypes?: readonly NodeType[];
  readonly fields?: Readonly<Record<string, { readonly types: readonly NodeType[] }>>;
}

interface Kind {
  readonly name: string;
  readonly named: boolean;
  readonly isLeaf: boolean;
  readonly hasFields: boolean;
  /** Of a token that is always written the same. */
  readonly length: number | undefined;
}

/** V8 compares the keys of objects, like the strings in the source, by their address alone. */
const interned = (name: string) => Object.keys({ [name]: 0 })[0] as string;

/** A tree-sitter grammar, loaded on first use, whose trees are copied out into plain nodes. */
export class Grammar {
  private parser: Parser | undefined;
  private known: Vocabulary | undefined;
  private types: readonly NodeType[] | undefined;
  private readonly kinds: (Kind | undefined)[] = [];
  private readonly fields: (string | undefined)[] = [];
  /** Each line of a file with an error is tried alone, and again after each keystroke or fix. */
  private readonly verdicts = new Map<string, boolean>();

  constructor(private readonly packageName: "tree-sitter-c" | "tree-sitter-python") {}

  /**
   * Parses `masked`, a stand-in for the part of `source` that begins at `offset`, of the same length.
   * The nodes have offsets into `source` and read their text from it.
   */
  parse(source: string, masked: string = source, offset = 0): Parse {
    const tree = this.parseNatively(masked);
    const { hasError } = tree.rootNode;
    const cursor = tree.walk();
    // Each question to the cursor is a call into native code, so none is asked whose answer is known.
    let kind: Kind;
    const read = (parent?: Kind): Node => {
      kind = this.kinds[cursor.nodeTypeId] ??= this.kindOf(interned(cursor.nodeType), cursor.nodeIsNamed);
      const fieldId = hasError || parent?.hasFields ? cursor.currentFieldId : 0;
      const field = fieldId ? (this.fields[fieldId] ??= interned(cursor.currentFieldName)) : undefined;
      const start = cursor.startIndex + offset;
      const end = kind.length && !hasError ? start + kind.length : cursor.endIndex + offset;
      if (hasError && start === end && cursor.nodeIsMissing)
        return new Node(source, "ERROR", true, start, end, field);
      return new Node(source, kind.name, kind.named, start, end, field);
    };
    const root = read();
    // The nodes on the way down, each followed by its children so far.
    const nodes = [root];
    const parents: number[] = [];
    const parentKinds: Kind[] = [];
    const entersChildren = () => !kind.isLeaf && cursor.gotoFirstChild() && parentKinds.push(kind);
    for (;;) {
      if (entersChildren()) parents.push(nodes.length - 1);
      else {
        while (parents.length === 0 || !cursor.gotoNextSibling()) {
          const at = parents.pop();
          if (at === undefined) return { root, hasError };
          cursor.gotoParent();
          parentKinds.pop();
          nodes[at]?.adopt(nodes.splice(at + 1));
        }
      }
      nodes.push(read(parentKinds[parentKinds.length - 1]));
    }
  }

  /** The kinds of named nodes, and the fields. */
  vocabulary(): Vocabulary {
    return (this.known ??= this.readVocabulary());
  }

  private readVocabulary(): Vocabulary {
    const named = this.nodeTypes().filter((each) => each.named);
    const supertypes = new Set(named.filter((each) => each.subtypes).map((each) => each.type));
    const children = named.flatMap((each) =>
      Object.values(each.fields ?? {}).flatMap((field) => field.types),
    );
    return {
      kinds: new Set(
        [...named, ...children]
          .filter((each) => each.named && !supertypes.has(each.type))
          .map((each) => each.type),
      ),
      fields: new Set(named.flatMap((each) => Object.keys(each.fields ?? {}))),
    };
  }

  /** Whether a text parses with no error. Cheaper than `parse`. */
  accepts(text: string): boolean {
    const parses = () => !this.parseNatively(text).rootNode.hasError;
    if (this.verdicts.size >= MAX_VERDICTS) this.verdicts.clear();
    return text.length > MAX_REMEMBERED_LENGTH ? parses() : cached(this.verdicts, text, parses);
  }

  private nodeTypes(): readonly NodeType[] {
    return (this.types ??= (require(this.packageName) as { nodeTypeInfo: readonly NodeType[] }).nodeTypeInfo);
  }

  private kindOf(name: string, named: boolean): Kind {
    const type = named ? this.nodeTypes().find((each) => each.named && each.type === name) : undefined;
    return {
      name,
      named,
      isLeaf: !named || (type !== undefined && !type.fields),
      hasFields: !type?.fields || Object.keys(type.fields).length > 0,
      length: !named && /^(?:[a-z]+|[!-/:-@[-^{-~]+)$/.test(name) ? name.length : undefined,
    };
  }

  private parseNatively(text: string): Parser.Tree {
    countParsed(text.length);
    return (this.parser ??= this.load()).parse(text, undefined, { bufferSize: text.length + 2 });
  }

  private load(): Parser {
    const parser = new (require("tree-sitter") as typeof Parser)();
    // From the node types the binding would compile a class for each kind, which takes 8 ms and is of no use here.
    parser.setLanguage({ ...(require(this.packageName) as Parser.Language), nodeTypeInfo: [] });
    return parser;
  }
}
