import type { TypePattern } from "../semantics/type-patterns.js";
import { bindingOf, type Matcher, matcherOf, nodesOf, unsure } from "./matcher.js";

/** The node is an expression of a type. The holes of the type take code that is in no file. */
export function ofType({ holes, fit }: TypePattern): Matcher {
  return matcherOf({
    match(node, state, next) {
      const fitted = fit(state.tree, node, (hole) => {
        const binding = bindingOf(state, hole);
        return binding && nodesOf(binding);
      });
      if (fitted === "no") return undefined;
      if (fitted === "unknown")
        return unsure(state, `the type of \`${/^.{0,40}/.exec(node.text)?.[0]}\` is unknown`);
      let { bindings } = state;
      for (const [name, siblings] of fitted)
        bindings = {
          head: { name, siblings, from: 0, to: siblings.length, isSequence: false },
          tail: bindings,
        };
      return next({ ...state, bindings });
    },
    holes: new Set(holes),
    form: { is: "test", sees: "file", asksDeclarations: true },
  });
}
