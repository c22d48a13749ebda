import { expect, test } from "vitest";
import { diagramOf } from "../../../core/learning/kinds/network/inspect/neurons";
import { thinHistory } from "../../../core/learning/training/course";

const input = (name) => ({
  name,
  type: "number",
  center: 0,
  scale: 1,
  min: 0,
  max: 1,
  flagged: false,
});
const model = {
  inputs: [input("a"), input("b")],
  layers: [
    {
      activation: "relu",
      weights: [
        [1, 2, 9],
        [3, 4, 9],
        [5, 6, 9],
        [7, 8, 9],
      ],
    },
    { activation: "linear", weights: [[10, 20, 30, 40, 9]] },
  ],
  output: { task: "regression", targets: [{ name: "y" }] },
};

test("a diagram shows the asked stretch of each layer, without biases and never past its end", () => {
  const [inputs, hidden, outputs] = diagramOf(model, undefined, [0, 99, 0], 3);
  expect(inputs.units.map(({ name }) => name)).toEqual(["a", "b"]);
  expect(hidden).toMatchObject({
    size: 4,
    first: 1,
    weights: [
      [3, 4],
      [5, 6],
      [7, 8],
    ],
  });
  expect(outputs.weights).toEqual([[20, 30, 40]]);
});

test("a thinned loss curve keeps its first, last and best epochs", () => {
  const history = Array.from({ length: 11 }, (_, at) => ({ epoch: at + 1 }));
  expect(thinHistory(history, 3, 7).map(({ epoch }) => epoch)).toEqual([1, 5, 7, 9, 11]);
});
