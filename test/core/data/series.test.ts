import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Random } from "../../../core/base/random";
import { tableToRows } from "../../../core/data/rows";
import { Series } from "../../../core/data/series/series";
import { SeriesTable } from "../../../core/data/series/seriesTable";
import { DistinctCounter } from "../../../core/data/summary/distinctCounter";

describe("a series", () => {
  it("matches a plain array under any additions and changes", () => {
    const step = fc.tuple(
      fc.option(fc.integer({ min: -50, max: 50 })),
      fc.option(fc.nat(), { freq: 2 }),
    );
    const property = fc.property(
      fc.integer({ min: 1, max: 6 }),
      fc.boolean(),
      fc.array(step, { maxLength: 40, size: "max" }),
      (capacity, onAdd, steps) => {
        const series = Object.assign(new Series(capacity), { calculatesOnAdd: onAdd });
        let plain: (number | null)[] = [];
        for (const [value, index] of steps) {
          if (index === null || plain.length === 0) {
            series.add(value);
            plain = [...plain, value].slice(-capacity);
          } else series.set(index % plain.length, (plain[index % plain.length] = value));
          const known = plain.filter((cell) => cell !== null);
          expect(series.values()).toEqual(plain);
          expect(series.sum()).toBe(known.reduce((a, b) => a + b, 0));
          expect(series.max()).toBe(known.length > 0 ? Math.max(...known) : null);
        }
      },
    );
    fc.assert(property, { seed: 1 });
  });

  it.each([1000, undefined])(
    "stays accurate over a million values near 1e9 (capacity %s)",
    (capacity) => {
      const [random, running] = [new Random(1), new Series(capacity)];
      running.calculatesOnAdd = true;
      for (let count = 0; count < 1_000_000; count++) running.add(1e9 + random.next());
      const offsets = running.numbers().map((value) => value - 1e9);
      const mean = offsets.reduce((a, b) => a + b) / offsets.length;
      const variance =
        offsets.reduce((total, x) => total + (x - mean) ** 2, 0) / (offsets.length - 1);
      expect(running.variance()! / variance).toBeCloseTo(1, 10);
      expect(Series.from(running.values()).variance()! / variance).toBeCloseTo(1, 10);
    },
    30_000,
  );

  it.each([70, 200, undefined])(
    "searches and sums as a plain array does (capacity %s)",
    (capacity) => {
      const random = new Random(capacity ?? 1);
      const series = new Series(capacity);
      const plain: (number | null)[] = [];
      const draw = () =>
        random.below(20) === 0 ? null : random.below(random.below(2) ? 8 : 900) / 10;
      for (let step = 0; step < 1500; step++) {
        const [value, at] = [draw(), random.below(plain.length)];
        if (plain.length > 0 && step % 500 > 300 && step % 3) series.set(at, (plain[at] = value));
        else {
          series.add(value);
          if (plain.push(value) > (capacity ?? Infinity)) plain.shift();
        }
        const wanted = Array.from({ length: 6 }, draw);
        expect(wanted.map((cell) => series.indexOf(cell))).toEqual(
          wanted.map((cell) => plain.indexOf(cell)),
        );
        if (step % 7 > 2 || step < 9) continue;
        const afresh = Series.from(plain);
        const exact = (each: Series) => [each.sum(), each.mean(), each.min(), each.max()];
        expect(exact(series)).toEqual(exact(afresh));
        expect(series.std()! / afresh.std()!).toBeCloseTo(1, 13);
        expect(series.copy().std()).toBe(series.std());
      }
    },
  );

  it("is promoted as values require", () => {
    const series = Series.from([1]);
    expect([1, 2.5].map((value) => (series.add(value), series.type))).toEqual([
      "integer",
      "number",
    ]);
    series.convert("text");
    series.add("x");
    expect(series.values()).toEqual(["1", "1", "2.5", "x"]);
    expect(() => series.mean()).toThrow(/text/);
  });

  it("refuses text among numbers, and stays as it was", () => {
    const series = Series.from([1, null]);
    const table = SeriesTable.fromRows([{ name: "a", heat: 1 }]);
    for (const change of [
      () => series.add("x"),
      () => series.set(1, "x"),
      () => series.append([2, "x"]),
      () => table.addRow(["b", "x"]),
      () => table.setRow(0, ["b", "x"]),
      () => table.append(SeriesTable.fromRows([{ name: "b", heat: "x" }])),
    ]) {
      expect(change).toThrow(/holds numbers, so it cannot take the text "x"/);
    }
    expect(series.values()).toEqual([1, null]);
    expect(tableToRows(table.toTable())).toEqual([{ name: "a", heat: 1 }]);
    expect(Series.from([1, "x"]).values()).toEqual(["1", "x"]);
  });

  it("iterates oldest first, and holds a date as ISO text in any time zone", () => {
    const ring = new Series(2);
    ring.append([1, 2, 3]);
    expect([...ring]).toEqual([2, 3]);
    expect(ring.append(ring)).toBe(2);
    ring.add(new Date(NaN));
    expect(ring.type).toBe("integer");
    ring.add(null);
    ring.add(new Date("2024-03-31T14:05:00Z"));
    expect([...ring]).toEqual([null, "2024-03-31T14:05:00"]);
  });

  it("works element by element", () => {
    expect(Series.from([1, 4, 9]).delta().values()).toEqual([3, 5]);
    expect(Series.from([4, -1, null]).apply("sqrt").values()).toEqual([2, null, null]);
    expect(
      Series.from([6, 6])
        .combine("divide", Series.from([3, 0]))
        .values(),
    ).toEqual([2, null]);
  });
});

