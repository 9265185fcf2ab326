// The preprocessor, as far as it bears on calls. Macros are expanded as terms, with every definition in force.
import type { Site } from "../../calls.js";
import { canBeCompiledWith } from "../conditionals.js";
import { isInForce } from "../macros.js";
import type { Bound, Entity, Frame, Macro } from "./entities.js";
import { bodyAt, type Linker, newFrame } from "./linker.js";
import { hasKind, type Term } from "./terms.js";

const MAX_NESTING = 100;
const MAX_EXPANSIONS = 20_000;

/** A term among fields, initializers or declarations; or those of each arm of an `#ifdef`. */
export type Item = Bound | { readonly arms: readonly (readonly Item[])[] };

/** Where a term stands in the text of its frame. */
export function writtenAt(term: Term): Site | undefined {
  if (hasKind(term, "name")) return { line: term[2], column: term[3] };
  if (hasKind(term, "call")) return { line: term[3], column: term[4] };
  return undefined;
}

/** Where a term takes effect in the file that is being linked. */
export function siteOf(term: Term, frame: Frame): Site | undefined {
  return frame.expansion?.site ?? writtenAt(term);
}

/** Whether an `#ifdef`, an `#undef` or the order of lines leaves a definition in force at a line of a frame. */
export function holdsAt(entity: Entity, frame: Frame, line: number | undefined): boolean {
  if (entity.file !== frame.file || line === undefined) return true;
  return entity.kind === "macro"
    ? isInForce(entity.term, line, isReadAlone(frame))
    : canBeCompiledWith(entity, line);
}

function isReadAlone(frame: Frame): boolean {
  let { expansion } = frame;
  while (expansion?.inputs) expansion = expansion.outer.expansion;
  return expansion !== undefined;
}

/** The macros that a name means. Inside its own expansion, a macro's name is a plain name. */
export function macrosNamed(
  linker: Linker,
  name: string,
  frame: Frame,
  line: number | undefined,
): readonly Macro[] {
  const { macros } = linker.symbols.meaningOf(name);
  if (macros.length === 0) return macros;
  for (let { expansion } = frame; expansion; expansion = expansion.outer.expansion)
    if (expansion.macro.name === name) return [];
  return macros.filter((macro) => holdsAt(macro, frame, line));
}

/** The terms of a macro's body for one use; nothing if macros have multiplied beyond reason. */
export function expand(
  linker: Linker,
  macro: Macro,
  inputs: readonly Bound[] | undefined,
  outer: Frame,
  site: Site,
): { terms: readonly Term[]; frame: Frame } | undefined {
  linker.expansions = outer.expansion ? linker.expansions + 1 : 0;
  if (linker.expansions > MAX_EXPANSIONS || nestingOf(outer) > MAX_NESTING) return undefined;
  const { locals, terms } = (macro.body ??= bodyAt(linker, macro.file, macro.term.body));
  const expansion = { macro, inputs, outer, site: outer.expansion?.site ?? site, user: linker.active.node };
  return { terms, frame: newFrame(outer.file, { locals, expansion }) };
}

function nestingOf(frame: Frame): number {
  let nesting = 0;
  for (let { expansion } = frame; expansion; expansion = expansion.outer.expansion) nesting++;
  return nesting;
}

/** The arguments of a call, with `__VA_ARGS__` spread and parameters replaced. */
export function bindInputs(terms: readonly Term[], frame: Frame): Bound[] {
  if (!terms.some(isRest)) return terms.map((term) => substitute(term, frame));
  const inputs: Bound[] = [];
  for (const term of terms) {
    if (!hasKind(term, "rest")) inputs.push(substitute(term, frame));
    else for (const input of frame.expansion?.inputs?.slice(term[1]) ?? []) inputs.push(input);
  }
  return inputs;
}

const isRest = (term: Term) => hasKind(term, "rest");

/** The argument, if the term is a macro's parameter. */
export function substitute(term: Term, frame: Frame): Bound {
  if (!hasKind(term, "parameter")) return { term, frame };
  return frame.expansion?.inputs?.[term[1]] ?? { term: null, frame };
}

/** The one word that a term stands for, with parameters replaced and tokens pasted. */
export function spelled(linker: Linker, written: Term, outer: Frame): string | undefined {
  if (typeof written === "string") return written;
  const { term, frame } = substitute(written, outer);
  if (term === null || typeof term === "string") return term ?? undefined;
  if (term[0] === "name") return term[1];
  if (term[0] === "local") return frame.locals[term[1]]?.[0];
  if (term[0] === "call") return expandedWord(linker, term, frame);
  if (term[0] !== "paste") return undefined;
  const parts = term[1].map((part) => {
    const input = substitute(part, frame);
    // An argument is expanded before it is pasted only if it has come through another macro.
    const isPassedOn = input.frame !== frame && input.frame !== frame.expansion?.outer;
    return (isPassedOn ? expandedWord : spelled)(linker, input.term, input.frame);
  });
  return parts.includes(undefined) ? undefined : parts.join("");
}

/** The same, after expanding macros. */
export function expandedWord(linker: Linker, term: Term, frame: Frame): string | undefined {
  const [item, more] = splice(linker, [term], frame);
  if (!item || more || "arms" in item || hasKind(item.term, "call")) return undefined;
  return spelled(linker, item.term, item.frame);
}

/** Replaces each use of a macro among some terms with the terms of its body. */
export function splice(linker: Linker, terms: readonly Term[], frame: Frame): Item[] {
  const items: Item[] = [];
  for (const input of bindInputs(terms, frame)) {
    const arms = armsOf(linker, input);
    if (arms?.length === 1) for (const item of arms[0] ?? []) items.push(item);
    else items.push(arms?.length ? { arms } : input);
  }
  return items;
}

/** What stands for a term in each arm of an `#ifdef`, or by each definition of its macro. */
function armsOf(linker: Linker, { term, frame }: Bound): Item[][] | undefined {
  if (hasKind(term, "arms")) return term[1].map((arm) => splice(linker, arm, frame));
  const mayBeUse = hasKind(term, "call") || hasKind(term, "name") || hasKind(term, "paste");
  return mayBeUse ? expansionsOf(linker, term, frame) : undefined;
}

function expansionsOf(linker: Linker, term: Term, frame: Frame): Item[][] {
  const call = hasKind(term, "call") ? term : undefined;
  const head = call ? substitute(call[1], frame) : { term, frame };
  if (!hasKind(head.term, "name") && !hasKind(head.term, "paste")) return [];
  const name = spelled(linker, head.term, head.frame);
  const site = siteOf(term, frame);
  if (name === undefined || !site) return [];
  const macros = macrosNamed(linker, name, frame, site.line).filter((one) => one.term.applied === !!call);
  if (macros.length === 0) return [];
  const mayBeFunction =
    macros.every(({ exclusive }) => exclusive) && linker.symbols.meaningOf(name).entities.length > 0;
  if (mayBeFunction || macros.some(({ term }) => term.damaged)) return [];
  const inputs = call ? bindInputs(call[2], frame) : [];
  return macros.flatMap((macro) => {
    const body = expand(linker, macro, inputs, frame, site);
    if (!body) return [];
    linker.edges.use({ term, frame }, [macro], linker.active.node, site, name);
    return [splice(linker, body.terms, body.frame)];
  });
}

export function leavesOf(items: readonly Item[], leaves: Bound[] = []): Bound[] {
  for (const item of items)
    if ("arms" in item) for (const arm of item.arms) leavesOf(arm, leaves);
    else leaves.push(item);
  return leaves;
}
