import { expect, it } from "vitest";
import { tableFromRows } from "../../../core/data/rows";
import { importText } from "../../../core/usecases/importTable";
import { chooseInputs } from "../../../core/learning/dataset/inputColumns";

const table = tableFromRows(
  Array.from({ length: 100 }, (_, row) => ({
    notes: row % 2 ? null : `asked about invoice ${Math.min(row, 70)}`,
    answer: `I would say ${row % 5}`,
    town: `Town${Math.min(row, 70)}`,
  })),
);

it("leaves out free text, but neither phrases that recur nor rare names", () => {
  expect(chooseInputs(table, [], {}).ignored).toEqual([
    { name: "notes", reason: "it holds free text" },
  ]);
  expect(chooseInputs(table, [], { use: ["notes"] }).ignored).toEqual([]);
});

it("advises leaving out a row of totals that made a column text", async () => {
  const lines = Array.from({ length: 40 }, (_, row) => `${row * 3},${row % 7}`);
  const { table } = await importText(["number,size", ...lines, "Total,300"].join("\n"));
  expect(() => chooseInputs(table, [], {})).toThrow("(skipTotals: true)");
});
