import type { Engine } from "../../runtime/engine";
import { choicesOf, Ranking } from "../../runtime/ranking";
import { Sieve, type SievePlan } from "../sieve/sieve";

/** Fires only the best-ranked rule whose condition is true. */
export const MUTEX: Engine<SievePlan | null> = {
  start(block, runtime, plan) {
    const ranking = new Ranking(choicesOf(block.rules), runtime);
    const fixed = ranking.isFixed ? new Sieve(ranking.now, runtime, plan, "first") : undefined;
    return {
      ...fixed?.hooks,
      infer() {
        if (!runtime.runAssertions(block)) return;
        const sieve = fixed ?? new Sieve(ranking.now, runtime, null, "first");
        const hits = sieve.hits();
        if (hits.length > 0) sieve.fire(hits, 0);
      },
    };
  },
};
