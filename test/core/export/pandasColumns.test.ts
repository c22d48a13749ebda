import { spawnSync } from "node:child_process";
import { describe, expect, it } from "vitest";
import type { Edit, Origin } from "../../../core/data/explore/editSchema";
import { editTable } from "../../../core/usecases/editTable";
import { exportModel } from "../../../core/usecases/exportModel";
import { predictionsOf, predictTable } from "../../../core/usecases/predict";
import { train } from "../../../core/usecases/train";
import { readTable } from "../../../main/files/readTable";
import { lacks, PYTHON } from "../../support/peers";
import { scratchFolder } from "../../support/scratch";

const scratch = scratchFolder();

const python = (code: string) =>
  spawnSync(PYTHON, ["-c", code], { cwd: scratch.folder, encoding: "utf8" });

/** Each column's cells repeat down 60 rows. */
function textOf(delimiter: string, columns: Record<string, string[]>): string {
  const all = { ...columns, outcome: ["stays", "stays", "leaves"] };
  const rows = Array.from({ length: 60 }, (_, row) =>
    Object.values(all).map((cells) => `"${cells[row % cells.length]}"`),
  );
  return [Object.keys(all), ...rows].map((cells) => `${cells.join(delimiter)}\r\n`).join("");
}

/** Trains on every column of a file, and gives the export's Python with its reading line enabled. */
async function exported(path: string, edit?: Edit) {
  const columns = [{ name: "size", kind: "categorical", optional: true } as const];
  const { table: read, detected } = await readTable(path, { columns });
  const table = edit ? editTable(read, edit) : read;
  const use = table.columns.map(({ name }) => name).filter((name) => name !== "outcome");
  const { model } = await train({ table, settings: { targets: ["outcome"], use, epochs: 5 } });
  const origin: Origin = { format: 1, path, options: {}, detected, choices: [], edited: false };
  const { files, snippets } = exportModel(model, "onnx", "model.onnx", origin);
  scratch.write("model.onnx", files[0].content);
  const predictions = predictionsOf(model.output, (await predictTable(model, table)).scores);
  return {
    expected: [...predictions].map(({ scores }) => expect.closeTo(scores.leaves, 5)),
    code: snippets.python
      .replace(/^# (?=rows =| )/gm, "")
      .replace("print(result)", "print(result.leaves.tolist())"),
  };
}

async function expectSameScores(path: string, edit?: Edit): Promise<void> {
  const { code, expected } = await exported(path, edit);
  const { stdout, stderr } = python(code);
  expect(stderr).toBe("");
  expect(JSON.parse(stdout)).toEqual(expected);
}

describe.skipIf(lacks("python"))("the export's Python scores a file as Reckon does", () => {
  it("with currency, per cent, codes and month-first dates under a title", async () => {
    const text = textOf(",", {
      spend: ["$1,344.34", "($27.10)", "", "US$ 5", "12,34,567", "−80", "300-", "n/a", "1e3"],
      "discount ": ["10%", "2.5 %", "0%", "-1%"],
      branch: ["007", "7", "012", "None", ""],
      size: ["1.0", "2.50", "1", ""],
      joined: ["12/31/2024", "01/02/2024", "", "3/4/2023 14:05"],
      member: ["TRUE", "FALSE"],
    });
    await expectSameScores(scratch.write("us.csv", `\ufeffCustomers\r\n\r\n${text}`));
  });

  it("with semicolons, decimal commas and day-first dates in a Windows encoding", async () => {
    const text = textOf(";", {
      Größe: ["1.344,34", "1.200", "-27,1", "", "5 000,5 EUR"],
      joined: ["31.12.2024", "01.02.2024", "2024-02-03", "05.06.23 08:00"],
      Saldo: ["300 kr.", "-", "12,5 CZK", "(4)"],
      Monat: ["Nov-65", "Jan-24", "Feb-24"],
      city: ["Köln", "Zürich"],
    });
    await expectSameScores(scratch.write("de.csv", Buffer.from(text, "latin1")));
  });

  it("with the year first, and births of the last century", async () => {
    const text = textOf(",", {
      joined: ["98/12/31", "01/02/03", "24/05/06 08:00"],
      born: ["57/04/23", "64/10/30", "02/02/17", "31/01/05"],
    });
    await expectSameScores(scratch.write("years.csv", text));
  });

  it("with days and times of day in two columns", async () => {
    const text = textOf(",", {
      day: ["2024-03-01", "2024-03-02"],
      time: ["9:30", "2:05:30 PM", ""],
    });
    await expectSameScores(scratch.write("log.csv", text), {
      kind: "derive",
      name: "moment",
      formula: { op: "atTime", args: [{ column: "day" }, { column: "time" }] },
    });
  });

  it("on a later sheet of a workbook, with yes-or-no cells and numbers kept as text", async () => {
    python(`
import datetime, openpyxl
book = openpyxl.Workbook()
book.active.append(["Read me"])
sheet = book.create_sheet("Members")
for line in [["Members"], [], ["paid", "fee", "joined", "outcome"]]: sheet.append(line)
for row in range(60):
    fee = [12.5, "$1,200.00", None, 40][row % 4]
    joined = datetime.datetime(2024, 1 + row % 12, 1 + row % 7)
    sheet.append([[True, False, None][row % 3], fee, joined, ["stays", "leaves"][row % 2]])
book.save("members.xlsx")`);
    await expectSameScores(scratch.path("members.xlsx"));
  });

  it("and warns of a number that it cannot read", async () => {
    const { code } = await exported(scratch.write("a.csv", textOf(",", { kg: ["1.5", "2"] })));
    scratch.write("a.csv", 'kg\n"1,5"\n2 lb\nunknown\n3\n');
    expect(python(code).stderr).toContain("kg: cannot read ['1,5', '2 lb']. Missing in 2 rows.");
  });
});
