import { ReckonError } from "../../../base";
import { HIT_POLICIES, type HitPolicy } from "../../language/tables/policies";
import type { Engine } from "../../runtime/engine";
import type { LiveBlock, LiveRule } from "../../runtime/program";
import { choicesOf, Ranking } from "../../runtime/ranking";
import type { Runtime } from "../../runtime/runtime";
import { sameItems, type Value } from "../../runtime/values";
import { Sieve, type SievePlan } from "../sieve/sieve";

interface TablePlan {
  policy: HitPolicy;
  sieve: SievePlan | null;
  /** The rule that fires when no row matches, or −1. */
  otherwise: number;
  /** Under `any`: each row's outputs, by its rule. */
  outputs: Map<number, () => Value[]>;
}

const MOST_NAMED = 5;

/** Judges the rows of a decision table, and only then fires those that its hit policy picks. */
export const TABLE: Engine<TablePlan> = {
  start(block, runtime, { policy, otherwise, outputs, sieve: plan }) {
    const rows = choicesOf(block.rules).filter(({ index }) => index !== otherwise);
    const fallback = block.rules.find(({ index }) => index === otherwise);
    const { gives, ranks } = HIT_POLICIES[policy];
    const wants = policy === "first" ? "first" : gives === "one" && !ranks ? "all" : "doubts";
    const sieve = new Sieve(rows, runtime, plan, wants);

    function refuseRivals(hits: LiveRule[]): void {
      if (policy === "unique") refuse(block, hits, "only one may", runtime);
      const [first, ...others] = hits.map((row) => outputs.get((runtime.rule = row).index)!());
      const rival = others.findIndex((values) => !sameItems(values, first));
      if (rival >= 0) refuse(block, [hits[0], hits[rival + 1]], "their outputs differ", runtime);
    }

    return {
      ...sieve.hooks,
      infer() {
        if (!runtime.runAssertions(block)) return;
        let hits = sieve.hits();
        const { doubtful } = sieve;
        // An unknown row above the last to fire is reported like any rule that outranks another.
        const last = hits.at(-1);
        if (gives !== "one" && doubtful && last && (ranks || doubtful.index > last.index)) {
          const message = `The table ${block.name} left out ${doubtful.label}, which was unknown.`;
          runtime.warn(message, "unknown-condition");
        }
        if (hits.length > 1 && (policy === "unique" || policy === "any")) refuseRivals(hits);
        if (hits.length > 1 && ranks) hits = [...new Ranking(hits, runtime).now];
        if (hits.length === 0 && fallback?.active && runtime.test(fallback)) hits = [fallback];
        for (let at = 0; at < hits.length; at++) {
          sieve.fire(hits, at);
          if (gives === "one" || runtime.ending !== 0) return;
        }
      },
    };
  },
};

function refuse(block: LiveBlock, rows: LiveRule[], but: string, runtime: Runtime): never {
  const names = rows.slice(0, MOST_NAMED).map(({ label }) => label!);
  if (rows.length > MOST_NAMED) names.push(`${rows.length - MOST_NAMED} more`);
  const all = `${names.slice(0, -1).join(", ")} and ${names.at(-1)}`;
  runtime.rule = null;
  throw new ReckonError(`In the table ${block.name}, ${all} match, but ${but}.`, {
    line: rows[1].line,
    code: "rows-overlap",
    hint: "Narrow one of the rows, or choose the hit policy first.",
  });
}
