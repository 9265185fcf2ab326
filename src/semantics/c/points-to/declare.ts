// Enters what a file declares, itself or through macros, in the table of symbols.
import type { GraphNode } from "../../calls.js";
import type { Bound, Frame, Slot, Struct, AbstractValue } from "./entities.js";
import { evaluate, evaluateAll } from "./evaluate.js";
import { expandedWord, leavesOf, spelled, splice } from "./expansion.js";
import { initialize } from "./initializers.js";
import { addStruct, bodyAt, type Linker, newFrame, within } from "./linker.js";
import { type Declared, type FunctionTerm, hasKind, type StructTerm, type Term } from "./terms.js";
import { valueOf } from "./types.js";
import { newSlot, NOTHING } from "./values.js";

/** What is left to do for a declaration once every file's names are known. */
export type Task = () => void;

export function declareFile(linker: Linker, terms: readonly Term[], file: Frame): Task[] {
  const tasks: Task[] = [];
  const aliases: { readonly declared: Declared; readonly frame: Frame }[] = [];
  for (const { term, frame } of leavesOf(splice(linker, terms, file))) {
    if (hasKind(term, "struct")) defineStruct(linker, term[1], frame);
    else if (hasKind(term, "function")) tasks.push(defineFunction(linker, term[1], frame));
    else if (hasKind(term, "declare")) {
      const slot = declareGlobal(linker, term[1], frame);
      const { value, alias } = term[1];
      if (alias) aliases.push({ declared: term[1], frame });
      if (slot && value) tasks.push(() => initialize(linker, valueOf(linker, slot), value, frame));
    } else if (hasKind(term, "assign")) {
      // `DEFINE_TABLE(name) = { ... };`
      const head = declarationMadeBy(linker, { term: term[1], frame });
      const slot = head && declareGlobal(linker, { ...head.declared, value: term[2] }, head.frame);
      tasks.push(() =>
        slot ? initialize(linker, valueOf(linker, slot), term[2], frame) : evaluate(linker, term, frame),
      );
    } else if (frame.expansion) tasks.push(() => evaluate(linker, term, frame));
  }
  for (const { declared, frame } of aliases) defineAlias(linker, declared, frame);
  return tasks;
}

/** A call of an alias is one of its function, unless the alias is weak and another file overrides it. */
function defineAlias(
  linker: Linker,
  { name: written, alias, exclusive, ...declared }: Declared,
  frame: Frame,
): void {
  const name = spelled(linker, written, frame);
  const target = alias && linker.symbols.latest(alias.of, "function");
  if (name !== undefined && target?.kind === "function")
    linker.symbols.add({ ...target, name, static: declared.static === true, weak: alias?.weak, exclusive });
}

function declareGlobal(linker: Linker, declared: Declared, frame: Frame): Slot | undefined {
  const { symbols, files } = linker;
  const name = spelled(linker, declared.name, frame);
  if (name === undefined) return undefined;
  const { role, type, value } = declared;
  const exclusive = frame.expansion ? undefined : declared.exclusive;
  const named = { name, file: frame.file, static: role === "typedef" || declared.static === true, exclusive };
  // In a header, `int n;` is as good as `extern int n;`.
  const isTentative = !named.static && value === undefined && files[frame.file]?.path.endsWith(".h");
  if (role !== "variable" || isTentative) {
    const kind = role === "variable" ? "extern" : role;
    symbols.add({ kind, ...named, onlyDeclares: kind !== "typedef", type: { term: type, frame } });
    return undefined;
  }
  const earlier = symbols.latest(name, "variable");
  if (earlier?.kind === "variable" && !(earlier.exclusive && exclusive)) return earlier;
  const variable = { kind: "variable", ...named, ...newSlot(type, frame) } as const;
  symbols.add(variable);
  return variable;
}

/** A declaration that a macro puts in a function, or one there of something at file scope. */
export function declareInBody(
  linker: Linker,
  { role, name, type, value, call }: Declared,
  frame: Frame,
): AbstractValue {
  const word = spelled(linker, name, frame);
  const isCall = call && frame.expansion?.inputs && (word === undefined || word === '"');
  if (isCall) return evaluate(linker, call, frame);
  if (role !== "variable" && role !== "typedef") return NOTHING;
  const slot = newSlot(type, frame);
  const place = valueOf(linker, slot);
  if (value) initialize(linker, place, value, frame);
  if (word !== undefined && role === "variable") linker.active.declared.set(word, slot);
  return place;
}

