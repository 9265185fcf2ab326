import { definitionsOf, extentOf, Labels } from "../functions.js";
import { lifetimeOf, macroParameters } from "../macros.js";
import { type DecidedArms, decidedArmsOf, isInactive, literalArms } from "../preprocessor/arms.js";
import { directivesIn, headerIn, isInclude } from "../preprocessor/directives.js";
import { InlinedFile } from "../preprocessor/inlining.js";
import { loweringBegunFor } from "./early.js";
import { inliningOf } from "./inlined-lines.js";
import { fileOf } from "../../../project/project.js";
import { withOperators } from "../operator-parameters.js";
import { scopesOf } from "../scopes.js";
import { includesIn } from "../../../project/includes.js";
import { contains } from "../../../source/edits.js";
import type { Node } from "../../../syntax/node.js";
import type { Tree } from "../../../syntax/tree.js";
import { isInert, lowerSequence } from "./lower-expressions.js";
import { bodyOf, lowerStatements } from "./lower-statements.js";
import { type Lowering, newLowering } from "./lowering.js";
import { type Body, type Facts, type MacroTerm, mayNameFunction, type Outline } from "./terms.js";
import type { Origin } from "../../../project/origin.js";

export function facts(tree: Tree, { file }: Origin): Facts {
  const scopes = scopesOf(tree);
  const definitions = new Map(definitionsOf(tree).map((one) => [one.node, one]));
  const own = fileOf(tree);
  const begun = loweringBegunFor(tree);
  const { arms, packer } = begun;
  const lowering = newLowering({ ...begun, tree, scopes, definitions });
  const constants = scopes.bindings
    .filter(
      ({ kind, scope, node }) => kind === "enum constant" && scope === tree.root && !isInactive(arms, node),
    )
    .map(({ name }) => name);
  const taken = new Set(Array.from(definitions.values(), ({ label }) => label));
  const labels = new Labels(taken);
  const macros = scopes.macros.flatMap((node): MacroTerm[] => {
    const name = node.child("name")?.text ?? "";
    const applied = node.kind === "preproc_function_def";
    const isDamaged = tree.unparsed.some((hole) => contains(node, hole));
    const repaired = withOperators(tree, node, isDamaged);
    const body = repaired ? lowerRepaired(lowering, repaired) : lowerMacro(lowering, node);
    const isCompiled = !isInactive(arms, node);
    if (!applied && isConstant(body)) {
      if (isCompiled) constants.push(name);
      return [];
    }
    const label = labels.take(name, tree.lines.lineAt(node.start));
    if (!isCompiled) return [];
    return [
      {
        name,
        ...(label !== name && { label }),
        applied,
        body: packer.add(body),
        ...(isDamaged && !repaired && { damaged: true }),
        ...extentOf(tree, node),
        ...lifetimeOf(tree, node, arms.certain),
      },
    ];
  });
  const { terms } = bodyOf(lowering, lowerStatements(lowering, tree.root));
  const outline: Outline = { macros, labels: [...taken], constants: constants.filter(mayNameFunction) };
  return {
    file,
    // A copy, since a slice of the text would keep the whole text alive.
    includes: structuredClone(
      own instanceof InlinedFile
        ? compiledIncludes(own.source.text, decidedArmsOf(own.source))
        : compiledIncludes(tree.text, arms),
    ),
    inlining: own instanceof InlinedFile ? inliningOf(own, tree.lines) : undefined,
    outline: packer.add(outline),
    terms: packer.add(terms),
    pack: packer.finish(),
  };
}

function compiledIncludes(text: string, arms: DecidedArms | undefined): string[] {
  if (!arms?.inactive.length) return includesIn(text);
  return directivesIn(text).flatMap(
    (one) => (isInclude(one) && !isInactive(arms, one) && headerIn(one.operand)) || [],
  );
}

function lowerRepaired(outer: Lowering, tree: Tree): Body {
  const scopes = scopesOf(tree);
  return lowerMacro(
    { ...outer, tree, lines: tree.lines, scopes, arms: literalArms("") },
    scopes.macros[0] ?? tree.root,
  );
}

function lowerMacro(outer: Lowering, node: Node): Body {
  const { names = [], variadic = false } = macroParameters(node) ?? {};
  const lowering = newLowering({ ...outer, macro: { node, parameters: names, variadic } });
  const value = node.child("value");
  return bodyOf(lowering, value ? lowerSequence(lowering, value) : []);
}

function isConstant({ terms }: Body): boolean {
  return terms.length === 1 && terms.every(isInert);
}
