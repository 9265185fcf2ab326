import type { Scope, Scopes } from "../../scopes.js";
import type { Node } from "../../../../syntax/node.js";
import type { Tree } from "../../../../syntax/tree.js";
import type { Site } from "../../../calls.js";
import type { Definition } from "../../definitions.js";
import {
  type ClassFacts,
  type Code,
  type Key,
  NOTHING,
  type Probes,
  type Register,
  type Step,
} from "../facts.js";
import { prune } from "./prune.js";
import { Stores } from "./stores.js";
import { type Environment, type Variable, Variables } from "./variables.js";

/** What the builders of one file share. */
export interface FileBuilder {
  readonly path: string;
  readonly tree: Tree;
  readonly scopes: Scopes;
  readonly definitions: ReadonlyMap<Node, Definition>;
  readonly codes: Code[];
  readonly classes: ClassFacts[];
  readonly classIndexes: Map<Node, number>;
  /** If these are wanted, no step is left out for being of no use to a graph. */
  readonly probes: Probes | undefined;
  /** How deep the walk is. */
  depth: number;
}

type WithoutOut<Each> = Each extends { out: Register } ? Omit<Each, "out"> : never;

/** Gathers the steps of one function, lambda or module. */
export class Builder {
  readonly steps: Step[] = [];
  readonly variables: Variables = new Variables(this);
  readonly stores: Stores = new Stores();
  registers = NOTHING + 1;
  readonly returned = this.fresh();
  /** The generator that a function with `yield` gives. */
  generator: Register | undefined;
  /** The first parameter, as it was passed. */
  receiver: Register = NOTHING;
  holdsClass = false;
  /** It has a `return` with a value. */
  returns = false;
  /** For each loop around the walk, the states at its `break`s and `continue`s. */
  readonly loops: Record<"break_statement" | "continue_statement", Environment[]>[] = [];
  /** For code parsed out of a string: the string, which gives it a scope and a place. */
  quotedIn: Node | undefined;
  /** The calls of `isinstance` and `issubclass` on a variable. */
  readonly instanceTests = new Map<
    Node,
    { readonly variable: Variable; readonly classes: Register; readonly isOfClass: boolean }
  >();
  /** Its annotations name a type variable. */
  isGeneric = false;
  /** For each type variable, the arguments whose annotations name it. */
  readonly typeVariables = new Map<string, Register>();
  /** The registers that hold one constant. */
  readonly keys = new Map<Register, Key>();
  private readonly constants = new Map<Key, Register>();
  private readonly instances = new Map<string, Register>();

  constructor(
    readonly file: FileBuilder,
    readonly scope: Scope,
    readonly id: string,
    readonly parent?: Builder,
  ) {}

  fresh(): Register {
    return this.registers++;
  }

  emit(step: Step): void {
    this.steps.push(step);
  }

  /** Adds a step that gives a value. */
  compute(step: WithoutOut<Step>): Register {
    const out = ((step as { out?: Register }).out = this.fresh());
    this.steps.push(step as Step);
    return out;
  }

  /** The same for a whole step. The most frequent are written out so, which makes a smaller object sooner. */
  add(step: Step & { out: Register }): Register {
    this.steps.push(step);
    return step.out;
  }

  copy(from: Register, out: Register): void {
    if (from !== NOTHING && from !== out) this.emit({ does: "copy", out, from });
  }

  merge(registers: readonly Register[]): Register {
    const first = registers[0] ?? NOTHING;
    if (registers.every((each) => each === first || each === NOTHING)) return first;
    const distinct = new Set(registers);
    distinct.delete(NOTHING);
    if (distinct.size < 2) return [...distinct][0] ?? NOTHING;
    const out = this.fresh();
    for (const from of distinct) this.copy(from, out);
    return out;
  }

  constant(value: Key): Register {
    const known = this.constants.get(value);
    if (known) return known;
    const register = this.add({ does: "constant", out: this.fresh(), value });
    this.constants.set(value, register);
    this.keys.set(register, value);
    return register;
  }

  /** Some instance of a builtin type. */
  builtin(type: string): Register {
    const register = this.instances.get(type) ?? this.compute({ does: "builtin instance", type });
    this.instances.set(type, register);
    return register;
  }

  /** Notes which register holds a node's value. */
  probe(node: Node, register: Register): Register {
    this.file.probes?.set(node, { code: this.id, register });
    return register;
  }

  /** The steps that matter, given the registers that other code reads. */
  finish(kept: readonly Register[]): Step[] {
    return this.file.probes ? this.steps : prune(this.steps, this.registers, kept);
  }

  unknown(): Register {
    return this.compute({ does: "unknown" });
  }

  /** Puts a value into a container, at no known place. */
  append(object: Register, value: Register, node: Node): void {
    const { line, column } = this.siteOf(node);
    this.emit({ does: "set item", object, key: NOTHING, value, isStatement: false, line, column });
  }

  siteOf(node: Node): Site {
    return this.file.tree.lines.positionAt((this.quotedIn ?? node).start);
  }

  scopeAt(node: Node): Scope {
    return this.file.scopes.scopeAt(this.quotedIn ?? node);
  }
}
