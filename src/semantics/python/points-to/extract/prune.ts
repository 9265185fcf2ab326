// Most values are never used. Leaving them out saves the solver a cell for each.
import { NOTHING, type Register, type Step } from "../facts.js";

/** Steps that do nothing but give a value. */
const PURE = new Set<Step["does"]>([
  "constant",
  "template",
  "builtin instance",
  "unknown",
  "copy",
  "outer",
  "global",
  "import",
  "star import",
  "class",
  "instances",
  "subclasses",
  "edit text",
  "parameterized",
  "type argument",
  "hinted",
  "narrowed",
]);

/** The registers that some step reads, and those of them whose sources have yet to be looked at. */
class Used {
  readonly pending: Register[] = [];
  private readonly marks: boolean[];

  constructor(registers: number) {
    this.marks = new Array<boolean>(registers).fill(false);
  }

  has(register: Register): boolean {
    return this.marks[register] === true;
  }

  add(first: Register | undefined, second?: Register, third?: Register): void {
    if (first !== undefined && !this.marks[first]) {
      this.marks[first] = true;
      this.pending.push(first);
    }
    if (second !== undefined || third !== undefined) this.add(second, third);
  }

  addAll(registers: Iterable<Register>): void {
    for (const register of registers) this.add(register);
  }
}

function useOperands(step: Step, used: Used): void {
  switch (step.does) {
    case "call":
      used.add(step.callee, step.spread);
      for (const register of step.positional) used.add(register);
      if (step.keywords) for (const { value } of step.keywords) used.add(value);
      return step.mappings && used.addAll(step.mappings);
    case "attribute":
      return used.add(step.object, step.known);
    case "copy":
      return used.add(step.from);
    case "set item":
      return used.add(step.object, step.key, step.value);
    case "define class":
      return used.addAll([
        ...step.bases,
        step.metaclass,
        ...step.baseArguments.flat(),
        ...step.members.values(),
      ]);
    case "function":
      return used.addAll(step.defaults);
    case "item":
      return used.add(step.object, step.key, step.known);
    case "set attribute":
    case "declare field":
      return used.add(step.object, step.value);
    case "special":
      return used.add(step.object, step.argument);
    case "template":
      return used.add(step.filler);
    case "edit text":
      return used.add(step.text, step.result);
    case "parameterized":
      return used.addAll([step.from, ...step.typeArguments]);
    case "type argument":
      return used.add(step.object, step.otherwise);
    case "operator":
      return used.add(step.left, step.right);
    case "hinted":
    case "narrowed":
      return used.add(step.value, step.hint);
    case "star import":
      return used.add(step.otherwise);
    case "merge mapping":
      return used.add(step.out, step.from);
    default:
      return used.add("object" in step ? step.object : "from" in step ? step.from : undefined);
  }
}

/** Drops the pure steps that lead neither to another step nor to one of `kept`, and the unused results of the others. */
export function prune(steps: readonly Step[], registers: number, kept: readonly Register[]): Step[] {
  const used = new Used(registers);
  used.addAll(kept);
  // For each register the index of the last pure step that gives it a value, and for each such step the one before.
  const last = new Array<number | undefined>(registers);
  const before = new Array<number | undefined>(steps.length);
  steps.forEach((step: Step & { out?: Register }, index) => {
    if (step.out === undefined || !PURE.has(step.does)) return useOperands(step, used);
    before[index] = last[step.out];
    last[step.out] = index;
  });
  for (const register of used.pending)
    for (let at = last[register]; at !== undefined; at = before[at]) useOperands(steps[at] as Step, used);
  const needed = steps.filter((step: Step & { out?: Register }) => {
    if (step.out === undefined || used.has(step.out)) return true;
    step.out = NOTHING;
    return !PURE.has(step.does);
  });
  // A copy has no spare room.
  return needed.slice();
}
