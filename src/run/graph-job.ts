import { ANALYZERS } from "../graph/analyzers.js";
import type { Job } from "./jobs.js";
import { originOf, type PlacedFile, type Surveyed, surveyFile, type SurveySetup } from "./survey.js";

export const job: Job<SurveySetup, Surveyed<unknown> | undefined, PlacedFile> = (setup) => (file) =>
  surveyFile(file, setup, (tree) => ANALYZERS[file.language].facts(tree, originOf(file)));
