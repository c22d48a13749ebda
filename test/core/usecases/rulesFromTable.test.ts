import { expect, it } from "vitest";
import { tableFromRows } from "../../../core/data/rows";
import { scoreNames } from "../../../core/learning/model/model";
import { analyse } from "../../../core/rules/analysis/review";
import { deriveColumns } from "../../../core/usecases/deriveColumns";
import { predictionsOf, predictTable } from "../../../core/usecases/predict";
import { startRulesFor } from "../../../core/usecases/rulesFromTable";
import { train } from "../../../core/usecases/train";
import { readyModel } from "../../../core/learning/model/answers";
import { run } from "../../support/rules";

const NAME = 'the "best" */ model';
const table = tableFromRows(
  Array.from({ length: 60 }, (_, row) => ({
    "Member ID": 1000 + row,
    "Visits / week": row % 11 === 0 ? null : (row * 7) % 23,
    paid: row % 4 === 0 ? "TRUE" : "FALSE",
    model: ["a", "b", "c"][row % 3],
    outcome: (row * 7) % 23 > 9 ? "stays" : "leaves",
    grade: row % 3,
    fee: ((row * 7) % 23) * 1.5 - 40,
    gym: row % 2,
    pool: Number(row % 5 > 1),
  })),
);

it.each([
  { targets: ["outcome"], scored: "stays", variable: "score" },
  { targets: ["grade"], scored: "2", variable: "score" },
  { targets: ["fee"], scored: "fee", variable: "prediction" },
  { targets: ["gym", "pool"], scored: "gym", variable: "score" },
])(
  "starts rules that get the answers of a model of $targets",
  async ({ targets, scored, variable }) => {
    const { model } = await train({ table, settings: { targets, epochs: 5 } });
    expect(scoreNames(model.output)).toContain(scored);
    const text = startRulesFor("R", table, { name: NAME, model });
    const columns = model.inputs.map(({ name }) => name);
    const { problems } = analyse(text, { models: new Map([[NAME, { columns }]]) });
    expect(problems.map(({ message }) => message)).toEqual(["No rule uses the input Member ID."]);

    const unlabelled = {
      ...table,
      columns: table.columns.filter(({ name }) => !targets.includes(name)),
    };
    const { rows } = run(text, { rows: unlabelled, models: new Map([[NAME, readyModel(model)]]) });
    const expected = [...predictionsOf(model.output, (await predictTable(model, table)).scores)];
    expect(rows).toMatchObject(
      expected.map(({ prediction, scores }) => ({
        ...(model.output.task === "classification" && { prediction }),
        [variable]: expect.closeTo(scores[scored], 4),
      })),
    );
  },
);

it("starts rules that give a model with formulas the raw columns", async () => {
  const derived = deriveColumns(table, { rate: "fee / (grade + 1)" }).table;
  const settings = { targets: ["outcome"], algorithm: "linear" };
  const { model } = await train({ table: derived, settings });
  const text = startRulesFor("R", derived, { name: "m", model });
  expect(text).not.toContain("rate");
  const { rows } = run(text, { rows: table, models: new Map([["m", readyModel(model)]]) });
  const { scores } = await predictTable(model, derived);
  expect(rows![1]).toMatchObject({ score: expect.closeTo(scores[3], 9) });
});

it("says how to compare the model's answer with the actual value", async () => {
  const { model } = await train({ table, settings: { targets: ["fee"], epochs: 1 } });
  expect(startRulesFor("R", table, { name: "m", model })).toContain(
    "  }\n  // To test the actual value, declare Decimal fee; and list it here.\n  inputs {",
  );
  expect(startRulesFor("R", table)).not.toContain("actual value");
});

it("refuses a model that reads a column which the table lacks", async () => {
  const { model } = await train({ table, settings: { targets: ["outcome"], epochs: 1 } });
  expect(() => startRulesFor("R", tableFromRows([{ x: 1 }]), { name: "m", model })).toThrow(
    'The model "m" needs the column "Visits / week"',
  );
});

it("does not test an identifier in its example", () => {
  expect(startRulesFor("R", table)).toContain("Example: if (`Visits / week` >= ");
});
