// Where code outside the project may use the symbol by its name: a base class, a framework, or a function that is
// given the object.
import { isStandard } from "../../../languages/python/standard.js";
import { words } from "../../../languages/words.js";
import type { CallStep } from "../../../semantics/python/points-to/facts.js";
import type { Class } from "../../../semantics/python/points-to/link/classes.js";
import { type AbstractValue, isReceiver } from "../../../semantics/python/points-to/link/values.js";
import { decoratorsOf } from "../../../semantics/python/definitions.js";
import { fileNode } from "../places.js";
import { type Analysis, argumentsOf, type StepIn, valuesIn } from "./analysis.js";
import type { Calls } from "./calls.js";
import { basesOf, isNamedTuple, isTypedDict } from "./classes.js";
import { isFilledByPytest, isFixture, requestsFor } from "./fixtures.js";
import { declares } from "./hierarchy.js";
import type { PythonSymbol } from "./symbols.js";
import { definitionOf, mainBindingOf, type Variable } from "./variables.js";
import { judgeObject, type Use } from "./verdicts.js";

/** The methods and attributes that the standard library expects of files, mappings, locks, loaders and the like. */
const PROTOCOL_NAMES =
  words(`aclose acquire buffer close closed create_module encoding exec_module fileno filter find_spec
  flush getvalue isatty items keys mode name peek read readable readinto readline readlines release seek seekable send
  tell throw truncate writable write writelines`);
/** What only stores, compares or shows its arguments, or reaches them through special methods. */
const IGNORES_NAMES =
  /^_?(?:builtins|abc|asyncio|bisect|collections|concurrent|contextlib|contextvars|copy|dataclasses\.(?!asdict)|enum|functools|heapq|inspect|itertools|logging\.(?:Logger|[a-z])|operator|pickle|pprint|queue|random|threading|types|typing|unittest|warnings|weakref|pytest)/;
/** What pytest and unittest look for in a module or a class. */
const FOUND_BY_TEST_RUNNERS =
  /^(?:pytest_\w+|pytestmark|load_tests|(?:setUp|tearDown)Module|(?:setup|teardown)_(?:module|function|class|method))$/;

export function outsideUses(analysis: Analysis, symbol: PythonSymbol, calls: Calls, newName: string): Use[] {
  const byConvention = conventionOf(symbol, newName);
  return [
    ...inBases(analysis, symbol, newName),
    ...inProtocols(analysis, symbol),
    ...escapes(analysis, symbol, calls),
    ...symbol.variables.filter(isFixture).flatMap((fixture) =>
      requestsFor(analysis, fixture).unsure.map((each) => ({
        ...definitionOf(each),
        decision: "this may ask for the fixture",
      })),
    ),
    ...(byConvention ? [{ ...symbol.definition, decision: byConvention }] : []),
  ];
}

function escapes(analysis: Analysis, symbol: PythonSymbol, calls: Calls): Use[] {
  // Outside code learns the name of a module's function only by decorating it.
  if (symbol.visibility === "module" && !symbol.variables.some(hasDecorators)) return [];
  const uses: Use[] = [];
  for (const at of analysis.steps()) {
    const reason = escapeAt(analysis, symbol, calls, at);
    if (reason && "line" in at.step)
      uses.push({ ...analysis.offsetAt(at.unit.file, at.step), decision: reason });
  }
  return uses;
}

function hasDecorators(variable: Variable): boolean {
  const { kind, by } = mainBindingOf(variable);
  return kind === "function" && decoratorsOf(by).length > 0 && !isFixture(variable);
}

function conventionOf(
  { visibility, variables, definition, key }: PythonSymbol,
  newName: string,
): string | undefined {
  if (visibility === "parameter")
    return variables.some(isFilledByPytest) ? "pytest fills this parameter by its name" : undefined;
  const prefix = /^[Tt]est/.exec(key)?.[0];
  const isTest = prefix && !newName.startsWith(prefix) && /(?:^|\/|_)tests?[_./]/.test(definition.file.file);
  const isDefined = variables.some((each) => /^(?:function|class)$/.test(mainBindingOf(each).kind));
  if ((isTest && isDefined) || FOUND_BY_TEST_RUNNERS.test(key)) return "a test runner finds this by its name";
  return visibility === "member" && /^_[a-z]\w*[a-z]_$/.test(key)
    ? "libraries look for names of this form"
    : undefined;
}

/** A base class may call the old name, or have the new one already. A framework's may fill a method's parameters. */
function inBases(analysis: Analysis, symbol: PythonSymbol, newName: string): Use[] {
  const { visibility, variables, hierarchy, key } = symbol;
  if (key !== analysis.name) return [];
  const isParameter = visibility === "parameter";
  const owners = variables.flatMap(({ file, scope }) => {
    const isPublic = !/^_/.test(scope.node.child("name")?.text ?? "_");
    return (
      (isParameter && isPublic && scope.parent?.kind === "class" && analysis.classOf(file, scope.parent)) ||
      []
    );
  });
  return [...hierarchy, ...owners].flatMap((owner) => {
    const isOpen = (base: string | undefined) =>
      !base || (isParameter ? !isStandard(base) : !base.startsWith("builtins."));
    const classes = owner.descendants.values.filter((each) => !isTypedDict(each) && !isNamedTuple(each));
    const open = classes.flatMap(({ outside }) => outside).filter(isOpen);
    if (open.length === 0) return [];
    const bases = basesOf(analysis, owner);
    const place = bases
      ? fileNode(analysis.sourceOf(owner.file), bases)
      : analysis.offsetAt(owner.file, owner.facts);
    const risk = isParameter ? `pass ${key} by keyword` : `use ${key}, or have ${newName} already`;
    return { ...place, decision: `${open[0] ?? "a base class"} is not in these files, and may ${risk}` };
  });
}

