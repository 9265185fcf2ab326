import { readFileSync } from "node:fs";
import { packagePath } from "../package.js";
import { formatDiagnostic } from "../report/diagnostic.js";
import { reasonOf } from "../run/file-error.js";
import { RewriteError } from "../source/diagnostic.js";
import { parseArguments } from "./arguments.js";
import { EXIT } from "./command.js";
import { COMMANDS, MAIN_COMMAND } from "./commands.js";
import { ClosedPipe, showStatus, stderr, stdout } from "./terminal.js";

/** What a shell reports for a program that SIGPIPE ended. */
const EXIT_CLOSED_PIPE = 141;

const GENERAL_OPTIONS = {
  help: { type: "boolean", alias: "h", describe: "Show this help" },
  version: { type: "boolean", describe: "Show the version" },
} as const;

/** Runs a command line, and returns the exit status. */
export async function main(args: readonly string[]): Promise<number> {
  try {
    return await dispatch(args);
  } catch (error) {
    if (error instanceof ClosedPipe) return EXIT_CLOSED_PIPE;
    const diagnostics = error instanceof RewriteError ? error.diagnostics : [{ message: reasonOf(error) }];
    for (const diagnostic of diagnostics) stderr.write(formatDiagnostic("error", diagnostic, stderr.colors));
    if (process.env.REWRITE_DEBUG && error instanceof Error) stderr.write(`${error.stack}\n`);
    return EXIT.failed;
  } finally {
    showStatus("");
  }
}

async function dispatch(args: readonly string[]): Promise<number> {
  const [name, entry] = Object.entries(COMMANDS).find(([known]) => known === args[0]) ?? ["", MAIN_COMMAND];
  const { command } = await entry.load();
  const options = { ...command.options, ...GENERAL_OPTIONS };
  const { flags, operands } = parseArguments(args.slice(name ? 1 : 0), options);
  if (flags.help) stdout.write(await (await import("./help.js")).helpText(name, entry, command, options));
  else if (flags.version) stdout.write(`${version()}\n`);
  else return command.run(flags, operands);
  return EXIT.done;
}

function version(): string {
  return (JSON.parse(readFileSync(packagePath("package.json"), "utf8")) as { version: string }).version;
}
