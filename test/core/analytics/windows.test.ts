import fc from "fast-check";
import { describe, expect, it } from "vitest";
import {
  type Comparator,
  negativeOf,
  oppositeOf,
  toComparator,
} from "../../../core/analytics/comparators";
import { ANALYTICS } from "../../../core/analytics/functions";
import type { WindowTest } from "../../../core/analytics/judges";
import { deriveColumn, prepareTable } from "../../../core/analytics/prepareTable";
import { findWindows } from "../../../core/analytics/windows";
import { cellsOf, infoOf } from "../../../core/data/columns";
import { columnInfoSchema } from "../../../core/data/columnSchema";
import { tableFromRows } from "../../../core/data/rows";
import { Series } from "../../../core/data/series/series";
import { analyzeTable } from "../../../core/usecases/analyzeTable";

const compare = (a: number, comparator: number, b: number) =>
  [a < b, a <= b, a === b, a >= b, a > b, a !== b][comparator];
const sum = (items: number[]) => items.reduce((a, b) => a + b, 0);

/** Exact on small whole numbers: both sides of each test are multiplied out. */
function slowPasses(test: WindowTest, v: number[], t: number[]) {
  const n = v.length;
  if (test.test === "value") return v.every((x) => compare(x, test.comparator, test.threshold));
  if (test.test === "transition") return new Set(v.map((x) => x > test.threshold)).size === 2;
  if (test.test === "mean") {
    const upper = compare(sum(v), test.comparator, test.threshold * n);
    if (!test.lower || test.comparator === 2) return upper;
    const lower = compare(sum(v), test.lower.comparator, test.lower.threshold * n);
    return [3, 4].includes(test.comparator) ? upper || lower : upper && lower;
  }
  if (test.test === "slope") {
    const run = n * sum(t.map((x) => x * x)) - sum(t) ** 2;
    const rise = n * sum(t.map((x, i) => x * v[i])) - sum(t) * sum(v);
    return compare(
      test.absolute ? Math.abs(rise) : rise,
      test.comparator,
      test.threshold * (run || 1),
    );
  }
  const steps = v.slice(1).map((x, i) => compare(x, test.comparator, v[i]));
  const changes =
    ![1, 3].includes(test.comparator) || steps.some((ok, i) => ok && v[i] !== v[i + 1]);
  return n > 1 && changes && steps.every((ok, i) => ok || (test.allowResets && steps[i - 1]));
}

function slowWindows(
  values: number[],
  times: number[],
  size: number,
  test: WindowTest,
  ends: boolean,
) {
  const rows = [...values.keys()].filter((row) => !isNaN(values[row] + times[row]));
  const found = rows.flatMap((i) => {
    const window = rows.filter((j) => j <= i && times[i] - times[j] <= size);
    const counts = times[i] - times[rows[0]] >= size && times[i] - times[window[0]] >= size / 2;
    const passes = slowPasses(
      test,
      window.map((j) => values[j]),
      window.map((j) => times[j]),
    );
    return counts && passes ? (ends ? [i] : window) : [];
  });
  return [...new Set(found)].sort((a, b) => a - b);
}

const fast = (values: number[], times: number[], size: number, test: WindowTest, ends = false) => [
  ...findWindows(
    { values: Float64Array.from(values), times: Float64Array.from(times) },
    size,
    test,
    ends,
  ),
];

const values = [1, 5, 6, 7, 2, 8, 9, 9, 1];
const times = [...values.keys()];

