import fc from "fast-check";
import { expect, test } from "vitest";
import { meet, pointsOf, unionOf } from "../../../../core/rules/analysis/cases/ranges";

const points = fc.array(fc.nat(300), { maxLength: 30, size: "max" });

test("sets meet if they share a value", () => {
  const agree = (a: number[], b: number[]) => {
    expect(meet(pointsOf(a), pointsOf(b))).toBe(a.some((value) => b.includes(value)));
  };
  fc.assert(fc.property(points, points, agree), { seed: 1, numRuns: 500 });
});

test("a union holds just the values of its parts, in order and apart", () => {
  const range = fc.tuple(fc.nat(60), fc.nat(6)).map(([low, length]) => [low, low + length]);
  const agree = (all: number[][]) => {
    const union = unionOf(all);
    for (let value = 0; value < 70; value += 0.5)
      expect(meet(union, [value, value])).toBe(
        all.some(([low, high]) => low <= value && value <= high),
      );
    for (let at = 2; at < union.length; at += 2) expect(union[at]).toBeGreaterThan(union[at - 1]);
  };
  fc.assert(fc.property(fc.array(range), agree), { seed: 1 });
});
