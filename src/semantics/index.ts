import type { Language } from "../syntax/language.js";
import { resolver as cNames } from "./c/index.js";
import { doubtAboutMatch as cDoubt } from "./c/doubts.js";
import { flow as cFlow } from "./c/flow.js";
import { macros } from "./c/grouping.js";
import { jumpsAt as cJumps } from "./c/jumps.js";
import { directivesIn as cDirectives } from "./c/pragmas.js";
import { scoping as cScoping } from "./c/variables.js";
import { directiveComments, followsDirective, followsPragma } from "./directives.js";
import type { ControlFlow } from "./flow/graph.js";
import type { Meaning } from "./meaning.js";
import * as pythonContext from "./python/context.js";
import { flow as pythonFlow } from "./python/flow.js";
import { resolver as pythonNames } from "./python/index.js";
import { jumpsAt as pythonJumps } from "./python/jumps.js";
import { scoping as pythonScoping } from "./python/variables.js";
import type { Resolver } from "./resolver.js";

/** All that rules and fixes ask about the meaning of code, in either language. */
export type Semantics = Resolver & Meaning & { readonly flow: ControlFlow };

const c: Semantics = {
  ...cNames,
  flow: cFlow,
  scoping: cScoping,
  macros,
  jumpsAt: cJumps,
  directivesIn: (tree) => tree.memo(cDirectives),
  doubtAboutMatch: cDoubt,
  reachesOutside: (text, range) => followsDirective(text, range) || followsPragma(text, range),
};

const python: Semantics = {
  ...pythonNames,
  flow: pythonFlow,
  scoping: pythonScoping,
  jumpsAt: (_tree, node) => pythonJumps(node),
  directivesIn: (tree) => tree.memo(directiveComments),
  docstringOf: pythonContext.docstringOf,
  doubtAboutMatch: (_tree, match) => pythonContext.doubtAboutMatch(match),
  reachesOutside: (text, range, fix) =>
    followsDirective(text, range) || pythonContext.reachesOutside(text, range, fix),
};

export function semanticsOf({ name }: Language): Semantics {
  return name === "c" ? c : python;
}
