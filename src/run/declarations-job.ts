import { ANALYZERS } from "../graph/analyzers.js";
import type { DeclarationRecord } from "../graph/results.js";
import type { Job } from "./jobs.js";
import { type Surveyed, surveyFile, type SurveySetup } from "./survey.js";

export const job: Job<SurveySetup, Surveyed<DeclarationRecord[]> | undefined> = (setup) => (file) =>
  surveyFile(file, setup, (tree) =>
    ANALYZERS[file.language]
      .declarations(tree)
      .map(({ kind, name, ...rest }) => ({ kind, name, language: file.language, file: file.path, ...rest })),
  );
