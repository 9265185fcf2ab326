import yargs, { type Argv } from "yargs";
import type { Command, Options } from "./command.js";
import { type CommandEntry, COMMANDS, MAIN_COMMAND } from "./commands.js";

const MAX_WIDTH = 110;

function withOptions(cli: Argv, options: Options): Argv {
  for (const [name, { type, describe, alias, choices }] of Object.entries(options))
    cli.option(name, { describe, alias, choices, ...(type === "list" ? { type: "string" } : { type }) });
  return cli;
}

function baseCli(): Argv {
  return yargs([]).scriptName("rewrite").locale("en").version(false).help(false);
}

/** `name` is empty for the main command, whose help lists the others. */
export async function helpText(name: string, entry: CommandEntry, command: Command, options: Options) {
  const cli = withOptions(baseCli(), options)
    .usage(`${entry.describe}\n\nUsage: ${["rewrite", name, command.usage].filter(Boolean).join(" ")}`)
    .wrap(Math.min(process.stdout.columns || MAX_WIDTH, MAX_WIDTH));
  if (entry === MAIN_COMMAND)
    for (const [other, { describe }] of Object.entries(COMMANDS)) cli.command(other, describe);
  const examples = command.examples.map(([line, purpose]) => `\n  # ${purpose}\n  ${line}\n`).join("");
  return `${await cli.getHelp()}\n${examples && `\nExamples:${examples}`}`;
}
