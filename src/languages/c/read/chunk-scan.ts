// Finds where one top-level chunk ends, by its brackets, comments, quotes and directives alone.
import type { Range } from "../../../source/edits.js";
import { MAX_BRACKET_DEPTH, tooDeep } from "../../../source/limits.js";
import {
  afterComment,
  afterNewline,
  afterQuoted,
  afterSplice,
  beginsDirective,
  type Branching,
  branchingAt,
  directiveEnd,
  EQUALS,
  QUOTE,
} from "./characters.js";
import { checkDepth } from "./tokens.js";

/** Whole lines that hold one top-level item, or a few, and that are read with no regard to the rest of the file. */
export interface Chunk extends Range {
  /** Where the leading comments and blank lines end. */
  readonly code: number;
  /** A `wrapper` opens or closes a file-level `#if` or `extern "C"`. An `unclosed` chunk's end is a guess. */
  readonly shape: "items" | "wrapper" | "unclosed";
  /** It has no directives, but for conditionals that lie wholly inside braces. */
  readonly isPlain: boolean;
  /** Its last outer braces, if they look like a function's or a table's. */
  readonly body: Range | undefined;
}

const PLAIN = 0;
const BLANK = 1;
const NEWLINE = 2;
const SEMICOLON = 3;
const SPLICE = 4;
const OPEN = 5;
const CLOSE = 6;
const OPEN_BRACE = 7;
const CLOSE_BRACE = 8;
const QUOTED = 9;
const COMMENT = 10;
const DIRECTIVE = 11;
const PERCENT = 12;

const CLASSES = new Uint8Array(0x10000);
["", " \t\v\f\ufeff", "\r\n", ";", "\\", "([", ")]", "{", "}", "\"'", "/", "#", "%"].forEach(
  (members, index) => {
    for (const member of members) CLASSES[member.charCodeAt(0)] = index;
  },
);

