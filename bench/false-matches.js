// The kinds of code that ast-grep takes for matches of the benchmark's rules, and that are none.

const FALSE_MATCHES = [
  // `$A is $B` on a chain of comparisons.
  ({ text }) => /^self\.assertTrue\(.* is .* is /.test(text),
  // `$F($A, $A)` on two strings that agree only in their escapes.
  ({ text, captures: { F, A } }) =>
    F !== undefined && A.includes("\\") && text.slice(F.length).split(A).length < 3,
  // The same on a macro's two different arguments, which it could parse only in part: `SPEED(100M, 100)`.
  ({ text, captures: { F } }) => {
    const [, first, second] = /^[A-Z_]+\(([\w ]+),\s*([\w ]+)\)$/.exec(text) ?? [];
    return F !== undefined && first !== second;
  },
];

export const isFalseMatch = (match) => FALSE_MATCHES.some((test) => test(match));
