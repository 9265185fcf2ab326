// The text that code must hold to match a pattern.
import type { Goal, Strictness } from "../../match/goal.js";
import type { Language } from "../../syntax/language.js";
import { isLeaf, unwrap } from "../../syntax/shape.js";
import {
  type Argument,
  type Arguments,
  type Clause,
  deep,
  isSearchable,
  type Literal,
  literalOf,
  rarityOf,
} from "./literals.js";
import type { BackReference } from "./back-references.js";
import { loosenessOf } from "../../languages/looseness.js";

/** Where matching code can have tokens that the pattern has not: `maybe` some, or a node, which a name may repeat. */
type Wildcard = "maybe" | "node" | `$${string}`;

export interface PatternLiterals {
  readonly within: Clause[];
  /** Names that may stand in an import and not in the match, like the `path` of `from os.path import join`. */
  readonly elsewhere: Clause[];
  readonly backReferences: BackReference[];
}

export function literalsOf(language: Language, root: Goal, strictness: Strictness): PatternLiterals {
  const { shapes, landmarks } = language;
  const elsewhere: Clause[] = [];
  const isExact = strictness === "smart";
  const looseness = strictness === "loose" ? loosenessOf(language) : undefined;

  /** `wanted` are the arguments that the goal is called with. */
  function flatten(goal: Goal, wanted?: Arguments): (Literal | Wildcard)[] {
    const { node, parts, hole, name } = goal;
    if (hole)
      return [
        hole.takes !== "node" || goal.run ? "maybe" : hole.name && !goal.isType ? `$${hole.name}` : "node",
      ];
    if (name) {
      const words = name.dotted.split(".").filter((word) => isSearchable(word));
      const last = name.dotted.endsWith(words.at(-1) ?? ".") ? words.pop() : undefined;
      for (const word of words) if (word !== "builtins") elsewhere.push([literalOf(word)]);
      if (!last) return ["node"];
      const literal = literalOf(last, { arguments: wanted });
      if (!name.mayBeAliased) return ["maybe", literal, "maybe"];
      elsewhere.push([literal]);
      return ["node"];
    }
    if (goal.member) {
      for (const word of goal.member.module.split("."))
        if (isSearchable(word)) elsewhere.push([literalOf(word)]);
      return ["node"];
    }
    if (isLeaf(shapes, node))
      return looseness?.mayBeRespelled(node) && !/^\w{2}/.test(node.named ? "" : node.text)
        ? ["maybe"]
        : leaf(goal, wanted);

    const [, list] = parts;
    const own = isExact && list?.node.field === "arguments" && !list.hole ? argumentsOf(list) : undefined;
    const tokens = parts.flatMap((part, index) => {
      const previous = parts[index - 1];
      const wildcard: Wildcard[] =
        previous && (!isExact || landmarks.mayBeParted(previous.node, part.node)) ? ["maybe"] : [];
      // The name that is called is the last of the callee, as in `a.b()`.
      const isName =
        index === parts.length - 1 &&
        /^\w+$/.test(part.node.text) &&
        /^(?:\.|->)$/.test(previous?.node.text ?? "");
      return [...wildcard, ...flatten(part, index === 0 ? own : isName ? wanted : undefined)];
    });
    if (own && parts[0]?.member) return [...tokens, "maybe"];
    if (own && !/(?<![\w$])\w+$/.test(parts[0]?.node.text ?? ""))
      tokens.push("maybe", literalOf("(", { arguments: own }), "maybe");
    const placed =
      node.kind === shapes.bareBlock
        ? tokens.map((each) => (typeof each === "string" ? each : deep(each)))
        : tokens;
    return shapes.isOpenEnded(node.kind) ? ["maybe", ...placed, "maybe"] : placed;
  }

  function leaf({ node }: Goal, wanted: Arguments | undefined): (Literal | Wildcard)[] {
    const { text } = node;
    if (/^[(),;]$/.test(text) && !node.named) return [];
    if (strictness === "signature") return ["maybe"];
    const isInText = language.placement.textKinds.has(node.kind) || /["']/.test(text);
    const value = shapes.valueOf(node);
    if (!node.named && value?.includes(" ")) return value.split(" ").map((word) => literalOf(word));
    if (value === undefined && isSearchable(text)) {
      const isCode = !isInText && strictness !== "template";
      const literal = literalOf(text, {
        isCode,
        isInHead: node.kind !== "comment",
        arguments: isCode && /^\w+$/.test(text) ? wanted : undefined,
      });
      return isInText ? ["maybe", literal, "maybe"] : [literal];
    }
    // Only a string's plain words are written the same in every style of quoting.
    const words = node.kind === "string_content" ? (text.replace(/\\./gs, " ").match(/\w{3,}/g) ?? []) : [];
    return ["maybe", ...words.flatMap((word) => [literalOf(word, { isCode: false }), "maybe" as const])];
  }

  function argumentsOf(list: Goal): Arguments {
    const items = list.parts.filter(({ node }) => node.named);
    const clauses = items.map((item) => literalsOf(language, item, strictness).within);
    const firstRun = items.findIndex(({ run }) => run);
    const each = items.slice(0, firstRun < 0 ? undefined : firstRun).map((item, index) => {
      const earlier = items.findIndex(
        ({ hole }) => hole?.name !== undefined && hole.name === item.hole?.name,
      );
      const operator = unwrap(shapes, item.node).child("operator")?.text;
      return {
        holds: clauses[index] ?? [],
        operator,
        equals: earlier >= 0 && earlier < index ? earlier : undefined,
        repeats: repeatIn(item, items.slice(0, index)),
      };
    });
    // `$$X` can take a bracket.
    const isSure = items.every(({ hole }) => hole?.takes !== "token");
    const least = isSure ? items.filter(({ run }) => !run).length : 0;
    return {
      least,
      most: firstRun < 0 ? items.length : Infinity,
      anywhere: clauses.slice(each.length).flat(),
      each,
    };
  }

  function repeatIn(item: Goal, earlier: readonly Goal[]): Argument["repeats"] {
    const tokens = flatten(item);
    for (const [position, { hole }] of earlier.entries()) {
      const token = hole?.name ? tokens[tokens.indexOf(`$${hole.name}`) - 1] : undefined;
      if (typeof token === "object") return { token: token.text, position };
    }
    return undefined;
  }

  const tokens = flatten(root);
  // Loose code can have its words in any order.
  if (looseness)
    return {
      within: tokens.flatMap((token) => (typeof token === "string" ? [] : [[token]])),
      elsewhere,
      backReferences: [],
    };
  return { within: phrasesOf(tokens), elsewhere, backReferences: backReferencesOf(tokens) };
}

function backReferencesOf(tokens: readonly (Literal | Wildcard)[]): BackReference[] {
  return ([1, -1] as const).flatMap((step) => {
    const firsts = new Map<Wildcard, string>();
    return tokens.flatMap((wildcard, index): BackReference[] => {
      const token = tokens[index - step];
      if (typeof wildcard !== "string" || !wildcard.startsWith("$") || typeof token !== "object") return [];
      const first = firsts.get(wildcard) ?? token.text;
      firsts.set(wildcard, first);
      return first === token.text ? [] : [{ tokens: [first, token.text], step }];
    });
  });
}

/** A clause for each run of adjacent tokens, or for each name that is called in it. */
function phrasesOf(tokens: readonly (Literal | Wildcard)[]): Clause[] {
  const phrases: { literals: Literal[]; isPastNode: boolean }[] = [];
  let [isOpen, isPastNode] = [false, false];
  for (const token of tokens) {
    if (typeof token === "string") [isOpen, isPastNode] = [false, isPastNode || token !== "maybe"];
    else if (isOpen) phrases.at(-1)?.literals.push(token);
    else {
      phrases.push({ literals: [token], isPastNode });
      [isOpen, isPastNode] = [true, false];
    }
  }
  return phrases.flatMap(({ literals }, index) => {
    const texts = literals.map(({ text }) => text);
    const next = phrases[index + 1];
    const later = next?.isPastNode && !next.literals[0]?.arguments ? next.literals[0] : undefined;
    const calls = literals.filter((literal) => literal.arguments);
    const [rarest] = literals.toSorted(
      (a, b) => Number(b.isWord) - Number(a.isWord) || rarityOf(b) - rarityOf(a),
    );
    return literals.flatMap((literal, at) => {
      if (calls.length > 0 ? !literal.arguments : literal !== rarest) return [];
      const [before, after] = [texts.slice(0, at).reverse(), texts.slice(at + 1)];
      return [[literalOf(literal.text, { ...literal, before, after, later })]];
    });
  });
}
