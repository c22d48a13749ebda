import { describe, expect, it } from "vitest";
import { Random } from "../../../../../core/base/random";
import { Bindings } from "../../../../../core/rules/engines/predicate/machine/bindings";
import { encodeTerm } from "../../../../../core/rules/engines/predicate/machine/encoding";
import { evaluate } from "../../../../../core/rules/engines/predicate/machine/evaluate";
import {
  compound,
  compoundOf,
  Float,
  makeInteger,
  type Term,
  Text,
} from "../../../../../core/rules/engines/predicate/machine/terms";
import { Variant, VariantSet } from "../../../../../core/rules/engines/predicate/machine/variants";
import { compareTerms } from "../../../../../core/rules/engines/predicate/machine/walk";

const random = new Random(7);
const bindings = new Bindings();
const CONSTANTS = ["a", "f", "1", 0, 1, -1, 2 ** 29, -(2 ** 29), 2 ** 32, 1n << 70n];
const BOXED = [new Float(1), new Float(0), new Float(-0), new Text("a")];
const LEAVES = [...CONSTANTS, ...BOXED, bindings.fresh(), bindings.fresh()];

function randomTerm(depth: number): Term {
  if (depth === 0 || random.next() < 0.8)
    return random.next() < 0.7 ? LEAVES[random.below(LEAVES.length)] : random.below(200) - 100;
  const args = Array.from({ length: 1 + random.below(5) }, () => randomTerm(depth - 1));
  return compoundOf("f", args);
}

const textOf = (term: Term) => JSON.stringify(encodeTerm(term));

describe("terms", () => {
  it.each([0, 1, 2, 3])("are told apart in a table, in lists of %i", (length) => {
    const [variant, set, numbered] = [new Variant(), new VariantSet(), new VariantSet()];
    const numbers = new Map<string, number>();
    for (let round = 0; round < 3000; round++) {
      const terms = Array.from({ length }, () => randomTerm(2));
      const text = textOf(compoundOf("", terms));
      const isNew = !numbers.has(text);
      if (isNew) numbers.set(text, numbers.size);
      variant.read(terms, 0);
      expect([set.add(variant), numbered.numberOf(variant)]).toEqual([isNew, numbers.get(text)]);
    }
  });

  it("are copied whole, and compare alike however deep they lie", () => {
    const bury = (term: Term) =>
      Array.from({ length: 250 }).reduce<Term>((it) => compound("s", it), term);
    for (let round = 0; round < 300; round++) {
      const [a, b] = [0, 1].map(() => compound("f", randomTerm(0), randomTerm(3), randomTerm(3)));
      expect(textOf(bindings.copy(a))).toBe(textOf(a));
      expect(compareTerms(a, b)).toBe(compareTerms(bury(a), bury(b)));
    }
  });

  it("shift and are raised to a power as bigints are", () => {
    for (const a of [0, 1, -1, 2, -3, 7, 2 ** 31, -(2 ** 40) - 1, 2 ** 53 - 1]) {
      for (let b = 0; b < 70; b++) {
        const [x, y] = [BigInt(a), BigInt(b)];
        const values = ["<<", ">>", "^"].map((name) => evaluate(compound(name, a, b)));
        expect(values).toEqual([x << y, x >> y, x ** y].map(makeInteger));
      }
    }
  });
});
