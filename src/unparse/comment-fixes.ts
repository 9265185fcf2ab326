import { type Edit, trimEdit } from "../source/edits.js";
import { textOf } from "../syntax/match.js";
import { sameCode } from "../syntax/shape.js";
import type { Tree } from "../syntax/tree.js";
import type { Fix, Unparsed } from "./fix.js";
import type { PrintContext } from "./print-context.js";
import { filledIn } from "./template.js";

/** Fixes whose matches are comments. They are text, and must leave the code as it is. */
export function rewriteComments(context: PrintContext, fixes: readonly Fix[]): Unparsed {
  const { tree } = context;
  const skipped = new Map<Fix, string>();
  const texts = new Map(fixes.map((fix) => [fix, filled(context, fix)]));
  const editsOf = (some: readonly Fix[]) => some.map((fix) => editOf(context, fix, texts.get(fix) ?? ""));
  const parsed = (some: readonly Fix[]) => tree.edited(editsOf(some));
  const keepsCode = (after: Tree) => sameCode(context.shapes, tree.root, after.root);

  function sound(some: readonly Fix[]): readonly Fix[] {
    const [only, second] = some;
    if (!only || keepsCode(parsed(some))) return some;
    if (second) return [...sound(some.slice(0, some.length >> 1)), ...sound(some.slice(some.length >> 1))];
    skipped.set(only, "a comment can be replaced only by a comment that leaves the code around it as it is");
    return [];
  }

  const made = sound(fixes);
  const edits = editsOf(made).filter((edit) => edit.start < edit.end || edit.text !== "");
  const replacementOf = (fix: Fix) => (skipped.has(fix) ? undefined : texts.get(fix));
  return { edits, after: parsed(made), replacementOf, editsOf: (fix) => editsOf([fix]), skipped };
}

function filled(context: PrintContext, { template, match }: Fix): string {
  return filledIn(
    template.code.replaceAll("\n", context.style.lineEnd() + context.indentAt(match.start)),
    match,
  );
}

/** A deleted comment takes along the space before it, or its line if it has that to itself. */
function editOf(context: PrintContext, { match }: Fix, text: string): Edit {
  const { lines, text: source } = context.tree;
  const end = match.start + textOf(match.nodes).trimEnd().length;
  if (text !== "") return trimEdit(source, { start: match.start, end, text });
  const line = lines.lineAt(end);
  const endsLine = source.slice(end, lines.rangeOf(line).end).trim() === "";
  let start = match.start;
  if (context.startsLine(start) && !endsLine)
    return { start, end: end + (source[end] === " " ? 1 : 0), text };
  while (source[start - 1] === " " || source[start - 1] === "\t") start--;
  return { start, end: context.startsLine(match.start) ? lines.rangeOf(line + 1).start : end, text };
}
