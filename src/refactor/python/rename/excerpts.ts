// The facts of a file without the bodies of the functions that a question has no use for.
import { LANGUAGES } from "../../../languages/index.js";
import type { ProjectFile } from "../../../project/project.js";
import { facts } from "../../../semantics/python/points-to/extract/index.js";
import type { Facts, Step } from "../../../semantics/python/points-to/facts.js";
import { naming } from "../../../source/diagnostic.js";
import type { Range } from "../../../source/edits.js";
import { Tree } from "../../../syntax/tree.js";

/** `isWanted` gets the code of each function. A class's body is always read, since it runs with the top level. */
export function factsOfExcerpt(file: ProjectFile, isWanted: (code: string) => boolean): Facts {
  const { text } = file;
  const wantsItem = ({ start, end }: Range) => {
    const code = text.slice(start, end);
    return /^[ \t]*class\b/m.test(code) || isWanted(code);
  };
  const tree = naming(
    file.file,
    () => new Tree(LANGUAGES.python, text, { ...file.hints, whole: text, wantsItem, leavesOut: "bodies" }),
  );
  return facts(tree, file);
}

/** Whether the steps of any function or top level pass a test. Only code for which `mayPass` holds is parsed. */
export function someCode(
  files: readonly ProjectFile[],
  mayPass: (code: string) => boolean,
  passes: (steps: readonly Step[], file: ProjectFile) => boolean,
): boolean {
  return files.some((file) => {
    if (!mayPass(file.text)) return false;
    const { top, codes } = factsOfExcerpt(file, mayPass);
    return [top, ...codes].some(({ steps }) => passes(steps, file));
  });
}
