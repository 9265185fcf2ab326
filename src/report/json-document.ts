import { listWriter, toJson } from "./reporter.js";

/** A JSON object in pieces, with each item of its lists on a line of its own. `before` is for one that is begun. */
export function* jsonDocument(fields: object, before = "{"): Iterable<string> {
  let separator = before;
  for (const [name, value] of Object.entries(fields)) {
    yield `${separator}"${name}":`;
    separator = ",\n";
    if (!Array.isArray(value) || value.length === 0) {
      yield toJson(value);
      continue;
    }
    const item = listWriter();
    yield "[";
    for (const each of value) yield item(each);
    yield "\n]";
  }
  yield "}\n";
}
