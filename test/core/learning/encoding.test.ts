import { expect, it } from "vitest";
import { openSource } from "../../../core/data/dataSet";
import { decodeRow, encodeRow, fitEncoding } from "../../../core/learning/dataset/encoding";
import { sourceOfText } from "../../../core/data/read/source";
import { tableFromRows, tableToRows } from "../../../core/data/rows";
import { importText } from "../../../core/usecases/importTable";

const TEXT = "size,colour,day,y\n0,red,2024-01-01,1\n1,blue,2024-01-03,2\n5,red,2024-01-05,3\n,,,4";
const options = { columns: [{ name: "y", role: "output" as const }] };
const { table } = await importText(TEXT, "t.csv", options);
const near = (...values: number[]) => values.map((value): unknown => expect.closeTo(value, 9));

it("scales numbers to 0.1, 0.5 and 0.9, and gives each category a unit", async () => {
  const encoding = await fitEncoding(table, { scaling: "able" });
  expect(encoding.width).toBe(4);
  expect(tableToRows(table).map((row) => encodeRow(encoding, row))).toEqual([
    near(0.1, 1, 0, 0.1),
    near(0.3, 0, 1, 0.5),
    near(0.9, 1, 0, 0.9),
    near(0.5, 0, 0, 0.5),
  ]);
  expect(decodeRow(encoding, [0.7, 0.2, 0.6, 0.3])).toEqual({
    size: expect.closeTo(3.5, 9),
    colour: "blue",
    day: "2024-01-02",
  });
});

it("takes columns by role or name, and fits a data set as it does a table", async () => {
  const outputs = await fitEncoding(table, { columns: "output" });
  expect(encodeRow(outputs, { y: 4 })).toEqual(near(1.5 / Math.sqrt(5 / 3)));
  const data = await openSource(sourceOfText(TEXT), options);
  const columns = ["colour", "size"];
  const inBlocks = { ...data, blocks: () => data.blocks({ rows: 1 }) };
  const [first, second] = [
    await fitEncoding(inBlocks, { columns }),
    await fitEncoding(table, { columns }),
  ];
  const row = { colour: "blue", size: 3 };
  expect(encodeRow(first, row)).toEqual(near(...encodeRow(second, row)));
});

it("has scalings that hit their fixed points, and invert", async () => {
  const fit = (scaling, ...values) =>
    fitEncoding(tableFromRows(values.map((x) => ({ x }))), { scaling });
  const able = await fit("able", 0, 1, 5, null);
  expect([0, 1, 2, 5].flatMap((x) => encodeRow(able, { x }))).toEqual(near(0.1, 0.3, 0.5, 0.9));
  expect((await fit("standard", 1, 2, 3)).columns).toMatchObject([{ center: 2, scale: 1 }]);
  for (const each of [able, await fit("standard", 0, 1, 5, null, 1000), await fit("able", 3, 3)]) {
    for (const x of [-4, 0.5, 3, 80]) {
      expect(decodeRow(each, encodeRow(each, { x })).x).toBeCloseTo(x, 9);
    }
  }
});

it("names what does not fit", async () => {
  const encoding = await fitEncoding(table, { columns: ["size"] });
  expect(() => encodeRow(encoding, {})).toThrow(/"size", which the row lacks/);
  expect(() => encodeRow(encoding, { size: "big" })).toThrow(/"size" needs a number, but is "big"/);
  expect(() => decodeRow(encoding, [1, 2])).toThrow(/2 were given/);
  await expect(fitEncoding(table, { columns: ["sise"] })).rejects.toThrow(/Did you mean "size"/);
  await expect(fitEncoding(table, { columns: "ignore" })).rejects.toThrow(/No column has the role/);
});
