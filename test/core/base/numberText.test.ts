import { expect, it } from "vitest";
import { roundStatistic, showJson, showNumber } from "../../../core/base/numberText";
import { Random } from "../../../core/base/random";

it.each([
  [0, "0"],
  [-0, "0"],
  [5764.36, "5764.36"],
  [5764.360000000012, "5764.36"],
  [0.1 + 0.2, "0.3"],
  [0.9997191534477123, "0.9997"],
  [Math.fround(0.1), "0.1000"],
  [-100 / 3, "-33.3333"],
  [1e7 / 3, "3333333.33"],
  [1 / 3000, "0.0003333"],
  [1 / 3e7, "3.333e-8"],
  [0.499996123456, "0.499996"],
  [-122.4194155, "-122.4194155"],
  [0.00000001, "0.00000001"],
  [4111111111111111, "4111111111111111"],
  [12345678901234.56, "12345678901234.56"],
  [2 ** 100, "1.268e+30"],
  [-Infinity, "-Infinity"],
])("%d shows as %s", (value, text) => expect(showNumber(value)).toBe(text));

it("never loses a digit of an identifier or of an amount", () => {
  const random = new Random(1);
  for (let round = 0; round < 3000; round++) {
    const places = random.below(5);
    const digits = Math.floor(random.next() * 10 ** (1 + random.below(15)));
    const value = Number(`${digits}e-${places}`);
    expect(Number(showNumber(value, random.below(7)))).toBe(value);
  }
});

it("rounds a statistic that happens to be short", () => {
  expect([449.29136246, 149999.5, 0, NaN].map(roundStatistic)).toEqual([449.291, 149999.5, 0, NaN]);
});

it("rounds the numbers in a list or an object, and leaves text alone", () => {
  expect(showJson({ a: [2 / 3], b: "0.123456789012" })).toBe('{"a":[0.6667],"b":"0.123456789012"}');
});
