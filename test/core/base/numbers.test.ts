import { expect, test } from "vitest";
import { clamp, sum } from "../../../core/base/numbers";

test("sum adds arrays and typed arrays, and nothing is 0", () => {
  expect([sum([1, 2, 3.5]), sum(Uint8Array.of(200, 200)), sum([])]).toEqual([6.5, 400, 0]);
});

test("clamp keeps NaN, and prefers the lower bound when the bounds cross", () => {
  expect([-1, 0.5, 2, NaN].map((value) => clamp(value, 0, 1))).toEqual([0, 0.5, 1, NaN]);
  expect(clamp(5, 0, -1)).toBe(0);
});
