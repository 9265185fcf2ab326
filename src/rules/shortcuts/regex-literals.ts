import { translated } from "../../match/regex.js";
import { type Clause, eitherOf, literalOf } from "./literals.js";

/** An escape, a class, a repetition, or one character. */
const ITEM =
  /\\[pPxuU]\{[^}]*\}|\\[pP].|\\[xuU]\w*|\\\d+|\\[^]|\[\^?\]?(?:\[:\^?\w+:\]|\\[^]|[^\]])*\]|\{[\d,]*\}|\((?:\?:|\?P?<\w+>)?|[^]/g;

/** Text that whatever a regular expression matches holds. */
export function regexLiteralsOf(source: string): Clause[] {
  const body = translated(source, false).replace(/^\(\?[msU]+\)/, "");
  // Flags such as `(?i)`, and quoted runs.
  if (/\(\?[^:P<]|\\Q/.test(body.replace(/\\[^Q]/g, "_"))) return [];
  const items = body.match(ITEM) ?? [];
  let at = 0;

  function alternatives(): Clause[] {
    const all = [sequence()];
    while (items[at++] === "|") all.push(sequence());
    return all.length === 1 ? all.flat() : eitherOf(all);
  }

  function sequence(): Clause[] {
    const clauses: Clause[] = [];
    let run = "";
    const endRun = () => {
      if (run) clauses.push([literalOf(run, { isCode: false, isInHead: false })]);
      run = "";
    };
    for (let item = items[at]; item !== undefined && item !== "|" && item !== ")"; item = items[at]) {
      at++;
      const group = item.startsWith("(") ? alternatives() : [];
      const plain = /^(?:[\w!"#%&',/:;<=>@`~-]|\\[!-/:;=?@[-^`{-~])$/.test(item) ? item.slice(-1) : "";
      const isOptional = /^[?*{]/.test(items[at] ?? "");
      if (!isOptional) clauses.push(...group);
      if (plain && !isOptional) run += plain;
      else endRun();
    }
    endRun();
    return clauses;
  }

  return alternatives();
}
