import type { Command } from "./command.js";

export interface CommandEntry {
  readonly describe: string;
  /** Each module exports it as `command`. Only the one that runs is loaded. */
  load(): Promise<{ command: Command }>;
}

/** What runs when the first argument names no command. */
export const MAIN_COMMAND: CommandEntry = {
  describe: "Rewrite C and Python with rules written in the language's own syntax",
  load: () => import("./commands/rewrite.js"),
};

export const COMMANDS: Readonly<Record<string, CommandEntry>> = {
  test: { describe: "Run the tests that rules hold", load: () => import("./commands/test.js") },
  packs: { describe: "List the rule packs that ship", load: () => import("./commands/packs.js") },
  init: { describe: "Write a rewrite.yaml with an example rule", load: () => import("./commands/init.js") },
  completion: { describe: "Print a shell completion script", load: () => import("./commands/completion.js") },
};
