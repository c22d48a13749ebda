import type { Struct } from "../../runtime/values";
import { aggregateOf } from "./aggregate";
import type { Binding, SelectorCode } from "./plan";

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
