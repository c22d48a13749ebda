// The short cuts in examining columns, against the slow and obvious ways.
import fc from "fast-check";
import { expect, it, vi } from "vitest";
import { ascendingOrder, countTo, Random } from "../../../core/base";
import type { Goal } from "../../../core/learning/dataset/dataset";
import { findGiveaways } from "../../../core/learning/dataset/giveaways";
import { valueColumns } from "../../../core/learning/dataset/modelData";
import { valuesAtRanks } from "../../../core/learning/dataset/ranks";
import { firstAlike, hashRow, hashRows } from "../../../core/learning/dataset/rowHash";
import {
  findExtremes,
  medianNear,
  medianOf,
  spreadOf,
} from "../../../core/learning/dataset/spread";
import { writeRows } from "../../../core/learning/dataset/writeRows";
import { turnsOf } from "../../../core/learning/kernels/cells";
import { ParameterLayout } from "../../../core/learning/kinds/network/kernels/parameters";
import type { ModelInput } from "../../../core/learning/model/model";
import { writeUnits } from "../../../core/learning/model/units";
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

/** A column with gaps, and rows of it: a run, most, a few or all shuffled. Some take several turns. */
const picked = fc
  .tuple(fc.nat(), fc.oneof(fc.nat(9), fc.nat(3000), fc.nat(40_000)), fc.constantFrom(...SHAPES))
  .map(([seed, length, shape]) => {
    const random = new Random(seed);
    const gaps = [0, 0.001, 0.5, 1][random.below(4)];
    const values = new Float64Array(length).map(() =>
      random.next() < gaps ? NaN : shape(random.next()),
    );
    const all = countTo(length);
    const share = (kept: number) => () => all.filter(() => random.next() < kept);
    const ways = [
      () => all.subarray(random.below(4)),
      share(0.8),
      share(0.05),
      () => random.shuffle(all),
    ];
    return { values, rows: ways[random.below(4)]() };
  });
const FEWER_RUNS = { seed: 1, numRuns: 100 };

it("finds the spread and the median that plain sums and sorting give", () => {
  const property = fc.property(picked, fc.nat(1), ({ values, rows }, offset) => {
    const present = Array.from(rows, (row) => values[row]).filter((value) => !Number.isNaN(value));
    const count = present.length;
    const sorted = Float64Array.from(present).sort();
    const [min = 0, max = 0] = [sorted.at(0), sorted.at(-1)];
    const shares = present.reduce((total, value) => total + value * (1 / rows.length), 0);
    const mean = min === max ? min : shares * (rows.length / count);
    const size = Math.max(-min, max);
    const apart = present.map((value) => (value - mean) / size);
    const squares = apart.reduce((total, each) => total + each * each, 0);
    const deviation = min === max ? 0 : size * Math.sqrt(squares / count);
    expect(spreadOf(values, rows)).toEqual({ count, mean, deviation, min, max });
    const paired = new Float64Array(2 * values.length).map((_, at) =>
      at % 2 === offset ? values[at >> 1] : 5,
    );
    expect(spreadOf(paired, rows, 2, offset)).toEqual({ count, mean, deviation, min, max });
    const even = new Float64Array(Math.min(count, 10_000))
      .map((_, at, { length }) => present[Math.floor((at * count) / length)])
      .sort();
    expect(medianOf(values, rows)).toBe(even[even.length >> 1] ?? 0);
    for (const shares of [
      [0.4, 0.6],
      [0.5, 0.5],
      [0, 0.3],
      [0.7, 0.9],
    ]) {
      const [low, high] = shares.map((share) => sorted[Math.floor(share * count)] ?? 0);
      expect(medianNear(values, turnsOf(rows), low, high)).toBe(even[even.length >> 1] ?? 0);
    }
  });
  fc.assert(property, FEWER_RUNS);
});

