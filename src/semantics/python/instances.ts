// Whether the values that reach an expression are instances of a class.
import { BUILTINS, isStandard } from "../../languages/python/standard.js";
import type { Node } from "../../syntax/node.js";
import type { Tree } from "../../syntax/tree.js";
import type { Class } from "./points-to/link/classes.js";
import { qualifiedNamesOf } from "./points-to/link/imports.js";
import { basesOutside } from "./points-to/link/outside.js";
import { type AbstractValue, externalTypeOf, isNone } from "./points-to/link/values.js";
import { valuesOf } from "./points-to/query.js";

export type Answer = "yes" | "no" | "unknown";

/** Classes of the standard library that accept others by their methods, or that have subclasses in many modules. */
const WIDELY_EXTENDED = /^(?:abc|collections\.abc|enum|io|numbers|os|typing)\.|(?:Error|Exception|Warning)$/;

/**
 * `type` is a dotted name, a builtin, or a class of the file itself. The answer is `unknown` too where the values
 * disagree. `None` beside other values is passed over, as the placeholder that it mostly is.
 */
export function isInstance(tree: Tree, node: Node, type: string): Answer {
  if (tree.askForWhole()) return "unknown";
  const last = [...valuesOf(tree, node)].at(-1);
  if (!last) return "unknown";
  const { values, file } = last;
  const isOwn = file.facts.variables.has(type);
  const wanted = isOwn ? `${file.modules[0]}.${type}` : BUILTINS.has(type) ? `builtins.${type}` : type;
  // A package may hand on a class of one of its modules: `app.Client` for `app.client.Client`.
  const isWanted = (name: string) =>
    name === wanted || (outline(name) === outline(wanted) && isBelow(name, wanted));
  const hasName = (each: Class) => qualifiedNamesOf(each.file, each.facts.qualifiedName).some(isWanted);

  const ofOutside = (name: string | undefined): Answer => {
    if (name === undefined) return "unknown";
    if ([name, ...basesOutside(name), "builtins.object"].some(isWanted)) return "yes";
    if (!isStandard(name) || name === "builtins.generator") return "unknown";
    if (!isStandard(wanted)) return "no";
    if (WIDELY_EXTENDED.test(wanted))
      return /^builtins\.[a-z]/.test(name) && wanted.startsWith("builtins.") ? "no" : "unknown";
    return !name.startsWith("builtins.") && name.split(".")[0] === wanted.split(".")[0] ? "unknown" : "no";
  };
  const ofClass = ({ order, outside }: Class): Answer => {
    const bases = outside.map(ofOutside);
    if (order.some(hasName) || bases.includes("yes") || wanted === "builtins.object") return "yes";
    return bases.includes("unknown") || /^(?:collections\.abc|typing|os)\./.test(wanted) ? "unknown" : "no";
  };
  const judge = (value: AbstractValue): Answer => {
    if (value.kind === "unknown" || value.kind === "external") return "unknown";
    if (value.kind === "class") return ofOutside("builtins.type");
    if (value.kind === "container" && value.isAbstract) return "unknown";
    if (value.kind !== "instance") return ofOutside(externalTypeOf(value) ?? "builtins.function");
    const own = ofClass(value.of);
    if (own !== "no" || !value.open) return own;
    // The class that is asked about may be a subclass in a file that was not read.
    const isSeen = isStandard(wanted) || file.top.program.files.some(({ classes }) => classes.some(hasName));
    return isSeen && value.of.descendants.values.every((each) => ofClass(each) === "no") ? "no" : "unknown";
  };
  const telling = values.every(isNone) ? values : values.filter((value) => !isNone(value));
  const [answer = "unknown", second] = new Set(telling.map(judge));
  return second ? "unknown" : answer;
}

const outline = (dotted: string) => dotted.replace(/\..*\./, ".");

function isBelow(name: string, wanted: string): boolean {
  const [a, b] = [name, wanted].map((each) => each.slice(0, each.lastIndexOf(".") + 1)) as [string, string];
  return a.startsWith(b) || b.startsWith(a);
}
