import { readdirSync, readFileSync } from "node:fs";

const FOLDER = new URL("../../../../fixtures/c/", import.meta.url);

/** The text of each sample, by file name. */
export const fixtures = Object.fromEntries(
  readdirSync(FOLDER).map((name) => [name, readFileSync(new URL(name, FOLDER), "utf8")]),
);