export function defineStruct(linker: Linker, term: StructTerm, frame: Frame): void {
  const { symbols } = linker;
  const tag = linker.active.node || linker.active.isTypeOnly ? undefined : spelled(linker, term.tag, frame);
  const name = `struct ${tag}`;
  const earlier = tag === undefined ? undefined : symbols.latest(name, "tag");
  const struct: Struct = earlier?.kind === "tag" ? earlier.struct : { definitions: [] };
  struct.definitions.push({ term, frame });
  if (tag === undefined) addStruct(frame, term.key, struct);
  else if (!earlier) symbols.add({ kind: "tag", name, file: frame.file, static: true, struct });
}

/** The last declaration that the use of a macro expands to. */
function declarationMadeBy(linker: Linker, use: Bound): { declared: Declared; frame: Frame } | undefined {
  const last = leavesOf(splice(linker, [use.term], use.frame)).at(-1);
  return last && hasKind(last.term, "declare") ? { declared: last.term[1], frame: last.frame } : undefined;
}

export function defineFunction(linker: Linker, term: FunctionTerm, outer: Frame): Task {
  const { name, head } = nameOf(linker, term, outer);
  const hidden = head?.declared.parameters ?? [];
  const parameters = head
    ? hidden.map(([, type]) => newSlot(type, head.frame))
    : term.parameters.map((type) => newSlot(type, outer));
  const result = head
    ? newSlot([head.declared.type[0].slice(1), head.declared.type[1]], head.frame)
    : newSlot(term.returns, outer);
  // In a macro that nothing uses, a function is only a pattern, and its calls are the macro's.
  const isPattern = !term.listed && (linker.active.node !== undefined || name === undefined);
  const node = isPattern ? linker.active.node : nodeFor(linker, term, name, outer);
  if (node && !isPattern) {
    linker.edges.addNode(node);
    for (const linked of linkedNames(linker, name, outer, term.startLine))
      linker.symbols.add({
        kind: "function",
        name: linked,
        file: outer.file,
        static: term.static || head?.declared.static === true,
        exclusive: outer.expansion ? undefined : term.exclusive,
        weak: term.weak,
        node,
        parameters,
        result,
        address: undefined,
      });
  }
  return () => {
    const { locals, terms } = bodyAt(linker, outer.expansion?.macro.file ?? outer.file, term.body);
    const frame = newFrame(outer.file, {
      structs: outer.structs,
      expansion: outer.expansion,
      locals,
      slots: head ? [] : [...parameters],
    });
    const declared = new Map(hidden.map(([word], index) => [word, parameters[index] as Slot]));
    within(linker, { node, result, frame, declared }, () => evaluateAll(linker, terms, frame));
  };
}

/** After `#define open zip_open`, a definition of `open` is one of `zip_open`. */
function linkedNames(linker: Linker, name: string | undefined, frame: Frame, line: number): string[] {
  if (name === undefined) return [];
  const alias = expandedWord(linker, ["name", name, line, 1], frame) ?? name;
  return alias === name ? [name] : [name, alias];
}

/** The name by which a function is called. If a macro makes it, that may also give its whole head. */
function nameOf(linker: Linker, { name }: FunctionTerm, frame: Frame) {
  if (!hasKind(name, "call") && !hasKind(name, "name")) return { name: spelled(linker, name, frame) };
  const head = declarationMadeBy(linker, { term: name, frame });
  if (head?.declared.role === "prototype")
    return { name: spelled(linker, head.declared.name, head.frame), head };
  return { name: hasKind(name, "call") ? expandedWord(linker, name, frame) : undefined };
}

function nodeFor(linker: Linker, term: FunctionTerm, made: string | undefined, frame: Frame): GraphNode {
  const { path, labels } = linker.files[frame.file] as Linker["files"][number];
  const line = frame.expansion?.site.line;
  const name = made ?? term.listed?.name ?? "";
  return {
    id: `${path}::${term.listed?.label ?? labels.take(name, line ?? 0)}`,
    name,
    qualifiedName: term.listed?.qualifiedName ?? name,
    kind: "function",
    language: "c",
    file: path,
    startLine: line ?? term.startLine,
    endLine: line ?? term.endLine,
    static: term.static,
  };
}
