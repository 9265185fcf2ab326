// The members of structs. Each has one cell for all objects of the type.
import type { ResolvedType, Slot, Struct } from "./entities.js";
import { type Item, spelled, splice } from "./expansion.js";
import { addStruct, enter, type Linker } from "./linker.js";
import { hasKind } from "./terms.js";
import { resolveType } from "./types.js";
import { newSlot, undeclaredSlot } from "./values.js";

/** A member that no definition lists is taken on trust: the code that names it was written to compile. */
export function memberOf(linker: Linker, struct: Struct, name: string): Slot {
  const members = membersOf(linker, struct);
  let member = members.get(name);
  if (!member) members.set(name, (member = undeclaredSlot()));
  return member;
}

export function orderOf(linker: Linker, struct: Struct): readonly (readonly Slot[])[] {
  membersOf(linker, struct);
  return struct.order ?? [];
}

function membersOf(linker: Linker, struct: Struct): Map<string, Slot> {
  if (struct.members) return struct.members;
  const members = (struct.members = new Map());
  if (struct.evidence) linker.unknownStructs.push(struct);
  if (struct.definitions.length === 0) return members;
  const arms = struct.definitions.map(({ term, frame }) => splice(linker, term.fields, frame));
  const order: Slot[][] = [];
  addFields(linker, [{ arms }], { members, order }, 0);
  struct.order = struct.definitions.some(({ term }) => term.union) ? order.slice(0, 1) : order;
  return members;
}

interface Layout {
  readonly members: Map<string, Slot>;
  readonly order: Slot[][];
}

/** Adds fields from a position on, and gives the next. After an unknown macro, positions are infinite. */
function addFields(linker: Linker, items: readonly Item[], layout: Layout, start: number): number {
  const { members, order } = layout;
  let position = start;
  for (const item of items) {
    if ("arms" in item) {
      position = Math.max(...item.arms.map((arm) => addFields(linker, arm, layout, position)));
      continue;
    }
    const { term, frame } = item;
    if (hasKind(term, "struct")) addStruct(frame, term[1].key, { definitions: [{ term: term[1], frame }] });
    else if (!hasKind(term, "declare")) position = Infinity;
    else {
      const name = spelled(linker, term[1].name, frame);
      const slot = (name === undefined ? undefined : members.get(name)) ?? newSlot(term[1].type, frame);
      const anonymous = name === undefined ? resolveType(linker, slot.type).struct : undefined;
      if (name !== undefined) members.set(name, slot);
      if (anonymous) for (const [inner, member] of membersOf(linker, anonymous)) members.set(inner, member);
      if (position < Infinity) (order[position++] ??= []).push(slot);
    }
  }
  return position;
}

/** Notes that a value of one type is stored in a place of another, which tells an undeclared type. */
export function noteSameType(
  { struct: a, steps: aSteps }: ResolvedType,
  { struct: b, steps: bSteps }: ResolvedType,
): void {
  if (!a || !b || !a.evidence === !b.evidence || aSteps.includes("(") || bSteps.includes("(")) return;
  if (a.evidence) addEvidence(a.evidence, b);
  if (b.evidence) addEvidence(b.evidence, a);
}

function addEvidence(evidence: Struct[], struct: Struct): void {
  if (evidence.length < 2 && !evidence.includes(struct)) evidence.push(struct);
}

/**
 * Joins the members of each undeclared type with those of the one struct that the code treats it as.
 * So `file->f_op = &ops` tells what `file->f_op->read` is, with no definition of `struct file`.
 */
export function inferStructs(linker: Linker): void {
  const joined = new Map<Struct, Struct>();
  const resolved = (start: Struct) => {
    let struct = start;
    for (let next = joined.get(struct); next; next = joined.get(struct)) struct = next;
    return struct;
  };
  const join = (source: Struct, target: Struct) => {
    const pairs: [Struct, Struct][] = [[source, target]];
    for (const pair of pairs) {
      const [from, to] = [resolved(pair[0]), resolved(pair[1])];
      if (from === to || (!from.evidence && pair !== pairs[0])) continue;
      joined.set(from, to);
      if (to.evidence) for (const struct of from.evidence ?? []) addEvidence(to.evidence, struct);
      const home = to.definitions[0]?.frame.file;
      if (home !== undefined && from.members) enter(linker, home);
      for (const [name, member] of from.members ?? []) {
        const other = memberOf(linker, to, name);
        if (member.cell && other.cell) {
          linker.flow.connect(member.cell, other.cell);
          linker.flow.connect(other.cell, member.cell);
        }
        const [inner, known] = [
          resolveType(linker, member.type).struct,
          resolveType(linker, other.type).struct,
        ];
        if (inner && known) pairs.push([inner, known]);
      }
    }
  };
  for (const [struct, others] of linker.compatibleStructs) for (const other of others) join(struct, other);
  for (let count = -1; count !== joined.size;) {
    count = joined.size;
    for (const unknown of linker.unknownStructs) {
      const [target, other] = unknown.evidence ?? [];
      if (target && !other && !joined.has(unknown)) join(unknown, target);
    }
  }
}
