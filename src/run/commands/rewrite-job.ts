import { isUtf8 } from "node:buffer";
import { UNDECODED_BYTE } from "../../source/encoding-legacy.js";
import { ProjectFile } from "../../project/project.js";
import { isMainThread } from "node:worker_threads";
import { isNotebook, LANGUAGES } from "../../languages/index.js";
import { applyRules, byteFilter } from "../../rules/index.js";
import { type ByteEdit, type Detail, type FileReport, lineKey, type Match } from "../../rules/results.js";
import type { ApplyOptions, Finding, Outcome } from "../../rules/types.js";
import type { Edit } from "../../source/edits.js";
import { checkIsText, decode } from "../../source/encoding.js";
import { Lines, type Span } from "../../source/lines.js";
import type { LanguageName } from "../../syntax/language.js";
import type { Job } from "../threads/jobs.js";
import { relativePath } from "../files/paths.js";
import { peekBytes } from "../files/read.js";
import { compiled, type RuleInputs } from "../config/rule-set.js";
import type { SourceFile } from "../../project/sources.js";
import { type ProjectSetup, projectOnDisk } from "../files/disk.js";

export interface RewriteSetup extends Pick<ApplyOptions, "unsafe" | "hints" | "shortcuts"> {
  readonly project: ProjectSetup;
  readonly inputs: RuleInputs;
  /** The folder that the rules' `files` and `ignores` start from, if not the working directory. */
  readonly root?: string;
  readonly details: readonly Detail[];
}

/**
 * The texts of nested matches are slices of one string, and cost nothing until a message copies them:
 * gigabytes for `$A + $B` on a long sum. Past this many characters, the main thread does the file itself.
 */
const MAX_CHARACTERS_SENT = 8 * 2 ** 20;

const NO_BYTES = new Uint8Array();

export const job: Job<RewriteSetup, FileReport | "too large to send" | undefined> = (setup) => {
  const rewrite = rewriter(setup);
  return async (file) => {
    const report = await rewrite(file, peekBytes(file.path));
    return report && !isMainThread && charactersIn(report) > MAX_CHARACTERS_SENT
      ? "too large to send"
      : report;
  };
};

/** Applies the rules to one file's bytes. There is no report if there is nothing to say. */
export function rewriter({ inputs, root, details, project: setup, ...options }: RewriteSetup) {
  const project = projectOnDisk(setup);
  const { rules } = compiled(inputs, options.hints);
  const filters: Partial<Record<LanguageName, (bytes: Buffer) => boolean>> = {};
  return async (
    { path, language }: SourceFile,
    bytes: Buffer,
    review?: ApplyOptions["review"],
  ): Promise<FileReport | undefined> => {
    checkIsText(bytes);
    const mayMatch = (filters[language] ??= byteFilter(rules, LANGUAGES[language]));
    // In a notebook's JSON, code is escaped.
    if (options.shortcuts !== false && !isNotebook(path) && !mayMatch(bytes)) return undefined;
    // The bytes are valid only until another file is read, and an unknown encoding looks at them again.
    const keepsBytes = details.includes("bytes");
    const before =
      keepsBytes || details.includes("edits") || isNotebook(path) || !isUtf8(bytes)
        ? Buffer.from(bytes)
        : bytes;
    const { text, encode, bytesOf } = decode(before, language, isNotebook(path) ? "utf-8" : setup.encoding);
    const apply = (code: string, review: ApplyOptions["review"]) => {
      const source = {
        path: root ? relativePath(path, root) : path,
        text: code,
        language: LANGUAGES[language],
        file: new ProjectFile(project, path, language, code),
      };
      return applyRules(rules, source, { ...options, review, editsPerFix: details.includes("edits") });
    };
    const outcome: Outcome & { lineAt?: (place: Span) => string } = isNotebook(path)
      ? (await import("./rewrite-notebook.js")).applyToNotebook(text, {
          apply,
          mayMatch: (code) => mayMatch(Buffer.from(code)),
          review,
          inCells: details.includes("cells"),
        })
      : apply(text, review);
    const { findings, unparsed, notice } = outcome;
    if (findings.length === 0 && unparsed.length === 0 && !notice) return undefined;
    let index: Lines | undefined;
    const lines = () => (index ??= new Lines(text));
    const inBytes = bytesOf && details.includes("edits") ? byteEdits(before, lines(), bytesOf) : undefined;
    // A text that its encoding cannot hold is an error, whether or not it is written.
    const isSurelyEncoded =
      !keepsBytes && !bytesOf && outcome.text !== text && !UNDECODED_BYTE.test(outcome.text);
    const after = outcome.text === text ? undefined : isSurelyEncoded ? NO_BYTES : encode(outcome.text);
    return {
      file: path,
      language,
      matches: findings.map((finding) => matchOf(finding, details, lines, inBytes)),
      ...(details.includes("lines") && {
        lines: new Map(
          findings
            .flatMap((each) => [each, ...(each.labels ?? [])])
            .map((place) => [lineKey(place), outcome.lineAt?.(place) ?? lines().textOf(place.startLine)]),
        ),
      }),
      unparsed,
      warnings: notice ? [notice] : [],
      ...(after && { change: keepsBytes ? { before, after } : { before: NO_BYTES, after: NO_BYTES } }),
    };
  };
}

