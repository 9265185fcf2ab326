// A jump must keep its loop or function. When `do { $$$B } while (0);` becomes `$$$B`, a `break` would leave the next loop.
import type { Jump, Meaning } from "../../semantics/meaning.js";
import type { Node } from "../../syntax/node.js";
import type { Problem } from "../fix.js";
import type { Correspondence } from "./correspondence.js";

export function jumpProblems(change: Correspondence, meaning: Meaning): Problem[] {
  const { before, after } = change;
  const problems: Problem[] = [];
  const jumping = before.covered.filter((node) => meaning.jumpsAt(before.tree, node).length > 0);
  for (const node of jumping) {
    for (const { word, noun, targets, turn } of meaning.jumpsAt(before.tree, node)) {
      const report = (reason: string) =>
        problems.push({ start: node.start, end: node.end, reason: `${reason} (--unsafe allows that)` });
      const images = change.imagesOf(node);
      for (const image of images) {
        const jump = meaning.jumpsAt(after.tree, image).find((each) => each.word === word);
        const now = jump?.targets;
        // A fix may remake the loop, but not put one more around the jump, or one fewer.
        const remade = leading(targets, (target) => change.imagesOf(target).length === 0);
        const isSame =
          !now ||
          (change.isSameConstruct(targets[0], now[0]) &&
            remade === leading(now, (target) => !change.isKept(target)));
        if (!isSame) report(`\`${word}\` would belong to another ${noun}`);
        else if (movesStep(change, turn, jump?.turn))
          report("the loop's step would move between its head and its body, which `continue` skips");
      }
      const isInCapture = word === "case" && node.parent && change.isCaptured(node.parent);
      if (isInCapture && images.length === 0 && targets[0] && change.imagesOf(targets[0]).length > 0)
        report("its switch would lose this `case`");
      if (word === "yield" && images.length === 0 && change.isCaptured(node) && targets[0]) {
        const yields = (target: Node) =>
          after.tree
            .nodesOfKind("yield")
            .some((each) => meaning.jumpsAt(after.tree, each)[0]?.targets[0] === target);
        if (!change.imagesOf(targets[0]).every(yields))
          report("without this `yield`, the function would be no generator");
      }
    }
  }
  return problems;
}

/** Whether `for (; c; i++) { s; }` becomes `while (c) { s; i++; }`, or the reverse. */
function movesStep(change: Correspondence, was: Jump["turn"], now: Jump["turn"]): boolean {
  if (!was?.last || !now?.last || !was.step === !now.step) return false;
  return !change.imagesOf(was.last).includes(now.last);
}

function leading(nodes: readonly Node[], test: (node: Node) => boolean): number {
  const end = nodes.findIndex((node) => !test(node));
  return end < 0 ? nodes.length : end;
}
