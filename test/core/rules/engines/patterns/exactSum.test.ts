import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { ExactSum } from "../../../../../core/rules/engines/patterns/exactSum";

/** Whole numbers of very different sizes, whose true sum a BigInt can hold. */
const term = fc
  .tuple(fc.integer({ min: -9, max: 9 }), fc.constantFrom(0, 1, 52, 53, 54, 106, 107, 160))
  .map(([digit, power]) => digit * 2 ** power);

describe("ExactSum", () => {
  it("rounds the true sum once, whatever was added and taken out again", () => {
    const property = fc.property(fc.array(term), fc.array(term), (kept, undone) => {
      const sum = new ExactSum();
      for (const value of [...undone, ...kept, ...undone.map((each) => -each)]) sum.add(value);
      expect(sum.value()).toBe(Number(kept.reduce((total, each) => total + BigInt(each), 0n)));
    });
    fc.assert(property, { seed: 1, numRuns: 2000 });
  });
});
