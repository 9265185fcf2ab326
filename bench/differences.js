// Lists where rewrite and ast-grep differ on real code: node bench/differences.js RULES FOLDER...
import { bothMatches, missingFrom } from "./tools.js";

const EXAMPLES = 3;

const [rules, ...folders] = process.argv.slice(2);
const [ours, theirs] = bothMatches(rules, folders);
console.log(`rewrite finds ${ours.length} matches, and ast-grep ${theirs.length}.`);
for (const [finder, matches] of [
  ["ast-grep", missingFrom(ours, theirs)],
  ["rewrite", missingFrom(theirs, ours)],
]) {
  for (const rule of new Set(matches.map((match) => match.rule))) {
    const own = matches.filter((match) => match.rule === rule);
    console.log(`${rule}: only ${finder} finds ${own.length}`);
    const step = Math.ceil(own.length / EXAMPLES);
    for (const { place, text } of own.filter((_, index) => index % step === 0))
      console.log(`    ${place.slice(rule.length + 1)} ${JSON.stringify(text.slice(0, 90))}`);
  }
}
