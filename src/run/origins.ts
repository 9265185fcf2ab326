import { discover, type DiscoverOptions, type Discovery } from "./discover.js";
import { type PlacedFile, Survey } from "./survey.js";

/** Gives each Python file the names that import it. */
export function placeFiles({ files }: Discovery): PlacedFile[] {
  return files.map((file) => ({
    ...file,
    modules:
      file.language === "python" ? [file.path.replace(/(\/__init__)?\.pyi?$/, "").replaceAll("/", ".")] : [],
  }));
}

export async function surveyOf(paths: readonly string[], options: DiscoverOptions): Promise<Survey> {
  const found = await discover(paths, options);
  return new Survey(placeFiles(found), found);
}
