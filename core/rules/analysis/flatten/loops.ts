// A loop over a list that the rules have built has a turn for each item that the list may hold.
import type { Expression, Loop } from "../../language/checked";
import { cast } from "./conversions";
import type { Cycle } from "./cycle";
import { formulaOf, valueOf } from "./expressions";
import { boundOf, isNull, NULL } from "./graph";
import { isFormula, listed } from "./values";

/** Of a loop that counts. Each of its turns may look at every item. */
const MOST_TURNS = 200;

export function unroll(cycle: Cycle, loop: Loop): void {
  if (loop.kind === "each") return forEach(cycle, loop);
  if (loop.kind !== "for" || !loop.condition || !isWithinList(loop.condition))
    return void cycle.refuse("This is a loop.");
  const { graph } = cycle;
  const { line } = graph;
  const { left, right } = loop.condition;
  const turn = (done: number): void => {
    const [at, size] = [formulaOf(cycle, left), formulaOf(cycle, right)];
    if (typeof at !== "number" || Math.max(done, boundOf(size)) > MOST_TURNS)
      return void cycle.refuse(`This loop may have more than ${MOST_TURNS} turns.`, line);
    if (at >= boundOf(size)) return;
    cycle.where(graph.holds(graph.call("lt", at, size)), () => {
      cycle.run(loop.body);
      cycle.where(cycle.hasNotReturned(), () => {
        cycle.run(loop.step);
        turn(done + 1);
      });
    });
  };
  cycle.run(loop.start);
  turn(0);
}

/** `at < list.size()` */
function isWithinList(test: Expression): test is Expression & { kind: "compare" } {
  if (test.kind !== "compare" || test.operator !== "<") return false;
  return test.right.kind === "builtin" && test.right.id === "List.size";
}

function forEach(cycle: Cycle, { list, local, body }: Loop & { kind: "each" }): void {
  const { type } = cycle.ruleset.locals[local];
  const { line } = cycle.graph;
  cycle.over(valueOf(cycle, list), (held) => {
    if (isNull(held)) return NULL;
    if (isFormula(held) || held.kind !== "list") return cycle.refuse("This is a loop.", line);
    for (const { when, value } of listed(cycle.read(held.items))) {
      cycle.where(cycle.graph.and(when, cycle.hasNotReturned()), () => {
        cycle.frame!.locals.set(local, cycle.cell(cast(cycle, value, type)));
        cycle.run(body);
      });
    }
    return NULL;
  });
}
