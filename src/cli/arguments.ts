import { existsSync } from "node:fs";
import parser from "yargs-parser";
import { closestWord } from "../source/suggest.js";
import { type Flags, type Option, type Options, usageError } from "./command.js";

/** No argument can hold a NUL. Behind one, a value such as `-$X`, `"s"` or `010` is safe from the parser's guesses. */
const SHIELD = "\0";

/** What other tools call our flags. */
const SYNONYMS = new Map([
  ["dry-run", "diff"],
  ["rewrite", "fix"],
  ["replace", "fix"],
  ["threads", "jobs"],
]);

export function parseArguments<O extends Options>(args: readonly string[], options: O) {
  const entries = Object.entries(options);
  const { _: operands, ...given } = parser(spellOut(args, options), {
    boolean: entries.filter(([, { type }]) => type === "boolean").map(([name]) => name),
    configuration: { "boolean-negation": false, "camel-case-expansion": false },
  });
  for (const [name, { conflicts }] of entries) {
    const other = name in given && conflicts?.find((rival) => rival in given);
    if (other) throw usageError(`--${name} cannot be used with --${other}`);
  }
  const flags = Object.fromEntries(
    entries.map(([name, option]) => [name, valueOf(name, option, given[name])]),
  );
  return { flags: flags as Flags<O>, operands: operands.map(unshield) };
}

function unshield(value: unknown): string {
  return String(value).slice(SHIELD.length);
}

/** Rewrites every flag as `--name` or `--name=value`. A flag that takes a value takes the next word, whatever it is. */
function spellOut(args: readonly string[], options: Options): string[] {
  const words: string[] = [];
  for (let index = 0; index < args.length; index++) {
    const word = args[index] ?? "";
    if (word === "--") return [...words, ...args.slice(index + 1).map((operand) => SHIELD + operand)];
    const [, spelling, attached] =
      /^(--[^=]+)(?:=(.*))?$/s.exec(word) ?? /^(-.)(?:=?(.+))?$/s.exec(word) ?? [];
    // A hook passes file names with no `--` before them, and `-parser.py` is not `-p arser.py`.
    if (!spelling || (word.includes(".") && existsSync(word))) {
      words.push(SHIELD + word);
      continue;
    }
    const [name, { type }] = optionSpelled(spelling, word, options);
    if (type === "boolean" && attached !== undefined) throw usageError(`${spelling} takes no value`);
    const value = type === "boolean" ? "" : (attached ?? args[++index]);
    if (value === undefined) throw usageError(`${spelling} needs a value`);
    // In `-r --diff`, a forgotten value is far likelier than the decrement of a variable named diff.
    if (attached === undefined && value.startsWith("--") && Object.hasOwn(options, value.slice(2)))
      throw usageError(`${spelling} needs a value`, `if ${value} is the value, write --${name}=${value}`);
    words.push(type === "boolean" ? `--${name}` : `--${name}=${SHIELD}${value}`);
  }
  return words;
}

function optionSpelled(spelling: string, word: string, options: Options): [string, Option] {
  const names = Object.keys(options);
  // `-rules` would otherwise be `-r ules`, and write that into files.
  if (Object.hasOwn(options, word.slice(1)))
    throw usageError(`unknown flag ${word}`, `did you mean -${word}?`);
  const found = Object.entries(options).find(
    ([name, { alias }]) => spelling === `--${name}` || (alias && spelling === `-${alias}`),
  );
  if (found) return found;
  const bare = spelling.replace(/^-+/, "");
  const guess =
    closestWord(SYNONYMS.get(bare) ?? bare, names) ??
    names.find((name) => name.startsWith(bare) || bare.startsWith(name));
  throw usageError(`unknown flag ${spelling}`, guess ? `did you mean --${guess}?` : "--help lists the flags");
}

function valueOf(name: string, { type, choices, min = 0 }: Option, given: unknown): unknown {
  if (type === "boolean") return given !== undefined;
  const values = given === undefined ? [] : [given].flat().map(unshield);
  if (type === "list") return values;
  const [value] = values;
  if (value === undefined) return undefined;
  if (values.some((other) => other !== value)) throw usageError(`--${name} can be given only once`);
  if (choices && !choices.includes(value)) {
    const guess = closestWord(value, choices);
    throw usageError(
      `--${name} is one of ${choices.join(", ")}, not "${value}"`,
      guess && `did you mean ${guess}?`,
    );
  }
  if (type === "string") return value;
  if (!/^\d+$/.test(value) || Number(value) < min)
    throw usageError(`--${name} needs a whole number from ${min} up, not "${value}"`);
  return Number(value);
}
