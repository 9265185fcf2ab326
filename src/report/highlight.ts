import type { Range } from "../source/edits.js";
import type { LanguageName } from "../syntax/language.js";
import { type Colors, printable } from "./style.js";

const words = (list: string) => String.raw`\b(?:${list.replaceAll(" ", "|")})\b`;
const QUOTED = String.raw`"(?:\\[^]|[^"\\\n])*"?|'(?:\\[^]|[^'\\\n])*'?`;
const NUMBER = String.raw`\b\d[\w.]*`;

/** Tokens by their look alone, because a line of a report is seldom code that parses. */
const TOKENS: Record<LanguageName, Record<keyof typeof PAINT, string>> = {
  c: {
    comment: String.raw`//.*|/\*[^]*?(?:\*/|$(?![^]))`,
    string: QUOTED,
    number: NUMBER,
    keyword: String.raw`^[ \t]*#[ \t]*\w+|${words(
      "auto bool break case char const continue default do double else enum extern float for goto if inline int " +
        "long register restrict return short signed sizeof static struct switch typedef union unsigned void " +
        "volatile while",
    )}`,
  },
  python: {
    comment: "#.*",
    string: String.raw`"""[^]*?(?:"""|$(?![^]))|'''[^]*?(?:'''|$(?![^]))|${QUOTED}`,
    number: NUMBER,
    keyword: words(
      "False None True and as assert async await break class continue def del elif else except finally for from " +
        "global if import in is lambda nonlocal not or pass raise return try while with yield",
    ),
  },
};
const PAINT = { comment: "gray", string: "green", number: "cyan", keyword: "magenta" } as const;
const KINDS = Object.keys(PAINT) as (keyof typeof PAINT)[];

/**
 * A line or block of code, coloured and safe for a terminal. `marked` stands out. No colour runs over
 * the end of a line, so the result can be split into lines.
 */
export function highlight(code: string, language: LanguageName, colors: Colors, marked?: Range): string {
  const text = printable(code);
  if (!colors.isColorSupported) return text;
  const { start: markStart, end: markEnd } = marked ?? { start: 0, end: 0 };
  const byLine = (part: string, paint: (line: string) => string) =>
    part.replace(/[^\r\n]+/g, (line) => paint(line));
  const painted = (start: number, end: number, paint: (line: string) => string) => {
    const clamp = (offset: number) => Math.min(Math.max(offset, start), end);
    const [from, to] = [clamp(markStart), clamp(markEnd)];
    const mark = byLine(text.slice(from, to), (line) => colors.bold(colors.red(line)));
    return byLine(text.slice(start, from), paint) + mark + byLine(text.slice(to, end), paint);
  };
  let result = "";
  let copied = 0;
  for (const { kind, start, end } of tokensIn(text, language)) {
    result += painted(copied, start, String) + painted(start, end, colors[PAINT[kind]]);
    copied = end;
  }
  return result + painted(copied, text.length, String);
}

/** The tokens that get a colour. */
export function* tokensIn(
  text: string,
  language: LanguageName,
): Iterable<Range & { kind: keyof typeof PAINT }> {
  const lexer = new RegExp(KINDS.map((kind) => `(?<${kind}>${TOKENS[language][kind]})`).join("|"), "gm");
  for (const token of text.matchAll(lexer)) {
    const kind = KINDS.find((name) => token.groups?.[name] !== undefined) ?? "keyword";
    yield { kind, start: token.index, end: token.index + token[0].length };
  }
}
