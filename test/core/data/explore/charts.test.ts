import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { intersectionOf, runsOf, unionOf } from "../../../../core/analytics/windows";
import { numberColumn, textColumn } from "../../../../core/data/columns";
import { correlationsOf, pearson } from "../../../../core/data/explore/correlation";
import { profileColumn } from "../../../../core/data/explore/profile";
import { scatterOf } from "../../../../core/data/explore/scatter";
import {
  combineMarks,
  firstStepBack,
  marksOf,
  stretchesOf,
  thinLine,
} from "../../../../core/data/explore/thinning";

const SEEDED = { seed: 11, numRuns: 200 };
const numbers = (values: number[], name = "x") => numberColumn(name, Float64Array.from(values));
const sum = (values: number[]) => values.reduce((total, value) => total + value, 0);
const small = fc.oneof(
  { arbitrary: fc.integer({ min: -50, max: 50 }), weight: 6 },
  fc.constant(NaN),
);

describe("a profile", () => {
  it("has the hand-worked figures", () => {
    expect(profileColumn(numbers([4, NaN, 1, 4, 7, 2, 6]))).toEqual({
      missing: 1,
      distinct: 5,
      numbers: {
        min: 1,
        median: 4,
        max: 7,
        mean: 4,
        std: expect.closeTo(Math.sqrt(26 / 5), 12),
        histogram: { edges: [1, 2, 3, 4, 5, 6, 7, 8], counts: [1, 1, 0, 2, 0, 1, 1] },
      },
    });
    expect(profileColumn(textColumn("t", ["a", "b", null, "b"]))).toEqual({
      missing: 1,
      distinct: 2,
      categories: [
        { name: "b", count: 2 },
        { name: "a", count: 1 },
      ],
    });
  });

  it("puts every value in the bin whose edges hold it, at any scale", () => {
    const any = fc.double({ noDefaultInfinity: true });
    const near = small.map((value) => 1e9 + value / 1000);
    const lists = [any, near, small, small.map((value) => value / 10)].map((each) =>
      fc.array(each),
    );
    fc.assert(
      fc.property(fc.oneof(...lists), (values) => {
        const { edges, counts } = profileColumn(numbers(values)).numbers!.histogram;
        const known = values.filter((value) => !Number.isNaN(value));
        const isIn = (value: number, bin: number) =>
          value >= edges[bin] &&
          (value < edges[bin + 1] || (bin === counts.length - 1 && value === edges[bin + 1]));
        expect(counts).toEqual(
          counts.map((_, bin) => known.filter((value) => isIn(value, bin)).length),
        );
        expect(sum(counts)).toBe(known.length);
        expect(counts.length).toBeLessThan(35);
      }),
      SEEDED,
    );
  });
});

describe("correlation", () => {
  it("agrees with the textbook formula on complete pairs, even far from zero", () => {
    fc.assert(
      fc.property(fc.array(fc.tuple(small, small)), (pairs) => {
        const known = pairs.filter(([x, y]) => !Number.isNaN(x + y));
        const spread = (a: 0 | 1, b: 0 | 1) =>
          known.length * sum(known.map((pair) => pair[a] * pair[b])) -
          sum(known.map((pair) => pair[a])) * sum(known.map((pair) => pair[b]));
        const expected = spread(0, 1) / Math.sqrt(spread(0, 0) * spread(1, 1));
        const found = pearson(
          Float64Array.from(pairs, ([x]) => x + 1e12),
          Float64Array.from(pairs, ([, y]) => y),
        );
        if (Number.isNaN(expected)) expect(found).toBeNaN();
        else expect(found).toBeCloseTo(expected, 10);
      }),
      SEEDED,
    );
  });

  it("takes the columns closest to the focus when there are too many", () => {
    const others = Array.from({ length: 30 }, (_, at) => numbers([1, at + 5, 0, 2], `other${at}`));
    const [focus, mirror] = [numbers([1, 2, 3, 4], "focus"), numbers([8, 6, 4, 2], "mirror")];
    const { names, matrix } = correlationsOf([...others, mirror, focus], focus);
    expect(names).toHaveLength(20);
    expect(names.slice(0, 2)).toEqual(["focus", "mirror"]);
    expect(matrix[0][1]).toBeCloseTo(-1, 12);
  });
});

