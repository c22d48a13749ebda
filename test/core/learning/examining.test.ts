// The short cuts in examining columns, against the slow and obvious ways.
import fc from "fast-check";
import { expect, it } from "vitest";
import { countTo, Random } from "../../../core/base";
import type { Goal } from "../../../core/learning/dataset/dataset";
import { findGiveaways } from "../../../core/learning/dataset/giveaways";
import { valuesAtRanks } from "../../../core/learning/dataset/ranks";
import { firstAlike, hashRow, hashRows } from "../../../core/learning/dataset/rowHash";
import { findExtremes, medianNear } from "../../../core/learning/dataset/spread";
import { numberTable } from "../../support/networks";

const RUNS = { seed: 1, numRuns: 200 };
const SHAPES: ((share: number) => number)[] = [
  (share) => share,
  () => 7,
  (share) => Math.floor(share * 5) - 2,
  (share) => (share < 0.8 ? 0 : Math.round(share * 255)),
  (share) => 2 ** (2000 * share - 1000),
  (share) => (share - 0.5) * 2 * Number.MAX_VALUE,
  (share) => Math.floor(share * 9) * Number.MIN_VALUE,
  (share) => (share < 0.01 ? -Infinity : share > 0.99 ? Infinity : share),
  (share) => (share < 0.002 ? 1e9 * share : share),
];
const numbers = fc
  .tuple(fc.nat(), fc.integer({ min: 1, max: 3000 }), fc.constantFrom(...SHAPES))
  .map(([seed, length, shape]) => {
    const random = new Random(seed);
    return Float64Array.from({ length }, () => shape(random.next()));
  });

it("finds the values that sorting puts at some ranks", () => {
  const property = fc.property(numbers, fc.array(fc.nat(), { maxLength: 40 }), (values, picks) => {
    const sorted = values.toSorted();
    const ranks = picks.map((pick) => pick % values.length).sort((a, b) => a - b);
    expect(valuesAtRanks(values, ranks)).toEqual(ranks.map((rank) => sorted[rank]));
  });
  fc.assert(property, RUNS);
});

it("finds the median among gaps, whether or not it lies where it is expected", () => {
  const property = fc.property(numbers, fc.nat(), fc.nat(), (values, first, second) => {
    const [low, high] = Float64Array.from(
      [first, second],
      (at) => values[at % values.length],
    ).sort();
    const gappy = values.map((value, row) => (row % 7 === 0 ? NaN : value));
    const sorted = gappy.filter((value) => !Number.isNaN(value)).sort();
    const found = medianNear(gappy, countTo(values.length), sorted.length, low, high);
    expect(found).toBe(sorted[sorted.length >> 1] ?? 0);
  });
  fc.assert(property, RUNS);
});

it("finds the extremes that sorting by distance shows", () => {
  const property = fc.property(numbers, (values) => {
    const far = (row: number) => Math.abs(values[row] - 0.5);
    const rows = [...values.keys()].sort((a, b) => +(far(a) < far(b)) - +(far(a) > far(b)));
    const count = [5, 4, 3, 2, 1].find(
      (at) => at * 10 <= rows.length && far(rows[at - 1]) > 10 * far(rows[at]),
    );
    for (const reach of [undefined, far(rows[0])]) {
      const found = findExtremes(values, countTo(values.length), 0.5, reach);
      expect(found).toEqual(rows.slice(0, count ?? 0));
    }
  });
  fc.assert(property, RUNS);
});

it("finds equal rows in a table of any width, and hashes them as single rows", () => {
  const property = fc.property(fc.nat(), fc.integer({ min: 1, max: 200 }), (seed, width) => {
    const random = new Random(seed);
    const draw = () => [0, -0, NaN, 1.5][random.below(4)];
    const kinds = [0, 1, 2, 3, 4].map(() => Array.from({ length: width }, draw));
    const table = Array.from({ length: 60 }, () =>
      kinds[random.below(5)].with(random.below(width), draw()),
    );
    const columns = kinds[0].map((_, at) => Float64Array.from(table, (row) => row[at]));
    const rows = random.shuffle(countTo(60)).subarray(10);
    const texts = Array.from(rows, (row) => table[row].join());
    expect([...firstAlike(columns, rows)]).toEqual(texts.map((text) => texts.indexOf(text)));
    const hash = new Int32Array(2);
    hashRow(Float64Array.from(table[rows[3]]), hash);
    expect(hashRows(columns, rows).slice(6, 8)).toEqual(hash);
  });
  fc.assert(property, RUNS);
});

it.each([2, 10, 60])("finds the one column that gives %i classes away, despite a slip", (count) => {
  const { columns } = numberTable(2000, 30, count);
  const truth = (columns.pop() as { values: Float64Array }).values.with(5, 0).with(6, 1);
  const goal: Goal = { task: "classification", names: ["y"], classes: [...countTo(count)] };
  expect(findGiveaways({ goal, columns, truth }, countTo(2000))).toEqual([
    { column: "x0", target: "y" },
  ]);
});
