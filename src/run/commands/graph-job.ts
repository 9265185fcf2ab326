import { POINTS_TO } from "../../semantics/points-to.js";
import { type ProjectSetup, projectOnDisk } from "../files/disk.js";
import type { Job } from "../threads/jobs.js";
import { type Surveyed, surveyFile } from "./survey.js";

export const job: Job<ProjectSetup, Surveyed<unknown> | undefined> = (setup) => {
  const project = projectOnDisk(setup);
  return (file) => {
    const { facts, ...reading } = POINTS_TO[file.language];
    return surveyFile(project, file, facts, [], reading);
  };
};
