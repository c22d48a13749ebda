import { expect, test } from "vitest";
import { OutputTally } from "../../../../core/rules/run/summary";

function summaryOf(...values: number[]) {
  const tally = new OutputTally("x", { kind: "double" });
  for (const value of values) tally.add(value);
  return tally.summary();
}

test("round numbers are counted, and long fractions get a range", () => {
  expect(summaryOf(4.5, 12, 4.5).commonest).toEqual([
    [4.5, 2],
    [12, 1],
  ]);
  expect(summaryOf(0.125, 0.875).range).toEqual({ min: 0.125, mean: 0.5, max: 0.875 });
});
