import { expect, test } from "vitest";
import { summariseOutput } from "../../../../core/rules/run/summary";

const summaryOf = (...values: number[]) =>
  summariseOutput(
    "x",
    values.map((x) => ({ x })),
  );

test("round numbers are counted, and long fractions get a range", () => {
  expect(summaryOf(4.5, 12, 4.5).commonest).toEqual([
    [4.5, 2],
    [12, 1],
  ]);
  expect(summaryOf(0.125, 0.875).range).toEqual({ min: 0.125, mean: 0.5, max: 0.875 });
});
