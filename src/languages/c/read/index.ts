import type { Earlier, Hints, Reader, Reading } from "../../../syntax/language.js";
import { splitChunks } from "./chunks.js";
import { readCondensed } from "./condensed.js";
import { readChunks } from "./file.js";
import { hintsIn } from "./typedefs.js";
import { outline } from "./outline.js";
import { readInPlace } from "./unread.js";

export { grammar } from "./mask.js";

export const reader: Reader = { read, outline, hintsIn };

function read(source: string, hints?: Hints, earlier?: Earlier): Reading {
  const context = { source, hints: hintsIn(source, hints) };
  return readInPlace(context, earlier) ?? readCondensed(context) ?? readChunks(context, splitChunks(source));
}