/** A protocol and the classes that have all its members share the name, though neither extends the other. */
function inProtocols(analysis: Analysis, { hierarchy, key }: PythonSymbol): Use[] {
  if (hierarchy.size === 0) return [];
  const isProtocol = (each: Class) => /\bProtocol\b/.test(basesOf(analysis, each)?.text ?? "");
  const satisfies = (each: Class, protocol: Class) =>
    isProtocol(protocol) &&
    [...protocol.facts.members, ...protocol.facts.fields].every(
      (name) => /^__/.test(name) || each.order.some((base) => declares(base, name)),
    );
  return analysis.program.files
    .flatMap(({ classes }) => classes)
    .filter((each) => declares(each, key) && !hierarchy.has(each))
    .filter((each) => [...hierarchy].some((own) => satisfies(own, each) || satisfies(each, own)))
    .map((each) => ({
      ...analysis.offsetAt(each.file, each.facts),
      decision: `a protocol ties the ${key} of this class to the one that is renamed`,
    }));
}

/** The import path of what a call runs, if that is outside the project. It is empty for a callee that is not known. */
function outsideCallee({ unit, step }: StepIn<CallStep>): string | undefined {
  const callees = valuesIn(unit, step.callee);
  const names = callees.flatMap((callee) => {
    if (callee.kind === "external instance") return callee.type;
    if (callee.kind === "container method") return `${callee.container.type}.${callee.name}`;
    return callee.kind === "external" ? callee.name : callee.kind === "unknown" ? "" : [];
  });
  return callees.length === 0 ? "" : (names.find(Boolean) ?? names[0]);
}

function escapeAt(
  analysis: Analysis,
  symbol: PythonSymbol,
  calls: Calls,
  { unit, step }: StepIn,
): string | undefined {
  const { visibility, key } = symbol;
  const isOwner = (value: AbstractValue): boolean =>
    isReceiver(value) &&
    value.of.order.some((each) => symbol.hierarchy.has(each)) &&
    judgeObject(analysis, symbol, value) === "same";
  const holdsOwner = (value: AbstractValue) =>
    isOwner(value) || (value.kind === "container" && value.all.values.some(isOwner));
  const isPublicMember = visibility === "member" && !key.startsWith("_");
  if (step.does === "set attribute" && isPublicMember) {
    const target = valuesIn(unit, step.object).find((value) => value.kind === "external");
    const isGiven =
      target &&
      valuesIn(unit, step.value).some(isOwner) &&
      (PROTOCOL_NAMES.has(key) || !isStandard(target.name));
    return isGiven ? `${target.name} is given the object, and may use its ${key}` : undefined;
  }
  if (step.does !== "call") return undefined;
  if (key === "keys" && step.mappings?.some((register) => valuesIn(unit, register).some(isOwner)))
    return "** calls keys";
  const callee = outsideCallee({ unit, step });
  if (callee === undefined) return undefined;
  const label = callee || step.text;
  const isLibrary = !isStandard(callee) && !/^(?:typing_extensions|attrs?)\./.test(callee);
  if (visibility === "parameter") {
    const isGiven =
      (isLibrary || callee.startsWith("inspect.")) &&
      argumentsOf({ unit, step }).some((value) => calls.hasParameter(value));
    return isGiven ? `${label} is given the function, and may fill ${key} by its name` : undefined;
  }
  if (
    step.decorates &&
    isLibrary &&
    !callee.startsWith("pytest") &&
    isDecorated(analysis, symbol, { unit, step })
  )
    return `${label} may register the function under its name`;
  if (!isPublicMember || step.decorates) return undefined;
  const isFile =
    callee === "builtins.print" &&
    /^(?:write|flush)$/.test(key) &&
    step.keywords?.some(({ name }) => name === "file");
  const isMapping = key === "keys" && /^builtins\.dict\b/.test(callee);
  const isExpected =
    PROTOCOL_NAMES.has(key) &&
    (callee === "" || /^(?:contextlib|pickle|logging|threading|pprint)\./.test(callee));
  const readsNames = callee === "builtins.vars" || (callee !== "" && !IGNORES_NAMES.test(callee));
  const mayUse = isFile || isMapping || (isExpected && key !== "name") || readsNames;
  return mayUse && argumentsOf({ unit, step }).some(holdsOwner)
    ? `${label} is given the object, and may use its ${key}`
    : undefined;
}

function isDecorated(
  analysis: Analysis,
  { variables }: PythonSymbol,
  { unit, step }: StepIn<CallStep>,
): boolean {
  return variables.some((variable) => {
    if (variable.file.file !== unit.file.file) return false;
    const { start } = analysis.offsetAt(unit.file, step);
    const decorators = hasDecorators(variable) ? decoratorsOf(mainBindingOf(variable).by) : [];
    return decorators.some((each) => (each.parent ?? each).start <= start && start < each.end);
  });
}