it("a table of series keeps its columns in step", () => {
  const table = new SeriesTable(["t", "__proto__"], 3);
  for (const t of [1, 2, 3, 4]) table.addRow([t, `n${t}`]);
  expect(Object.values(table.getRow(0))).toEqual([2, "n2"]);
  expect([3, 9].map((t) => table.indexOf("t", t, true))).toEqual([1, -1]);
  expect(() => table.addRow([5])).toThrow(/2 columns/);
  expect(() => table.setTypes(["text", "number"])).toThrow(/not a number/);
  table.unlock();
  expect(table.append(table.selectRange("t", 3, 4))).toBe(2);
  table.duplicateColumn("t", "u");
  table.fillColumn("u", 0, [0, 4]);
  expect(SeriesTable.restore(table.snapshot()).getColumn("u").values()).toEqual([0, 3, 4, 3, 0]);
  expect(table.statistic("t", "sum")).toBe(16);
});

it("a table's rows, cells, columns, names and types can each be replaced", () => {
  const table = SeriesTable.fromRows([
    { t: 1, x: 0.5 },
    { t: 2, x: 1.5 },
  ]);
  table.addRow({ x: 2.5, t: 3 });
  table.setRow(0, [4, null]);
  table.setRow(1, { ...table.getRow(1), t: 5 });
  table.setCell(2, 0, 6);
  expect(() => table.addRow({ t: 7, y: 1 })).toThrow('no column "y"');
  expect(() => table.addRow({ t: 7 })).toThrow("2 columns, but 1");
  expect(table.findRow("t", 5)).toEqual({ t: 5, x: 1.5 });
  expect(table.findRow("t", 7)).toBeNull();
  const figures = (["min", "max", "mean", "variance", "std"] as const).map((name) =>
    table.statistic("t", name),
  );
  expect(figures).toEqual([4, 6, 5, 1, 1]);

  table.setNames(["time", "size"]);
  table.renameColumn(1, "width");
  expect(() => table.renameColumn("width", "time")).toThrow("already has");
  table.setColumn("time", [7, 8, 9]);
  table.setTypes(["text", "integer"]);
  expect([table.names, table.types]).toEqual([
    ["time", "width"],
    ["text", "integer"],
  ]);
  expect(tableToRows(table.select([2, 0]).toTable())).toEqual([
    { time: "9", width: 2 },
    { time: "7", width: null },
  ]);
});

it("rows selected from a ring have its room, and a capacity only rises", () => {
  const ring = new SeriesTable(["t"], 3);
  for (const t of [1, 2, 3]) ring.addRow([t]);
  const part = ring.select([0]);
  for (const t of [4, 5]) part.addRow([t]);
  expect(part.getColumn("t").values()).toEqual([1, 4, 5]);
  expect(ring.select([0, 1, 2, 0]).rowCount).toBe(4);
  expect([2, 5].map((capacity) => Object.assign(ring, { capacity }).capacity)).toEqual([3, 5]);
});

it("a sorted search finds what a scan finds, also among missing values", () => {
  const cells = fc.array(fc.tuple(fc.integer({ min: 0, max: 2 }), fc.boolean()), { minLength: 1 });
  const property = fc.property(cells, fc.nat(12), (steps, wanted) => {
    let value = 0;
    const values = steps.map(([step, isMissing]) => (isMissing ? null : (value += step)));
    const table = SeriesTable.fromRows(values.map((t) => ({ t })));
    expect(table.indexOf("t", wanted, true)).toBe(values.indexOf(wanted));
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

it("a table's copy keeps its lock and changes on its own", () => {
  const table = new SeriesTable(["t"], 1);
  table.addRow([1]);
  const copy = table.copy();
  copy.addRow([2]);
  expect([table, copy].map((one) => one.getColumn("t").values())).toEqual([[1], [2]]);
});

it("distinct values are counted exactly, and closely from a sample", () => {
  const [random, counter] = [new Random(1), new DistinctCounter()];
  const values = new Float64Array(300_000).map(() => random.below(200_000) / 7);
  counter.addAll(values.subarray(0, 100_000));
  counter.weed();
  counter.addAll(values.subarray(100_000));
  const exact = new Set(values).size;
  expect(counter.count()).toBe(exact);
  counter.thin();
  expect(counter.held).toBeLessThan(exact * 0.6);
  expect(Math.abs(counter.count() / exact - 1)).toBeLessThan(0.02);
});

it.each<[string, (random: Random, row: number) => number]>([
  ["amounts of either sign", (random) => (random.below(60_000) - 30_000) / 100],
  ["falling keys", (_, row) => 1e12 - 3 * row],
  [
    "amounts, and later a longer fraction",
    (random, row) => random.below(9e4) / (row < 3e4 ? 10 : 7),
  ],
  ["keys, and later one far away", (_, row) => (row === 30_000 ? -1e15 : row % 35_000)],
])("distinct values are counted exactly among %s", (_, valueAt) => {
  const [random, counter] = [new Random(2), new DistinctCounter()];
  const values = new Float64Array(40_000).map((_, row) => valueAt(random, row));
  for (let at = 0; at < values.length; at += 3000)
    counter.addAll(Float64Array.of(NaN, ...values.subarray(at, at + 3000)));
  expect(counter.count()).toBe(new Set(values).size);
});
