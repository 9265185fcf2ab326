// What a rename gives. `run/` makes this and `report/` shows it.
import type { Span } from "../source/lines.js";
import type { LanguageName } from "../syntax/language.js";
import type { Candidate, RenamePlan } from "./renamer.js";

export interface RenameResult {
  readonly version: 1;
  /** What was renamed, with the place of its definition. */
  readonly target: Omit<Candidate, "plan"> & { readonly language: LanguageName };
  readonly newName: string;
  /** The places that change, as they were before. */
  readonly matches: readonly (Span & { file: string; text: string; replacement: string })[];
  readonly changed: readonly string[];
  readonly undecided: RenamePlan["undecided"];
}
