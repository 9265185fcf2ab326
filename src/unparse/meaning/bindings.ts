// Names in captures and in untouched code must find what they found. With the fix `{ int t = $A; ... }`, the `t` of
// `swap(t, u)` found a parameter before, and would find the fix's temporary.
import { append } from "../../source/collections.js";
import { unwrap } from "../../syntax/shape.js";
import type { NameBinding, Scoping } from "../../semantics/meaning.js";
import { contains, type Range } from "../../source/edits.js";
import type { Node } from "../../syntax/node.js";
import type { Problem } from "../fix.js";
import { rangeOf } from "../nesting.js";
import type { Correspondence, Side } from "./correspondence.js";

const LIFTED = " (--unsafe allows that)";

const bindingsIn = (side: Side, scoping: Scoping) => side.covered.filter(scoping.mayBind);

/**
 * The names whose bindings the fixes add, drop or move to another scope, each with the code that does so. They
 * `areLocal` if no code outside their function can see one of those bindings.
 */
export function reboundNames(
  change: Correspondence,
  scoping: Scoping,
): { names: Map<string, Range[]>; areLocal: boolean } {
  const { before, after } = change;
  const names = new Map<string, Range[]>();
  let areLocal = true;
  const add = ({ key, isLocal, kind }: NameBinding, place: Range) => {
    append(names, key, place);
    areLocal &&= isLocal && kind !== "declaration";
  };
  const settled = new Set<Node>();
  const remade = new Map(
    before.touched
      .filter((node) => scoping.changesLookup(node) && before.covers(node))
      .map((node) => [node, withSameBody(change, node)]),
  );
  const successors = new Set(remade.values());
  for (const leaf of bindingsIn(before, scoping)) {
    const binding = scoping.bindingAt(before.tree, leaf);
    if (!binding) continue;
    const scopes = [...change.imagesOf(binding.scope), remade.get(binding.scope)];
    const images = change.imagesOf(leaf);
    const keepsScope = (image: Node) => {
      const scope = scoping.bindingAt(after.tree, image)?.scope;
      return scope !== undefined && (scopes.includes(scope) || (!scope.parent && !binding.scope.parent));
    };
    const mayBeReordered = scoping.isOrdered && binding.isLocal && !before.covers(binding.scope);
    if (images.length === 0 || mayBeReordered || !images.every(keepsScope) || binding.kind === "declaration")
      add(binding, leaf);
    else for (const image of images) settled.add(image);
  }
  for (const leaf of bindingsIn(after, scoping)) {
    const binding = settled.has(leaf) ? undefined : scoping.bindingAt(after.tree, leaf);
    if (binding) add(binding, change.toOriginal(leaf));
  }

  const scopes = [
    ...[...remade.keys()].filter((node) => change.imagesOf(node).length === 0 && !remade.get(node)),
    ...after.touched
      .filter(
        (node) =>
          scoping.changesLookup(node) && after.covers(node) && !change.isKept(node) && !successors.has(node),
      )
      .map(change.toOriginal),
  ];
  for (const leaf of scopes.length > 0 ? before.covered : [])
    if (leaf.kind === "identifier" && !names.has(leaf.text)) append(names, leaf.text, leaf);
  return { names, areLocal };
}

/** The definition that a fix makes in the place of one whose head alone it changes. Its scope is the same one. */
function withSameBody(change: Correspondence, definition: Node): Node | undefined {
  const { shapes } = change.before.tree.language;
  const codeIn = (block: Node | undefined) => block?.namedChildren.map((each) => unwrap(shapes, each)) ?? [];
  const images = codeIn(definition.child("body")).map((each) => change.imagesOf(each));
  const body = images.find((each) => each.length > 0)?.[0]?.ancestor(({ field }) => field === "body");
  const statements = body?.parent?.kind === definition.kind ? codeIn(body) : [];
  // Another fix may have remade a statement.
  const stays = (each: readonly Node[], index: number) =>
    each.length === 0
      ? !change.isKept(statements[index] as Node)
      : each.length === 1 && each[0] === statements[index];
  return statements.length === images.length && images.every(stays) ? body?.parent : undefined;
}

