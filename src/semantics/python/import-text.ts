// What plain text tells about a file's imports, before any of it is parsed. Prose that looks like one does no harm.
import type { Node } from "../../syntax/node.js";
import type { Tree } from "../../syntax/tree.js";
import type { ImportText } from "../resolver.js";
import { plain, splitRoot } from "./meaning.js";

const IMPORT = /import\b(?:\((?:#.*(?![^\r\n])|[^)#])*\)|\\\r?\n?|[^\r\n(\\])*/g;
/** What may stand between `from` and `import`, read backwards. */
const MODULE = /(?<=((?:[\w. \t\f\x80-\uffff]|\\\r?\n?){0,300}))/y;

let latest: { readonly text: string; readonly imports: readonly ImportText[] } | undefined;

export function importsInText(text: string): readonly ImportText[] {
  if (latest?.text === text) return latest.imports;
  const imports = [...text.matchAll(IMPORT)].map(({ 0: statement, index }) => {
    MODULE.lastIndex = index;
    const list = statement.slice("import".length);
    const words = /\*|\P{ASCII}/u.test(list)
      ? undefined
      : (list.match(/\w+/g) ?? []).filter((word) => word !== "as");
    return { text: (MODULE.exec(text)?.[1] ?? "") + statement, words };
  });
  latest = { text, imports };
  return imports;
}

/** A name that is not written like `dotted` must begin with a word that an import from its package binds. */
export function mayReferTo({ wholeText }: Tree, { text }: Node, dotted: string): boolean {
  if (!text.endsWith(dotted.slice(dotted.lastIndexOf(".") + 1))) return false;
  if (text.endsWith(plain(dotted)) || /[^\w.]/.test(text)) return true;
  const [[root], [home]] = [splitRoot(text), splitRoot(dotted)];
  return importsInText(wholeText).some(
    (each) => each.text.includes(home) && (each.words?.includes(root) ?? true),
  );
}
