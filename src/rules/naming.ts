import { semanticsOf } from "../semantics/index.js";
import type { Resolver } from "../semantics/resolver.js";
import { type Node, walk } from "../syntax/node.js";
import { unwrap } from "../syntax/shape.js";
import type { Tree } from "../syntax/tree.js";
import { type Fix, FixCode } from "../unparse/index.js";
import type { Match } from "../syntax/match.js";

export interface NamedFix extends Fix {
  /** The import statements that it relies on. */
  readonly imports: readonly string[];
  /** One of them takes its name from an import whose every use is rewritten, as when a class moves to another module. */
  readonly displacesImport?: boolean;
}

/** A fix whose names mean at its place what the rule means by them, or why they cannot. */
export function withNames(
  tree: Tree,
  fix: NamedFix,
  resolve: boolean,
  rewritten?: () => ReadonlySet<Node>,
): NamedFix | string {
  const { language } = tree;
  const resolver = semanticsOf(language);
  const place = fix.match.nodes[0] as Node;
  const conflicts = fix.imports.filter((statement) => resolver.importConflict(tree, place, statement));
  for (const statement of conflicts) {
    const conflict = resolver.importConflict(tree, place, statement, rewritten?.());
    if (conflict) return conflict;
  }
  if (!resolve) return fix;

  const { pattern = [], pairs } = fix.match.pairing ?? {};
  const resolved = new Set<string>();
  for (const [goal, dotted] of namesIn(resolver, pattern)) {
    const [node] = pairs?.get(goal) ?? [];
    const doubt = node && resolver.doubtAbout(tree, unwrap(language.shapes, node), dotted);
    if (doubt) return doubt;
    resolved.add(rootOf(dotted));
  }
  const { unchanged } = fix.template.alignedWith(pattern);
  const standIns = new Map(fix.standIns);
  const imports = [...fix.imports];
  for (const [node, dotted] of namesIn(resolver, fix.template.nodes)) {
    if (unchanged.has(node) || !(resolved.has(rootOf(dotted)) || resolver.isMeantAsGlobal(node))) continue;
    const spelled = resolver.spell(tree, place, dotted, fix.imports);
    const template =
      spelled && spelled.text !== dotted ? new FixCode(language, spelled.text).templateFor() : undefined;
    if (!spelled || (spelled.text !== dotted && !template))
      return `\`${dotted}\` is not in scope there, or may mean something else`;
    if (template) standIns.set(node, template);
    if (spelled.needs) imports.push(spelled.needs);
  }
  return { ...fix, standIns, imports, displacesImport: conflicts.length > 0 };
}

/** The first words of the names that patterns spell out, in the code that they matched. */
export function namesMatchedBy({ language }: Tree, matches: readonly Match[]): Set<Node> {
  const names = new Set<Node>();
  for (const { pairing } of matches)
    for (const goal of namesIn(semanticsOf(language), pairing?.pattern ?? []).keys())
      for (const node of pairing?.pairs.get(goal) ?? []) walk(node, (each) => names.add(each));
  return names;
}

const rootOf = (dotted: string) => dotted.replace(/\..*/, "");

const known = new WeakMap<readonly Node[], Map<Node, string>>();

/** For a pattern or a fix. */
function namesIn(resolver: Resolver, roots: readonly Node[]): ReadonlyMap<Node, string> {
  const found = known.get(roots);
  if (found) return found;
  const names = new Map<Node, string>();
  known.set(roots, names);
  for (const root of roots) {
    walk(root, (node) => {
      const dotted = node.text.includes("$") ? undefined : resolver.dottedName(node);
      if (dotted) names.set(node, dotted);
      return !dotted;
    });
  }
  return names;
}
