import type { LiveRule } from "../../runtime/program";
import type { Engine } from "../../runtime/engine";
import { choicesOf, Ranking } from "../../runtime/ranking";

/** Judges all preconditions first, and then runs the decisions of those that held, by rank. */
export const POLICY: Engine = {
  start(block, runtime) {
    const ranking = new Ranking(choicesOf(block.rules), runtime);

    /** The rules that will fire, best first, and for each whether that is its `else`. */
    function judge(): Map<LiveRule, boolean> {
      const due = new Map<LiveRule, boolean>();
      for (const rule of ranking.now) {
        if (!rule.active) continue;
        const truth = runtime.test(rule);
        if (truth === true || (truth === false && rule.otherwise)) due.set(rule, !truth);
        else runtime.probe?.skip(rule.index, truth);
      }
      return due;
    }

    return {
      infer() {
        if (!runtime.runAssertions(block)) return;
        const due = judge();
        const fixedOrder = due.keys();
        while (due.size > 0 && runtime.ending === 0) {
          const rule = ranking.isFixed
            ? fixedOrder.next().value!
            : ranking.now.find((candidate) => due.has(candidate))!;
          if (rule.active) runtime.fire(rule, due.get(rule));
          due.delete(rule);
        }
      },
    };
  },
};
