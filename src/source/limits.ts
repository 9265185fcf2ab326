import { RewriteError } from "./diagnostic.js";

export const MAX_FILE_BYTES = 64 * 1024 * 1024;
export const MAX_BRACKET_DEPTH = 1000;

export function tooDeep(): RewriteError {
  return new RewriteError({
    message: `brackets nest more than ${MAX_BRACKET_DEPTH} deep, which is the limit`,
    advice: "split the expression, or leave the file out with --exclude",
  });
}