/** What the compiler would newly reject about a name. */
export function scopeFaults(
  change: Correspondence,
  scoping: Scoping,
  key: string,
  causes: readonly Range[],
): Problem[] {
  const faults = scoping.faultsOf(change.after.tree, key);
  if (faults.length === 0 || faults.length <= scoping.faultsOf(change.before.tree, key).length) return [];
  const own = faults.filter(({ node }) => change.after.covers(node));
  // Of two fixes that collide with each other, the first can stay.
  const last = own.at(-1) ?? (faults[0] as (typeof faults)[number]);
  return [
    { ...(own.length > 0 ? change.toOriginal(last.node) : (causes[0] ?? last.node)), reason: last.reason },
  ].map(({ start, end, reason }) => ({ start, end, reason }));
}

/** `causes` are the places at which the fixes change the name's bindings. */
export function bindingProblems(
  change: Correspondence,
  scoping: Scoping,
  key: string,
  causes: readonly Range[],
): Problem[] {
  const { before, after } = change;
  const name = `\`${key.slice(key.lastIndexOf(" ") + 1)}\``;
  const problems: Problem[] = [];
  const occurrences = new Set(scoping.occurrencesOf(after.tree, key));
  const temporaries = temporariesOf(change, scoping, key, occurrences);
  const uses = scoping.occurrencesOf(before.tree, key);
  /** The scopes that the bindings which stay had before. */
  const homes = new Map(
    uses.flatMap((use) => {
      const scope = before.covers(use) && scoping.bindingAt(before.tree, use)?.scope;
      return scope ? change.imagesOf(use).map((image) => [image, scope] as const) : [];
    }),
  );

  for (const use of uses) {
    const images = change.imagesOf(use).filter((image) => occurrences.has(image));
    const own = before.covers(use) ? scoping.bindingAt(before.tree, use) : undefined;
    const onlyBinds = own && !own.isRead && images.every((image) => scoping.bindingAt(after.tree, image));
    if (images.length === 0 || onlyBinds) continue;
    const was = scoping.variableAt(before.tree, use, key);
    for (const image of images) {
      const now = scoping.variableAt(after.tree, image, key);
      const report = (culprit: Range | undefined, reason: string) => {
        const { start, end } = before.covers(use) ? use : (culprit ?? causes[0] ?? use);
        problems.push({ start, end, reason: reason + LIFTED });
      };
      const made = [image, ...now.bindings].find((leaf) => temporaries.has(leaf));
      if (made) {
        report(change.toOriginal(made), `the fix's ${name} would overwrite the ${name} that the code has`);
        continue;
      }
      // The variable of a comprehension that becomes a loop is the function's from then on.
      const leaked = now.bindings.find((leaf) => (homes.get(leaf) ?? was.scope) !== was.scope);
      if (leaked && was.scope && !scoping.isOrdered) {
        report(change.toOriginal(leaked), `another ${name} would overwrite the one that the code means`);
        continue;
      }
      const keptOf = (leaf: Node) =>
        change.imagesOf(leaf).flatMap((each) => scoping.bindingAt(after.tree, each) ?? []);
      const kept = was.bindings.filter((leaf) => keptOf(leaf).length > 0);
      const parted = kept.find((leaf) => keptOf(leaf).every(({ scope }) => scope !== now.scope));
      if (
        kept.length > 0 ? !parted : change.isSameConstruct(was.scope, now.scope) && !was.scope === !now.scope
      )
        continue;
      if (
        !parted &&
        isMeant(change, scoping, key, was.scope && was.bindings, now.scope && now.bindings, now.scope)
      )
        continue;
      const inFix = now.bindings.find((leaf) => after.covers(leaf));
      const culprit =
        [parted, ...was.bindings].find((leaf) => leaf && before.covers(leaf)) ??
        (inFix && change.toOriginal(inFix)) ??
        causes.find(
          (cause) =>
            contains(was.scope ?? cause, cause) && now.scope && contains(change.toOriginal(now.scope), cause),
        );
      report(
        culprit,
        inFix && !parted
          ? `another ${name} would hide the one that the code means`
          : `a use of ${name} would lose its declaration`,
      );
    }
  }

  const word = new RegExp(`(?<![\\w$.>])${name.slice(1, -1).replaceAll("$", "\\$")}(?![\\w$])`);
  for (const error of before.tree.unparsed.filter(({ text }) => word.test(text))) {
    const isNear = (cause: Range) =>
      contains(error.ancestor(({ kind }) => kind === "function_definition") ?? error, cause);
    for (const { start, end } of causes.filter(isNear))
      problems.push({ start, end, reason: `code that could not be parsed may use ${name}${LIFTED}` });
  }
  return problems;
}

