import type { CASES, SEPARATORS } from "./schema.js";

type Separator = (typeof SEPARATORS)[number];

const BREAKS: Readonly<Record<Separator, string>> = {
  dash: "-",
  dot: "\\.",
  space: " ",
  slash: "/",
  underscore: "_",
  caseChange: "(?<=[\\p{Ll}\\d])(?=\\p{Lu})|(?<=\\p{Lu})(?=\\p{Lu}\\p{Ll})",
};

const capitalize = (word: string) => word.replace(/^./su, (first) => first.toUpperCase());

export function convert(
  text: string,
  toCase: (typeof CASES)[number],
  separators?: readonly Separator[],
): string {
  if (toCase === "lowerCase") return text.toLowerCase();
  if (toCase === "upperCase") return text.toUpperCase();
  if (toCase === "capitalize") return capitalize(text);
  const breaks = separators?.map((each) => BREAKS[each]) ?? Object.values(BREAKS);
  const words = (breaks.length > 0 ? text.split(new RegExp(breaks.join("|"), "u")) : [text]).filter(Boolean);
  const lower = words.map((word) => word.toLowerCase());
  if (toCase === "snakeCase" || toCase === "kebabCase") return lower.join(toCase === "snakeCase" ? "_" : "-");
  if (toCase === "pascalCase") return words.map(capitalize).join("");
  return words.map((word, index) => (index === 0 ? word.toLowerCase() : capitalize(word))).join("");
}

const INTEGERS = new Set(["startChar", "endChar"]);
const VALUE = /\s*(?:"((?:\\.|[^"])*)"|'([^']*)'|\[([^\]]*)\]|([^,]*))\s*(?:,|$)/y;

/** `substring($A, startChar=1)` as the object that it stands for. */
export function parseShortForm(text: string): object | undefined {
  const [, operation = "", source, rest = ""] =
    /^\s*(\w+)\s*\(\s*(\$[$\w]*)\s*,?([^]*)\)\s*$/.exec(text) ?? [];
  if (source === undefined) return undefined;
  const fields: Record<string, unknown> = { source };
  for (let at = 0; rest.slice(at).trim() !== ""; at = VALUE.lastIndex) {
    const [head, key] = /^\s*(\w+)\s*=/.exec(rest.slice(at)) ?? [];
    if (!head || !key) return undefined;
    VALUE.lastIndex = at + head.length;
    const [, double, single, list, plain = ""] = VALUE.exec(rest) ?? [];
    const unquoted = (item: string) => item.trim().replace(/^(["'])(.*)\1$/, "$2");
    const escapes: Record<string, string> = { n: "\n", t: "\t", "\\": "\\", '"': '"' };
    const value =
      double?.replace(/\\(.)/g, (all, char: string) => escapes[char] ?? all) ?? single ?? plain.trim();
    fields[key] =
      list?.split(",").map(unquoted).filter(Boolean) ??
      (INTEGERS.has(key) && /^-?\d+$/.test(value) ? Number(value) : value);
  }
  return { [operation]: fields };
}
