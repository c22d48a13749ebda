// What earlier versions stored must keep giving the same answers. The fixtures are never rewritten.
import { existsSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { MIGRATIONS } from "../../main/store/migrations";
import { reckonJson } from "../support/cli";
import { orchardCsv } from "../support/orchard";
import { scratchFolder } from "../support/scratch";

const scratch = scratchFolder();
const fixture = (name: string) => `test/fixtures/formats/${name}`;

test("each format up to the current ones has a fixture", () => {
  const model = scratch.path("model.json");
  const table = scratch.write("orchard.csv", orchardCsv(50));
  reckonJson(["train", table, "--target", "fruit", "--epochs", "1", "--out", model]);
  const upTo = (last: number) => Array.from({ length: last }, (_, at) => at + 1);
  const names = [
    ...upTo(MIGRATIONS.length).map((format) => `project-${format}.reckon`),
    ...upTo(JSON.parse(readFileSync(model, "utf8")).version).map(
      (format) => `model-${format}.json`,
    ),
  ];
  expect(names).toContain("model-1.json");
  expect(names.filter((name) => !existsSync(fixture(name)))).toEqual([]);
});

test("a model file of format 1 predicts", () => {
  const rows = scratch.write(
    "rows.csv",
    "width,sugar,farm,price\n4.2,12,Hill,0.85\n9,17.5,Vale,1.82\n9,8.5,Vale,1.82\n",
  );
  const predicted = reckonJson(["predict", fixture("model-1.json"), rows]).rows;
  expect(predicted.map(({ prediction }) => prediction)).toEqual(["plum", "pear", "apple"]);
});

const near = (...values: number[]) => values.map((value) => expect.closeTo(value, 5));

// Between them: dates, merged and missing categories, derived columns, a cut-off, a removed weight.
test.each([
  ["regression", near(0.9375, 1.820453, 1.622426), "price", near(0.9375, 1.820453, 1.622426)],
  ["multilabel", [["sweet"], ["large"], ["large"]], "sweet", near(0.972798, -0.97137, -0.669629)],
  ["cutoff", [1, 0, 0], "1", near(0.999774, 0.000263, 0.454772)],
  ["pruned", ["plum", "apple", "apple"], "apple", near(0.000998, 0.984925, 0.84889)],
])("model-1-%s.json gives the answers that it gave", (name, predictions, output, scores) => {
  const file = scratch.write(
    "harvest.csv",
    "day,width,sugar,crates,farm\n2024-03-01,4.5,16,3,vale\n2024-03-02,9,9,20,unknown\n2024-03-03,8,,11,Côte\n",
  );
  const { rows } = reckonJson(["predict", fixture(`model-1-${name}.json`), file]);
  expect(rows.map((row) => row.prediction)).toEqual(predictions);
  expect(rows.map((row) => row.scores[output])).toEqual(scores);
});

test("a model file of format 2, with formulas, gives the answers that it gave", () => {
  const file = scratch.write("new.csv", "day,width,sugar,crates,farm\n2024-03-01,4.5,16,3,VALE\n");
  const [{ prediction }] = reckonJson(["predict", fixture("model-2.json"), file]).rows;
  expect(prediction).toBeCloseTo(0.9375, 5);
});

test.each([1, 2])("a ruleset's XML of format %i runs", (format) => {
  const run = (...inputs: string[]) =>
    reckonJson([
      "run",
      fixture(`ruleset-${format}.xml`),
      ...inputs.flatMap((each) => ["--set", each]),
    ]);
  expect(run("width=4.2").outputs).toEqual({ grade: "jam", alert: false });
  expect(run("width=9", "wideSpell=true", "prediction=pear").outputs).toEqual({
    grade: "show",
    alert: true,
  });
});
