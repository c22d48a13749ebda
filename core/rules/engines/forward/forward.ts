import type { Engine } from "../../runtime/engine";
import { fail } from "../../runtime/errors";
import type { LiveBlock } from "../../runtime/program";
import { choicesOf, Ranking } from "../../runtime/ranking";
import type { Runtime } from "../../runtime/runtime";
import { FixedOrder, type ForwardPlan } from "./fixedOrder";

/** Repeatedly fires the best-ranked rule that can fire and has not yet in this call. */
export const FORWARD: Engine<ForwardPlan | null> = {
  start(block, runtime, plan) {
    const ranking = new Ranking(choicesOf(block.rules), runtime);
    // A debugger may change a variable at any step.
    const fixed = plan && !runtime.probe && new FixedOrder(ranking.now, runtime, plan);
    if (!fixed) {
      return {
        infer() {
          if (runtime.runAssertions(block)) fromTheTop(block, ranking, runtime);
        },
      };
    }
    return {
      infer() {
        if (runtime.runAssertions(block)) fixed.run(mostFirings(block));
      },
      truthOf: (rule) => fixed.truthOf(rule),
      switching: () => fixed.forgetActive(),
    };
  },
};

function fromTheTop(block: LiveBlock, ranking: Ranking, runtime: Runtime): void {
  let left = mostFirings(block);
  const fired = new Uint8Array(block.rules.length);
  const first = block.rules[0]?.index;
  let rules = ranking.now;
  for (let place = 0; left > 0 && place < rules.length;) {
    const rule = rules[place++];
    if (fired[rule.index - first] || !rule.active) continue;
    const truth = runtime.test(rule);
    if (truth === null || (!truth && rule.otherwise === null)) continue;
    fired[rule.index - first] = 1;
    if (--left === 0) runtime.probe?.lastAllowed(rule.index);
    runtime.fire(rule, !truth);
    if (runtime.ending !== 0) return;
    rules = ranking.now;
    place = 0;
  }
}

function mostFirings(block: LiveBlock): number {
  const count = block.setting("FireN");
  const strategy =
    block.setting("ControlStrategy") ?? (count === undefined ? "FIRE_ALL" : "FIRE_N");
  if (strategy === "FIRE_ALL") return Infinity;
  if (strategy === "FIRE_ONE") return 1;
  if (strategy !== "FIRE_N") {
    fail("ARL.ControlStrategy must be ARL.FIRE_ALL, ARL.FIRE_ONE or ARL.FIRE_N.", block.line);
  }
  if (typeof count === "number" && Number.isInteger(count) && count >= 0) return count;
  return fail("ARL.FIRE_N needs ARL.FireN, a whole number of firings.", block.line);
}
