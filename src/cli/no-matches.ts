// Advice for a run that found nothing.
import { counted } from "../report/style.js";
import { rewriteFiles, type RunOptions } from "../run/commands/rewrite.js";
import { loadRules, type RuleSet } from "../run/config/rule-set.js";
import type { Discovery } from "../run/files/discover.js";
import { RewriteError } from "../source/diagnostic.js";
import type { RewriteFlags } from "./rewrite-options.js";

type Options = Omit<RunOptions, "details">;

export async function whatToTry(
  flags: RewriteFlags,
  found: Discovery,
  ruleSet: RuleSet,
  options: Options,
): Promise<string[]> {
  const { ignored, excluded, otherLanguage } = found.passedOver;
  return [
    ...(found.files.length > 0
      ? await aboutRules(flags, found, ruleSet, options)
      : ["files are known by .c, .h, .py, .pyi or a Python shebang; try another path"]),
    otherLanguage > 0 && `left out ${counted(otherLanguage, "file")} of other languages`,
    excluded > 0 && `left out ${counted(excluded, "excluded path")}`,
    ignored > 0 && `left out ${counted(ignored, "ignored path")}; try --no-ignore`,
  ].filter((advice) => advice !== false);
}

async function aboutRules(flags: RewriteFlags, found: Discovery, ruleSet: RuleSet, options: Options) {
  const { pattern } = flags;
  // A hook or a build hopes to find nothing, and should not pay for a second search.
  const isGate = flags.check || flags["exit-non-zero-on-fix"] || flags["exit-non-zero-on-match"];
  const isSearch = pattern !== undefined || (ruleSet.rules.length === 1 && !isGate);
  const advice = isSearch ? [...new Set(ruleSet.rules.flatMap((rule) => rule.notationAdvice()))] : [];
  const place = isSearch && !isGate && !flags.loose && (await firstLooseMatch(found, ruleSet, options));
  if (place)
    advice.push(`a loose search finds a match at ${place}; add --loose, or \`strictness: loose\` to a rule`);
  if (advice.length > 0) return advice;
  if (pattern === undefined)
    return ["to see how a rule reads code, try `rewrite test` and `rewrite tree FILE`"];
  return pattern.includes("$")
    ? ["to see how the pattern is read, try `rewrite tree -p PATTERN -l LANGUAGE`"]
    : ["the pattern has no hole; if it had one such as $X, put it in single quotes, or the shell removes it"];
}

async function firstLooseMatch({ files }: Discovery, ruleSet: RuleSet, options: Options) {
  // A rule that is sound as it is need not be so when loose, which is no fault of its author.
  const loose = await loadRules(ruleSet.inputs, { ...ruleSet, loose: true }).catch((error: unknown) => {
    if (!(error instanceof RewriteError)) throw error;
  });
  for await (const { file, matches } of loose ? rewriteFiles(loose, files, { ...options, details: [] }) : [])
    if (matches[0]) return `${file}:${matches[0].startLine}`;
  return undefined;
}
