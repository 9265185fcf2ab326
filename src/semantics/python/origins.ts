// A rule's `origin`: which module the values that reach an expression come from.
import { isStandard } from "../../languages/python/standard.js";
import { absoluteName } from "../../project/modules.js";
import { fileOf } from "../../project/project.js";
import type { Node } from "../../syntax/node.js";
import type { Tree } from "../../syntax/tree.js";
import { importedBases, importedModule } from "./evident-origins.js";
import type { Class } from "./points-to/link/classes.js";
import { qualifiedNamesOf } from "./points-to/link/imports.js";
import { MAX_HOPS } from "./points-to/link/outside.js";
import type { File } from "./points-to/link/program.js";
import { type AbstractValue, externalTypeOf, isNone, isReceiver } from "./points-to/link/values.js";
import { valuesOf } from "./points-to/query.js";

/** The dotted names under which a value's origin is known, or that it is of the file itself, or not known. */
type Source = readonly string[] | "local" | "unknown";

/** Whether all that a node's value may be comes from a module, or from `stdlib`; or whether that is `local` or `unknown`. */
export function comesFrom(tree: Tree, node: Node, origin: string): boolean {
  const own = fileOf(tree);
  const wanted = own ? absoluteName(origin, own, true) : origin;
  const fits = (source: Source) => {
    if (origin === "unknown") return source !== "unknown";
    if (typeof source === "string") return source === origin;
    return source.some((name) =>
      origin === "stdlib" ? isStandard(name) : `${name}.`.startsWith(`${wanted}.`),
    );
  };
  const module = importedModule(tree, node);
  if (module !== undefined) return origin !== "unknown" && fits([module]);
  if (importedBases(tree, node)?.every((base) => fits([base]))) return origin !== "unknown";
  if (tree.askForWhole()) return false;
  const isAnswered = (value: AbstractValue) => isNone(value) || sourcesOf(value, node, own?.file).every(fits);
  for (const { values } of valuesOf(tree, node, isAnswered)) {
    // `None` holds the place of a value that comes later.
    const telling = values.filter((value) => !isNone(value) && !isSubclassOfSelf(value, node, values));
    if (telling.length > 0 && telling.every(isAnswered)) return origin !== "unknown";
  }
  return origin === "unknown";
}

/** `self` is judged by its method's own class, whatever the subclasses mix in. */
function isSubclassOfSelf(value: AbstractValue, { text }: Node, values: readonly AbstractValue[]): boolean {
  if (!isReceiver(value) || (text !== "self" && text !== "cls")) return false;
  return values.some((other) => isReceiver(other) && other.of !== value.of && value.of.extends(other.of));
}

function sourcesOf(value: AbstractValue, node: Node, path = ""): Source[] {
  const defined = (file: File, name: string): Source[] => [
    file.file === path ? "local" : qualifiedNamesOf(file, name),
  ];
  const ofClass = ({ file, facts }: Class) => defined(file, facts.qualifiedName);
  // What an object holds can be anyone's. A method that is called on it is taken for its library's.
  const isCalled = node.field === "function";
  switch (value.kind) {
    case "unknown": {
      const { from } = value;
      return [from?.is === "result" || (from?.is === "attribute" && isCalled) ? [from.of] : "unknown"];
    }
    case "external":
      return [value.hops <= MAX_HOPS || isCalled ? [value.name] : "unknown"];
    case "external instance":
      return [value.maker ? [value.type, value.maker] : [value.type]];
    case "module":
      return [[value.module.name, ...(value.module.files[0]?.modules ?? [])]];
    case "function":
      return defined(value.unit.file, value.unit.node.qualifiedName);
    case "container method":
      return [isCalled ? [value.container.type] : "unknown"];
    case "property":
      return value.getter.values.flatMap((getter) => sourcesOf(getter, node, path));
    case "bound":
      return sourcesOf(value.closure, node, path);
    case "class":
    case "instance": {
      // An object gets a member that its own class lacks from a base.
      const member = node.field === "object" ? node.parent?.child("attribute")?.text : undefined;
      const definer =
        member === undefined
          ? value.of
          : (value.of.definerOf(member) ??
            value.of.order.find(({ facts }) => facts.annotated.includes(member)));
      if (definer || value.of.outside.length === 0) return ofClass(definer ?? value.of);
      return value.of.outside.map((base) => (base ? [base] : "unknown"));
    }
    default: {
      const type = externalTypeOf(value);
      return [type ? [type] : "unknown"];
    }
  }
}
