// The builtins and standard functions through which values are followed, by what they are known to do.
import { words } from "../../../../languages/words.js";
import { type CallSite, QuietSite } from "./call-site.js";
import { iteratorAt } from "./container-methods.js";
import { containerAt } from "./containers.js";
import { callBack, collecting, ITERATION_MODELS, mapping, type Model } from "./iteration-models.js";
import { compare } from "./lookups.js";
import { lookUpBy } from "./lookups.js";
import { looksLikeClass, TEXT_TO_PARTS, TEXT_TO_TEXT } from "./outside.js";
import { callEither, callSpecial, hasSpecial, itemsOf, readItem } from "./protocols.js";
import { resultOf } from "./provenance.js";
import { getattr, moduleNamed, namespaceOf, setattr } from "./reflection.js";
import {
  type AbstractValue,
  type Arguments,
  IDENTITY,
  isReceiver,
  type PointsToSet,
  type Property,
  SOME_BOOLEAN,
  SOME_INTEGER,
  SOME_STRING,
  UNKNOWN,
} from "./values.js";

function eachPair(
  first: PointsToSet | undefined,
  second: PointsToSet | undefined,
  visit: (a: AbstractValue, b: AbstractValue) => void,
): void {
  first?.each((a) => second?.each((b) => visit(a, b)));
}

/** A builtin that calls a special method of its argument, and gives `result`. */
const delegating =
  (result: AbstractValue, name: string, otherwise?: string): Model =>
  (site, { positional: [objects] }, out) => {
    objects?.each((object) => callEither(site, object, name, otherwise, [], site.program.nothing));
    out.add(result);
  };

const wrapping =
  (kind: "staticmethod" | "classmethod"): Model =>
  ({ program }, { positional: [wrapped] }, out) =>
    wrapped?.each((closure) =>
      out.add(
        closure.kind === "function" ? program.intern(kind, closure, () => ({ kind, closure })) : closure,
      ),
    );

const passing =
  (index: number): Model =>
  (_, { positional }, out) =>
    positional[index]?.each(out);

const copying =
  (name: string): Model =>
  (site, { positional: [objects] }, out) => {
    objects?.each(
      (object) => hasSpecial(object, name) && callSpecial(site, object, name, [site.program.unknown], out),
    );
    objects?.each(out);
  };

/** Where the project holds the source of these, as the standard library does, that is followed. */
const OUTSIDE_ONLY: Readonly<Record<string, Model>> = {
  "weakref.WeakKeyDictionary": mapping("weakref.WeakKeyDictionary"),
  "weakref.WeakValueDictionary": mapping("weakref.WeakValueDictionary"),
  "weakref.WeakSet": collecting("weakref.WeakSet"),
  "itertools.chain.from_iterable": (site, { positional: [source] }, out) =>
    out.add(iteratorAt(site, itemsOf(site, itemsOf(site, source)))),
  "heapq.heappush"(site, { positional: [heaps, item] }) {
    heaps?.each((heap) => heap.kind === "container" && item?.each(heap.rest));
    compare(site, item);
  },
  "dataclasses.field"(site, { keywords }, out) {
    const factory = keywords?.get("default_factory");
    callBack(new QuietSite(site.frame, site.step), factory, [], out);
    if (!factory) (keywords?.get("default") ?? site.program.unknown).each(out);
  },
  "types.MethodType"(site, { positional: [callee = site.program.unknown, ...positional] }, out) {
    out.add(site.once("partial", (): AbstractValue => ({ kind: "partial", callee, given: { positional } })));
  },
  "importlib.import_module": (site, { positional: [names] }, out) =>
    names?.each((name) => out.add(moduleNamed(site, name))),
};

