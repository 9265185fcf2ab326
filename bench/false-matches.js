// The kinds of code that ast-grep takes for matches of the benchmark's rules, and that are none.

const FALSE_MATCHES = [
  // `$A is $B` on a chain of comparisons.
  ({ text }) => /^self\.assertTrue\(.* is .* is /.test(text),
  // `$F($A, $A)` on two strings that agree only in their escapes, or two arguments that it read in part.
  ({ text, captures: { F, A } }) =>
    F !== undefined && text.split(A).length < 3 + F.split(A).length - 1 && /\\|^[A-Z_]+\(/.test(text),
];

export const isFalseMatch = (match) => FALSE_MATCHES.some((test) => test(match));
