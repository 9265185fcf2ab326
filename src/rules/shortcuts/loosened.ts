import { allOf, anyOf } from "../../match/logic.js";
import { type Matcher, testOf } from "../../match/matcher.js";
import type { Language } from "../../syntax/language.js";
import { needsOf } from "./needs.js";

/** A matcher that needs no more than an excerpt, and matches wherever this one does, if no import renames. */
export function loosened(language: Language, matcher: Matcher): Matcher {
  const isWide = (each: Matcher) => needsOf(language, each).lookaround === "file";
  const { form, kinds } = matcher;
  if (!isWide(matcher)) return matcher;
  if (form.is === "pattern") return form.byText();
  if (form.is === "any") return anyOf(form.matchers.map((each) => loosened(language, each)));
  if (form.is !== "all") return testOf(() => true, { kinds });
  // A loosened part may bind its holes to other code, so the parts after it are dropped.
  const last = form.matchers.findIndex((each) => !bindsAlike(each));
  return allOf(
    form.matchers.slice(0, last < 0 ? undefined : last + 1).map((each) => loosened(language, each)),
  );

  function bindsAlike(each: Matcher): boolean {
    if (!isWide(each) || each.holes.size === 0 || each.form.is === "pattern") return true;
    return each.form.is === "all" && each.form.matchers.every(bindsAlike);
  }
}
