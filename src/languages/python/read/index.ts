import { Grammar } from "../../../syntax/grammar.js";
import type { Reader } from "../../../syntax/language.js";
import { type Node, walk } from "../../../syntax/node.js";

export const grammar = new Grammar("tree-sitter-python");

export const reader: Reader = {
  read(text) {
    const { root } = grammar.parse(text);
    const unparsed: Node[] = [];
    walk(root, (node) => {
      if (node.kind === "ERROR") unparsed.push(node.adopt([]));
    });
    return { root, unparsed };
  },
  outline: () => () => [],
};
