import { expect, it } from "vitest";
import { Random } from "../../../core/base/random";
import { importText } from "../../../core/usecases/importTable";

const serial = (year: number, month: number, day: number) =>
  Date.UTC(year, month, day) / 86_400_000 + 25_569;
const each = (count: number, make: (at: number) => number | string) =>
  Array.from({ length: count }, (_, at) => make(at));

async function isSuspected(values: (number | string)[], name = "x") {
  const { notices } = await importText(
    [`${name},n`, ...values.map((value) => `${value},1`)].join("\n"),
  );
  return notices.some(({ message }) => message.includes("may stand for dates"));
}

it.each<[string, (number | string)[]]>([
  ["first days of months", each(14, (at) => serial(2023, at, 1))],
  ["last days of quarters", each(12, (at) => serial(2020, 3 * at, 0))],
  ["working days", each(45, (at) => serial(2024, 0, 1 + at + 2 * Math.floor(at / 5)))],
  ["hours", each(30, (at) => (serial(2024, 0, 1) + at / 24).toFixed(5))],
  ["minutes since 1970, in seconds", each(30, (at) => 1_700_000_040 + 60 * at)],
  ["days since 1970, in milliseconds", each(30, (at) => Date.UTC(2024, 0, 30 - at))],
  ["years, months and days", each(12, (at) => 20_240_105 + 100 * at + at)],
])("numbers that are %s are suspected of being dates under any name", async (_, values) => {
  expect(await isSuspected(values)).toBe(true);
});

it.each<[string, (number | string)[]]>([
  ["invoice numbers", each(100, (at) => 45_001 + at)],
  ["a year and a count", each(25, (at) => 20_240_101 + at)],
  ["round salaries", each(50, (at) => 30_000 + 700 * at)],
  ["a meter in quarters", each(50, (at) => 45_000 + at / 4)],
  ["round budgets", each(50, (at) => 1e9 + 3e6 * at)],
])("%s are not", async (_, values) => {
  expect(await isSuspected(values)).toBe(false);
});

it("random quantities in the range of dates are not, in any order or rounding", async () => {
  const random = new Random(1);
  for (let trial = 0; trial < 300; trial++) {
    const [low, high] = [
      [2e4, 6e4],
      [45e3, 45.02e3],
      [1e9, 2e9],
    ][trial % 3];
    const unit = [0.01, 0.05, 1 / 3, 1, 100, 1000][random.below(6)];
    const values = each(
      12 + random.below(60),
      () => Math.round(random.between(low, high) / unit) * unit,
    );
    if (unit !== 1 / 3 && trial % 2 === 0) values.sort();
    expect(
      await isSuspected(values.map((value) => Number(value).toFixed(unit === 1 / 3 ? 6 : 2))),
    ).toBe(false);
  }
});

it("a name that speaks of dates is enough", async () => {
  const names = ["created_at", "shippedOn", "Bestelldatum", "fecha", "update", "speed_at_start"];
  const found = await Promise.all(names.map((name) => isSuspected([45_001, 45_002], name)));
  expect(found).toEqual([true, true, true, true, false, false]);
});

it("a name that may mean dates counts only with dates of these decades", async () => {
  expect(await isSuspected([45_306, 45_325], "Shipped")).toBe(true);
  expect(await isSuspected([45_306, 12_000], "Shipped")).toBe(false);
});
