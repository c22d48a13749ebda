import { expect, test } from "vitest";
import { selectRows } from "../../../core/data";
import { parseModel, serialiseModel } from "../../../core/learning";
import { editTable, editWeights, importText, reportModel, train } from "../../../core/usecases";
import { orchardCsv } from "../../support/orchard";

const { table } = await importText(orchardCsv(80));
const settings = { targets: ["fruit"], algorithm: "linear", seed: 3 };
const hashOf = async (table) => (await train({ table, settings })).model.training.data.sha256;

test("a model's file has its settings and figures, and its report shows them", async () => {
  const { model, metrics, baseline } = await train({ table, settings });
  const read = parseModel(serialiseModel(model));
  expect(read.training).toMatchObject({
    data: { rows: 80 },
    settings,
    judgedOn: "holdout",
    figures: { accuracy: metrics.accuracy },
    baseline: { accuracy: baseline.accuracy },
  });
  const again = await train({ table, settings: read.training.settings });
  expect(serialiseModel(again.model)).toBe(serialiseModel(model));
  const { page } = await reportModel({ name: "fruit", model: read });
  expect(page).toContain(`<b>${(100 * metrics.accuracy).toFixed(1)}%</b>`);
  expect(page).toContain(read.training.data.sha256);
});

test("the hash follows the values, not how they are held", async () => {
  const [header, ...lines] = orchardCsv(80).trim().split("\n");
  const reversed = (await importText([header, ...lines.toReversed()].join("\n"))).table;
  const same = selectRows(
    reversed,
    lines.map((_, row) => 79 - row),
  );
  const edit = (column, text) =>
    editTable(table, { kind: "cells", rows: [79], columns: [column], texts: [[text]] });
  const hashes = await Promise.all(
    [table, same, reversed, edit("sugar", "1"), edit("farm", "Dale")].map(hashOf),
  );
  expect(hashes[1]).toBe(hashes[0]);
  expect(new Set(hashes).size).toBe(4);
});

test("edited weights void the figures", async () => {
  const { model } = await train({ table, settings: { ...settings, algorithm: "adam", epochs: 1 } });
  const { training } = editWeights(model, { action: "resetNetwork" }, 1);
  expect([training.edited, training.figures]).toEqual([true, undefined]);
});
