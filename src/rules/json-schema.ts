import { toJsonSchema } from "@valibot/to-json-schema";
import * as v from "valibot";
import { ruleFile } from "./schema.js";

/** The JSON Schema of a rule file, for editors. */
export function ruleFileSchema(): object {
  const rules = v.array(ruleFile);
  const file = v.pipe(v.union([ruleFile, rules, v.object({ rules })]), v.title("rewrite rule file"));
  return toJsonSchema(file, { definitions: { rule: ruleFile } });
}
