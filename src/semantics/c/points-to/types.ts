// Types, as far as they tell which struct a member belongs to and what can hold a function.
import type { Frame, ResolvedType, Slot, Struct, WrittenType, AbstractValue } from "./entities.js";
import { evaluate } from "./evaluate.js";
import { expandedWord, spelled } from "./expansion.js";
import { isTooDeep, type Linker, within } from "./linker.js";
import type { BaseTerm, Term } from "./terms.js";
import { canHold, isTag, NOTHING, NUMBER, UNKNOWN } from "./values.js";

export function valueOf(linker: Linker, { cell, type: declared }: Slot): AbstractValue {
  const type = resolveType(linker, declared);
  return { cells: cell && canHold(type) ? [cell] : NOTHING.cells, type };
}

export function resolveType(linker: Linker, written: WrittenType | ResolvedType): ResolvedType {
  if (!("term" in written)) return written;
  const [steps, base] = written.term;
  const type = resolveBase(linker, base, written.frame);
  return steps === "" ? type : { steps: steps + type.steps, isOpen: type.isOpen, struct: type.struct };
}

function resolveBase(linker: Linker, base: BaseTerm, frame: Frame): ResolvedType {
  if (base === null) return NUMBER;
  if (base === "void") return UNKNOWN;
  if (typeof base === "string") {
    const type = typeNamed(linker, base, frame);
    if (frame.file !== linker.symbols.file && isOwn(linker, type))
      noteCompatible(linker, type.struct, base, frame.file);
    return type;
  }
  if (typeof base === "number") return { steps: "", isOpen: false, struct: frame.structs.byKey?.get(base) };
  if (base[0] === "typeof") return typeOf(linker, base[1], frame);
  const tag = spelled(linker, base[1], frame);
  return tag === undefined ? NUMBER : typeNamed(linker, `struct ${tag}`, frame);
}

/** Whether the current file itself defines the struct. */
export function isOwn({ symbols }: Linker, type: ResolvedType): type is ResolvedType & { struct: Struct } {
  return type.struct?.definitions[0]?.frame.file === symbols.file;
}

function noteCompatible(linker: Linker, struct: Struct, name: string, file: number): void {
  const theirs = linker.symbols.declaredIn(file, name);
  const named = theirs?.kind === "typedef" ? structOf(linker, theirs.type, file) : undefined;
  const other = theirs?.kind === "tag" ? theirs.struct : named;
  if (other && other !== struct)
    linker.compatibleStructs.set(struct, (linker.compatibleStructs.get(struct) ?? new Set()).add(other));
}

function structOf(
  { symbols }: Linker,
  { term: [, base], frame }: WrittenType,
  file: number,
): Struct | undefined {
  const tag = typeof base === "string" ? symbols.declaredIn(file, base) : undefined;
  if (tag?.kind === "tag") return tag.struct;
  return typeof base === "number" ? frame.structs.byKey?.get(base) : undefined;
}

/** The terms whose types are being found: `typeof(x) x` must not go round for ever. */
const inquiries = new Set<Term>();

function typeOf(linker: Linker, term: Term, frame: Frame): ResolvedType {
  if (inquiries.has(term)) return UNKNOWN;
  inquiries.add(term);
  const activation = { ...linker.active, node: undefined, result: undefined, isTypeOnly: true };
  const { type } = within(linker, activation, () => evaluate(linker, term, frame));
  inquiries.delete(term);
  return type;
}

export function typeNamed(linker: Linker, name: string, frame: Frame): ResolvedType {
  let type = linker.namedTypes.get(name);
  if (!type) {
    linker.namedTypes.set(name, UNKNOWN);
    linker.depth++;
    type = isTooDeep(linker) ? UNKNOWN : findType(linker, name, frame);
    linker.depth--;
    linker.namedTypes.set(name, type);
  }
  return type;
}

/** After `#define ENTRY command`, `struct ENTRY` is `struct command`. */
function tagBehindMacro(linker: Linker, name: string, frame: Frame): string {
  const word = name.slice("struct ".length);
  const [macro] = linker.symbols.meaningOf(word).macros;
  const expanded = macro && expandedWord(linker, ["name", word, macro.term.startLine, 1], frame);
  return expanded ? `struct ${expanded}` : name;
}

function findType(linker: Linker, name: string, frame: Frame): ResolvedType {
  const { macros, entities } = linker.symbols.meaningOf(name);
  const types = entities.flatMap((entity): ResolvedType[] => {
    if (entity.kind === "tag") return [{ steps: "", isOpen: false, struct: entity.struct }];
    return entity.kind === "typedef" ? [resolveType(linker, entity.type)] : [];
  });
  const tag = isTag(name) && types.length === 0 ? tagBehindMacro(linker, name, frame) : name;
  if (tag !== name) return typeNamed(linker, tag, frame);
  const [macro] = macros;
  if (macro && types.length === 0) types.push(typeOf(linker, ["name", name, macro.term.startLine, 1], frame));
  const known = types.find((type) => type.struct ?? canHold(type)) ?? types[0];
  if (known) return known;
  const { structs } = linker.outside;
  const struct: Struct = structs.get(name) ?? { definitions: [] };
  structs.set(name, struct);
  return { steps: "", isOpen: !isTag(name), struct };
}
