import type { LiveRule } from "../../runtime/program";
import { outranks } from "../../runtime/ranking";
import type { Runtime } from "../../runtime/runtime";
import { placeOf, STRETCH } from "./stretches";

/** The index of the best-ranked rule in a set for each stretch of `indices`, or −1. */
export function bestAmong(indices: number[], sets: number[], runtime: Runtime): number {
  let best: LiveRule | undefined;
  for (let stretch = 0; stretch < sets.length; stretch++) {
    for (let bits = sets[stretch]; bits !== 0; bits &= bits - 1) {
      const rule = runtime.rules[indices[stretch * STRETCH + placeOf(bits)]];
      if (outranks(rule, best, runtime)) best = rule;
    }
  }
  return best?.index ?? -1;
}
