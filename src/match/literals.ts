/** Text that must be there for a match. It is ASCII, so it has the same bytes in every 8-bit encoding. */
export interface Literal {
  readonly text: string;
  /** It is a name, so no letter, digit or `_` stands next to it. */
  readonly isWord: boolean;
  /** It is a name that is called so, unless an import gives it another; or it is the `(` of such a call. */
  readonly arguments?: Arguments;
  /** The operator before it, and the name before that, as in `a.b`. Brackets may stand between them. */
  readonly follows?: { readonly operator: string; readonly name: string | undefined };
}

/** What the text between a call's brackets is like. */
export interface Arguments {
  readonly least: number;
  readonly most: number;
  readonly anywhere: readonly Clause[];
  /** For the first arguments, as far as their positions are sure. */
  readonly each: readonly Argument[];
}

export interface Argument {
  readonly holds: readonly Clause[];
  /** An operator that it has outside any call or index. */
  readonly operator?: string;
  /** The position of an earlier one that is the same code. */
  readonly equals?: number;
}

/** At least one of these. */
export type Clause = readonly Literal[];

export function clausesOf(text: string, isWord = false): Clause[] {
  return /^[!-~]+$/.test(text) ? [[{ text, isWord: isWord && /^\w+$/.test(text) }]] : [];
}

/** A guess at how rare a clause is. */
export function rarityOf(clause: Clause): number {
  const own = ({ text, isWord, arguments: wanted, follows }: Literal): number =>
    text.length +
    (isWord ? 2 : 0) +
    (follows ? follows.operator.length + (follows.name?.length ?? 0) : 0) +
    (wanted?.anywhere.reduce((sum, each) => sum + rarityOf(each), 1) ?? 0) +
    (wanted?.each.some(({ equals }) => equals !== undefined) ? 10 : 0);
  return Math.min(...clause.map(own));
}

export function rarestOf(clauses: readonly Clause[]): Clause | undefined {
  return clauses.toSorted((a, b) => rarityOf(b) - rarityOf(a))[0];
}

/** What holds when one of several sets of clauses does. */
export function eitherOf(alternatives: readonly (readonly Clause[])[]): Clause[] {
  const rarest = alternatives.map(rarestOf);
  return rarest.length > 0 && rarest.every((clause) => clause !== undefined) ? [rarest.flat()] : [];
}
