import { expect, test } from "vitest";
import { clamp, countTo, sum } from "../../../core/base/numbers";
import { ascendingOrder } from "../../../core/base/radixSort";
import { Random } from "../../../core/base/random";

test("sum adds arrays and typed arrays, and nothing is 0", () => {
  expect([sum([1, 2, 3.5]), sum(Uint8Array.of(200, 200)), sum([])]).toEqual([6.5, 400, 0]);
});

test("clamp keeps NaN, and prefers the lower bound when the bounds cross", () => {
  expect([-1, 0.5, 2, NaN].map((value) => clamp(value, 0, 1))).toEqual([0, 0.5, 1, NaN]);
  expect(clamp(5, 0, -1)).toBe(0);
});

test.each([300, 60_000])("the radix sort of %i keys is a stable sort with NaN last", (count) => {
  const random = new Random(1);
  const odd = [0, -0, NaN, Infinity, -Infinity, 5e-324, -5e-324];
  const draw = () =>
    random.below(4) === 0 ? odd[random.below(odd.length)] : random.between(-9, 9);
  const keys = Float64Array.from({ length: count + 1 }, draw).subarray(1);
  const byKey = (a: number, b: number) =>
    Number(isNaN(keys[a])) - Number(isNaN(keys[b])) || keys[a] - keys[b] || a - b;
  expect(ascendingOrder(keys).join()).toBe(countTo(count).sort(byKey).join());
});
