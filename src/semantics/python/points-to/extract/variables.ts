// Which assignment a variable's value comes from, as the walk of a function goes along.
import { type Binding, keyOf, type Scope } from "../../scopes.js";
import { BUILTINS } from "../../../../languages/python/standard.js";
import { contains } from "../../../../source/edits.js";
import type { Node } from "../../../../syntax/node.js";
import { NOTHING, type Register } from "../facts.js";
import type { Builder } from "./builder.js";

export interface Variable {
  readonly name: string;
  readonly scope: Scope;
  readonly bindings: readonly Binding[];
  readonly home: Builder;
  /** The values that other code may see, each with the epoch of its assignment. */
  readonly assigned: { readonly value: Register; readonly epoch: number }[];
  /** What inner functions read. */
  shared: Register | undefined;
  /** What inner functions assign, through `global` or `nonlocal`. */
  readonly foreign: Register;
  /** What a bare annotation, `x: T`, has promised. */
  hint: Register | undefined;
  /** For a module's variable, the functions that use it. */
  readonly users: Set<string> | undefined;
}

/** The value of each variable at a point. `undefined` where no path leads. */
export type Environment = ReadonlyMap<Variable, Register> | undefined;

/** The function, lambda or module whose code a scope is part of. */
function codeScopeOf(scope: Scope): Scope {
  let at = scope;
  while (at.parent && at.kind !== "function" && at.kind !== "lambda") at = at.parent;
  return at;
}

export class Variables {
  private current: ReadonlyMap<Variable, Register> = new Map();
  /** Others hold `current`, so it must be copied before it changes. Many branches assign nothing. */
  private isSaved = false;
  private lastNode: Node | undefined;
  private lastFound: Variable | undefined;
  private isReachable = true;
  private readonly known = new Map<readonly Binding[], Variable>();
  /** For each `try` around the walk, the registers that gather all that its variables are given. */
  readonly tryPhis: ReadonlyMap<Variable, Register>[] = [];

  constructor(private readonly builder: Builder) {}

  /** The variable that an identifier means. */
  find(node: Node): Variable | undefined {
    // An identifier is mostly asked about several times in a row.
    if (node === this.lastNode) return this.lastFound;
    const { text } = node;
    const scope = this.builder.scopeAt(node);
    const owner = this.builder.file.scopes.ownerOf(text, scope);
    this.lastNode = node;
    return (this.lastFound = owner && this.of(owner, keyOf(text, scope)));
  }

  of(scope: Scope, name: string): Variable {
    const code = codeScopeOf(scope);
    let home = this.builder;
    while (home.parent && home.scope !== code) home = home.parent;
    const bindings = scope.bindings.get(name) ?? [];
    let variable = home.variables.known.get(bindings);
    if (!variable) {
      const foreign = bindings.some((each) => codeScopeOf(each.scope) !== code) ? home.fresh() : NOTHING;
      const users = scope.kind === "module" ? new Set<string>() : undefined;
      variable = {
        name,
        scope,
        bindings,
        home,
        assigned: [],
        shared: undefined,
        foreign,
        hint: undefined,
        users,
      };
      home.variables.known.set(bindings, variable);
    }
    return variable;
  }

  read(node: Node): Register {
    const { builder } = this;
    const variable = this.find(node);
    if (!variable) return builder.add({ does: "global", out: builder.fresh(), name: node.text });
    return this.valueOf(variable);
  }

  valueOf(variable: Variable): Register {
    const { builder } = this;
    const own = this.current.get(variable);
    if (variable.home === builder) {
      const value = own ?? this.unbound(variable);
      return variable.foreign === NOTHING ? value : builder.merge([value, variable.foreign]);
    }
    variable.users?.add(builder.id);
    return this.readShared(variable);
  }

  /** Any value that a variable ever has, as an inner function or a forward reference sees it. */
  readShared(variable: Variable): Register {
    const register = (variable.shared ??= variable.home.fresh());
    const depth = this.depthOf(variable);
    return depth === 0
      ? register
      : this.builder.add({ does: "outer", out: this.builder.fresh(), depth, register });
  }

