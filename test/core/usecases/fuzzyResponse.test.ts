import { expect, it } from "vitest";
import { fuzzyResponse } from "../../../core/usecases/fuzzyResponse";

const text = `ruleset Mix {
  variables {
    Double reading; Boolean on; Model net = new Model("absent");
    Fuzzy x = new Fuzzy(0, 4) { Linear high = new Linear(0, 4, ARL.Up); };
    Fuzzy y = new Fuzzy(0, 8) { Linear high = new Linear(0, 8, ARL.Up); };
    Fuzzy z = new Fuzzy(0, 100) { Triangle low = new Triangle(10, 20, 30); Triangle top = new Triangle(70, 80, 90); };
  }
  inputs { reading, y, on }; outputs { z };
  void mix() using Fuzzy {
    : x = reading / 2;
    : if (x is high) then z is low;
    : if (y is high and on) then z is top;
  }
  void process() { : mix(); : z = 0; }
}`;
const request = { text, block: "mix", output: "z" };

it("sweeps one input of the block alone, and holds the others", () => {
  const { values, points, axes } = fuzzyResponse({
    ...request,
    axes: ["x"],
    held: [
      ["y", 4],
      ["on", true],
    ],
  });
  expect(axes).toEqual([{ name: "x", low: 0, high: 4 }]);
  expect([values[0], values[(points - 1) / 2], values[points - 1]]).toEqual([80, 50, 40]);
});

it("sweeps two inputs, and marks where nothing is concluded", () => {
  const { values, points } = fuzzyResponse({ ...request, axes: ["x", "y"], held: [["on", true]] });
  const corners = [0, points - 1, points * (points - 1), points * points - 1];
  expect(corners.map((cell) => values[cell])).toEqual([NaN, 20, 80, 50]);
});

it("refuses an axis that is not a fuzzy input", () => {
  expect(() => fuzzyResponse({ ...request, axes: ["on"], held: [] })).toThrow('"on"');
});
