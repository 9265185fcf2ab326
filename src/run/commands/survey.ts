// What the commands that take code apart share: they read files, change none, and say what they could not read.
import { type Project, ProjectFile } from "../../project/project.js";
import { LANGUAGES } from "../../languages/index.js";
import type { Origin } from "../../project/origin.js";
import { InlinedFile, mentionOf } from "../../semantics/c/preprocessor/inlining.js";
import type { PointsToAnalysis } from "../../semantics/points-to.js";
import { checkIsText, type Decoded, decode } from "../../source/encoding.js";
import type { Gaps } from "../../source/gaps.js";
import { Tree } from "../../syntax/tree.js";
import { discover, type Discovery } from "../files/discover.js";
import type { FileProblem } from "../files/file-error.js";
import { peekBytes } from "../files/read.js";
import type { Attempt } from "../threads/work-queue.js";
import type { SourceFile } from "../../project/sources.js";
import type { ProjectOptions } from "../config/options.js";
import { type ProjectSetup, projectSetup } from "../files/disk.js";

/** What a job found in one file. */
export interface Surveyed<Found> {
  readonly found: Found;
  readonly unparsed: Gaps["unparsed"];
  readonly notice?: string;
}

/** Whether a file's text may hold a word, by its bytes. Only ASCII is the same bytes in every encoding but UTF-16. */
export function mayHold(bytes: Buffer, word: string): boolean {
  return bytes.includes(word) || /\P{ASCII}/u.test(word) || bytes.includes(0);
}

const parseWhole = ({ language, text, hints }: ProjectFile) => new Tree(LANGUAGES[language], text, hints);

/** Parses a file and looks into it, unless its bytes lack one of `words`. */
export function surveyFile<Found>(
  project: Project,
  { path, language }: SourceFile,
  look: (tree: Tree, origin: Origin, decoded: Decoded) => Found,
  words: readonly string[] = [],
  { prepare = (file) => file, parse = parseWhole }: Pick<PointsToAnalysis<Found>, "prepare" | "parse"> = {},
): Surveyed<Found> | undefined {
  const bytes = peekBytes(path);
  checkIsText(bytes);
  if (!words.every((word) => mayHold(bytes, word))) return undefined;
  const decoded = decode(Buffer.from(bytes), language, project.settings.encoding);
  const file = prepare(new ProjectFile(project, path, language, decoded.text));
  if (!file) return undefined;
  const tree = parse(file);
  const rangeOf = (first: number, last: number) => {
    const [start, end] = [
      mentionOf({ file, offset: first }),
      mentionOf({ file, offset: Math.max(first, last) }),
    ];
    return { file: start.file, startLine: start.line, endLine: (end.file === start.file ? end : start).line };
  };
  const unread = file instanceof InlinedFile ? file.unread : [];
  const unparsed = [
    ...tree.unparsed.map(({ start, end }) => rangeOf(start, end - 1)),
    ...unread.map(({ offset, reason }) => ({ ...rangeOf(offset, offset), reason })),
  ];
  return { found: look(tree, { file: path, modules: file.modules }, decoded), unparsed, notice: tree.notice };
}

/** The files of one run, and what went wrong in those that are done. */
export class Survey {
  readonly files: readonly SourceFile[];
  readonly warnings: FileProblem[];
  private readonly unparsed: Gaps["unparsed"][number][] = [];
  private readonly errors: FileProblem[];

  constructor(
    readonly setup: ProjectSetup,
    { files, errors, warnings }: Pick<Discovery, "files" | "errors" | "warnings">,
  ) {
    this.files = files;
    this.errors = [...errors];
    this.warnings = [...warnings];
  }

  /** For one more pass over some of the files, whose faults are already noted. */
  again(files = this.files, setup = this.setup): Survey {
    return new Survey(setup, { files, errors: [], warnings: [] });
  }

  /** Notes what one file lacks, and gives what was found in it. */
  take<Found>(done: { readonly file: SourceFile } & Attempt<Surveyed<Found> | undefined>): Found | undefined {
    const { file, result, error } = done;
    if (error !== undefined) this.errors.push({ file: file.path, message: error });
    if (result?.notice) this.warnings.push({ file: file.path, message: result.notice });
    for (const range of result?.unparsed ?? []) this.unparsed.push(range);
    return result?.found;
  }

  get gaps(): Gaps {
    return { unparsed: this.unparsed, errors: this.errors.toSorted((a, b) => (a.file < b.file ? -1 : 1)) };
  }
}

export function surveyOf(paths: readonly string[], options: ProjectOptions): Survey {
  const setup = projectSetup(paths, options);
  const found = discover(paths, options);
  return new Survey({ ...setup, listing: found.listing }, found);
}
