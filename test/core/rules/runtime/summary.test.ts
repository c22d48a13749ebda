import { expect, test } from "vitest";
import { describeRange } from "../../../../core/base";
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

test("money has an exact total, which a rate and a Double lack", () => {
  const described = (kind: "decimal" | "double", unit: number) => {
    const tally = new OutputTally("x", { kind });
    for (let count = 1; count <= 1000; count++) tally.add(count / unit);
    return describeRange(tally.summary().range!);
  };
  expect(described("decimal", 10)).toBe("0.10 to 100.00, mean 50.05, total 50050.00");
  expect(described("decimal", 1000)).toBe("0.001 to 1, mean 0.5005");
  expect(described("double", 10)).toBe("0.1 to 100, mean 50.05");
});
