import type { ProjectOptions } from "../run/options.js";
import type { Flags, Options } from "./command.js";
import { progressBar } from "./progress.js";

/** The flags of every command that works on paths. */
export const PROJECT_OPTIONS = {
  exclude: { type: "list", describe: "Leave out files and folders that match this glob" },
  "no-ignore": { type: "boolean", describe: "Also search what .gitignore lists" },
  jobs: { type: "number", alias: "j", min: 1, describe: "Use at most this many threads" },
  config: { type: "string", describe: "Use this file in place of the nearest rewrite.yaml" },
} as const satisfies Options;

/** Joins the flags with rewrite.yaml. */
export async function openProject(
  flags: Flags<typeof PROJECT_OPTIONS>,
): Promise<{ options: ProjectOptions }> {
  return {
    options: {
      exclude: flags.exclude,
      noIgnore: flags["no-ignore"],
      jobs: flags.jobs,
      onProgress: progressBar(),
    },
  };
}