  assign(variable: Variable | undefined, given: Register): void {
    if (!variable) return;
    const { builder } = this;
    const hint = variable.home === builder && variable.hint;
    const value = hint ? builder.compute({ does: "hinted", value: given, hint, isParameter: false }) : given;
    builder.stores.forgetUnder(variable);
    if (variable.home !== builder) {
      variable.users?.add(builder.id);
      builder.emit({
        does: "set outer",
        depth: this.depthOf(variable),
        register: variable.foreign,
        from: value,
      });
      return;
    }
    const { epoch } = builder.stores;
    if (variable.assigned.at(-1)?.epoch === epoch) variable.assigned.pop();
    variable.assigned.push({ value, epoch });
    this.changing().set(variable, value);
    for (const phis of this.tryPhis) {
      const all = phis.get(variable);
      if (all) builder.copy(value, all);
    }
  }

  /** Says more about a variable's value, with no assignment. */
  refine(variable: Variable, value: Register): void {
    if (variable.home === this.builder) this.changing().set(variable, value);
  }

  /** The variables of a scope that have a value here. */
  assignedIn(scope: Scope): Variable[] {
    return [...this.current.keys()].filter((variable) => variable.scope === scope);
  }

  /** At the end of a class body or a comprehension. */
  drop(scope: Scope): void {
    for (const name of scope.bindings.keys()) this.changing().delete(this.of(scope, name));
  }

  save(): Environment {
    this.isSaved = true;
    return this.isReachable ? this.current : undefined;
  }

  /** After `return`, `raise`, `break` and `continue`. */
  leave(): void {
    this.isReachable = false;
    this.builder.stores.forget();
  }

  /** Goes on from wherever one of `states` was saved. */
  resume(...states: readonly Environment[]): void {
    const live = states.filter((state) => state !== undefined);
    this.builder.stores.forget();
    this.isReachable = live.length > 0;
    if (!this.isReachable) return;
    const first = live[0] as ReadonlyMap<Variable, Register>;
    this.current = first;
    this.isSaved = true;
    if (live.every((state) => state === first)) return;
    const joined = this.changing();
    for (const state of live)
      if (state !== first)
        state.forEach((_, variable) => joined.has(variable) || joined.set(variable, NOTHING));
    joined.forEach((known, variable) => {
      if (live.every((state) => state.get(variable) === known)) return;
      const values = live.map((state) => state.get(variable) ?? this.unbound(variable, true));
      joined.set(variable, this.builder.merge(values));
    });
  }

  private changing(): Map<Variable, Register> {
    if (this.isSaved) {
      const copy = new Map<Variable, Register>();
      this.current.forEach((register, variable) => copy.set(variable, register));
      this.current = copy;
      this.isSaved = false;
    }
    return this.current as Map<Variable, Register>;
  }

  /** A new register for each variable that `node` assigns, which starts with that variable's present value. */
  phisFor(node: Node): Map<Variable, Register> {
    const scope = this.builder.scopeAt(node);
    const registers = new Map<Variable, Register>();
    for (const [name, bindings] of scope.bindings) {
      if (!bindings.some((binding) => contains(node, binding.node))) continue;
      const variable = this.of(scope, name);
      const register = this.builder.fresh();
      this.builder.copy(this.current.get(variable) ?? this.unbound(variable, true), register);
      registers.set(variable, register);
    }
    return registers;
  }

  /** Lets inner functions see what was assigned, and gives the registers that they read. */
  finish(): Register[] {
    const seen: Register[] = [];
    for (const variable of this.known.values()) {
      const { shared, assigned, foreign } = variable;
      if (shared === undefined) continue;
      const values = [...assigned.map(({ value }) => value), foreign];
      if (variable.scope.kind === "module") values.push(this.current.get(variable) ?? NOTHING);
      for (const value of new Set(values)) this.builder.copy(value, shared);
      seen.push(shared);
    }
    return seen;
  }

  /** What a name means where its own variable has no value. `perhaps` is for a path that may never be taken. */
  private unbound({ scope, name }: Variable, perhaps = false): Register {
    const { builder } = this;
    const { module, starImports } = builder.file.scopes;
    if (scope.kind !== "class" && scope.kind !== "module") return NOTHING;
    if (scope.kind === "class" && perhaps) return NOTHING;
    if (scope.kind === "class" && module.bindings.has(name)) return this.valueOf(this.of(module, name));
    return BUILTINS.has(name) || starImports.length > 0 ? builder.compute({ does: "global", name }) : NOTHING;
  }

  private depthOf({ home }: Variable): number {
    let depth = 0;
    for (let at = this.builder; at !== home && at.parent; at = at.parent) depth++;
    return depth;
  }
}

/** Whether a name says what it calls: only definitions and imports bind it. */
export function isNamed(variable: Variable | undefined): boolean {
  return (
    variable?.bindings.every(({ kind }) => kind === "function" || kind === "class" || kind === "import") ??
    true
  );
}