/** A `)` before a `{` that opens no function: `struct __aligned(8) {`, `x = (struct point) {`. */
const DATA_HEAD = /=|\b(?:struct|union|enum)\s+\w+\s*\(/;
const SUFFIXES = /^(?!.*\b(?:struct|union|enum|extern)\b)[ \t]*[\w@][\w \t@".]*(?:[\r\n]\s*)?$/;

interface State {
  readonly braces: number;
  readonly brackets: number;
  /** The last character of code outside braces. */
  readonly last: number;
  /** Whether that character ended an item. */
  readonly ended: boolean;
}

interface Conditional {
  readonly entry: State;
  dead: boolean;
  /** The state at the end of the first arm that is not `#if 0`. */
  exit?: State;
}

const FRESH: State = { braces: 0, brackets: 0, last: 0, ended: true };

/** Each arm of a conditional starts from the same state, and the first one's goes on after it. */
function branch(open: Conditional[], branching: Branching, state: State): State {
  if (branching === "if" || branching === "never") {
    open.push({ entry: state, dead: branching === "never" });
    return state;
  }
  const conditional = open.pop() ?? { entry: FRESH, dead: false };
  if (!conditional.dead) conditional.exit ??= state;
  conditional.dead = false;
  if (branching === "endif") return conditional.exit ?? conditional.entry;
  open.push(conditional);
  return conditional.entry;
}

const PLAIN_RUN = String.raw`[^()[\]{}"'/#%]*`;
const FILLER = new RegExp(String.raw`${PLAIN_RUN}(?:[([]${PLAIN_RUN}[)\]]${PLAIN_RUN}){0,200}`, "y");

/** Steps over what does not matter inside braces, innermost brackets too. This is most of a file. */
function afterFiller(text: string, at: number): number {
  FILLER.lastIndex = at;
  FILLER.test(text);
  return FILLER.lastIndex;
}

/** The class of the `%` at `at`, which may be part of `<%`, `%>` or `%:`. */
function digraphClass(text: string, at: number): number {
  if (text[at - 1] === "<") return OPEN_BRACE;
  return text[at + 1] === ">" ? CLOSE_BRACE : text[at + 1] === ":" ? DIRECTIVE : PLAIN;
}

/** Whether the head before the `{` at `brace` ends like `f(void) interrupt 1` or `f(void) @ "RAM"`. */
function endsWithSuffixes(text: string, start: number, brace: number): boolean {
  const head = text.slice(start, brace);
  const close = head.lastIndexOf(")");
  return close >= 0 && SUFFIXES.test(head.slice(close + 1));
}

export function scanChunk(text: string, start: number): Chunk {
  const { length } = text;
  const conditionals: Conditional[] = [];
  let { braces, brackets, last, ended } = FRESH;
  let code = -1;
  let item = start;
  let shape: Chunk["shape"] = "items";
  let bracketsOutside = 0;
  let inFunction = false;
  let open = -1;
  let body: Range | undefined;
  let isPlain = true;
  for (let at = start; at < length;) {
    if (braces > 0) at = Math.min(afterFiller(text, at), length - 1);
    let kind = CLASSES[text.charCodeAt(at)] as number;
    if (kind === PERCENT) kind = digraphClass(text, at);
    let next = at + 1;
    switch (kind) {
      case NEWLINE:
        if (ended && code >= 0 && braces + brackets + conditionals.length === 0)
          return { start, code, end: afterNewline(text, at), shape, isPlain, body };
        at = next;
        continue;
      case BLANK:
        at = next;
        continue;
      case SPLICE:
        at = Math.max(next, afterSplice(text, at));
        continue;
      case COMMENT:
        next = Math.max(next, afterComment(text, at));
        if (next === at + 1) break;
        at = next;
        continue;
      case DIRECTIVE: {
        if (!beginsDirective(text, at)) break;
        const branching = branchingAt(text, at);
        next = directiveEnd(text, at);
        if (next - at > MAX_BRACKET_DEPTH) checkDepth(text, at, next);
        if (code < 0 && branching !== "never")
          return {
            start,
            code: at,
            end: afterNewline(text, next),
            shape: branching ? "wrapper" : "items",
            isPlain: false,
            body,
          };
        const opens = branching === "if" || branching === "never";
        isPlain &&= braces > 0 && (opens || (branching !== undefined && conditionals.length > 0));
        if (code < 0) code = at;
        if (branching)
          ({ braces, brackets, last, ended } = branch(conditionals, branching, {
            braces,
            brackets,
            last,
            ended,
          }));
        at = next;
        continue;
      }
      case QUOTED:
        next = afterQuoted(text, at);
        break;
      case OPEN:
        if (++brackets + braces > MAX_BRACKET_DEPTH) throw tooDeep();
        break;
      case CLOSE:
        if (brackets > 0) brackets--;
        break;
      case OPEN_BRACE:
        if (braces === 0 && brackets === 0 && last === QUOTE && !endsWithSuffixes(text, item, at)) {
          shape = "wrapper";
          kind = SEMICOLON;
          break;
        }
        if (braces === 0) {
          bracketsOutside = brackets;
          inFunction =
            brackets === 0 &&
            (ended ||
              ((last === 41 || endsWithSuffixes(text, item, at)) && !DATA_HEAD.test(text.slice(item, at))));
          open = text[at] === "{" && (inFunction || last === EQUALS) ? at : -1;
        }
        if (++braces + brackets > MAX_BRACKET_DEPTH) throw tooDeep();
        break;
      case CLOSE_BRACE:
        if (text[at] === "%") next++;
        if (braces === 0) {
          shape = "wrapper";
          kind = SEMICOLON;
        } else if (--braces === 0) {
          brackets = bracketsOutside;
          if (inFunction) kind = SEMICOLON;
          isPlain &&= conditionals.length === 0;
          body = open >= 0 && text[at] === "}" ? { start: open, end: next } : undefined;
        }
        break;
      case PLAIN:
        while (next < length && (CLASSES[text.charCodeAt(next)] as number) <= BLANK) next++;
    }
    if (code < 0) code = at;
    if (ended) item = at;
    last = text.charCodeAt(at);
    ended = kind === SEMICOLON;
    at = next;
  }
  return {
    start,
    code: code < 0 ? length : code,
    end: length,
    shape: braces + brackets > 0 ? "unclosed" : shape,
    isPlain,
    body,
  };
}
