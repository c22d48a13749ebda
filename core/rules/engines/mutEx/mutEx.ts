import type { Engine } from "../../runtime/engine";
import { choicesOf, Ranking } from "../../runtime/ranking";

/** Fires only the best-ranked rule whose condition is true. */
export const MUTEX: Engine = {
  start(block, runtime) {
    const ranking = new Ranking(choicesOf(block.rules), runtime);
    return {
      infer() {
        if (!runtime.runAssertions(block)) return;
        for (const rule of ranking.now) {
          if (rule.active && runtime.test(rule) === true) return runtime.fire(rule);
        }
      },
    };
  },
};