describe("window tests", () => {
  const limit = {
    comparator: fc.constantFrom<Comparator>(0, 1, 2, 3, 4, 5),
    threshold: fc.integer({ min: -1, max: 3 }),
  };
  const tests = fc.record({
    test: fc.constantFrom("value", "mean", "slope", "monotonic", "transition"),
    ...limit,
    lower: fc.option(fc.record(limit), { nil: undefined }),
    absolute: fc.boolean(),
    allowResets: fc.boolean(),
  });
  const reading = fc.tuple(
    fc.constantFrom(0, 1, 1, 2, 3, 4, NaN),
    fc.constantFrom(0, 1, 1, 1, 2, 9, NaN),
  );

  it("agree with a slow, exact version, also in tenths that a double cannot hold", () => {
    const property = fc.property(
      fc.array(reading, { maxLength: 40, size: "max" }),
      fc.nat(8),
      tests,
      fc.boolean(),
      (rows, size, test, ends) => {
        let now = 0;
        const [v, t] = [
          rows.map(([value]) => value),
          rows.map(([, step]) => (isNaN(step) ? NaN : (now += step))),
        ];
        const expected = slowWindows(v, t, size, test, ends);
        expect(fast(v, t, size, test, ends)).toEqual(expected);
        const perTenth = test.test === "slope" ? { ...test, threshold: test.threshold * 10 } : test;
        expect(
          fast(
            v,
            t.map((time) => time * 0.1),
            size * 0.1,
            perTenth,
            ends,
          ),
        ).toEqual(expected);
      },
    );
    fc.assert(property, { seed: 1, numRuns: 3000 });
  });

  it("give the worked example", () => {
    expect(ANALYTICS.valueTHoldWindowIndices(values, times, 2, 4, "GT")).toEqual([
      1, 2, 3, 5, 6, 7,
    ]);
    expect(ANALYTICS.meanTHoldWindowIndices(Series.from(values), times, 2, 6, ">=")).toEqual([
      1, 2, 3, 4, 5, 6, 7, 8,
    ]);
    expect(ANALYTICS.slopeTHoldWindowIndices(values, times, 2, 2, 4)).toEqual([0, 1, 2, 4, 5, 6]);
    expect(ANALYTICS.valueMonotonicWindowIndices(values, times, 2, false, "GT")).toEqual([
      0, 1, 2, 3, 4, 5, 6,
    ]);
  });

  it.each([
    ["mean", 21],
    ["slope", 0.1],
  ] as const)("of the %s depend on their own window alone", (test, threshold) => {
    const heat = Array.from({ length: 60 }, (_, row) => 20 + 3 * Math.sin(row / 4));
    const far = (values: number[]) =>
      [
        ...analyzeTable(tableFromRows(values.map((x) => ({ x }))), {
          ...{ value: "x", test, threshold, window: 3, ends: true },
        }),
      ].filter((row) => row < 30 || row > 32);
    expect(far(heat).length).toBeGreaterThan(10);
    expect(far(heat.with(30, 4294967295))).toEqual(far(heat));
  });

  it("see a slow rise of large values, and whatever time comes last", () => {
    const days = ["2024-01-01", "2024-01-02", "2024-01-03"];
    expect(
      ANALYTICS.slopeTHoldWindowIndices([1000, 1000.01, 1000.01], days, "1d", 0, "GT"),
    ).toEqual([0, 1]);
    const limit = { test: "value", comparator: 4, threshold: 4 } as const;
    expect(fast([1, 5, 6, 0], [0.5, 1.5, 2.5, 1e18], 1, limit)).toEqual([1, 2]);
  });

  it("without a time hold as many rows as their size", () => {
    const table = tableFromRows(values.map((x) => ({ x })));
    const rows = (window: number) => [
      ...analyzeTable(table, { value: "x", test: "value", threshold: 4, window, ends: true }),
    ];
    expect([1, 3, 4].map(rows)).toEqual([[1, 2, 3, 5, 6, 7], [3, 7], []]);
    expect(() => rows(0)).toThrow(/at least 1 row/);
  });

  it("name the row where time goes back", () => {
    expect(() => ANALYTICS.meanTHoldWindow([1, 2, 3], [0, 2, 1], 1, 0, "GT")).toThrow(/^row 2: /);
  });

  it("take units on dates only", () => {
    const dates = ["2024-01-01T10:00:00", "2024-01-01T10:01:00", "2024-01-01T10:02:00"];
    expect(ANALYTICS.slopeTHoldWindowIndices([0, 5, 11], dates, "1m", "5/m", "GT")).toEqual([1, 2]);
    expect(() => ANALYTICS.meanTHoldWindow(values, times, "1m", 0, "GT")).toThrow(/not dates/);
  });
});

describe("the other analytics", () => {
  it("give hand-worked values", () => {
    expect(ANALYTICS.linearRegression([3, 1, 2, null], [7, 3, 5, 100])).toEqual([2, 1]);
    expect(
      ANALYTICS.sortedArrayIntersection([
        [1, 3, 4, 10],
        [2, 4, 10],
      ]),
    ).toEqual([4, 10]);
    expect(ANALYTICS.sortedArrayUnion([4, 10], [2, 4, 8])).toEqual([2, 4, 8, 10]);
    expect(ANALYTICS.findContiguousInWindow([0, 1, 3, 4, 5, 8], times, 2)).toEqual([3, 4, 5]);
    expect(ANALYTICS.countNonContiguousTHold([...values, null], 9, "NE")).toBe(7);
    expect([3, 4].map((last) => ANALYTICS.testMonotonic(values, 0, last, "GT"))).toEqual([
      true,
      false,
    ]);
    expect(ANALYTICS.testMonotonic(values, 0, 6, "GT", true)).toBe(true);
    expect([negativeOf(toComparator("le")), oppositeOf(toComparator("<="))]).toEqual([4, 3]);
    expect(ANALYTICS.meanBoundedWindow(values, times, 2, 9, "GT", 4, "LE")).toBe(true);
  });

  it("derive a column again from its stored description", () => {
    const table = tableFromRows([1, 4, 9].map((x) => ({ x })));
    const root = deriveColumn(table, "root", { op: "sqrt", args: [{ column: "x" }] });
    const both = { ...table, columns: [...table.columns, root] };
    const step = deriveColumn(both, "step", { op: "delta", args: [{ column: "root" }] });
    const stored = columnInfoSchema.parse(JSON.parse(JSON.stringify(infoOf(step))));
    const other = tableFromRows([4, 25, -1].map((x) => ({ x })));
    expect(cellsOf(prepareTable(other, [stored]).columns[0])).toEqual([null, 3, null]);
  });
});