const ROWS: Readonly<Record<string, Model>> = {
  "builtins.staticmethod": wrapping("staticmethod"),
  "builtins.classmethod": wrapping("classmethod"),
  "builtins.property functools.cached_property abc.abstractproperty types.DynamicClassAttribute"(
    site,
    { positional, keywords },
    out,
  ) {
    const { program } = site;
    const property = site.once("property", (): Property => ({
      kind: "property",
      getter: program.cell(),
      setter: program.cell(),
      deleter: program.cell(),
    }));
    (positional[0] ?? keywords?.get("fget"))?.each(property.getter);
    (positional[1] ?? keywords?.get("fset"))?.each(property.setter);
    (positional[2] ?? keywords?.get("fdel"))?.each(property.deleter);
    out.add(property);
  },
  "builtins.super"({ program }, { positional: [classes, receivers] }, out) {
    eachPair(classes, receivers, (after, given) => {
      if (after.kind !== "class") return out.add(UNKNOWN);
      const receiver = isReceiver(given) ? given : after.of.anyInstance;
      out.add(program.intern(after.of, receiver, () => ({ kind: "super", after: after.of, receiver })));
    });
  },
  "builtins.type"(_, { positional }, out) {
    if (positional.length !== 1) return out.add(UNKNOWN);
    positional[0]?.each((value) =>
      out.add(value.kind === "instance" ? value.of.as("class", value.open) : UNKNOWN),
    );
  },
  "builtins.getattr": (site, given, out) => getattr(site, given, out),
  "builtins.hasattr"(site, given, out) {
    getattr(site, given, site.program.cell());
    out.add(SOME_BOOLEAN);
  },
  "builtins.object.__getattribute__"(site, given, out) {
    getattr(new QuietSite(site.frame, site.step), given, out);
  },
  "builtins.setattr": (site, given) => setattr(site, given, false),
  "builtins.object.__setattr__": (site, given) => setattr(site, given, true),
  "builtins.globals"({ program, frame }, _, out) {
    const module = program.moduleValue(program.modules.of(frame.unit.file));
    out.add(program.intern("globals", module, () => ({ kind: "globals", module })));
  },
  "builtins.dict.get"(site, { positional: [objects, keys, otherwise] }, out) {
    objects?.each((object) =>
      object.kind === "globals" && keys ? readItem(site, object, keys, out) : out.add(UNKNOWN),
    );
    otherwise?.each(out);
  },
  "builtins.vars"({ program }, { positional: [objects] }, out) {
    (objects ?? program.unknown).each((object) =>
      out.add(object.kind === "instance" ? namespaceOf(program, object) : UNKNOWN),
    );
  },
  "builtins.type.__subclasses__"(site, { positional: [classes] }, out) {
    const list = containerAt(site, "list");
    classes?.each((base) => {
      if (base.kind !== "class") return list.rest.add(UNKNOWN);
      base.of.descendants.each((each) => {
        if (base.open ? each !== base.of : each.bases.includes(base.of)) list.rest.add(each.itself);
      });
    });
    out.add(list);
  },
  "builtins.print"(site, { positional }) {
    for (const objects of positional)
      objects.each((object) => callEither(site, object, "__str__", "__repr__", [], site.program.nothing));
  },
  "builtins.len": delegating(SOME_INTEGER, "__len__"),
  "builtins.hash": delegating(SOME_INTEGER, "__hash__"),
  "builtins.int": delegating(SOME_INTEGER, "__int__", "__index__"),
  "builtins.bool": delegating(SOME_BOOLEAN, "__bool__", "__len__"),
  "builtins.abs": delegating(UNKNOWN, "__abs__"),
  "builtins.repr": delegating(SOME_STRING, "__repr__"),
  "builtins.str": delegating(SOME_STRING, "__str__", "__repr__"),
  "builtins.format": delegating(SOME_STRING, "__format__", "__str__"),
  "builtins.chr builtins.hex builtins.oct builtins.bin builtins.ascii builtins.input": (_, __, out) =>
    out.add(SOME_STRING),
  "functools.partial"(site, given, out) {
    const [callee = site.program.unknown, ...positional] = given.positional;
    out.add(
      site.once("partial", (): AbstractValue => ({
        kind: "partial",
        callee,
        given: { ...given, positional },
      })),
    );
  },
  "functools.wraps": (_, __, out) => out.add(IDENTITY),
  "functools.lru_cache dataclasses.dataclass"(_, { positional: [first] }, out) {
    if (!first) out.add(IDENTITY);
    first?.each((value) => out.add(value.kind === "function" || value.kind === "class" ? value : IDENTITY));
  },
  [`functools.update_wrapper functools.cache functools.total_ordering contextlib.contextmanager
    contextlib.asynccontextmanager abc.abstractmethod typing.final typing.overload`]: passing(0),
  "copy.copy": copying("__copy__"),
  "copy.deepcopy": copying("__deepcopy__"),
  "typing.cast": passing(1),
  "re.Pattern.sub re.Pattern.subn"(site, { positional: [replacement] }, out) {
    callBack(site, replacement, [site.program.unknown]);
    out.add(resultOf(site.program, "re.Pattern.sub"));
  },
};

const MODELS = new Map(
  Object.entries({ ...ROWS, ...ITERATION_MODELS }).flatMap(([names, model]) =>
    [...words(names)].map((name) => [name, model] as const),
  ),
);

/** A model stands in even where the project holds the function's source: all its callers would share one analysis of that. */
export function modelOf(name: string): Model | undefined {
  return MODELS.get(name.startsWith("_") ? name.slice(1) : name);
}

export function modelOutside(name: string): Model | undefined {
  return modelOf(name) ?? (Object.hasOwn(OUTSIDE_ONLY, name) ? OUTSIDE_ONLY[name] : undefined);
}

/** What calling something outside gives, where there is no model of it. */
export function resultOutside(
  site: CallSite,
  name: string,
  given: Arguments,
  out: PointsToSet,
  isMethod: boolean,
): void {
  const { program } = site;
  const [first, second] = given.positional;
  const [, type, method = ""] = /^(builtins\.(?:str|bytes))\.(\w+)$/.exec(name) ?? [];
  const dot = name.lastIndexOf(".");
  if (isMethod && name.startsWith("builtins."))
    lookUpBy(site, program.externalInstance(name.slice(0, dot)), name.slice(dot + 1), given);
  if (name.endsWith(".__new__"))
    first?.each((value) => out.add(value.kind === "class" ? value.of.as("instance", value.open) : UNKNOWN));
  else if (name === "re.compile") out.add(program.externalInstance("re.Pattern", name));
  else if (name === "re.sub" || name === "re.subn") {
    callBack(site, second, [program.unknown]);
    out.add(resultOf(program, name));
  } else if (type && TEXT_TO_TEXT.has(method)) {
    if (method === "join") itemsOf(site, first);
    out.add(program.externalInstance(type));
  } else if (type && TEXT_TO_PARTS.has(method)) {
    const parts = containerAt(site, method.endsWith("partition") ? "tuple" : "list");
    parts.rest.add(program.externalInstance(type));
    out.add(parts);
  } else if (type && (method === "encode" || method === "decode"))
    out.add(program.externalInstance(method === "encode" ? "builtins.bytes" : "builtins.str"));
  else out.add(looksLikeClass(name) ? program.externalInstance(name) : resultOf(program, name, isMethod));
}
