// Whether a keyword argument means the symbol, by the functions that its call reaches.
import { extentOf, parametersOf } from "../../../semantics/python/definitions.js";
import type { CallStep } from "../../../semantics/python/points-to/facts.js";
import type { Target, Unit } from "../../../semantics/python/points-to/link/program.js";
import {
  isNone,
  type Receiver,
  type AbstractValue,
} from "../../../semantics/python/points-to/link/values.js";
import { declares, keyAt } from "./hierarchy.js";
import type { FileNode } from "../places.js";
import { Fields, membersNamed, takesByName } from "./fields.js";
import { fateOfKeywords } from "./forwarding.js";
import { type Analysis, argumentsOf, type StepIn, valuesIn } from "./analysis.js";
import type { PythonSymbol } from "./symbols.js";
import { decide, type Decision, judgeObject, type Verdict } from "./verdicts.js";

/** The functions whose parameter a symbol is. */
function functionsOf(analysis: Analysis, { variables }: PythonSymbol): Set<Unit> {
  const units = variables.flatMap(({ file, scope }) => {
    const { startLine, endLine } = extentOf(file.tree(), scope.node);
    const names = parametersOf(scope.node).map(({ name }) => keyAt({ file, node: name, start: name.start }));
    return analysis
      .linkedOf(file)
      .units.filter(
        ({ node, code }) =>
          node.startLine === startLine &&
          node.endLine === endLine &&
          code.parameters.map(({ name }) => name).join() === names.join(),
      );
  });
  return new Set(units);
}

/** Judges calls, for a parameter or for a field that a data class takes as one. */
export class Calls {
  private readonly functions: ReadonlySet<Unit>;
  private readonly fields: Fields;
  private readonly forwarded = new Map<Unit, Verdict[]>();
  private handedOn: boolean | undefined;
  private isSpread: boolean | undefined;

  constructor(
    private readonly analysis: Analysis,
    private readonly symbol: PythonSymbol,
  ) {
    this.fields = new Fields(analysis, symbol);
    this.functions = symbol.visibility === "parameter" ? functionsOf(analysis, symbol) : new Set();
  }

  decideKeyword(place: FileNode): Decision {
    const at = this.analysis.stepAt(place);
    const unknown = "a keyword argument of a call that could not be followed";
    const objects = this.symbol.visibility === "member" ? this.fields.updatedBy(place) : undefined;
    if (objects)
      return decide(
        objects.map((object) => judgeObject(this.analysis, this.symbol, object)),
        unknown,
      );
    if (!at && !this.fields.mayBeKeyword() && this.symbol.visibility === "member") return false;
    return at?.step.does === "call" ? decide(this.judge({ unit: at.unit, step: at.step }), unknown) : unknown;
  }

  judge({ unit, step }: StepIn<CallStep>, depth = 0): Verdict[] {
    const callees = valuesIn(unit, step.callee);
    const copied = this.fields.copiedBy({ unit, step });
    if (copied) return copied.map((object) => judgeObject(this.analysis, this.symbol, object));
    const isPartial = this.analysis
      .targetsOf({ unit, step })
      .some(({ callee }) => nameOf(callee).startsWith("functools.partial"));
    const given = argumentsOf({ unit, step });
    if (isPartial)
      return valuesIn(unit, step.positional[0] ?? 0).flatMap((callee) => this.judgeCallee(callee, step));
    const verdicts =
      callees.length > 0
        ? callees.flatMap((callee) => this.judgeCallee(callee, step, depth))
        : [this.judgeUnknown(step)];
    // `submit(f, name=1)` may hand the keyword on to `f`.
    const hasOwn = callees.length > 0 && callees.every((callee) => takesByName(callee, this.analysis.name));
    const mayTake = (value: AbstractValue) =>
      this.hasParameter(value) ||
      (value.kind === "class" && value.of.order.some((each) => this.symbol.hierarchy.has(each)));
    return depth === 0 && !verdicts.includes("same") && !hasOwn && given.some(mayTake)
      ? ["unknown"]
      : verdicts;
  }

  /** Whether a value is the function, a wrapper of it, or a class that is made with it. */
  hasParameter(value: AbstractValue): boolean {
    return (
      /^(?:class|function|bound|partial)$/.test(value.kind) &&
      this.judgeCallee(value, undefined, 1).includes("same")
    );
  }

