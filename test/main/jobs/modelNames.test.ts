// Rules, their model and its table go on fitting each other when a column is renamed.
import { readFileSync } from "node:fs";
import { afterAll, beforeAll, expect, test } from "vitest";
import { parseModel } from "../../../core/learning/model/modelFile";
import { defaultSetup } from "../../../main/ipc/runSetupSchema";
import { Project } from "../../support/project";
import { scratchFolder } from "../../support/scratch";

const scratch = scratchFolder();
let project, table, rules;

const textWith = (input: string) => `ruleset Loans {
  variables { Double ${input}; Double debt; static Model net = new Model("risk"); String risky; }
  inputs { ${input}, debt }; outputs { risky };
  void process() { Guess: risky = net.predict(this); } }`;

const train = (into) =>
  project.work("networks.train", {
    table: table.version,
    settings: { targets: ["late"], epochs: 3 },
    into,
  });

const run = (input: string, setup = {}) =>
  project.work("runs.run", {
    item: rules.id,
    text: textWith(input),
    setup: { ...defaultSetup(), mode: "table", table: table.id, ...setup },
    plugins: [],
    startedAt: 0,
  });

async function expectFit(input: string) {
  const text = textWith(input);
  const report = await run(input);
  expect([report.fault, report.rowCount]).toEqual([undefined, 40]);
  expect((await project.work("rulesets.review", { text, engines: [] })).problems).toEqual([]);
  const path = scratch.path("risk.json");
  await project.work("runs.saveResource", { text, plugins: [], kind: "model", name: "risk", path });
  const { inputs } = parseModel(readFileSync(path, "utf8"), path);
  expect(inputs.map(({ name }) => name)).toEqual([input, "debt"]);
}

beforeAll(async () => {
  project = new Project(scratch.path("names.reckon"));
  const rows = Array.from({ length: 40 }, (_, at) => `${at % 9}.5,${at % 7}.5,${at % 9 > 4}`);
  table = await project.import(
    scratch.write("a.csv", `income,debt,late\n${rows.join("\n")}\n`),
    "a",
  );
  rules = await project.store.createItem("ruleset", "Loans", { body: { text: "" } });
});
afterAll(() => project.close());

test("rules may use either name of a renamed column, before and after training again", async () => {
  const model = await train("risk");
  const edit = { kind: "rename", column: "income", name: "salary" };
  table = await project.work("data.edit", { item: table.id, edit });
  await expectFit("income");
  await expectFit("salary");
  await train(model.id);
  await expectFit("income");
  await expectFit("salary");
});

test("only a value that was typed for every row stands in for a column", async () => {
  const inputs = [["wage", "3"]];
  const faultOf = (everyRow) =>
    run("wage", { inputs, everyRow }).then(
      ({ fault }) => fault,
      (error) => error,
    );
  expect((await faultOf([])).message).toMatch(/wage/);
  expect((await faultOf(["wage"])).message).toMatch(/needs a value called/);
});
