import { RE2JS } from "re2js";
import { once } from "../source/collections.js";

/** A regular expression in Rust's syntax, as rules write them. It runs in linear time. */
export interface Regex {
  test(text: string): boolean;
  /** Replaces every match. `by` may name groups: `$1`, `$NAME`, `${NAME}`. */
  replace(text: string, by: string): string;
}

/** In Rust these cover all of Unicode; in RE2, only ASCII. */
const CLASSES: Readonly<Record<string, string>> = { w: "\\p{L}\\p{M}\\p{Nd}\\p{Pc}", d: "\\p{Nd}" };

/** A rule with a table has the same expressions in every row. */
const compiled = new Map<string, Regex>();
const MOST_REMEMBERED = 5000;

/** Throws an `Error` that says what is wrong. */
export function compileRegex(source: string): Regex {
  let regex = compiled.get(source);
  if (!regex) {
    if (compiled.size >= MOST_REMEMBERED) compiled.clear();
    compiled.set(source, (regex = newRegex(source)));
  }
  return regex;
}

/** For one that is known to be sound, and may never be needed. */
export function deferredRegex(source: string): Regex {
  const regex = once(() => compileRegex(source));
  return { test: (text) => regex().test(text), replace: (text, by) => regex().replace(text, by) };
}

const NOT_ASCII = /\P{ASCII}/u;
/** Characters, groups and alternatives, with repetition of single characters only. */
const PLAIN = /^(?:[\^$|(]|\)\??|\\b|(?:[\w =,:.]|\\[.()*w])[*+?]?)*$/;
const MOST_CHOICES = 6;

/** V8's own engine is many times faster. On these it means the same, and takes linear time too. */
function plainRegex(source: string): RegExp | undefined {
  const bare = source.replace(/\\./g, "x");
  const loops = bare.match(/[*+]/g)?.length ?? 0;
  const isAnchored = bare.startsWith("^") && !/^[^(]*\||\)[^(]*\|/.test(bare);
  const isLinear =
    (loops === 0 || (loops === 1 && isAnchored)) && (bare.match(/[(?]/g)?.length ?? 0) <= MOST_CHOICES;
  if (!isLinear || !PLAIN.test(source)) return undefined;
  try {
    return new RegExp(source.replace(/\\.|\./g, (token) => (token === "." ? "[^\\n]" : token)));
  } catch {
    // RE2 says what is wrong.
    return undefined;
  }
}

function newRegex(source: string): Regex {
  const plain = plainRegex(source);
  const ascii = once(() => RE2JS.compile(translated(source, false)));
  const unicode = once(() => RE2JS.compile(translated(source, true)));
  const forText = (text: string) => (NOT_ASCII.test(text) ? unicode() : ascii());
  if (!plain) ascii();
  return {
    test: (text) => (plain && !NOT_ASCII.test(text) ? plain : forText(text)).test(text),
    replace(text, by) {
      const regex = forText(text);
      const found = regex.matcher(text);
      const group = (name: string) => {
        const index = /^\d+$/.test(name) ? Number(name) : (regex.namedGroups()[name] ?? Infinity);
        return index <= regex.groupCount() ? (found.group(index) ?? "") : "";
      };
      let result = "";
      let copied = 0;
      for (let isFirst = true; found.find(); isFirst = false) {
        if (!isFirst && found.start() === copied && found.end() === copied) continue;
        const filled = by.replace(/\$(?:\$|\{(\w+)\}|(\w+))/g, (_, a?: string, b?: string) =>
          (a ?? b) ? group(a ?? b ?? "") : "$",
        );
        result += text.slice(copied, found.start()) + filled;
        copied = found.end();
      }
      return result + text.slice(copied);
    },
  };
}

/** The same expression in the syntax of RE2. */
export function translated(source: string, isUnicode: boolean): string {
  const [, flags = "", rest = source] = /^\(\?([a-zA-Z]+)\)([^]*)/.exec(source) ?? [];
  const kept = flags.replace(/[xu]/g, "");
  const isSpaced = flags.includes("x");
  let inClass = false;
  const body = rest.replace(
    isSpaced ? /\\[^]|\[:\^?\w+:\]|[[\]]|\s+|#.*/g : /\\[^]|\[:\^?\w+:\]|[[\]]/g,
    (token) => {
      if (token === "[" || token === "]") inClass = token === "[";
      const members = isUnicode && token.startsWith("\\") ? CLASSES[token.slice(1)] : undefined;
      if (members) return inClass ? members : `[${members}]`;
      return /^[\s#]/.test(token) ? "" : token;
    },
  );
  return kept ? `(?${kept})${body}` : body;
}
