import { Grammar } from "../../../syntax/grammar.js";

export const grammar = new Grammar("tree-sitter-python");
