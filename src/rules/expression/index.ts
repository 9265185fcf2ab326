import { placeAt, RewriteError } from "../../source/diagnostic.js";
import { compileExpression, type Expression, ExpressionError, type Scope } from "./compile.js";
import { isTrue, NoValue, type Value } from "./values.js";

type Plain = string | number | boolean | readonly string[];

/** A condition that has no value is false. */
export function holds(condition: Expression, scope: Scope): boolean {
  try {
    return isTrue(condition(scope));
  } catch (error) {
    if (error instanceof NoValue) return false;
    throw error;
  }
}

/** A condition on named values, as `--where` takes it. */
export function compileCondition(
  text: string,
  names: readonly string[],
): (values: Readonly<Record<string, Plain>>) => boolean {
  const valueOf = (plain: Plain | undefined): Value =>
    Number.isInteger(plain) ? BigInt(plain as number) : (plain ?? null);
  try {
    const condition = compileExpression(text, names, "");
    return (values) => holds(condition, (name) => valueOf(values[name]));
  } catch (error) {
    if (!(error instanceof ExpressionError)) throw error;
    const { message, advice, offset } = error;
    throw new RewriteError({ message, advice, place: placeAt("--where", text, offset) });
  }
}
