import { order } from "../../runtime/operations/checks";
import type { Struct, Value } from "../../runtime/values";
import type { AggregateCode, Binding, SelectorCode } from "./plan";
import { startSum } from "./runningSum";

/** The result over known values, which come oldest fact first. `collect` keeps the array. */
export function aggregateOf(code: AggregateCode, values: Value[]): Value {
  switch (code.kind) {
    case "count":
      return values.length;
    case "collect":
      return values;
    case "min":
    case "max":
      return values.reduce((best, value) => (outdoes(code, value, best) ? value : best), null);
    default: {
      const sum = startSum(code);
      for (const value of values) sum.add(value);
      return sum.result(values.length);
    }
  }
}

/** Whether `min` or `max` prefers a value to the best so far. Texts and dates compare too. */
export function outdoes(code: AggregateCode, value: Value, best: Value): boolean {
  if (best === null) return true;
  if (code.numbers === "decimal") return order(value, best) === (code.kind === "min" ? -1 : 1);
  return code.kind === "min" ? value! < best : value! > best;
}

/** The ways in which a selector extends a partial match, in the order of the candidate facts. */
export function* extend(
  selector: SelectorCode,
  earlier: Binding,
  candidates: Iterable<Struct>,
): Generator<Binding> {
  const passes = (fact: Struct): boolean => fact.$id !== 0 && selector.test(earlier, fact);
  const { kind, aggregate } = selector;
  if (aggregate) {
    const values = [...candidates].filter(passes).map((fact) => aggregate.value(earlier, fact));
    const known = values.filter((value) => value !== null);
    const value = aggregateOf(aggregate, known);
    if (aggregate.accepts(earlier, value)) yield [...earlier, value];
  } else if (kind === "fact") {
    for (const fact of candidates) if (passes(fact)) yield [...earlier, fact];
  } else {
    const [witness] = extend({ ...selector, kind: "fact" }, earlier, candidates);
    if (Boolean(witness) === (kind === "exists")) yield [...earlier, null];
  }
}
