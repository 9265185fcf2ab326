import { RewriteError } from "../source/diagnostic.js";

/** A flag. A `number` is a whole number, at least `min`; a `list` is a flag that may be repeated. */
export interface Option {
  readonly type: "boolean" | "string" | "number" | "list";
  readonly describe: string;
  readonly alias?: string;
  readonly choices?: readonly string[];
  readonly min?: number;
  /** Flags that cannot be given with this one. */
  readonly conflicts?: readonly string[];
}

export type Options = Readonly<Record<string, Option>>;

type ValueOf<O extends Option> = O extends { choices: readonly (infer Choice)[] }
  ? Choice | undefined
  : { boolean: boolean; string: string | undefined; number: number | undefined; list: string[] }[O["type"]];

/** The values of the flags, under their long names. */
export type Flags<O extends Options> = { readonly [Name in keyof O]: ValueOf<O[Name]> };

/** The exit statuses. */
export const EXIT = { done: 0, found: 1, failed: 2 } as const;

export interface Command<O extends Options = Options> {
  /** What follows the command's name, such as `OLD NEW [PATH...]`. */
  readonly usage: string;
  readonly maxOperands?: number;
  readonly options: O;
  /** Each is a whole command line and what it does. */
  readonly examples: readonly (readonly [string, string])[];
  /** Returns the exit status. Bad usage is a `RewriteError`. */
  run(flags: Flags<O>, operands: readonly string[]): Promise<number>;
}

export function defineCommand<const O extends Options>(command: Command<O>): Command<O> {
  return command;
}

export function usageError(message: string, advice?: string): RewriteError {
  return new RewriteError({ message, advice });
}
