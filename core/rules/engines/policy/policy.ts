import type { Engine } from "../../runtime/engine";
import { getParameter } from "../../runtime/parameters";
import type { LiveRule } from "../../runtime/program";
import { choicesOf, Ranking } from "../../runtime/ranking";

/** Judges all preconditions first, and then runs the decisions of the best that held, or of all by rank. */
export const POLICY: Engine = {
  start(block, runtime) {
    const ranking = new Ranking(choicesOf(block.rules), runtime);

    /** The rules that will fire, best first. */
    function judge(): Set<LiveRule> {
      const due = new Set<LiveRule>();
      for (const rule of ranking.now) {
        if (!rule.active) continue;
        const truth = runtime.test(rule);
        if (truth) due.add(rule);
        else runtime.probe?.skip(rule.index, truth);
      }
      return due;
    }

    return {
      infer() {
        if (!runtime.runAssertions(block)) return;
        const due = judge();
        const firesAll = getParameter(runtime, block, "ControlStrategy") === "FIRE_ALL";
        const fixedOrder = due.keys();
        while (due.size > 0 && runtime.ending === 0) {
          const rule = ranking.isFixed
            ? fixedOrder.next().value!
            : ranking.now.find((candidate) => due.has(candidate))!;
          due.delete(rule);
          if (!rule.active) continue;
          if (!firesAll) runtime.probe?.lastAllowed(rule.index);
          runtime.fire(rule);
          if (!firesAll) return;
        }
      },
    };
  },
};