function matchOf(
  finding: Finding,
  details: readonly Detail[],
  lines: () => Lines,
  inBytes: ((edit: Edit) => ByteEdit) | undefined,
): Match {
  const { replacement } = finding;
  return {
    rule: finding.rule,
    severity: finding.severity,
    message: finding.message,
    startLine: finding.startLine,
    startColumn: finding.startColumn,
    endLine: finding.endLine,
    endColumn: finding.endColumn,
    skipped: finding.skipped,
    labels: finding.labels,
    cell: finding.cell,
    fixed: replacement !== undefined,
    texts: details.includes("texts")
      ? { text: finding.text, captures: finding.captures, replacement }
      : undefined,
    edits: finding.edits?.map(({ start, end, text }) => {
      const [from, to] = [lines().positionAt(start), lines().positionAt(end)];
      return { startLine: from.line, startColumn: from.column, endLine: to.line, endColumn: to.column, text };
    }),
    byteEdits:
      inBytes && finding.edits?.some((edit) => !isPlain(edit, lines()))
        ? finding.edits.map(inBytes)
        : undefined,
  };
}

/** Whether an edit has the same text and columns in every encoding that keeps ASCII. */
function isPlain({ start, end, text }: Edit, lines: Lines): boolean {
  const before = (offset: number) => lines.text.slice(lines.rangeOf(lines.lineAt(offset)).start, offset);
  return !/\P{ASCII}/u.test(before(start) + before(end) + text);
}

function byteEdits(bytes: Buffer, lines: Lines, bytesOf: (part: string) => Buffer): (edit: Edit) => ByteEdit {
  const byteLines = new Lines(bytes.toString("latin1"));
  // It counts from the end of the line, since a byte-order mark may stand at its start.
  const offsetOf = (offset: number) => {
    const line = lines.lineAt(offset);
    return byteLines.rangeOf(line).end - bytesOf(lines.text.slice(offset, lines.rangeOf(line).end)).length;
  };
  return ({ start, end, text }) => ({ start: offsetOf(start), end: offsetOf(end), bytes: bytesOf(text) });
}

function charactersIn({ matches }: FileReport): number {
  const textsOf = ({ message, texts, edits = [] }: Match) => [
    ...[message, texts?.text, texts?.replacement],
    ...Object.values(texts?.captures ?? {}),
    ...edits.map((edit) => edit.text),
  ];
  return matches.flatMap(textsOf).reduce((sum, text) => sum + (text?.length ?? 0), 0);
}
