// The text that code must hold to match a part of a pattern.
import type { Language } from "../syntax/language.js";
import type { Node } from "../syntax/node.js";
import { type Shapes, unwrap } from "../syntax/shape.js";
import type { Goal, Strictness } from "./lay.js";
import { type Arguments, type Clause, clausesOf, type Literal } from "./literals.js";

export function literalsOf({ shapes }: Language, leaf: Node, strictness: Strictness): Clause[] {
  const value = shapes.valueOf(leaf);
  if (value === undefined)
    return clausesOf(leaf.text, leaf.kind.endsWith("identifier") && strictness !== "template");
  // Only a string's plain words are written the same in every style of quoting.
  const words =
    leaf.kind === "string_content" ? (leaf.text.replace(/\\./gs, " ").match(/\w{3,}/g) ?? []) : [];
  return words.flatMap((word) => clausesOf(word));
}

/** A name together with what stands beside it in a goal: the operator before it, or its arguments. */
export function placedLiteralOf(
  shapes: Shapes,
  goal: Goal,
  clausesIn: (goal: Goal) => readonly Clause[],
): Literal | undefined {
  const [callee, list] = goal.parts;
  if (!callee || list?.node.field !== "arguments" || list.hole) return operandOf(shapes, goal);
  const wanted = argumentsOf(shapes, list, clausesIn);
  const name = /(?<![\w$])\w+$/.exec(callee.node.text)?.[0];
  if (name)
    return { text: name, isWord: true, arguments: wanted, follows: operandOf(shapes, callee)?.follows };
  const repeats = wanted.each.some(({ equals }) => equals !== undefined);
  return repeats ? { text: "(", isWord: false, arguments: wanted } : undefined;
}

const wordOf = (goal: Goal | undefined) =>
  goal && !goal.test && goal.parts.length === 0 && /^\w+$/.test(goal.node.text) ? goal.node.text : undefined;

/** The right operand of `a.b` or `$A == None`, if it is a word. */
function operandOf(shapes: Shapes, { node, parts }: Goal): Literal | undefined {
  const [left, middle, right, more] = parts;
  const [operator = "", text] = [middle?.node.text, wordOf(right)];
  if (!text || more || !/^[-+*%<>=!&|^.]+$/.test(operator) || !shapes.isOfFamily(node, "expression"))
    return undefined;
  return { text, isWord: true, follows: { operator, name: wordOf(left) ?? wordOf(left?.parts.at(-1)) } };
}

function argumentsOf(shapes: Shapes, list: Goal, clausesIn: (goal: Goal) => readonly Clause[]): Arguments {
  const items = list.parts.filter(({ node }) => node.named);
  const firstRun = items.findIndex(({ run }) => run);
  const each = items.slice(0, firstRun < 0 ? undefined : firstRun).map((item, index) => {
    const twin = items.findIndex(({ hole }) => hole?.name !== undefined && hole.name === item.hole?.name);
    const operator = unwrap(shapes, item.node).child("operator")?.text;
    return { holds: clausesIn(item), operator, equals: twin >= 0 && twin < index ? twin : undefined };
  });
  // `$$X` can take a bracket.
  const isSure = items.every(({ hole }) => hole?.takes !== "token");
  const least = isSure ? items.filter(({ run }) => !run).length : 0;
  return { least, most: firstRun < 0 ? items.length : Infinity, anywhere: items.flatMap(clausesIn), each };
}