describe("a scatter plot", () => {
  it("samples real points and keeps a rare class", () => {
    const rows = Array.from({ length: 20_000 }, (_, row) => row);
    const classes = textColumn(
      "c",
      rows.map((row) => (row === 777 ? "rare" : row === 5 ? null : "usual")),
    );
    const y = numbers(rows.map((row) => (row === 0 ? NaN : -row)));
    const { count, groups } = scatterOf(numbers(rows), y, classes, 500);
    expect(count).toBe(19_999);
    expect(groups.map(({ name, count, points }) => [name, count, points.length])).toEqual([
      ["usual", 19_997, 500],
      ["rare", 1, 1],
      [null, 1, 1],
    ]);
    expect(groups[0].points.every(({ x, y, row }) => x === row && y === -row)).toBe(true);
    expect(groups[0].points.at(-1)!.row).toBeGreaterThan(19_900);
  });
});

describe("thinning", () => {
  it("keeps each pixel's extremes, in order, and one point beyond each end", () => {
    const steps = fc.array(fc.tuple(fc.nat(3), small), { size: "medium" });
    fc.assert(
      fc.property(steps, fc.nat(30), (readings, from) => {
        const times = readings.map((_, row) =>
          sum(readings.slice(0, row + 1).map(([step]) => step)),
        );
        const known = readings
          .map(([, y], row) => ({ x: times[row], y }))
          .filter(({ y }) => !Number.isNaN(y));
        const frame = { from, to: from + 64, pixels: 8 };
        const line = thinLine(
          Float64Array.from(readings, ([, y]) => y),
          Float64Array.from(times),
          frame,
        );
        for (let pixel = 0; pixel <= 8; pixel++) {
          const extremes = (points: typeof known) => {
            const inside = points.filter(
              ({ x }) => x <= frame.to && Math.floor((x - from) / 8) === pixel,
            );
            return [Math.min, Math.max].map((pick) => pick(...inside.map(({ y }) => y)));
          };
          expect(extremes(line)).toEqual(extremes(known));
        }
        expect(line.filter(({ x }) => x < from)).toEqual(
          known.filter(({ x }) => x < from).slice(-1),
        );
        expect(line.filter(({ x }) => x > frame.to)).toEqual(
          known.filter(({ x }) => x > frame.to).slice(0, 1),
        );
        expect(line).toEqual(line.toSorted((a, b) => a.x - b.x));
        expect(line.length).toBeLessThanOrEqual(20);
      }),
      SEEDED,
    );
  });

  it("combines tests and finds stretches as the lists of indices do", () => {
    const rows = fc.uniqueArray(fc.nat(19), { maxLength: 20, size: "max" });
    fc.assert(
      fc.property(
        fc.array(rows, { minLength: 1, maxLength: 3 }),
        fc.boolean(),
        (lists, isUnion) => {
          const expected = (isUnion ? unionOf : intersectionOf)(lists);
          const marks = lists.map((list) => marksOf(Int32Array.from(list), 20));
          const combined = combineMarks(marks, isUnion ? "union" : "intersection");
          expect(stretchesOf(combined, undefined, { from: 0, to: 19, pixels: 100 })).toEqual({
            rows: expected.length,
            runs: runsOf(expected).length,
            spans: runsOf(expected),
          });
        },
      ),
      SEEDED,
    );
  });

  it("joins stretches within a pixel and leaves out those beyond the frame", () => {
    const times = Float64Array.of(0, 50, 100, 101, 102, 150, 180, 190, 900);
    const marks = Uint8Array.of(1, 0, 1, 0, 1, 0, 1, 0, 1);
    expect(stretchesOf(marks, times, { from: 90, to: 190, pixels: 10 })).toEqual({
      rows: 5,
      runs: 5,
      spans: [
        [100, 102],
        [180, 180],
      ],
    });
  });

  it("finds where time steps back, past missing times", () => {
    expect(firstStepBack(Float64Array.of(1, 3, NaN, 2))).toBe(3);
    expect(firstStepBack(Float64Array.of(NaN, 1, 1, 2))).toBeUndefined();
  });
});
