const STYLES = ["bold", "red", "green", "yellow", "magenta", "cyan", "gray"] as const;

/** The part of picocolors that reports use. */
export type Colors = Readonly<Record<(typeof STYLES)[number], (text: string) => string>> & {
  readonly isColorSupported: boolean;
};

export const PLAIN = {
  ...Object.fromEntries(STYLES.map((style) => [style, String])),
  isColorSupported: false,
} as Colors;

/** Loading picocolors opens `process.stdout`, which takes milliseconds that a run without colour can spare. */
export async function loadColors(): Promise<Colors> {
  return (await import("picocolors")).default.createColors(true);
}

/** Control and direction characters would let a file's text move the cursor or reorder what is shown. */
const UNPRINTABLE = /(?![\t\n]|\r\n)[\p{Cc}\p{Cs}\u202a-\u202e\u2066-\u2069]/gu;

/** Users' text, safe for a terminal. Each character that is not becomes one that is, so columns hold. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, (one) =>
    one < " " ? String.fromCharCode(0x2400 + one.charCodeAt(0)) : "\ufffd",
  );
}

/** `printable`, for a path or a message that has to stay on its line. */
export function printableLine(text: string): string {
  return printable(text.replaceAll("\n", "\u240a"));
}

/** "1 file", "2,000 files". */
export function counted(count: number, one: string, many = `${one}s`): string {
  return `${String(count).replace(/\B(?=(\d{3})+$)/g, ",")} ${count === 1 ? one : many}`;
}
