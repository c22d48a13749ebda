import { ANALYTICS, linearRegression } from "../../../analytics";
import { ELEMENT_WISE, Series } from "../../../data";
import type { OperationName } from "../../../formula";
import { fail } from "../errors";
import { checkIndex, checkLength, itemsOf, store } from "../operations/access";
import type { Runtime } from "../runtime";
import { describeValue, toCell } from "../text";
import type { Value } from "../values";
import type { Implementation, Library } from "./library";

const STATISTICS = ["sum", "mean", "min", "max", "variance", "std", "sumOfSquares"] as const;

function methods<Name extends string>(
  names: readonly Name[],
  bodyOf: (name: Name) => Implementation,
): Record<`Series.${Name}`, Implementation> {
  return Object.fromEntries(names.map((name) => [`Series.${name}`, bodyOf(name)])) as never;
}

function combining(operation: OperationName): Implementation {
  return (series: Series, other: Value) => {
    if (other === null) return null;
    if (typeof other === "number" || other instanceof Series) {
      return series.copy().combine(operation, other);
    }
    return fail(`Expected a number or a Series, but got ${describeValue(other)}.`);
  };
}

function slope(series: Series): number | null {
  const values = series.numbers();
  if (series.count() === 0) return null;
  const positions = values.map((_, index) => index);
  return linearRegression(positions, values)[0];
}

const PURE = {
  ...ANALYTICS,
  SLOPE_INDEX: () => 0,
  INTERCEPT_INDEX: () => 1,
  ...methods(STATISTICS, (name) => (series: Series) => series[name]()),
  ...methods(ELEMENT_WISE, (name) => (series: Series) => series.copy().apply(name)),
  "new Series": (given?: number | Series | Value[]) =>
    typeof given === "object" ? Series.from(itemsOf(given).map(toCell)) : new Series(given),
  "Series.get": (series: Series, index: number) => series.get(checkIndex(index, series.size())),
  "Series.first": (series: Series) => series.get(0),
  "Series.last": (series: Series) => series.get(series.size() - 1),
  "Series.size": (series: Series) => series.size(),
  "Series.capacity": (series: Series) => series.capacity,
  "Series.isFull": (series: Series) => series.isLocked() && series.size() >= series.capacity,
  "Series.isEmpty": (series: Series) => series.size() === 0,
  "Series.isLocked": (series: Series) => series.isLocked(),
  "Series.slope": slope,
  "Series.toList": (series: Series) => series.values(),
  "Series.copy": (series: Series) => series.copy(),
  "Series.select": (series: Series, indices: number[]) => series.select(indices),
  "Series.delta": (series: Series) => series.copy().delta(),
  "Series.plus": combining("add"),
  "Series.minus": combining("subtract"),
  "Series.times": combining("multiply"),
  "Series.dividedBy": combining("divide"),
} satisfies Partial<Library<"series">>;

/** Series, and the analytics over them. */
export function seriesFunctions(runtime: Runtime): Library<"series"> {
  return {
    ...PURE,
    "Series.add"(series: Series, value: Value) {
      const cell = toCell(value);
      checkLength(series.size() + 1);
      runtime.change(series, () => series.add(cell));
    },
    "Series.addAll"(series: Series, values: Value) {
      const cells = itemsOf(values).map(toCell);
      checkLength(series.size() + cells.length);
      runtime.change(series, () => series.append(cells));
    },
    "Series.set": (series: Series, at: number, value: Value) => store(runtime, series, at, value),
    "Series.clear": (series: Series) => runtime.change(series, () => series.clear()),
    "Series.lock": (series: Series) => runtime.change(series, () => series.lock()),
    "Series.unlock": (series: Series) => runtime.change(series, () => series.unlock()),
    "Series.setCapacity": (series: Series, capacity: number) =>
      void runtime.change(series, () => (series.capacity = capacity)),
    recordIndices(indices: number[], first: number, last: number, written: number) {
      if (written >= 0) checkIndex(written, indices.length);
      return runtime.change(indices, () => ANALYTICS.recordIndices(indices, first, last, written));
    },
  };
}
