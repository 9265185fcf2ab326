// Whether `getattr` and its like could be given a name that is put together, as in `getattr(x, "visit_" + kind)`. Only
// the solver can say where. These tests spare it for the many names of which no string of the project is a piece.
import type { ProjectFile } from "../../../project/project.js";
import type { CallStep, Step, TemplateParts } from "../../../semantics/python/points-to/facts.js";
import { templatesFrom } from "../../../semantics/python/points-to/link/strings.js";
import { someCode } from "./excerpts.js";

/** A call of one of them whose name is not a plain string. */
const BY_VALUE = /(?:get|set|has|del)attr\b(?!\([\w.]+, *(["'])\w+\1[,)])/;
/** A word that has a quote or a hole of a format on each side. */
const PIECE = /(?:["'}]|[%)][sd])(\w+)(?=["'%{])/g;
/** A dictionary's key, which is no operand. One that ends in `_` could still be added to later. */
const PLAIN_KEY = /(?<=[{,])\s*(["'])\w*[^\W_]\1:/g;

export const takesName = ({ text }: CallStep) => /^(?:get|set|has|del)attr$/.test(text);
export const buildsName = ({ does }: Step) => does === "template";

/** Whether a call may be given a template that fits the name, or the name itself in a function that builds names. */
export function mayBeAskedFor(files: readonly ProjectFile[], name: string): boolean {
  const mayAsk = (code: string) => BY_VALUE.test(code) || (/attr\b/.test(code) && isWrittenOut(code, name));
  const buildsAndAsks = (steps: readonly Step[]) =>
    steps.some(buildsName) && steps.some((step) => step.does === "call" && takesName(step));
  return (
    (files.some(({ text }) => BY_VALUE.test(text)) && mayBePutTogether(files, name)) ||
    someCode(files, mayAsk, buildsAndAsks)
  );
}

/** Whether any code may set a module's attribute of this name, by an assignment or by `setattr`. */
export function mayBeSet(files: readonly ProjectFile[], name: string): boolean {
  const target = new RegExp(String.raw`(?<!\bself)\.[\s\\]*${name}\b[\s\\]*(?:[^\s\w]{0,2}=|[,:)\]]|in\b)`);
  const sets = (step: Step) => step.does === "set attribute" && step.name === name;
  return (
    someCode(
      files,
      (code) => target.test(code),
      (steps) => steps.some(sets),
    ) ||
    (files.some(({ text }) => text.includes("setattr")) &&
      (files.some(({ text }) => isWrittenOut(text, name)) || mayBePutTogether(files, name)))
  );
}

/** As a string, or as a keyword that `**` makes one. In any case, since `lower()` and `upper()` are followed. */
function isWrittenOut(text: string, name: string): boolean {
  return new RegExp(String.raw`["']${name}["']|[(,]\s*${name}\s*=`, "i").test(text);
}

function mayBePutTogether(files: readonly ProjectFile[], name: string): boolean {
  const wanted = name.toLowerCase();
  // More may be added to a string that ends in `_`.
  const mayEnd = (piece: string) => wanted.endsWith(piece) || (/._$/.test(piece) && wanted.includes(piece));
  const fits = ({ prefix, suffix }: TemplateParts) =>
    wanted.startsWith(prefix.toLowerCase()) &&
    (mayEnd(suffix.toLowerCase()) || (suffix === "_" && wanted.includes("_")));
  const mayBuild = (step: Step) =>
    step.does === "template"
      ? fits(step.parts)
      : step.does === "constant"
        ? typeof step.value === "string" && templatesFrom(step.value).some(fits)
        : step.does === "edit text" && step.method === "upper";
  const hasPiece = (text: string) =>
    /\.[\s\\]*upper\b/.test(text) ||
    [...text.replace(PLAIN_KEY, "").matchAll(PIECE)].some(([, written = ""]) => {
      const piece = written.toLowerCase();
      return wanted.startsWith(piece) || mayEnd(piece);
    });
  return someCode(files, hasPiece, (steps) => steps.some(mayBuild));
}
