// Comments that instruct a linter, a type checker or a coverage tool about their own line or the next.
import type { Range } from "../source/edits.js";
import type { Node } from "../syntax/node.js";
import type { Tree } from "../syntax/tree.js";
import type { Directive } from "./meaning.js";

const OF_ITS_LINE =
  /(?:^\/[/*]|#)\s*(?:noqa|nosec|nosemgrep|NOSONAR|NOLINT\b|(?:type|pyright|ty|pyrefly):\s*ignore|pylint:\s*disable\s*=|pragma:\s*(?:no\s*(?:cover|branch)|allowlist)|(?:fmt|isort):\s*skip|(?:L|G)COVR?_EXCL(?:_BR)?_LINE|(?:rewrite|ast-grep)-ignore)/i;
const OF_NEXT_LINE = /NOLINTNEXTLINE|pylint:\s*disable-next|cppcheck-suppress\s/;
/** On the head of a block, these hold for the block too. */
const OF_ITS_BLOCK = /pragma:\s*no\s*cover|pylint:/i;
const OF_COVERAGE = /pragma:\s*no\s*cover|COVR?_EXCL_LINE/i;

export function directiveComments(tree: Tree): Directive[] {
  return tree.nodesOfKind("comment").flatMap((node) => {
    const { text } = node;
    if (!OF_ITS_LINE.test(text) && !OF_NEXT_LINE.test(text)) return [];
    const { lines } = tree;
    const line = lines.lineAt(node.start);
    const { start } = lines.rangeOf(line);
    const isAlone = start + lines.indentAt(node.start).length === node.start;
    if (isAlone) return OF_NEXT_LINE.test(text) ? { node, governs: lines.rangeOf(line + 1) } : [];
    const block = OF_ITS_BLOCK.test(text) ? blockOpenedBefore(node) : undefined;
    return { node, governs: { start, end: block?.end ?? node.start }, mayNotGrow: OF_COVERAGE.test(text) };
  });
}

function blockOpenedBefore(comment: Node): Node | undefined {
  const { parent } = comment;
  if (parent?.kind === "block")
    return parent.namedChildren.some(({ end }) => end <= comment.start) ? undefined : parent;
  const next = parent?.children.find((child) => child.start >= comment.end && !child.isTrivia);
  return next?.kind === "block" ? next : undefined;
}

const linesAbove = (text: string, { start }: Range) => text.slice(Math.max(0, start - LOOK_BACK), start);

/** Whether the lines just above a range of a text may hold a comment about the next line. */
export function followsDirective(text: string, range: Range): boolean {
  return OF_NEXT_LINE.test(linesAbove(text, range));
}

export function followsPragma(text: string, range: Range): boolean {
  const above = linesAbove(text, range);
  return /#\s*pragma\s|_Pragma/.test(above) || BARE_MACRO.test(above);
}

/** A macro that stands without a `;` may be a `_Pragma`. */
const BARE_MACRO = /\n[ \t]*[A-Z_][A-Z0-9_]*(?:\(.*\))?\s*$/;

/** Room for a comment between a pragma and its statement. */
const LOOK_BACK = 1000;
