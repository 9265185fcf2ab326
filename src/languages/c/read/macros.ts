// What a name at the start of a statement is, when no `;` follows it.
import type { Code } from "./code.js";
import { isParameterList, isSpecifier, startsDeclaration } from "./guesses.js";
import type { Cursor } from "./statements.js";
import { isWord } from "./tokens.js";
import { looksLikeAnnotation, looksLikeLoop } from "./words.js";

/** A macro that opens or closes a stretch of code, like `__BEGIN_DECLS`. */
const FENCE = /BEGIN|(?<!APP|S|BACK|ADD)END(?!IAN|POINT)|START|PUSH|POP/;

/** Whether the name at the cursor governs the next statement, like `list_for_each(p, head)`. */
export function isLoopMacro({ code, scope, at, to }: Cursor): boolean {
  const next = code.afterCall(at);
  if (next >= to) return false;
  if (code.isHinted(at, "loops")) return true;
  const { role, text, breaks, indent } = code.token(next);
  if (scope === "file" || (role === "punctuation" && !/^(?:[{*(]|\+\+|--)$/.test(text))) return false;
  if (code.isHinted(at, "statements") || code.isHinted(at, "annotations") || code.isHinted(at, "types"))
    return false;
  const hasArguments = next > at + 1;
  if (text === "{")
    return (
      !hasArguments ||
      isParameterList(code, at + 1) !== "surely" ||
      scope === "block" ||
      looksLikeLoop(code.text(at))
    );
  if (text === "else" || text === "case" || text === "default" || isSpecifier(code, next)) return false;
  const isNamedLoop = looksLikeLoop(code.text(at)) && (hasArguments || code.isMacro(at));
  // After `out: __maybe_unused`, the next line is indented only because the label is not.
  const followsLabel = code.text(at - 1) === ":" && code.token(at).breaks === 0 && !hasArguments;
  const isIndented = breaks > 0 && indent > code.token(at).indent && !followsLabel;
  if (role === "punctuation") {
    if (isNamedLoop) return breaks > 0 || !code.touches(next);
    // `each(p)` and then `*p = 0;`, but not the second line of a product.
    return (
      hasArguments && isIndented && text !== "(" && code.touches(next + 1) && !startsDeclaration(code, at, to)
    );
  }
  if (!isWord(code.token(next))) return false;
  if (isNamedLoop && hasArguments) return true;
  if ((!hasArguments && !code.isMacro(at)) || text === code.text(at)) return false;
  if (role === "statement") return hasArguments ? isIndented || breaks === 0 : isIndented;
  // `STACK_OF(X) list;` and `HANDLE h = 0;` declare.
  const declares = /^[;=,[]$/.test(code.text(next + 1)) || startsDeclaration(code, next, to);
  if (breaks === 0)
    return (
      hasArguments &&
      !declares &&
      code.find("{", next, code.find(";", next, to)) === code.find(";", next, to) &&
      !code.isMacro(next)
    );
  return isIndented && (hasArguments || isNamedLoop || !declares);
}

/** Whether the name at the cursor is a whole statement, item or field that brings its own `;`. */
export function isStatementMacro({ code, scope, at, to }: Cursor): boolean {
  if (!code.isName(at)) return false;
  const next = code.afterCall(at);
  const { role, text, breaks, afterDirective } = code.token(next);
  if (next < to && text === ";") return false;
  if (code.isHinted(at, "statements")) return true;
  if (next < to && role === "punctuation" && !startsLine(code, next, scope)) return false;
  if (next < to && (code.isHinted(at, "annotations") || code.isHinted(at, "types"))) return false;
  const hasArguments = next > at + 1;
  // In a function, `free(p)` with no `;` is a slip.
  const mayBeMacro =
    code.isMacro(at) ||
    code.isParameter(at) ||
    code.role(at) === "paste" ||
    /^[A-Z](?:$|\w*_)/.test(code.text(at));
  const isWhole = next >= to && scope === "fields";
  // `fall_through` before a `case` can be no slip, since alone it would do nothing.
  if (!hasArguments && next < to && breaks > 0 && (text === "case" || text === "default")) return true;
  if (!mayBeMacro && !isWhole && (!hasArguments || (scope === "block" && !code.context.parameters)))
    return false;
  if (next >= to || role === "statement" || role === "punctuation" || role === "asm") return true;
  if (!isWord(code.token(next))) return false;
  if (hasArguments && text === code.text(at)) return true;
  if (breaks === 0) return isRunOfMacros(code, at, to) || code.text(at) === "_Pragma";
  if (needsType(code, next, scope)) return false;
  if (isReserved(code, next) && endsAfterAnnotations(code, next)) return false;
  if (afterDirective || role === "typedef" || !startsDeclaration(code, next, to)) return true;
  const isFence = FENCE.test(code.text(at));
  if (breaks > 1) return hasArguments || isFence || scope !== "file" || !looksLikeAnnotation(code.text(at));
  // `__printf(1, 2)` or `EXPORT` on the line above a declaration is part of it.
  if (isReserved(code, at)) return false;
  if (looksLikeAnnotation(code.text(at)) && !isFence) return hasArguments && scope === "block";
  return hasArguments || scope !== "file" || isFence;
}

/** `Py_BEGIN_ALLOW_THREADS`, where the brackets that begin the next line are not its arguments. */
export function isFenceAboveBrackets({ code, scope, at, to }: Cursor): boolean {
  if (scope === "file" || at + 1 >= to || code.text(at + 1) !== "(") return false;
  const isFence = (code.isMacro(at) && FENCE.test(code.text(at))) || code.isHinted(at, "statements");
  return isFence && code.token(at + 1).breaks > 0 && /^(?:\*|void)$/.test(code.text(at + 2));
}

/** Whether punctuation after a macro begins a statement of its own. */
function startsLine(code: Code, at: number, scope: Cursor["scope"]): boolean {
  const { text, breaks } = code.token(at);
  if (text === "}") return true;
  if (breaks === 0 || scope === "file" || scope === "fields") return false;
  if (text === "*") return code.touches(at + 1) && code.token(at).indent <= code.token(at - 1).indent;
  return text === "++" || text === "--" || (text === "(" && code.text(at + 1) === "void");
}

function isReserved(code: Code, at: number): boolean {
  return code.role(at) === "attribute" || /^__+[a-z]/.test(code.text(at));
}

/** `MACRO(f)`, then `__releases(lock)` and `{`. */
function endsAfterAnnotations(code: Code, from: number): boolean {
  let at = from;
  while (isReserved(code, at)) at = code.afterCall(at);
  return code.text(at) === "{" || code.text(at) === "=";
}

/** `X(a) X(b) X(c)`, up to the end of the line. */
function isRunOfMacros(code: Code, from: number, to: number): boolean {
  let at = from;
  for (let count = 0; count < 8 && at < to && (code.isMacro(at) || code.isParameter(at)); count++)
    at = code.afterCall(at);
  return at >= to;
}

/** Whether the line at `at` is the rest of a declaration whose type is the macro above it. */
function needsType(code: Code, at: number, scope: Cursor["scope"]): boolean {
  if (!code.isName(at)) return false;
  const next = code.afterCall(at);
  if (next === at + 1)
    return scope === "block"
      ? code.text(next) === ","
      : /^[;,=[]$/.test(code.text(next)) && !code.isMacro(at);
  if (scope === "block" || code.token(at).breaks > 1) return false;
  if (!/[a-z]/.test(code.text(at))) {
    // `DWORD` above `CRC32(BYTE *p)` or `NAME(open)(void)`.
    const isType = scope === "file" && code.text(at - 1) !== ")" && !FENCE.test(code.text(at - 1));
    const pieces = code.split(code.inside(at + 1));
    const hasParameters =
      isParameterList(code, at + 1) === "surely" &&
      (code.text(next) === "{" || pieces.every((piece) => piece.to > piece.from + 1));
    return isType && (hasParameters || code.opens(next, "("));
  }
  return (
    isParameterList(code, at + 1) === "surely" ||
    code.text(next) === "{" ||
    (scope === "file" && code.text(at - 1) !== ")")
  );
}
