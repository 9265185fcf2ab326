// What a name that is not a local gives: a function, a variable, a type or the expansion of a macro.
import type { GraphNode, Site } from "../../calls.js";
import { evaluateMacros } from "./calls.js";
import type {
  Callable,
  Entity,
  Frame,
  Macro,
  Slot,
  WrittenType,
  AbstractValue,
  Variable,
} from "./entities.js";
import { holdsAt, macrosNamed, siteOf, spelled } from "./expansion.js";
import type { Linker } from "./linker.js";
import { mayNameFunction, type Term } from "./terms.js";
import { typeNamed, resolveType, valueOf } from "./types.js";
import { addressOf, localSlot, newSlot, NOTHING, OPAQUE, undeclaredSlot, union } from "./values.js";

const FUNCTION = { steps: "(", isOpen: true };

export function evaluateName(
  linker: Linker,
  term: Term,
  frame: Frame,
  isCallee: boolean,
  isApplied = isCallee,
): AbstractValue {
  const name = spelled(linker, term, frame);
  const site = siteOf(term, frame);
  if (name === undefined || !site) return OPAQUE;
  const macros = macrosNamed(linker, name, frame, site.line);
  if (macros.length === 0) return valueOfName(linker, name, frame, site, isCallee);
  const plain = macros.filter(isPlain);
  const applied = isApplied ? macros.filter(takesArguments) : [];
  const values: AbstractValue[] = [];
  if (plain.length > 0) values.push(evaluateMacros(linker, plain, [], { term, frame }, site, isCallee));
  if (applied.length > 0) values.push({ cells: NOTHING.cells, type: NOTHING.type, macros: applied });
  if (plain.some(isCertain) || applied.some(isCertain)) return union(values);
  return valueOfName(linker, name, frame, site, isCallee, values);
}

const isPlain = ({ term }: Macro) => !term.applied;
const takesArguments = ({ term }: Macro) => term.applied;
const isCertain = ({ exclusive }: Macro) => !exclusive;

/** What a name is declared as, together with the `values` that its macros give in other builds. */
function valueOfName(
  linker: Linker,
  name: string,
  frame: Frame,
  site: Site,
  isCallee: boolean,
  values: AbstractValue[] = [],
): AbstractValue {
  const local = linker.active.declared.get(name) ?? (frame.expansion && localOfUser(linker, name, site.line));
  if (local) return union([...values, valueOf(linker, local)]);

  const { entities, isUndecided } = linker.symbols.meaningOf(name);
  if (isUndecided) return union([...values, OPAQUE]);
  for (const entity of entities.length > 1 ? preferInForce(entities, frame, site.line) : entities) {
    const callable = callableOf(linker, entity);
    if (callable && !isCallee && !linker.active.isTypeOnly)
      linker.edges.add(linker.active.node ?? fileNode(linker, frame, site), callable.node, "reference", site);
    const value = callable ? functionValue(callable, isCallee) : valueOfEntity(linker, entity);
    if (entities.length === 1 && values.length === 0) return value;
    values.push(value);
  }
  return values.length > 0 ? union(values) : undeclared(linker, name, frame, isCallee);
}

function preferInForce(entities: readonly Entity[], frame: Frame, line: number): readonly Entity[] {
  const inForce = entities.filter((one) => holdsAt(one, frame, line));
  return inForce.length > 0 ? inForce : entities;
}

/** Stands for the initializers at file scope, and reaches as far as the last function that they name. */
function fileNode({ files, fileNodes, edges }: Linker, { file }: Frame, { line }: Site): GraphNode {
  const path = files[file]?.path;
  const node = fileNodes.get(file) ?? {
    id: `${path}::<file>`,
    name: "<file>",
    qualifiedName: "<file>",
    kind: "module",
    language: "c",
    file: path,
    startLine: 1,
    endLine: line,
  };
  fileNodes.set(file, Object.assign(node, { endLine: Math.max(line, node.endLine ?? 0) }));
  edges.addNode(node);
  return node;
}

/** A name in a macro may mean a local of the function that uses the macro. */
function localOfUser({ active: { frame } }: Linker, name: string, line: number): Slot | undefined {
  const index = frame.locals.findLastIndex(
    (local) => local[0] === name && (frame.expansion || local[2] <= line),
  );
  return index < 0 ? undefined : localSlot(frame, index);
}

function callableOf(linker: Linker, entity: Entity): Callable | undefined {
  if (entity.kind === "function") return entity;
  return entity.kind === "prototype" ? outsideFunction(linker, entity.name, entity.type) : undefined;
}

function functionValue(callable: Callable, isCallee: boolean): AbstractValue {
  return isCallee
    ? { cells: NOTHING.cells, type: FUNCTION, functions: [callable] }
    : { cells: [addressOf(callable)], type: FUNCTION };
}

function valueOfEntity(linker: Linker, entity: Entity): AbstractValue {
  if (entity.kind === "typedef") return { cells: [], type: resolveType(linker, entity.type), isType: true };
  if (entity.kind === "extern") return valueOf(linker, outsideVariable(linker, entity.name, entity.type));
  if (entity.kind !== "variable") return NOTHING;
  const { node } = linker.active;
  if (node) (entity.users ??= new Set()).add(node);
  return valueOf(linker, entity);
}

/** A name from a header outside the project. If it ends up being called, it was a function. */
function undeclared(linker: Linker, name: string, frame: Frame, isCallee: boolean): AbstractValue {
  if (isCallee) return functionValue(outsideFunction(linker, name), true);
  if (linker.active.isTypeOnly && frame.expansion === undefined && !linker.outside.variables.has(name))
    return { cells: [], type: typeNamed(linker, name, frame) };
  if (!mayNameFunction(name)) return OPAQUE;
  const { type } = valueOf(linker, outsideVariable(linker, name));
  return { cells: [addressOf(outsideFunction(linker, name))], type };
}

function outsideFunction({ outside }: Linker, name: string, type?: WrittenType): Callable {
  let callable = outside.functions.get(name);
  if (!callable) {
    const node = { id: name, name, qualifiedName: name, kind: "external", language: "c" } as const;
    const declared = type ? newSlot([type.term[0].slice(1), type.term[1]], type.frame) : undeclaredSlot();
    const result = { cell: undefined, type: declared.type };
    callable = { kind: "function", name, file: -1, static: false, weak: false, node, parameters: [], result };
    outside.functions.set(name, callable);
  }
  return callable;
}

function outsideVariable({ outside }: Linker, name: string, type?: WrittenType): Variable {
  let variable = outside.variables.get(name);
  if (!variable) {
    const slot = type ? newSlot(type.term, type.frame) : undeclaredSlot();
    outside.variables.set(name, (variable = { kind: "variable", name, file: -1, static: false, ...slot }));
  }
  return variable;
}