  private judgeCallee(callee: AbstractValue, step: CallStep | undefined, depth = 0): Verdict[] {
    if (depth > 8) return ["unknown"];
    const all = (values: readonly AbstractValue[]) =>
      values.flatMap((each) => this.judgeCallee(each, step, depth + 1));
    switch (callee.kind) {
      case "bound":
        return this.fields.stores(callee.closure)
          ? [judgeObject(this.analysis, this.symbol, callee.receiver)]
          : all([callee.closure]);
      case "staticmethod":
        return all([callee.closure]);
      case "function": {
        const { unit, parent } = callee;
        if (this.functions.has(unit)) return ["same"];
        const { parameters } = unit.code;
        if (parameters.some(({ name }) => name === this.symbol.key) || parameters.at(-1)?.takes !== "**")
          return ["other"];
        // A decorator's wrapper hands its keywords to what it wraps.
        const wrapped = parent.unit.code.parameters.flatMap(({ register }) => parent.at(register).values);
        const verdicts = all(wrapped.filter(({ kind }) => kind === "function"));
        return verdicts.length > 0 ? verdicts : this.judgeForwarded(unit, depth);
      }
      case "class":
        return this.judgeClass(callee, depth);
      case "instance":
        return all(membersNamed(callee, "__call__"));
      case "partial":
        return all(callee.callee.values);
      case "unknown":
        return [this.judgeUnknown(step)];
      case "external":
        if (callee.name === "builtins.object.__init__") return ["impossible"];
        if (callee.name === "builtins.dict")
          return [this.isSpreadTo() || this.isHandedOn() ? "unknown" : "other"];
        return [this.fields.isOfOutsideBase(callee.name) ? "unknown" : "other"];
      default:
        return [isNone(callee) ? "impossible" : "other"];
    }
  }

  /** What a keyword means that goes into a function's `**` parameter. */
  private judgeForwarded(unit: Unit, depth: number): Verdict[] {
    const known = this.forwarded.get(unit);
    if (known) return known;
    // A function that hands the keywords back to itself adds nothing.
    this.forwarded.set(unit, ["impossible"]);
    const steps = unit.code.steps.filter(
      (step): step is CallStep => step.does === "call" && !!step.mappings?.length,
    );
    const verdicts: Verdict[] =
      steps.length > 0 && fateOfKeywords(this.analysis, unit) === "forwards"
        ? steps.flatMap((step) => this.judge({ unit, step }, depth + 1))
        : [this.fields.mayStore(unit) || this.forwardsTo(unit) ? "unknown" : "other"];
    this.forwarded.set(unit, verdicts);
    return verdicts;
  }

  private isHandedOn(): boolean {
    const handsOn = ({ targets }: Unit) =>
      [...targets.byStep().values()]
        .flat()
        .some(({ callee, kind }) => kind !== "call" && this.functions.has(callee as Unit));
    return (this.handedOn ??= this.analysis.program.files.some(
      ({ top, units }) => handsOn(top.unit) || units.some(handsOn),
    ));
  }

  private judgeClass(callee: Receiver, depth = 0): Verdict[] {
    const { hierarchy, key } = this.symbol;
    const constructors = [...membersNamed(callee, "__init__"), ...membersNamed(callee, "__new__")];
    const verdicts = constructors.flatMap((each) =>
      this.fields.stores(each)
        ? judgeObject(this.analysis, this.symbol, callee)
        : this.judgeCallee(each, undefined, depth + 1),
    );
    const isField = callee.of.order.some(
      (each) => hierarchy.has(each) && declares(each, key) && each.facts.annotated.includes(key),
    );
    if (isField && !callee.of.definerOf("__init__")) return ["same"];
    // Without a constructor of its own, a class that takes a keyword has had one made by a decorator or a base.
    const isGenerated = constructors.length === 0 && callee.of.order.some((each) => hierarchy.has(each));
    return verdicts.length > 0 ? verdicts : [isGenerated ? "unknown" : "other"];
  }

  /** A callee that is not known can be the function only by its name, or if the function is used as a value. */
  private judgeUnknown(step: CallStep | undefined): Verdict {
    const names = [...this.functions].flatMap(
      ({ node, owner }) => (/^__\w+__$/.test(node.name) ? undefined : node.name) ?? owner?.facts.name ?? [],
    );
    const name = step?.text.split(".").at(-1) ?? "";
    if (this.symbol.visibility === "member") return this.fields.mayBeKeyword() ? "unknown" : "other";
    return names.includes(name) || name === "cls" || name === "__init__" || this.isHandedOn()
      ? "unknown"
      : "other";
  }

  /** Whether a function's `**` arguments may arrive at the symbol. */
  private forwardsTo(first: Unit): boolean {
    const seen = new Set([first]);
    for (const unit of seen) {
      for (const step of unit.code.steps) {
        if (step.does !== "call" || !step.mappings?.length) continue;
        const targets = this.analysis.targetsOf({ unit, step });
        if (targets.length === 0 && this.judgeUnknown(step) === "unknown") return true;
        if (
          valuesIn(unit, step.callee).some(
            (callee) => callee.kind === "class" && this.symbol.hierarchy.has(callee.of),
          )
        )
          return true;
        for (const { callee } of targets) if (typeof callee !== "string") seen.add(callee);
      }
    }
    return [...this.functions].some((each) => seen.has(each));
  }

  private isSpreadTo(): boolean {
    if (this.isSpread === undefined) {
      this.isSpread = false;
      this.isSpread = this.analysis
        .steps()
        .some(
          ({ unit, step }) =>
            step.does === "call" &&
            !!step.mappings?.length &&
            fateOfKeywords(this.analysis, unit) !== "forwards" &&
            this.judge({ unit, step }).includes("same"),
        );
    }
    return this.isSpread;
  }
}

const nameOf = (callee: Target["callee"]) =>
  typeof callee === "string" ? callee.replace(/^_/, "") : callee.node.qualifiedName;
