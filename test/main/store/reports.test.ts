import { copyFileSync } from "node:fs";
import { expect, test } from "vitest";
import { withMetrics } from "../../../core/learning/evaluation/advice";
import { loadStoredModel } from "../../../main/store/models";
import { closeProjectFile, openProjectFile } from "../../../main/store/projectFile";
import { reportSchema } from "../../../main/store/reportSchema";
import { Store } from "../../../main/store/store";
import { scratchFolder } from "../../support/scratch";

const scratch = scratchFolder();

test("a report that was stored with sentences has notices that name no flag", async () => {
  copyFileSync("test/fixtures/formats/project-1-full.reckon", scratch.path("old.reckon"));
  const database = openProjectFile(scratch.path("old.reckon"), {});
  const store = new Store(database);
  const { version } = store.listItems().find(({ kind }) => kind === "model");
  const { model, run } = await loadStoredModel(store, version);
  const { report } = store.readVersion(version).body.run;
  closeProjectFile(database);
  expect(run.report).toMatchObject({ kind: "Network", structure: report.shape.join("–") });
  expect(model.layers).toHaveLength(report.shape.length - 1);

  const warnings = [
    '"id" is ignored because it counts the rows. You can choose to keep it (--use "id").',
    '"paid (net)" alone gives "y" away. If it will not be known at the time of a prediction, leave it out (--ignore "paid (net)").',
    'The rare class "a" is mostly missed: 0 of its 9 rows found. Balancing the classes (--balance) or a lower cut-off for it (--positive "a" --cutoff P) may help.',
  ];
  const upgraded = reportSchema.parse({ ...report, warnings });
  expect(upgraded.notices.map(({ code, message }) => `${code}: ${message}`)).toEqual([
    'ignored-column: "id" is ignored because it counts the rows.',
    'stored-warning: "paid (net)" alone gives "y" away. If it will not be known at the time of a prediction, leave it out.',
    'missed-class: The rare class "a" is mostly missed: 0 of its 9 rows found. Balancing the classes or a lower cut-off for it may help.',
  ]);
  expect(reportSchema.parse(upgraded)).toEqual(upgraded);
  expect(withMetrics(upgraded, report.metrics).notices).toEqual(upgraded.notices.slice(0, 2));
});
