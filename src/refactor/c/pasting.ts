// The places where a name may be put together from parts, so that no search for it finds them.
import { looksLikeMacro } from "../../languages/c/read/words.js";
import { macroParameters } from "../../names/c/macros.js";
import { argumentAt, invocationOf } from "./contexts.js";
import type { Meanings } from "./meanings.js";
import { type Place, WORD, wordPattern } from "./project.js";

export interface Assembly extends Place {
  readonly reason: string;
  /** Whether this very use of a macro is known to make the name. */
  readonly isCertain?: boolean;
}

const PASTE = new RegExp(String.raw`(?<!${WORD})${WORD}+(?:[\s\\]*##[\s\\]*${WORD}+)+`, "gu");
const SPLICED = new RegExp(String.raw`(?<!${WORD})${WORD}+(?:\\\r?\n${WORD}+)+`, "gu");
const MAX_SPLITS = 1000;

export function assembliesOf(meanings: Meanings, files: readonly number[]): Assembly[] {
  const { project, word } = meanings;
  const found: Assembly[] = [];
  const written = new Map<string, boolean>();
  const isWritten = (piece: string) => {
    const holds = (file: number) =>
      project.at(file).text.includes(piece) && wordPattern(piece).test(project.at(file).text);
    if (!written.has(piece)) written.set(piece, piece === "" || files.some(holds));
    return written.get(piece) === true;
  };
  for (const file of files) {
    const { text } = project.at(file);
    for (const { 0: paste, index } of text.includes("##") ? text.matchAll(PASTE) : [])
      found.push(...pastedAt(meanings, { file, offset: index }, paste, isWritten));
    for (const { 0: spliced, index } of /\w\\\r?\n\w/.test(text) ? text.matchAll(SPLICED) : [])
      if (spliced.replace(/\\\r?\n/g, "") === word)
        found.push({ file, offset: index, reason: "a line break splits it" });
  }
  return found;
}

function pastedAt(
  { project, macros, word }: Meanings,
  place: Place,
  paste: string,
  isWritten: (piece: string) => boolean,
): Assembly[] {
  const parts = paste.split(/[\s\\]*##[\s\\]*/);
  // Parsing is put off while the text alone rules the paste out.
  const { text } = project.at(place.file);
  const head = text.slice(Math.max(0, text.lastIndexOf("define", place.offset)), place.offset);
  if (
    parts.some((part) => !word.includes(part) && !head.includes(part) && part !== "__VA_ARGS__") &&
    /^define\s/.test(head)
  )
    return [];
  const macro = project.spotAt(place.file, place.offset, paste) && macros.around(place.file, place.offset);
  if (!macro) return [];
  const names = macroParameters(macro.node)?.names ?? [];
  if (!canSpell(word, parts, names, isWritten)) return [];
  const uses = macros.usesOf(macro).map((use) => {
    const inputs = invocationOf(use.leaf.parent)?.inputs;
    const made = parts
      .map((part) => (names.includes(part) ? (inputs?.[names.indexOf(part)]?.text ?? "") : part))
      .join("");
    return { use, made, isDirect: inputs !== undefined && !macros.around(use.file, use.offset) };
  });
  const certain = uses.filter(({ made, isDirect }) => isDirect && made === word);
  if (certain.length === 0 && uses.every(({ isDirect }) => isDirect)) return [];
  return [
    { ...place, reason: `${parts.join("##")} may paste this name together` },
    ...certain.map(({ use: { file, offset } }) => ({
      file,
      offset,
      reason: `${macro.name} pastes this name together with ##`,
      isCertain: true,
    })),
  ];
}

/** Whether parts can make a word, each parameter standing for a piece that is written somewhere. */
function canSpell(
  word: string,
  parts: readonly string[],
  parameters: readonly string[],
  isWritten: (piece: string) => boolean,
): boolean {
  let rests = new Set([word]);
  for (const part of parts) {
    const next = new Set<string>();
    for (const rest of rests) {
      if (!parameters.includes(part)) {
        if (rest.startsWith(part)) next.add(rest.slice(part.length));
      } else {
        for (let length = 0; length <= Math.min(rest.length, MAX_SPLITS); length++)
          if (length < word.length && isWritten(rest.slice(0, length))) next.add(rest.slice(length));
      }
    }
    rests = next;
  }
  return rests.has("");
}

/** `DEVICE_ATTR_RO(size)` uses `size_show`, and its definition is not there to say so. */
export function guessedAssemblies({ project, macros, word }: Meanings, file: number): Assembly[] {
  const cuts = [...word.matchAll(/(?<=.)_(?=.)/g)];
  const pieces = new Set(cuts.flatMap(({ index }) => [word.slice(0, index), word.slice(index + 1)]));
  return [...pieces]
    .flatMap((piece) => project.spotsAmong(piece, [file]))
    .flatMap(({ leaf, offset }) => {
      const argument = argumentAt(leaf);
      const name = argument?.callee.text ?? "";
      const isAtFileScope = !leaf.ancestor(
        ({ kind }) => kind === "compound_statement" || kind === "preproc_arg",
      );
      if (
        argument?.index !== 0 ||
        argument.node.kind !== "call_expression" ||
        !isAtFileScope ||
        !looksLikeMacro(name)
      )
        return [];
      const isPassed = /^EXPORT_/.test(name) || wordPattern(word).test(argument.node.text);
      if (isPassed || macros.calledBy(argument, file).length > 0) return [];
      return {
        file,
        offset,
        reason: `${name} is not defined in these files, and may paste this name together`,
      };
    });
}
