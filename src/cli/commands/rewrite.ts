import { defineCommand, EXIT } from "../command.js";
import { openProject, PROJECT_OPTIONS } from "../project.js";
import { stdout } from "../terminal.js";
import { discover } from "../../run/discover.js";
import { runJob } from "../../run/pool.js";

export const command = defineCommand({
  usage: "[PATH...]",
  options: PROJECT_OPTIONS,
  examples: [],
  async run(flags, paths) {
    const { options } = await openProject(flags);
    const { files } = await discover(paths, options);
    for await (const { file, result, error } of runJob("rewrite", undefined, files, options))
      stdout.write(`${file.path}: ${error ?? result.length}\n`);
    return EXIT.done;
  },
});
