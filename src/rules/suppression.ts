import type { Match } from "../syntax/match.js";
import type { Tree } from "../syntax/tree.js";

const MARKER = /\b(?:rewrite|ast-grep)-ignore(?![\w-])(?:[ \t]*:([^\r\n]*))?/;

export function mentionsSuppression(text: string): boolean {
  return /-ignore/.test(text) && MARKER.test(text);
}

/** Whether a comment tells a rule to leave a match alone. */
export function suppressionIn(tree: Tree, id: string): (match: Match) => boolean {
  if (!mentionsSuppression(tree.text)) return () => false;
  const { lines, text, language } = tree;
  const marked = new Set<number>();
  const comments = tree.nodesOfKind("comment");
  const isAlone = ({ start, end }: { start: number; end: number }) =>
    text.slice(lines.rangeOf(lines.lineAt(start)).start, start).trim() === "" &&
    text.slice(end, lines.rangeOf(lines.lineAt(end)).end).trim() === "";
  const commentLines = new Map(
    comments.filter(isAlone).map((each) => [lines.lineAt(each.start), lines.lastLineOf(each)]),
  );

  for (const comment of comments) {
    const [found, list] = MARKER.exec(comment.text.replace(/\*\/$/, "")) ?? [];
    const ids = list?.split(",").map((each) => each.trim());
    if (!found || (list?.trim() && !ids?.some((each) => each === id || each.split(/\s/)[0] === id))) continue;
    let line = lines.lineAt(comment.start);
    // On a file's first line, with a blank line after it, it speaks for the whole file.
    if (line === 1 && commentLines.has(1) && lines.textOf(lines.lastLineOf(comment) + 1).trim() === "")
      return () => true;
    for (let last = commentLines.get(line); last !== undefined; last = commentLines.get(line))
      line = last + 1;
    marked.add(line);
  }
  return (match) => {
    const first = lines.lineAt(match.start);
    const isSimple = match.nodes.every(({ kind }) => language.landmarks.grainOf(kind) === "statement");
    for (let line = isSimple ? lines.lastLineOf(match) : first; line >= first; line--)
      if (marked.has(line)) return true;
    return false;
  };
}
