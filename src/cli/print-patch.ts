import { bytePatch, shownPatch } from "../report/patch.js";
import { patchPath } from "../run/paths.js";
import type { Change } from "../run/write.js";
import { decode } from "../source/encoding.js";
import type { LanguageName } from "../syntax/language.js";
import { stdout } from "./terminal.js";

/** Prints exact bytes to a pipe or a file, and decoded text to a terminal. */
export async function printPatch({ path, before, after }: Change, language?: LanguageName): Promise<void> {
  if (!stdout.isTerminal && !stdout.colors.isColorSupported)
    return stdout.write(bytePatch(patchPath(path), before, after));
  const textOf = async (bytes: Uint8Array) => (await decode(Buffer.from(bytes), language)).text;
  stdout.write(shownPatch(patchPath(path), await textOf(before), await textOf(after), stdout.colors));
}
