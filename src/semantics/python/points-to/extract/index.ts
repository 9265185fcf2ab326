import { constants } from "../../../../languages/python/constants.js";
import { type Scopes, scopesOf } from "../../scopes.js";
import type { Node } from "../../../../syntax/node.js";
import type { Tree } from "../../../../syntax/tree.js";
import type { GraphNode } from "../../../calls.js";
import { definitionsOf } from "../../definitions.js";
import { type Facts, type ModuleVariable, NOTHING, type Probes } from "../facts.js";
import { Builder, type FileBuilder } from "./builder.js";
import { run } from "./statements.js";
import { isNamed } from "./variables.js";
import type { Origin } from "../../../../project/origin.js";

export const facts = (tree: Tree, origin: Origin): Facts => extract(tree, origin, undefined);

/** Fills `probes` too, if it is given. */
export function extract(tree: Tree, { file, modules }: Origin, probes: Probes | undefined): Facts {
  const scopes = scopesOf(tree);
  const definitions = definitionsOf(tree, { file, modules });
  const context: FileBuilder = {
    path: file,
    tree,
    scopes,
    definitions,
    codes: [],
    classes: [],
    classIndexes: new Map(),
    probes,
    depth: 0,
  };
  const [qualifiedName = ""] = modules;
  const node: GraphNode = {
    id: `${file}::${qualifiedName}`,
    name: qualifiedName.split(".").at(-1) ?? "",
    qualifiedName,
    kind: "module",
    language: "python",
    file,
    startLine: 1,
    endLine: tree.lines.lastLineOf({ start: 0, end: tree.text.length }),
  };
  const builder = new Builder(context, scopes.module, node.id);
  run(builder, tree.root);

  const variables = new Map<string, ModuleVariable>();
  const sharedVariables: string[][] = [];
  for (const name of scopes.module.bindings.keys()) {
    const variable = builder.variables.of(scopes.module, name);
    const final = builder.fresh();
    builder.copy(builder.variables.valueOf(variable), final);
    variables.set(name, { final, shared: variable.shared ?? NOTHING, named: isNamed(variable) });
    const users = [...(variable.users ?? [])];
    if (!isNamed(variable) && users.length > 1) sharedVariables.push(users);
  }
  const shared = builder.variables.finish();
  const steps = builder.finish([...[...variables.values()].map(({ final }) => final), ...shared]);
  const { registers, holdsClass } = builder;
  return {
    file,
    modules,
    top: { node, parameters: [], steps, registers, result: NOTHING, returns: false, holdsClass },
    codes: context.codes,
    classes: context.classes,
    variables,
    stars: scopes.starImports.map(({ module }) => module),
    exported: exportedBy(scopes),
    sharedVariables,
  };
}

/** The names in `__all__`, unless something other than constants goes into it. */
export function exportedBy(scopes: Scopes): string[] | undefined {
  const uses = scopes.occurrences.get("__all__");
  const names = uses?.flatMap(({ node }) => addedAt(node).map((item) => constants.valueOf(item)));
  return names?.every((name) => typeof name === "string") ? names : undefined;
}

/** What the statement around a mention of `__all__` puts into it. */
export function addedAt({ parent, field }: Node): Node[] {
  const method = parent?.child("attribute")?.text;
  const isCall = method === "append" || method === "extend";
  const added = isCall
    ? parent?.parent?.child("arguments")?.namedChildren
    : field === "left" && parent?.kind.endsWith("assignment")
      ? parent.childrenIn("right")
      : [];
  const pending = [...(added ?? [])];
  const items: Node[] = [];
  for (const node of pending) {
    if (/^(?:list|tuple|set|expression_list|parenthesized_expression|binary_operator)$/.test(node.kind))
      for (const part of node.namedChildren) pending.push(part);
    else items.push(node);
  }
  return items;
}
