// The kinds of code that ast-grep takes for matches of the benchmark's rules, and that are none by our grammar.

const FALSE_MATCHES = [
  // One comparison on a chain of them.
  ({ text }) =>
    /^(?:self\.assertTrue|type)\([^]* (?:is .* is|==\s[^]*==) |^self\.assertTrue\(\S*==\S*==/.test(text),
  // A `try` with one handler on one with several.
  ({ text }) => /^try:[^]*\bexcept \w/.test(text),
  // The kind `except_clause` on `except*`, to which its version of the grammar gives no kind of its own.
  ({ text }) => text.startsWith("except*"),
  // `inside` a `do` that it takes to go on for 1,900 lines, since the loop ends in a macro.
  ({ text, place }) => text === "continue;" && place.includes("kernel/cgroup/cgroup.c:"),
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
