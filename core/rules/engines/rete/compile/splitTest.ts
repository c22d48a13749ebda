import { isPlain } from "../../../compiler/analysis";
import type { Expression, Ruleset } from "../../../language/checked";
import { isNumeric } from "../../../language/types";
import { conjunctsOf, equalSides, patternOf } from "../../../language/walk";
import type { Value } from "../../../runtime/values";
import type { Bindings } from "../../patterns/compile/bindings";
import { Reads } from "../../patterns/compile/reads";

/** A selector's test, sorted into what an index can do and what is left for its node. */
export interface SplitTest {
  /** These depend on the fact's own fields alone. */
  filter: Expression[];
  constants: [field: number, value: Value][];
  /** The sides of equality tests: one depends on the fact and no other, one not on the fact. */
  keys: { own: Expression; other: Expression }[];
  /** All that the filter leaves, equality tests included. */
  join: Expression[];
}

export function splitTest(bindings: Bindings, at: number, ruleset: Ruleset): SplitTest {
  const { test, local } = patternOf(bindings.selectors[at]);
  const mentions = (part: Expression): number[] => bindings.mentioned([part]);
  const split: SplitTest = { filter: [], constants: [], keys: [], join: [] };
  for (const condition of conjunctsOf(test)) {
    const isFilter =
      mentions(condition).every((mentioned) => mentioned === local) &&
      !new Reads([condition], bindings, ruleset).hasSurroundings;
    (isFilter ? split.filter : split.join).push(condition);
    for (const [own, other] of equalSides(condition)) {
      if (mentions(own).join() !== String(local) || mentions(other).includes(local)) continue;
      if (!isFilter) split.keys.push({ own, other });
      else if (own.kind === "field" && own.object.kind === "local" && other.kind === "literal") {
        split.constants.push([own.field, other.value]);
      }
    }
  }
  const signature = ({ own }: SplitTest["keys"][0]): string => bindings.signature(own, at);
  split.keys.sort(
    (a, b) => Number(signature(a) > signature(b)) - Number(signature(a) < signature(b)),
  );
  return split;
}

/** The `Threshold`s of a fact selector's join, or none if it has other tests with surroundings. */
export function thresholdsOf(
  bindings: Bindings,
  at: number,
  { join }: SplitTest,
  ruleset: Ruleset,
): { own?: Expression; limit: Expression }[] {
  const { kind, local } = bindings.selectors[at];
  const hasSurroundings = (part: Expression): boolean =>
    new Reads([part], bindings, ruleset).hasSurroundings;
  const isOrdered = ({ type }: Expression): boolean => isNumeric(type) || type.kind === "date";
  const thresholds = (kind === "fact" ? join.filter(hasSurroundings) : []).map((test) => {
    if (isPlain(test)) return { limit: test };
    if (test.kind !== "compare" || test.operator === "==") return undefined;
    const [own, limit] = isPlain(test.right) ? [test.left, test.right] : [test.right, test.left];
    const isOwn = bindings.mentioned([own]).join() === String(local) && !hasSurroundings(own);
    return isOwn && isPlain(limit) && isOrdered(own) && isOrdered(limit)
      ? { own, limit }
      : undefined;
  });
  return thresholds.every((threshold) => threshold !== undefined) ? thresholds : [];
}