it("hashes and encodes many rows as it does each alone", () => {
  const property = fc.property(picked, ({ values, rows }) => {
    const columns = [
      values,
      values.map((_, row) => (row % 5 ? row % 3 : NaN)),
      values.map((value) => -value),
    ];
    const number = {
      name: "x",
      type: "number",
      center: 0.3,
      scale: 0.7,
      median: 2,
      min: 0,
      max: 1,
    } as const;
    const categories = { categories: ["a", "b", "c"], shares: [0.5, 0.25, 0.25] };
    const inputs: ModelInput[] = [
      { ...number, flagged: true },
      { name: "c", type: "category", numeric: false, flagged: false, ...categories },
      { ...number, flagged: false },
    ];
    const [hashes, units] = [new Int32Array(2 * rows.length), new Float32Array(8 * rows.length)];
    rows.forEach((row, at) => {
      const own = Float64Array.from(columns, (column) => column[row]);
      hashRow(own, hashes.subarray(2 * at));
      writeUnits(inputs, own, units.subarray(8 * at, 8 * at + 8));
    });
    const written = units.map(() => 9);
    writeRows(inputs, columns, rows, written, 8);
    const isSame = (a: ArrayBufferView, b: ArrayBufferView) =>
      Buffer.from(a.buffer).equals(Buffer.from(b.buffer));
    expect([isSame(hashRows(columns, rows), hashes), isSame(written, units)]).toEqual([true, true]);
  });
  fc.assert(property, FEWER_RUNS);
});

it("examines columns alike where WebAssembly gets no memory", async () => {
  const random = new Random(1);
  const { columns } = numberTable(20_000, 3, 4);
  const all = columns.map((column, at) => {
    if (column.type === "text") return column;
    const gappy = (value: number, row: number) => (at === 1 && row % 9 === 0 ? NaN : value);
    return { ...column, values: column.values.map(gappy) };
  });
  const picks = [countTo(700), countTo(20_000).filter(() => random.next() < 0.9)];
  const examine = async () => {
    vi.resetModules();
    const { fitInputs } = await import("../../../core/learning/dataset/fitInputs");
    const { hashRows } = await import("../../../core/learning/dataset/rowHash");
    const { writeRows } = await import("../../../core/learning/dataset/writeRows");
    return picks.map((rows) => {
      const inputs = fitInputs(all, rows);
      const values = valueColumns(inputs, all);
      const units = new Float32Array(8 * rows.length);
      writeRows(inputs, values, rows, units, 8);
      return JSON.stringify([inputs, hashRows(values, rows).join(), units.join()]);
    });
  };
  const expected = await examine();
  const refusal = vi.spyOn(WebAssembly, "Instance").mockImplementation(function () {
    throw new RangeError("Out of memory");
  });
  const found = await examine();
  expect(refusal).toHaveBeenCalledOnce();
  refusal.mockRestore();
  expect(found.map((text, at) => text === expected[at])).toEqual([true, true]);
});

it("rounds a weight to the nine digits that its logarithm says are significant", () => {
  const nearPowers = fc
    .tuple(fc.integer({ min: -40, max: 38 }), fc.constantFrom(1 - 2 ** -23, 1, 1 + 2 ** -23, -1))
    .map(([power, factor]) => Math.fround(10 ** power * factor));
  const layout = new ParameterLayout([{ activation: "linear", weights: [[0]] }]);
  const property = fc.property(fc.oneof(fc.float({ noNaN: true }), nearPowers), (weight) => {
    const places = 8 - Math.floor(Math.log10(Math.abs(weight)));
    const scale = Number(`1e${Math.min(places, 22)}`);
    const expected = places < 0 ? weight : Math.round(weight * scale) / scale + 0;
    expect(layout.unpack(Float32Array.of(weight))[0].weights).toEqual([[expected]]);
  });
  fc.assert(property, { seed: 1, numRuns: 3000 });
});

it("orders a few keys as it does many", () => {
  const key = fc.constantFrom(NaN, 0, -0, 1, -2.5, Infinity, -Infinity);
  const property = fc.property(fc.array(key, { maxLength: 128, size: "max" }), (keys) => {
    const many = ascendingOrder(Float64Array.from([...keys, ...Array<number>(200).fill(NaN)]));
    expect(ascendingOrder(Float64Array.from(keys))).toEqual(many.subarray(0, keys.length));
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
