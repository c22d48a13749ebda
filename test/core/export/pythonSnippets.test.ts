import { spawnSync } from "node:child_process";
import { describe, expect, it } from "vitest";
import type { Choice, Origin } from "../../../core/data/explore/editSchema";
import type { Table } from "../../../core/data/table";
import { toPython } from "../../../core/export/python/python";
import { pythonSnippet } from "../../../core/export/snippets/pythonSnippet";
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

/** Trains on every column of a file. Each snippet has its reading line enabled, and prints scores. */
async function exported(path: string, ...choices: Choice[]) {
  const columns = [{ name: "size", kind: "categorical", optional: true } as const];
  const { table: read, detected } = await readTable(path, { columns });
  const table = choices.reduce((edited, choice) => editTable(edited, choice), read);
  const namesOf = ({ columns }: Table) => columns.map(({ name }) => name);
  const use = namesOf(table).filter((name) => name !== "outcome");
  const settings = { targets: ["outcome"], use, algorithm: "adam", epochs: 5 };
  const { model } = await train({ table, settings });
  const heading = namesOf(read);
  const origin: Origin = {
    format: 1,
    path,
    options: {},
    detected,
    heading,
    choices,
    edited: false,
  };
  const { files, snippets } = exportModel(model, "onnx", "model.onnx", origin);
  for (const { name, content } of files) scratch.write(name, content);
  scratch.write("model.py", toPython({ model }));
  const enabled = (code: string) =>
    code.replace(/^# (rows = [^]*?)\n\n/m, (lines) => lines.replace(/^# /gm, ""));
  const predictions = predictionsOf(model.output, (await predictTable(model, table)).scores);
  return {
    expected: [...predictions].map(({ scores }) => expect.closeTo(scores.leaves, 5)),
    onnx: enabled(snippets.python!).replace("print(result)", "print(result.leaves.tolist())"),
    module: enabled(pythonSnippet({ model, origin }, "model")).replace(/^for row[^]*/m, PRINT),
  };
}

const PRINT = 'print([predict(row)["scores"]["leaves"] for row in rows])';

/** Gives what the snippets warn of. */
async function expectSameScores(path: string, ...choices: Choice[]) {
  const { onnx, module, expected } = await exported(path, ...choices);
  const { stdout, stderr } = python(`${onnx}\n${module}`);
  expect(stderr.replace(/^.*UserWarning: Line.*\n( {2}.*\n)?/gm, "")).toBe("");
  expect(JSON.parse(`[${stdout.trim().replace("\n", ",")}]`)).toEqual([expected, expected]);
  return { expected, warnings: [...new Set(stderr.match(/Line \d+ was.*/g))] };
}

describe.skipIf(lacks("python"))("each export's Python scores a file as Reckon does", () => {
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
for line in [["Members"], [], ["paid", "fee\\n(net)", "joined", "outcome", "zip"]]: sheet.append(line)
for row in range(60):
    fee = [12.5, "$1,200.00", None, 40][row % 4]
    joined = datetime.datetime(2024, 1 + row % 12, 1 + row % 7)
    sheet.append([[True, False, None][row % 3], fee, joined, ["stays", "leaves"][row % 2], [2134, 90210, 501][row % 3]])
    sheet.cell(sheet.max_row, 5).number_format = "00000"
book.save("members.xlsx")`);
    await expectSameScores(scratch.path("members.xlsx"));
  });

  it("with wrapped, repeated and renamed names, units, postcodes and Unix times", async () => {
    const lines = textOf(",", {
      "net\r\nweight": ["1.5", "2", "7.25", ""],
      depth: ["3", "4", "9"],
      other: ["10", "25"],
      zip: ["02134", "90210", "00501", "10001", "02134"],
      seen: ["1700000000", "1710000000", "1690000000"],
    })
      .replace("other", "depth")
      .split(/(?<=(?:outcome|")\r\n)/);
    const names = lines[0].replace("net\r\nweight", '"$&"');
    const text = [names, "kg,m,m,,,\r\n", ...lines.slice(1, 30), names, ...lines.slice(30)].join(
      "",
    );
    const { warnings } = await expectSameScores(
      scratch.write("probe.csv", text),
      { kind: "type", column: "seen", type: "date" },
      { kind: "rename", column: "zip", name: "code" },
      { kind: "rename", column: "code", name: "postcode" },
      { kind: "rename", column: "depth", name: "zip" },
    );
    expect(warnings).toEqual([]);
  });

  it("with names in two rows, a total and a note, and without being told how", async () => {
    const rows = Array.from(
      { length: 60 },
      (_, at) => `${"NS"[at % 2]}orth\t${at % 7}\t${at % 5}\t${at % 3 ? "stays" : "leaves"}\n`,
    );
    const text = `Report\n\n\tSales\t\t\nregion\t2023\t2024\toutcome\n${rows.join("")}Total\t174\t120\t\n\nSource: our books\n`;
    const path = scratch.write(
      "sales.tsv",
      text.replace("\tSales\t\t\n", "\tSales\t\toutcome\n").replace("2024\toutcome", "2024\t"),
    );
    const { expected, warnings } = await expectSameScores(path);
    expect(warnings).toEqual([
      "Line 67 was left out as a note.",
      "Line 65 was left out as a total.",
    ]);
    const { stdout } = python(`from model import *\nrows = read_rows("sales.tsv")\n${PRINT}`);
    expect(JSON.parse(stdout)).toEqual(expected);
  });

  it("with subtotals and ditto marks, and where Average is a grade", async () => {
    const shops =
      'shop,sold,outcome\nQuay,12,stays\n",7,leaves\nMill,5,stays\n",6,leaves\nSubtotal,30,\n';
    const { warnings } = await expectSameScores(
      scratch.write("shops.csv", `${shops}Park,21,stays\nSubtotal,21,\nGrand total,51,\n`),
    );
    expect(warnings).toHaveLength(3);
    const grades = textOf(",", {
      grade: ["Good", "Poor", "Average"],
      n: ["1", "3", "2", "5", "9"],
    });
    await expectSameScores(scratch.write("grades.csv", grades));
  });

  it("from a data frame whose names and codes pandas has changed", async () => {
    const text = textOf(",", {
      kg: ["1.5", "2", ""],
      other: ["4", "9"],
      zip: ["02134", "90210", "", "00501", "07.10"],
    });
    const { expected } = await exported(scratch.write("a.csv", text.replace("other", "kg")));
    const { stdout, stderr } = python(`
import model, model_inputs, onnxruntime, pandas as pd
frame = pd.read_csv("a.csv")
scores, = onnxruntime.InferenceSession("model.onnx").run(["scores"], model_inputs.inputs_of(frame))
result = model.predict_frame(frame)
print([result.leaves.tolist(), scores[:, list(result).index("leaves") - 1].tolist()])`);
    expect(stderr).toBe("");
    expect(JSON.parse(stdout)).toEqual([expected, expected]);
  });

  it("and refuses a cell that it cannot read, and a file that lacks a column", async () => {
    const text = textOf(",", { kg: ["1.5", "2"] });
    const { onnx, module } = await exported(scratch.write("a.csv", text));
    scratch.write("a.csv", "kg,outcome\n3,\n2 lb,\n");
    expect(python(onnx).stderr).toContain(`Row 1: "kg" needs a number, but is '2 lb'.`);
    scratch.write("a.csv", "lb,outcome\n3,\n");
    expect(python(module).stderr).toContain("a.csv has no header with the columns ['kg'].");
  });
});
