import { isAscii, isUtf8 } from "node:buffer";
import { RewriteError } from "./diagnostic.js";
import { doubleByteSequences } from "./encoding-double-byte.js";
import { type Codec, escapingCodec, UNDECODED_BYTE } from "./encoding-legacy.js";
import { namedCodec } from "./encoding-named.js";

/** A file's text, without its byte-order mark. `encode(text)` gives back exactly the bytes that were decoded. */
export interface Decoded {
  readonly text: string;
  /** Throws `RewriteError` for a character that the file's encoding cannot hold. */
  encode(text: string): Buffer;
  /** The bytes of a part of the text, if the file is not valid Unicode. */
  readonly bytesOf: ((part: string) => Buffer) | undefined;
}

const UTF8: Codec = {
  decode: (bytes) => bytes.toString(isAscii(bytes) ? "latin1" : "utf8"),
  encode(text) {
    if (!UNDECODED_BYTE.test(text)) return Buffer.from(text);
    throw new RewriteError({
      message: "the new text has a byte that is not UTF-8",
      advice: "save the file that it comes from, such as the rule file, as UTF-8",
    });
  },
};
const UTF16_LE: Codec = {
  decode: (bytes) => bytes.toString("utf16le"),
  encode: (text) => Buffer.from(text, "utf16le"),
};
const UTF16_BE: Codec = {
  decode: (bytes) => UTF16_LE.decode(Buffer.from(bytes).swap16()),
  encode: (text) => UTF16_LE.encode(text).swap16(),
};

/** How far git looks for the NUL byte that makes a file binary. */
const SNIFFED_BYTES = 8000;
const UTF8_NAME = /^(utf[-_]?8|u8$|utf$)/i;
const CODING_LINE = /^(?:[ \t\f]*(?:#[^\r\n]*)?(?:\r\n?|\n))??[ \t\f]*#[^\r\n]*?coding[:=][ \t]*([-\w.]+)/;

/**
 * `language` matters because Python files may name their encoding, and C has backslashes. `encoding` is for files that
 * do not tell theirs. Throws `RewriteError` for a binary file, and for code whose reading depends on an unknown encoding.
 */
export function decode(bytes: Buffer, language?: string, encoding?: string): Decoded {
  checkIsText(bytes);
  const wide = utf16Codec(bytes);
  const markLength = wide ? (hasUtf16Mark(bytes) ? 2 : 0) : startsWith(bytes, 0xef, 0xbb, 0xbf) ? 3 : 0;
  const end = wide ? bytes.length - (bytes.length % 2) : bytes.length;
  const [mark, oddByte] = [Buffer.from(bytes.subarray(0, markLength)), Buffer.from(bytes.subarray(end))];
  const body = bytes.subarray(markLength, end);
  const codec = wide ?? (markLength ? utf8Codec(body) : unmarkedCodec(body, language, encoding));
  return {
    text: codec.decode(body),
    encode: (text) => Buffer.concat([mark, codec.encode(text), oddByte]),
    bytesOf: wide || codec === UTF8 ? undefined : codec.encode,
  };
}

/** Throws `RewriteError` unless `decode` can take this as its `encoding`. */
export function checkEncoding(name: string): void {
  if (UTF8_NAME.test(name) || namedCodec(name, "common")) return;
  const isWide = /^(utf|ucs).?(16|2)/i.test(name);
  throw new RewriteError({
    message: isWide ? `the encoding ${name} cannot be named` : `unknown encoding "${name}"`,
    advice: isWide
      ? "UTF-16 files are recognized without it"
      : "expected a name such as shift_jis, euc-jp, gbk, big5, euc-kr, cp1252 or latin1",
  });
}

function utf8Codec(bytes: Buffer): Codec {
  return isUtf8(bytes) ? UTF8 : escapingCodec(bytes);
}

function unmarkedCodec(bytes: Buffer, language: string | undefined, encoding: string | undefined): Codec {
  const coding =
    language === "python" ? CODING_LINE.exec(bytes.toString("latin1", 0, SNIFFED_BYTES))?.[1] : undefined;
  const name = coding ?? encoding;
  if (name === undefined) {
    return isUtf8(bytes)
      ? UTF8
      : escapingCodec(bytes, language === "c" ? doubleByteSequences(bytes) : undefined);
  }
  const named = UTF8_NAME.test(name) ? undefined : namedCodec(name, coding ? "python" : "common");
  if (!named) return utf8Codec(bytes);
  // Without a coding line, Python reads UTF-8 whatever the user says.
  const staysUtf8 = !coding && isUtf8(bytes) && (language === "python" || isPlainlyUtf8(bytes, named));
  return staysUtf8 ? UTF8 : named;
}

/** Projects mix encodings. Of the text in another, only a few characters of two bytes pass for UTF-8, as `模` in GBK does. */
function isPlainlyUtf8(bytes: Buffer, named: Codec): boolean {
  if (isAscii(bytes)) return false;
  const [asUtf8, asNamed] = [bytes.toString(), named.decode(bytes)];
  return asUtf8.length !== asNamed.length || /[\u0800-\uffff]/.test(asUtf8);
}

/** Throws `RewriteError` unless `decode` can make text of these bytes. It looks at their start only. */
export function checkIsText(bytes: Buffer): void {
  if (startsWith(bytes, 0xff, 0xfe, 0, 0) || startsWith(bytes, 0, 0, 0xfe, 0xff))
    throw new RewriteError({ message: "UTF-32 is not supported", advice: "save the file as UTF-8" });
  if (bytes.subarray(0, SNIFFED_BYTES).includes(0) && !utf16Codec(bytes))
    throw new RewriteError({
      message: "this is a binary file (it holds a NUL byte)",
      advice: "leave it out with --exclude",
    });
}

function startsWith(bytes: Buffer, ...start: number[]): boolean {
  return start.every((byte, index) => bytes[index] === byte);
}

function hasUtf16Mark(bytes: Buffer): boolean {
  return startsWith(bytes, 0xff, 0xfe) || startsWith(bytes, 0xfe, 0xff);
}

/** Without a mark, UTF-16 shows itself by code: most units are printable ASCII, and none is zero. */
function utf16Codec(bytes: Buffer): Codec | undefined {
  if (hasUtf16Mark(bytes)) return bytes[0] === 0xff ? UTF16_LE : UTF16_BE;
  if (bytes.length % 2 !== 0 || (bytes[0] !== 0 && bytes[1] !== 0)) return undefined;
  const codec = bytes[0] === 0 ? UTF16_BE : UTF16_LE;
  const sample = codec.decode(bytes.subarray(0, SNIFFED_BYTES));
  const ascii = sample.replace(/[^\t\n\r -~]/g, "");
  return ascii.length * 2 > sample.length && !sample.includes("\0") ? codec : undefined;
}
