import { describe, expect, it } from "vitest";
import { Random } from "../../../core/base/random";
import { tableFromRows } from "../../../core/data/rows";
import type { TrainingSettings } from "../../../core/learning/training/settings";
import { previewTraining } from "../../../core/learning/training/trainTable";

type Row = Record<string, string | number | null>;

const random = new Random(3);
const houses: Row[] = Array.from({ length: 300 }, (_, row) => {
  const area = 50 + 200 * random.next();
  return { town: "abc"[row % 3], area, price: Math.round(area * (900 + 600 * random.next())) };
});

const warningsOf = (rows: Row[], more: TrainingSettings = {}) =>
  previewTraining({
    table: tableFromRows(rows),
    settings: { targets: ["price"], ...more },
  }).notices.map(({ message }) => message);

describe("extreme values", () => {
  it.each([1, 2, 3, 4, 5, 6])("name a row of totals and blame no column (seed %i)", (seed) => {
    const total = { town: null, area: 45_000, price: 54_000_000 };
    expect(warningsOf([...houses, total], { seed })).toEqual([
      expect.stringContaining('"price" has 54,000,000 in row 300, far from all its other values.'),
      expect.stringContaining('"area" has 45,000 in row 300,'),
    ]);
  });

  it("do not hide a column that does give the target away", () => {
    const rows = houses.map((house) => ({ ...house, tax: Number(house.price) / 10 }));
    const warnings = warningsOf([...rows, { town: null, area: null, price: 54e6, tax: null }]);
    expect(warnings.filter((warning) => warning.includes("away"))).toEqual([
      expect.stringContaining('"tax" alone'),
    ]);
  });

  it("are counted, and found in any of several targets", () => {
    const rows = houses.map((house, row) =>
      row === 7 || row === 9 ? { ...house, area: -9990 - row } : house,
    );
    expect(warningsOf(rows, { targets: ["price", "area"] })).toEqual([
      expect.stringContaining('"area" has -9,999 in row 9 and 1 value like it,'),
    ]);
  });

  it("are not seen in a long tail, or in a column that is nearly always 0", () => {
    const rows = houses.map((house, row) => ({
      ...house,
      visits: 300 / (1 + ((row * 7) % 300)),
      pool: row % 100 === 0 ? 40.5 : 0,
    }));
    expect(warningsOf(rows)).toEqual([]);
  });
});

it("warns of a column of remarks that mostly occur once, unless it was asked for", () => {
  const rows = houses.map((house, row) => ({ ...house, note: row % 3 ? "none" : `call ${row}` }));
  expect(warningsOf(rows, { holdout: 0 })).toEqual([
    expect.stringContaining('"note" has 100 values that only one training row has'),
  ]);
  expect(warningsOf(rows, { use: ["note"] })).toEqual([]);
});
