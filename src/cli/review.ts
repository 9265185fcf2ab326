import { formatProblem } from "../report/diagnostic.js";
import { shownHunks } from "../report/patch.js";
import type { Finding } from "../rules/types.js";
import { readInput } from "./stdin.js";
import { isTerminal, stderr } from "./terminal.js";

const ANSWERS = { y: "yes", n: "no", a: "all", q: "quit" } as const;
type Answer = (typeof ANSWERS)[keyof typeof ANSWERS];

const CTRL_C = "\x03";
const CTRL_D = "\x04";

/** The dialogue of --interactive. It is on standard error, so that it works with --diff. */
export class Review {
  private standing: "all" | "quit" | "ended" | undefined;

  /** No more fixes are wanted. Those accepted so far still apply. */
  get isOver(): boolean {
    return this.standing === "quit" || this.standing === "ended";
  }

  /** Standard input ended while a question was open. */
  get isUnanswered(): boolean {
    return this.standing === "ended";
  }

  readonly ask = (finding: Finding, before: string, after: string, file: string): boolean => {
    if (this.standing) return this.standing === "all";
    const { colors } = stderr;
    const where = `${file}:${finding.startLine}:${finding.startColumn}`;
    stderr.write(
      `\n${formatProblem(finding.severity, where, `${finding.message} [${finding.rule}]`.trim(), colors)}`,
    );
    stderr.write(shownHunks(before, after, colors));
    const answer = prompt(colors.bold("Apply this fix? [y]es, [n]o, [a]ll, [q]uit: "));
    stderr.write(`${answer === "ended" ? "" : answer}\n`);
    if (answer !== "yes" && answer !== "no") this.standing = answer;
    return answer === "yes" || answer === "all";
  };
}

function prompt(question: string): Answer | "ended" {
  const onTerminal = isTerminal(0);
  if (onTerminal) process.stdin.setRawMode(true);
  try {
    stderr.write(question);
    for (;;) {
      const key = onTerminal ? readKey() : readLine();
      if (key === undefined) return "ended";
      if (key === CTRL_D) return "quit";
      if (key === CTRL_C) interrupt();
      const answer = Object.entries(ANSWERS).find((spellings) =>
        spellings.some((word) => word === key.toLowerCase()),
      );
      if (answer) return answer[1];
    }
  } finally {
    if (onTerminal) process.stdin.setRawMode(false);
  }
}

/** In raw mode the terminal sends no signal of its own. */
function interrupt(): void {
  process.stdin.setRawMode(false);
  stderr.write("\n");
  process.kill(process.pid, "SIGINT");
}

function readByte(): string | undefined {
  const byte = Buffer.alloc(1);
  return readInput(byte) > 0 ? byte.toString("latin1") : undefined;
}

/** The up arrow sends `ESC [ A`, whose last byte must not pass for "all". */
function readKey(): string | undefined {
  const key = readByte();
  if (key !== "\x1b") return key;
  let next = readByte();
  if (next !== "[" && next !== "O") return next;
  do next = readByte();
  while (next !== undefined && next < "@");
  return next && key;
}

function readLine(): string | undefined {
  let line = "";
  for (let byte = readByte(); byte !== "\n"; byte = readByte()) {
    if (byte === undefined) return line.trim() || undefined;
    line += byte;
  }
  return line.trim();
}
