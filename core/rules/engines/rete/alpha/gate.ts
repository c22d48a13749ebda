import type { Struct, Value } from "../../../runtime/values";
import type { FactIndex } from "./factIndex";

/** With fewer indexes than this, trying each filter is quicker than a look-up. */
const WORTH_A_TABLE = 4;

interface Switch {
  key: `f${number}`;
  cases: Map<Value, FactIndex[]>;
}

/** Routes a fact to indexes. A thousand rules that each want their own literal cost one look-up. */
export class Gate {
  readonly always: FactIndex[] = [];
  readonly switches: Switch[] = [];

  constructor(indexes: readonly FactIndex[]) {
    const distinct = new Map<number, Set<Value>>();
    for (const [field, value] of indexes.flatMap((index) => index.plan.constants)) {
      distinct.set(field, (distinct.get(field) ?? new Set<Value>()).add(value));
    }
    const choices = (field: number): number => distinct.get(field)!.size;
    for (const index of indexes) {
      const best = index.plan.constants.toSorted(([a], [b]) => choices(b) - choices(a)).at(0);
      if (best && choices(best[0]) >= WORTH_A_TABLE) this.route(index, ...best);
      else this.always.push(index);
    }
  }

  private route(index: FactIndex, field: number, value: Value): void {
    const key = `f${field}` as const;
    let found = this.switches.find((other) => other.key === key);
    if (!found) this.switches.push((found = { key, cases: new Map() }));
    const indexes = found.cases.get(value);
    if (indexes) indexes.push(index);
    else found.cases.set(value, [index]);
  }
}

export function caseOf({ key, cases }: Switch, fact: Struct): FactIndex[] | undefined {
  return cases.get(fact[key]);
}
