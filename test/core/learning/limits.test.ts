import { expect, it } from "vitest";
import { fit, type NetworkJob } from "../../../core/learning/kinds/network/training/fit";
import { TrainingControl } from "../../../core/learning/training/control";
import { makePlan } from "../../../core/learning/training/plan";
import { validationOf } from "../../../core/learning/training/validation";
import { drawTable, numberTable } from "../../support/networks";

/** Each of `count` words three times, after some gaps. */
const wordTable = (count: number, gaps = 0) =>
  drawTable(3 * count + gaps, (random, row) => ({
    colour: row < gaps ? null : `w${row % count}`,
    y: random.next(),
  }));

it("refuses a network just past 16 million weights, counting those of its embedding", () => {
  const table = wordTable(1000);
  const plan = (second: number) => () =>
    makePlan({
      table,
      settings: { targets: ["y"], holdout: 0, embedding: 64, hidden: [3998, second] },
    });
  // 1,001 × 128 in the embedding, 129 × 3,998 in the first layer, and 4,000 for each of the second's.
  expect(plan(3839)).not.toThrow();
  expect(plan(3840)).toThrow("16,003,871 weights");
});

it.each([
  [16, 5],
  [1640, 0],
])("offers a blend no more copies than a file holds: of %i units, %i", async (units, copies) => {
  const settings = { hidden: [units, units], embedding: 0, epochs: 1, patience: 1, holdout: 0 };
  const plan = makePlan({ table: numberTable(40, 2, 2), settings });
  const { dataset, training: rows, inputs } = plan;
  const job = { dataset, rows, inputs, recipe: plan.decide(rows.length).recipe };
  const { peers } = await fit({ ...job, validation: validationOf(job) } as NetworkJob, {
    control: new TrainingControl(),
  });
  expect(peers).toHaveLength(copies);
});

it.each([
  [500, 1, "backprop", false],
  [501, 0, "backprop", true],
  [500, 1, "trees", false],
])("says only if categories are lost: %i, %i gaps, %s", (count, gaps, algorithm, isLost) => {
  const settings = { targets: ["y"], holdout: 0, algorithm };
  const { notices } = makePlan({ table: wordTable(count, gaps), settings });
  expect(notices.some(({ code }) => code === "many-categories")).toBe(isLost);
});
