import { describe, expect, it } from "vitest";
import { Random } from "../../../core/base/random";
import { tableFromRows } from "../../../core/data/rows";
import type { Table } from "../../../core/data/table";
import { createPredictor } from "../../../core/learning/model/answers";
import { parseModel, serialiseModel } from "../../../core/learning/model/modelFile";
import { judgeModel } from "../../../core/learning/training/judge";
import { previewTraining } from "../../../core/learning/training/trainTable";
import { deriveColumns } from "../../../core/usecases/deriveColumns";
import { editTable } from "../../../core/usecases/editTable";
import { extractRules } from "../../../core/usecases/extractRules";
import { predictTable } from "../../../core/usecases/predict";
import { runRules } from "../../../core/usecases/runRules";
import { train } from "../../../core/usecases/train";

const HOUR = 3_600_000;
const START = Date.UTC(2023, 0, 2);

/** A row for every `step` hours, from a Monday on. */
function series(count: number, step: number, y: (date: Date, random: Random) => unknown, seed = 1) {
  const random = new Random(seed);
  return Array.from({ length: count }, (_, at) => {
    const when = new Date(START + at * step * HOUR);
    return { when, other: random.next(), y: y(when, random) };
  });
}
const inputsOf = (rows: Record<string, unknown>[], settings = {}) =>
  previewTraining({ table: tableFromRows(rows), settings: { targets: ["y"], ...settings } }).inputs;

/** As many rides on a Sunday as on a Monday, but at other hours. */
function rides(date: Date, random: Random) {
  const peak = date.getUTCDay() % 6 === 0 ? 14 : 8;
  return 200 * Math.exp(-((date.getUTCHours() - peak) ** 2) / 4) + 10 * random.next();
}

describe("a date", () => {
  it("gives its hour and weekday, which a model then reads from a raw row", async () => {
    const table = tableFromRows(series(24 * 42, 1, rides), ["when", "y"]);
    const settings = { targets: ["y"], algorithm: "adam" };
    const { model, metrics, notices, ignored } = await train({ table, settings });
    expect(model.inputs.map(({ name }) => name)).toEqual(["hour(when)", "weekday(when)"]);
    expect(metrics.r2).toBeGreaterThan(0.95);
    expect(ignored).toEqual([]);
    const { remedies } = notices.find(({ code }) => code === "date-parts")!;
    expect(inputsOf(series(24 * 42, 1, rides), remedies[0].options)).toEqual(["other"]);
    const { predict, columns } = createPredictor(model);
    expect(columns).toEqual(["when"]);
    expect(predict({ when: "2030-06-03 08:00" }).prediction).toBeGreaterThan(180);
    expect(predict({ when: "2030-06-02 08:00" }).prediction).toBeLessThan(30);
  });

  it("gives its month only if the training rows have gone round the year", () => {
    const isHot = (date: Date, random: Random) =>
      random.next() < (Math.abs(date.getUTCMonth() - 6) < 2 ? 0.8 : 0.2) ? "hot" : "mild";
    expect(inputsOf(series(1000, 24, isHot))).toEqual(["other", "month(when)"]);
    expect(inputsOf(series(280, 24, isHot))).toEqual(["other"]);
  });

  it.each([1, 2, 3])(
    "gives nothing for noise, a trend, or what another input tells (%i)",
    (seed) => {
      const noise = series(1500, 7, (_, random) => random.next(), seed);
      expect(inputsOf(noise)).toEqual(["other"]);
      expect(inputsOf(noise.map((row, at) => ({ ...row, y: row.y + at / 100 })))).toEqual([
        "other",
      ]);
      const lit = noise.map((row) => ({
        ...row,
        other: row.when.getUTCHours() < 12 ? "on" : "off",
      }));
      expect(inputsOf(lit.map((row) => ({ ...row, y: row.y + +(row.other === "on") })))).toEqual([
        "other",
      ]);
      expect(() => inputsOf(noise.map(({ when, y }) => ({ when, y })))).toThrow(
        "No column is left",
      );
    },
  );
});

function loans(seed: number) {
  const random = new Random(seed);
  return Array.from({ length: 300 }, () => {
    const [debt, income] = [random.below(90), random.below(20) * 5];
    const site = ["N", "north", "south", "none"][random.below(4)];
    const risk =
      (income > 0 ? debt / income : 9) > (site === "south" || site === "none" ? 0.4 : 1.2);
    return { debt: random.next() < 0.1 ? -999 : debt, income, site, late: risk ? 30 : 0 };
  });
}

describe("a model of formulas", async () => {
  const cleaned = [
    { kind: "missing", column: "debt", value: "-999" },
    { kind: "missing", column: "site", value: "none" },
    { kind: "merge", column: "site", from: "N", to: "north" },
  ].reduce(editTable, tableFromRows(loans(1)));
  const { table } = deriveColumns(cleaned, {
    ratio: "debt / income",
    zone: 'site == "north" ? "cold" : "warm"',
    bad: "late > 15",
    weeks: "late / 7",
  });
  const settings = { targets: ["bad"], ignore: ["debt", "income", "site"], algorithm: "adam" };
  const result = await train({ table, settings });
  const model = parseModel(serialiseModel(result.model));

  it("does not learn a derived target from its sources, and is judged on a raw table", async () => {
    expect(result.inputs).toEqual(["ratio", "zone"]);
    expect(result.ignored.map(({ name }) => name)).toEqual(["late", "weeks"]);
    const kept = previewTraining({ table, settings: { ...settings, use: ["late"] } });
    expect(kept.inputs).toContain("late");
    const { metrics } = await judgeModel(model, tableFromRows(loans(2)));
    expect(metrics.accuracy).toBeGreaterThan(0.85);
    expect(createPredictor(model).typical).toMatchObject({ site: "north" });
  });

  it("computes its own formula where a table has another under that name", async () => {
    const other = deriveColumns(cleaned, { ratio: "income / debt" }).table;
    expect(await predictTable(model, other)).toEqual(await predictTable(model, table));
  });

  it("gives rules that clean and derive as it does", async () => {
    const rows = loans(3).map((row, at) => ({ ...row, debt: at % 50 === 0 ? "off" : row.debt }));
    const withWord = JSON.parse(JSON.stringify(model).replace('["-999"]', '["-999","off"]'));
    const raw: Table = tableFromRows(rows);
    const { source, notices } = await extractRules({ model: withWord, table: raw });
    expect(source).toContain("ratio = orNull(debt / income);");
    expect(notices.filter(({ code }) => /-input$/.test(code))).toEqual([]);
    const run = runRules({ source, rows: raw });
    expect(run.notices).toEqual([]);
    const { predict } = createPredictor(withWord);
    const agreeing = rows.filter((row, at) => predict(row).prediction === run.rows[at].prediction);
    expect(agreeing.length).toBeGreaterThan(0.97 * rows.length);
  });
});
