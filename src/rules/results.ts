// What a run gives for each file. `run/` makes these and `report/` shows them.
import type { Span } from "../source/lines.js";
import type { LanguageName } from "../syntax/language.js";
import type { Finding, Outcome } from "./types.js";

/**
 * What a report asks for: the parts of a finding that can be large, the `bytes` of a changed file, and with `cells`, that a notebook's lines are
 * counted in each cell and not in its JSON.
 */
export type Detail = "texts" | "lines" | "edits" | "cells" | "bytes";

export const lineKey = ({ cell, startLine }: Span) => (cell ? `${cell}:${startLine}` : startLine);

export interface Match extends Span, Pick<Finding, "rule" | "severity" | "message" | "skipped" | "labels"> {
  /** Its fix applied, or would if files were written. */
  readonly fixed: boolean;
  readonly texts?: Pick<Finding, "text" | "captures" | "replacement">;
  /** The edits that make this fix alone. Each ends before `endLine` and `endColumn`. */
  readonly edits?: readonly (Span & { readonly text: string })[];
  /** The same edits, if the file is not Unicode and their text or columns depend on its encoding. */
  readonly byteEdits?: readonly ByteEdit[];
}

export interface ByteEdit {
  readonly start: number;
  readonly end: number;
  readonly bytes: Uint8Array;
}

export interface FileReport {
  readonly file: string;
  readonly language: LanguageName;
  readonly matches: readonly Match[];
  /** The text of each line on which a match or a label starts. */
  readonly lines?: ReadonlyMap<ReturnType<typeof lineKey>, string>;
  readonly unparsed: Outcome["unparsed"];
  readonly warnings: readonly string[];
  /** Present if the file changed, or would if files were written. Both are empty unless `bytes` were asked for. */
  readonly change?: { readonly before: Uint8Array; readonly after: Uint8Array };
  /** Why the file could not be read, rewritten or written. */
  readonly error?: string;
}

/** A match as `--json` and the library give it. */
export interface MatchRecord extends Omit<Finding, "edits"> {
  readonly file: string;
}

/** The document of `--json`. */
export interface RewriteResult {
  readonly version: 1;
  readonly matches: readonly MatchRecord[];
  readonly changed: readonly string[];
  readonly unparsed: readonly { file: string; cell?: number; startLine: number; endLine: number }[];
  readonly errors: readonly { file: string; message: string }[];
}

export function matchRecord(file: string, match: Match): MatchRecord {
  const { rule, severity, message, startLine, startColumn, endLine, endColumn, skipped, labels } = match;
  const { text = "", captures = {}, replacement } = match.texts ?? {};
  const { cell } = match;
  const record: { -readonly [Key in keyof MatchRecord]: MatchRecord[Key] } = cell
    ? { rule, severity, message, file, cell, startLine, startColumn, endLine, endColumn, text, captures }
    : { rule, severity, message, file, startLine, startColumn, endLine, endColumn, text, captures };
  if (replacement !== undefined && match.fixed) record.replacement = replacement;
  if (skipped !== undefined) record.skipped = skipped;
  if (labels) record.labels = labels;
  return record;
}

/** The lists of a `RewriteResult` that are small enough to gather while its matches stream by. */
export class FileLists {
  readonly changed: string[] = [];
  readonly unparsed: RewriteResult["unparsed"][number][] = [];
  readonly errors: RewriteResult["errors"][number][] = [];

  add({ file, change, unparsed, error }: FileReport): void {
    if (change) this.changed.push(file);
    for (const { cell, startLine, endLine } of unparsed)
      this.unparsed.push({ file, ...(cell && { cell }), startLine, endLine });
    if (error !== undefined) this.errors.push({ file, message: error });
  }

  /** `others` are errors that belong to no source file, such as a folder that could not be listed. */
  finish(others: RewriteResult["errors"]): Omit<RewriteResult, "version" | "matches"> {
    const errors = [...this.errors, ...others].sort((a, b) => (a.file < b.file ? -1 : 1));
    return { changed: this.changed, unparsed: this.unparsed, errors };
  }
}
