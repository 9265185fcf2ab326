import fc from "fast-check";

const SPLINTERS = [
  ..."( ) [ ] { } ; , : ? * = # ## \\ \" ' /* */ // ... <% %> @".split(" "),
  ..."if else do while for switch case default return struct enum typedef static int sizeof asm".split(" "),
  ...["x", "FOO", "FOO(a)", "for_each(a)", "__init", "out:", 'extern "C"', "\n", "\n\n", "\r", "\f", "\\\n"],
  ...["#if A", "#if 0", "#ifdef A", "#else", "#elif B", "#endif", "#define A(x)"].map(
    (line) => `\n${line}\n`,
  ),
].map((splinter) => (/^\w/.test(splinter) ? ` ${splinter} ` : splinter));

const place = fc.noBias(fc.nat(1 << 20));
const slip = fc.record({
  place,
  atLineStart: fc.boolean(),
  removed: fc.constantFrom(0, 0, 0, 1, 1, 2, 5, 40),
  added: fc.noBias(fc.constantFrom("", "", "", ...SPLINTERS)),
});

function withSlip(text, { place, atLineStart, removed, added }) {
  const anywhere = place % (text.length + 1);
  const at = atLineStart ? text.lastIndexOf("\n", anywhere) + 1 : anywhere;
  return text.slice(0, at) + added + text.slice(at + removed);
}

/** One of `texts` with up to `most` slips in it. */
export function mutated(texts, most) {
  return fc
    .tuple(fc.noBias(fc.constantFrom(...texts)), fc.array(slip, { maxLength: most }))
    .map(([text, slips]) => slips.reduce(withSlip, text));
}

/** A text, and some sorted offsets in it. */
export function withOffsets(texts) {
  return fc.tuple(texts, fc.array(place, { minLength: 1, maxLength: 3 })).map(([text, places]) => ({
    text,
    offsets: places.map((each) => each % text.length).sort((a, b) => a - b),
  }));
}
