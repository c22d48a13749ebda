import { deserialize, serialize } from "node:v8";
import { expect, test } from "vitest";
import { LongDecimal, Random } from "../../../core/base";
import { cellsOf, columnFromValues, infoOf, Settling, type Table } from "../../../core/data";
import { ByteWriter } from "../../../core/data/write/byteWriter";
import { Paged } from "../../../core/usecases/backtest/paged";

const LONG = new LongDecimal("1.00000000000000000000001");

test("blocks settle into the column that their values make together", () => {
  const random = new Random(1);
  const sorts = [
    () => null,
    () => random.below(4),
    () => random.below(14),
    () => random.below(40) / 8,
    () => LONG,
    () => "2024-03-04",
    () => "2024-03-04T00:00:00",
    () => "2024-03-04T10:00:00Z",
    () => ["a", true, [1]][random.below(3)],
  ];
  for (let round = 0; round < 2000; round++) {
    const pick = () => sorts[random.below(sorts.length)];
    const usual = [pick(), pick()];
    const parts = Array.from({ length: 3 }, () => {
      const own = usual[random.below(2)];
      return Array.from({ length: 1 + random.below(9) }, () => (random.below(5) ? own() : null));
    });
    const settling = new Settling();
    const kept = parts.map((values) =>
      serialize(
        settling.add({ rowCount: values.length, columns: [columnFromValues("x", values)] }),
      ),
    );
    const settled = kept.map((bytes) => settling.settle(deserialize(bytes) as Table).columns[0]);
    const whole = columnFromValues("x", parts.flat());
    expect([settling.columns, settled.flatMap(cellsOf)]).toEqual([[infoOf(whole)], cellsOf(whole)]);
    expect(settling.hasDigits).toEqual(["digits" in whole]);
  }
});

test("short numbers and texts are written as JavaScript writes them", () => {
  const random = new Random(2);
  const numbers = [0, -0, 1e-6, 1e-7, 999999999.999999, 1e9, 0.1 + 0.2, NaN, Infinity];
  for (let round = 0; round < 50_000; round++)
    numbers.push(
      Number(`${random.between(-1, 1).toFixed(random.below(17))}e${random.below(18) - 6}`),
    );
  const out = new ByteWriter();
  const short = numbers.filter((value) => out.shortNumber(value) && (out.text(" é😀"), true));
  expect(short.length).toBeGreaterThan(10_000);
  expect(new TextDecoder().decode(out.take())).toBe(short.map((value) => `${value} é😀`).join(""));
});

test("pages give back what they were given", () => {
  const random = new Random(3);
  const values = Array.from({ length: 60_000 }, (_, row) =>
    row < 20_000 ? "same" : [random.next(), NaN, null, LONG, [row], 3][random.below(6)],
  );
  const paged = new Paged<unknown>((page) => () => structuredClone(page));
  for (const value of values) paged.push(value);
  expect(values.map((_, row) => paged.at(row))).toStrictEqual(values);
});