/**
 * The bindings of a variable that the fixes use for their own ends, and that their patterns do not mention: a loop's
 * variable, and one that a fix assigns and then reads. A capture that is assigned between the two counts as well.
 */
function temporariesOf(
  change: Correspondence,
  scoping: Scoping,
  key: string,
  occurrences: ReadonlySet<Node>,
): Set<Node> {
  const { before, after } = change;
  const isMentioned = scoping
    .occurrencesOf(before.tree, key)
    .some((leaf) => before.covers(leaf) && !change.isCaptured(leaf));
  const made = isMentioned
    ? []
    : [...occurrences].filter((leaf) => after.covers(leaf) && !change.isKept(leaf));
  const bindingAt = (leaf: Node) => scoping.bindingAt(after.tree, leaf);
  const writes = made.filter((leaf) => bindingAt(leaf)?.kind === "assignment");
  const places = writes.length > 0 ? change.sites.map(rangeOf).map(change.toEdited) : [];
  return new Set(
    writes.flatMap((write) => {
      const place = places.findLast((each) => contains(each, write)) ?? write;
      // The second `n` of `n = n + 1` is read before the first is written.
      const { end } = write.ancestor(({ kind }) => kind === "assignment") ?? write;
      const reaching = made
        .filter((leaf) => leaf.start >= end && contains(place, leaf) && !bindingAt(leaf))
        .flatMap((leaf) => scoping.variableAt(after.tree, leaf, key).bindings)
        .filter((leaf) => leaf.start >= write.start && contains(place, leaf));
      return reaching.length > 0 || bindingAt(write)?.isScratch ? [write, ...reaching] : [];
    }),
  );
}

/**
 * Whether the change is what the rule itself says: it spells out a file-level name that it removes or adds, as a rule
 * that renames a function does, or it hands a variable to a macro to declare.
 */
function isMeant(
  change: Correspondence,
  scoping: Scoping,
  key: string,
  was: readonly Node[] | undefined,
  now: readonly Node[] | undefined,
  scope: Node | undefined,
): boolean {
  const { before, after } = change;
  if (was?.length) {
    const isHandedOn = (leaf: Node) =>
      scoping.isOrdered && change.imagesOf(leaf).some(({ parent }) => parent?.kind === "argument_list");
    const isRemoved = (leaf: Node) =>
      before.covers(leaf) && !change.isCaptured(leaf) && !scoping.bindingAt(before.tree, leaf)?.isLocal;
    return was.every((leaf) => isHandedOn(leaf) || isRemoved(leaf));
  }
  if (was || !now) return false;
  const isImported =
    now.length > 0 &&
    now.every((leaf) => !change.isKept(leaf) && scoping.bindingAt(after.tree, leaf)?.kind === "definition");
  if (!scope?.parent) return isImported || !scoping.isPredefined(key);
  // In a language without headers, an import that a fix adds to a function gives an unbound name its first meaning.
  return isImported && !scoping.isOrdered && !scoping.isPredefined(key);
}
