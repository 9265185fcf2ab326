import { flatMap } from "../source/collections.js";
import { type Found, search } from "../match/search.js";
import { semanticsOf } from "../semantics/index.js";
import type { Edit, Range } from "../source/edits.js";
import type { Node } from "../syntax/node.js";
import type { Tree } from "../syntax/tree.js";
import type { Fix, Style, Unparsed } from "../unparse/index.js";
import type { Step } from "./compile-step.js";
import type { Rule } from "./compile.js";
import { fixFor } from "./fix.js";
import { gapFixesFor, laterPartsOf, type PartMatch } from "./gaps.js";
import { type NamedFix, namesMatchedBy, withNames } from "./naming.js";
import type { View } from "./shortcuts/excerpt.js";
import { suppressionIn } from "./suppression.js";
import { unparseTogether } from "./together.js";

/** A match and what became of it. */
export interface Hit {
  readonly found: Found;
  /** In the whole text. */
  readonly range: Range;
  readonly replacement?: string;
  /** For a pattern with gaps, the places of its later parts, and what they became. */
  readonly parts: readonly (PartMatch & { readonly replacement?: string })[];
  readonly skipped?: string;
  /** The import statements that its fix relies on. */
  readonly imports?: readonly string[];
  /** The edits to the whole text that make its fix alone. */
  alone(): readonly Edit[] | undefined;
}

/** One step of a rule, run once over a text. Ranges and edits are the whole text's. */
export interface Pass {
  readonly hits: readonly Hit[];
  readonly edits: readonly Edit[];
  /** The imports of its fixes take the place of others. */
  readonly displaces: boolean;
  /** The view's text after the edits, if it has been parsed. */
  readonly after: Tree | undefined;
}

export interface PassOptions {
  readonly style: Style;
  readonly unsafe: boolean;
  /** Whether to make a fix. It is asked only about those that can be made. */
  accepts?(hit: Hit): boolean;
}

/** A match, and the fixes to make of it together, or why there are none. */
interface Planned {
  readonly found: Found;
  readonly later: readonly PartMatch[];
  readonly group: readonly NamedFix[] | string | undefined;
}

/** `undefined` if the result may depend on code that the view leaves out. */
export function runPass(
  view: View,
  rule: Rule,
  step: Step,
  options: PassOptions,
  mayDisplace = rule.resolve && !options.accepts,
): Pass | undefined {
  const { style, unsafe, accepts } = options;
  const { tree, toWhole } = view;
  const isSuppressed = suppressionIn(tree, rule.id);
  const toWholeEdits = (edits: readonly Edit[]) => {
    const mapped = flatMap(edits, (edit) => {
      const range = toWhole(edit);
      return range ? [{ start: range.start, end: range.end, text: edit.text }] : [];
    });
    return mapped.length === edits.length ? mapped : undefined;
  };

  // Code that is partly cut is there only to enclose what may match.
  const isFixed = step.fix !== undefined;
  const matches = search(tree, step.matcher, isFixed)
    .map((found) => ({ found, later: laterPartsOf(found, step) }))
    .filter(
      ({ found, later }) => toWhole(found) && ![found, ...later.map((part) => part.found)].some(isSuppressed),
    );
  if (tree.needsWhole) return undefined;
  let matchedNames: Set<Node> | undefined;
  const everyPart = () => flatMap(matches, ({ found, later }) => [found, ...later.map((part) => part.found)]);
  const rewritten = mayDisplace ? () => (matchedNames ??= namesMatchedBy(tree, everyPart())) : undefined;

  /** A pattern with gaps has a fix for each place, and any other has one. */
  const fixesOf = (found: Found, later: readonly PartMatch[]): NamedFix[] | string => {
    const isUnsafe = unsafe || rule.unsafe;
    const plain = step.gapFix ? gapFixesFor(step, step.gapFix, found, later, isUnsafe) : fixFor(step, found);
    if (typeof plain === "string") return plain;
    const named = (Array.isArray(plain) ? plain : [plain]).map((fix) =>
      withNames(tree, { imports: step.imports, unsafe: isUnsafe, ...fix }, rule.resolve, rewritten),
    );
    return named.find((fix) => typeof fix === "string") ?? named.filter((fix) => typeof fix === "object");
  };
  const hitOf = ({ found, later, group }: Planned, result: Unparsed | undefined): Hit => {
    const range = toWhole(found) as Range;
    const own = typeof group === "object" ? group : [];
    const skipped = typeof group === "string" ? group : own[0] && result?.skipped.get(own[0]);
    if (typeof group !== "object" || !result || skipped !== undefined)
      return { found, range, parts: later, skipped, alone: () => undefined };
    const replacementAt = ({ nodes }: Found) => {
      const fix = step.gapFix ? own.find(({ match }) => match.nodes[0] === nodes[0]) : own[0];
      return fix && result.replacementOf(fix);
    };
    const [only, second] = own;
    return {
      found,
      range,
      imports: flatMap(own, ({ imports }) => imports),
      replacement: replacementAt(found) ?? tree.text.slice(found.start, found.end),
      parts: later.map((part) => ({ ...part, replacement: replacementAt(part.found) })),
      alone: () =>
        toWholeEdits((only && !second && result.editsOf(only)) || unparseTogether(tree, [own], style).edits),
    };
  };
  const planned = matches.map(({ found, later }): Planned => {
    const plan = { found, later, group: isFixed ? fixesOf(found, later) : undefined };
    if (!accepts || typeof plan.group !== "object") return plan;
    const trial = unparseTogether(tree, [plan.group], style);
    return trial.edits.length === 0 || accepts(hitOf(plan, trial)) ? plan : { ...plan, group: undefined };
  });

  const groups = flatMap(planned, ({ group }) => (typeof group === "object" ? [group] : []));
  const fixes = groups.flat();
  const semantics = semanticsOf(tree.language);
  const seesEnough = ({ match, template }: Fix) =>
    view.showsNeighboursOf(match) &&
    (tree.hasWholeFunctions ||
      !semantics.reachesOutside(tree.wholeText, toWhole(match) ?? match, template.code));
  if (tree.needsWhole || (!view.isWhole && !fixes.every(seesEnough))) return undefined;
  const result = groups.length > 0 ? unparseTogether(tree, groups, style) : undefined;
  if ((result?.needsWhole || tree.needsWhole) && !view.isWhole) return undefined;
  const displaces = fixes.some(({ displacesImport }) => displacesImport);
  // A use that stays still needs the old import.
  if (displaces && (groups.length < matches.length || result?.skipped.size))
    return runPass(view, rule, step, options, false);
  const edits = toWholeEdits(result?.edits ?? []);
  const hits = planned.map((plan) => hitOf(plan, result));
  return edits && { hits, edits, displaces, after: result ? result.after : tree };
}
