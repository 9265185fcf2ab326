import { resolverOf } from "../names/index.js";
import { type Node, walk } from "../syntax/node.js";
import type { Tree } from "../syntax/tree.js";
import { type Fix, FixCode } from "../unparse/index.js";
import type { Step } from "./compile.js";

/** A fix whose names mean at its place what the rule means by them, or why they cannot. */
export function withNames(tree: Tree, step: Step, fix: Fix, resolve: boolean): Fix | string {
  const { language } = tree;
  const resolver = resolverOf(language);
  const place = fix.match.nodes[0] as Node;
  for (const statement of step.imports) {
    const conflict = resolver.importConflict(tree, place, statement);
    if (conflict) return conflict;
  }
  if (!resolve) return fix;

  const namesIn = (roots: readonly Node[]) => {
    const names = new Map<Node, string>();
    for (const root of roots) {
      walk(root, (node) => {
        const dotted = node.text.includes("$") ? undefined : resolver.dottedName(node);
        if (dotted) names.set(node, dotted);
        return !dotted;
      });
    }
    return names;
  };
  const rootOf = (dotted: string) => dotted.split(".")[0];
  const pattern = fix.match.overlay?.pattern ?? [];
  const resolved = new Set([...namesIn(pattern).values()].map(rootOf));
  const { unchanged } = fix.template.alignedWith(pattern);
  const standIns = new Map(fix.standIns);
  for (const [node, dotted] of namesIn(fix.template.nodes)) {
    if (unchanged.has(node) || !resolved.has(rootOf(dotted))) continue;
    const spelled = resolver.spell(tree, place, dotted, step.imports);
    const template = spelled === undefined ? undefined : new FixCode(language, spelled).templateFor();
    if (!template) return `\`${dotted}\` is not in scope there; \`imports\` can add it`;
    if (spelled !== dotted) standIns.set(node, template);
  }
  return { ...fix, standIns };
}
