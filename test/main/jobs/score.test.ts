import { rmSync } from "node:fs";
import { afterAll, beforeAll, expect, test } from "vitest";
import { cellsOf, findColumn } from "../../../core/data/columns";
import { serialiseModel } from "../../../core/learning/model/modelFile";
import { loadModel } from "../../../main/store/models";
import { loadTable } from "../../../main/store/tables";
import { reckonJson } from "../../support/cli";
import { Project } from "../../support/project";
import { scratchFolder } from "../../support/scratch";

const scratch = scratchFolder();
const FRESH = "code,day,size\n1.10,03/04/2024,1.500\n1.10,11/02/2024,2.250\n";
let project, model, expected;

const edit = ({ id }, edit) => project.work("data.edit", { item: id, edit });
const times = (by: number) => ({
  kind: "derive",
  name: "twice",
  formula: { op: "multiply", args: [{ column: "size" }, by] },
});

async function score(table, file?: string | null) {
  const input = { model: model.version, table: table.version, name: "scored", file };
  const { item, ...rest } = await project.work("networks.score", input);
  const scored = item && (await loadTable(project.store, item.version));
  return { ...rest, predictions: scored && cellsOf(findColumn(scored, "prediction")) };
}

// It was trained on codes as text, months before days, and decimal commas.
beforeAll(async () => {
  project = new Project(scratch.path("score.reckon"));
  const rows = Array.from({ length: 84 }, (_, at) =>
    [
      ["1.1", "1.10", "x"][at % 3],
      `${1 + (at % 12)}/${1 + (at % 28)}/2024`,
      `"${at * 40},5"`,
      `${at}.5`,
    ].join(),
  );
  const file = scratch.write("jobs.csv", `code,day,size,cost\n${rows.join("\n")}\n`);
  const { version } = await edit(await project.import(file, "jobs"), times(2));
  const settings = { targets: ["cost"], use: ["day"], epochs: 3 };
  model = await project.work("networks.train", { table: version, settings, into: "cost" });
  const saved = scratch.write(
    "cost.json",
    serialiseModel(await loadModel(project.store, model.version)),
  );
  const { rows: answers } = reckonJson(["predict", saved, scratch.write("fresh.csv", FRESH)]);
  expected = answers.map(({ prediction }) => prediction);
});
afterAll(() => project.close());

test("a table that was read otherwise, renamed and derived from is scored as its file is", async () => {
  const path = scratch.write("fresh.csv", FRESH);
  const table = await project.import(path, "fresh");
  await edit(table, times(-100));
  const renamed = await edit(table, { kind: "rename", column: "code", name: "kind" });
  expect(await score(renamed)).toMatchObject({ needsFile: path });
  expect(await score(renamed, path)).toMatchObject({ predictions: expected, notices: [] });
});

test.each([
  ["gone", (path) => rmSync(path)],
  ["changed", () => scratch.write("other.csv", FRESH.replace("2.250", "9.250"))],
])("if the file is %s, the doubtful columns are named", async (_, spoil) => {
  const path = scratch.write("other.csv", FRESH);
  const table = await project.import(path, "other");
  spoil(path);
  const { notices, predictions } = await score(table, path);
  expect(predictions).not.toEqual(expected);
  const doubts = notices.filter(({ code }) => code === "read-differently");
  expect(doubts.map(({ message }) => message.split('"')[1])).toContain("code");
});
