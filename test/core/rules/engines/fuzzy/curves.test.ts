import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { loadRuleset } from "../../../../../core/rules/formats/read";
import {
  editsFor,
  handlesOf,
  moveHandle,
  shiftSet,
  stepOf,
} from "../../../../../core/rules/language/fuzzy/handles";
import { type Hedge, hedgedCurve } from "../../../../../core/rules/language/fuzzy/hedges";
import { setCurve } from "../../../../../core/rules/language/fuzzy/sets";
import type { Edit } from "../../../../../core/rules/language/problem";

const sourceOf = (...shapes: string[]) => {
  const sets = shapes.map((shape, at) => `${shape.split("(")[0]} s${at} = new ${shape};`);
  return `ruleset R { variables { Fuzzy x = new Fuzzy(-10, 10) { ${sets.join(" ")} }; } void process() {} }`;
};
const read = (source: string) => loadRuleset(source).variables[0].fuzzy!;

describe("membership", () => {
  it.each<[string[], Hedge[], number, number]>([
    [["Sigmoid(0, 2, 10, ARL.Up)"], [], 1, 0.125],
    [["Sigmoid(0, 2, 10, ARL.Up)"], [], 6, 0.875],
    [["Sigmoid(0, 2, 10, ARL.Down)"], [], 6, 0.125],
    [["Triangle(0, 0, 4)"], [], 0, 1],
    [["Trapezoid(0, 1, 4, 4)"], [], 4, 1],
    [["Segments(0, 0.25, 4, 0.75)"], [], -3, 0.25],
    [["Segments(0, 0.25, 4, 0.75)"], [], 9, 0.75],
    [["Segments(0, 0, 0, 1, 4, 0)"], [], 0, 1],
    [["Triangle(0, 4, 8)", "Complement(s0)"], [], 1, 0.75],
    [["Triangle(0, 4, 8)", "Complement(s0)", "Complement(s1)"], [], 1, 0.25],
    [["Triangle(0, 4, 8)"], ["not", "very"], 2, 0.75],
    [["Triangle(0, 4, 8)"], ["very", "not"], 1, 0.5625],
    [["Triangle(0, 4, 8)"], ["extremely"], 2, 0.125],
    [["Triangle(0, 4, 8)"], ["slightly"], 2, 0.5 ** 0.3],
    [["Triangle(0, 4, 8)"], ["slightly"], 9, 0],
    [["Triangle(0, 4, 8)"], ["generally", "positively"], 3, 0.75],
    [["Triangle(0, 4, 8)"], ["above"], 7, 0.75],
    [["Triangle(0, 4, 8)"], ["above"], 1, 0],
    [["Triangle(0, 4, 8)"], ["below"], -5, 1],
    [["Shoulder(0, 4, ARL.Left)"], ["above"], 3, 0.75],
    [["Shoulder(0, 4, ARL.Left)"], ["below"], -5, 0],
    [["Shoulder(0, 4, ARL.Left)", "Complement(s0)"], ["below"], 1, 0.75],
    [["Segments(0, 0, 2, 0.5, 4, 0.5, 6, 0)"], ["above"], 3, 0],
    [["Segments(0, 0, 2, 0.5, 4, 0.5, 6, 0)"], ["above"], 5, 0.75],
  ])("of %j under %j at %d is %d", (shapes, hedges, x, expected) => {
    const { sets } = read(sourceOf(...shapes));
    expect(hedgedCurve(sets, sets.length - 1, hedges)(x)).toBeCloseTo(expected, 12);
  });
});

describe("handles", () => {
  const SHAPES = [
    "Triangle(-4, 0, 2 * 2)",
    "Trapezoid(-4, -1, 1, 4)",
    "Shoulder(-2, 3, ARL.Left)",
    "Linear(-2, 3, ARL.Up)",
    "Sigmoid(-2, 0, 3, ARL.Down)",
    "Gaussian(1, 2)",
    "Beta(9, 2)",
    "Pi(-1, 2.5)",
    "Segments(-3, 0, 0, 0.6, 5, 0.2)",
  ];
  const apply = (source: string, edits: Edit[]) =>
    edits.reduceRight(
      (text, { from, to, insert }) => text.slice(0, from) + insert + text.slice(to),
      source,
    );

  it.each(SHAPES)("of %s lie on its curve", (shape) => {
    const range = read(sourceOf(shape));
    const handles = handlesOf(range.sets[0], range);
    expect(handles.length).toBeGreaterThan(1);
    for (const { x, y } of handles) expect(setCurve(range.sets, 0)(x)).toBeCloseTo(y, 12);
  });

  it("leave a valid set with short numbers, wherever they are dragged", () => {
    const drag = fc.record({
      handle: fc.nat(),
      x: fc.integer({ min: -50, max: 50 }),
      y: fc.double({ min: -1, max: 2, noNaN: true }),
      whole: fc.boolean(),
    });
    const property = fc.property(
      fc.constantFrom(...SHAPES),
      fc.array(drag, { maxLength: 6 }),
      (shape, drags) => {
        let source = sourceOf(shape);
        for (const { handle, x, y, whole } of drags) {
          const range = read(source);
          const [set] = range.sets;
          const handles = handlesOf(set, range);
          const place = { x: x * stepOf(range), y };
          const numbers = whole
            ? shiftSet(set, place.x)
            : moveHandle(set, handles[handle % handles.length], place, range);
          source = apply(source, editsFor(set, numbers));
          expect(read(source).sets[0].numbers).toEqual(numbers);
          expect(source).not.toMatch(/\.\d{3}|e-/);
        }
      },
    );
    fc.assert(property, { seed: 1, numRuns: 300 });
  });

  it("rewrite only the number that moved", () => {
    const source = sourceOf(SHAPES[0]);
    const range = read(source);
    const [set] = range.sets;
    const moved = moveHandle(set, handlesOf(set, range)[1], { x: -9, y: 0 }, range);
    expect(apply(source, editsFor(set, moved))).toContain("Triangle(-4, -4, 2 * 2)");
  });
});
