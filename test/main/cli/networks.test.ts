import { existsSync, readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { tableToRows } from "../../../core/data/rows";
import type { Table } from "../../../core/data/table";
import { sampleForTraining } from "../../../core/learning/training/sample";
import { train } from "../../../core/usecases/train";
import { openDataSet } from "../../../main/files/readTable";
import { reckon, reckonJson } from "../../support/cli";
import { drawTable, numberTable, parcels } from "../../support/networks";
import { lacks, shared } from "../../support/peers";
import { scratchFolder } from "../../support/scratch";

const { path, write } = scratchFolder();
const save = (name: string, table: Table) => write(name, JSON.stringify(tableToRows(table)));
const data = save("parcels.json", parcels());
const SIZE = ["--target", "size", "--ignore", "price,days,heavy,long,flown"];

describe("train, predict and export", () => {
  it("take groups, costs and a breakdown, and tell of rows that were learnt from", () => {
    const model = path("cost.model");
    const flags = ["--algorithm", "linear", "--cost", "large:medium=9", "--by", "carrier"];
    const report = reckonJson([
      "train",
      data,
      ...SIZE,
      ...flags,
      "--group",
      "days",
      "--out",
      model,
    ]);
    expect(report.split).toMatchObject({ kind: "group", column: "days" });
    expect(report.metrics.cost).toBeLessThan(report.baseline.cost);
    expect(report.breakdown[0].parts.map(({ value }: { value: string }) => value)).toContain(
      "rail",
    );
    expect(reckon(["predict", model, data]).stderr).toContain("learnt from 192 of the 240 rows");
    expect(reckon(["train", data, ...SIZE, ...flags, "--no-group"]).stdout).toMatch(
      /Costs: 9 for large predicted as medium\nSplit: .*as was asked[^]*95% interval[^]*\nrail /,
    );
  });

  it("take a table to answers and a module", () => {
    const model = path("size.model");
    const { stdout } = reckon(["train", data, ...SIZE, "--out", model]);
    expect(stdout).toMatch(/Task: classification of size[^]*baseline[^]*actual \\ predicted/);
    const fresh = write(
      "fresh.csv",
      "note,carrier,length,weight\nx,ship,1000000099,19\ny,air,,1\n",
    );
    const answers = reckonJson(["predict", model, fresh, "--out", path("answers.csv")]);
    expect(answers.rows.map((row: { prediction: string }) => row.prediction)).toEqual([
      "large",
      "small",
    ]);
    expect(answers.warnings).toEqual([
      expect.stringMatching(/"length" is missing/),
      expect.stringMatching(/unseen.*"ship"/),
    ]);
    expect(reckonJson(["predict", model, fresh, "--stream"])).toEqual(answers);
    expect(readFileSync(path("answers.csv"), "utf8")).toMatch(
      /weight,prediction,score_large[^]*19,large,/,
    );
    expect(
      reckon(["predict", model, write("short.csv", "weight,lenght,carrier\n1,2,air\n")]),
    ).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/short\.csv: .*"length".*"lenght"/),
    });
    const many = write(
      "many.csv",
      `carrier,length,weight\n${"air,1000000099,1\n".repeat(120_000)}`,
    );
    const lines = reckon(["predict", model, many]).stdout.split("\n").slice(0, -1);
    expect([lines.length, new Set(lines.map(({ length }) => length)).size]).toEqual([120_001, 1]);
    reckonJson(["export", model, "--format", "js", "--out", path("size.js")]);
    expect(readFileSync(path("size.d.ts"), "utf8")).toContain(
      'prediction: "large" | "medium" | "small"',
    );
  });

  it("find labels beside the data, and columns with commas in their names", () => {
    write("parcels.xml", '<labels><label name="heavy"/><label name="long"/></labels>');
    expect(reckonJson(["train", data, "--epochs", "1"])).toMatchObject({
      task: "multilabel",
      targets: ["heavy", "long"],
    });
    const commas = save(
      "commas.json",
      drawTable(30, (random) => ({ x: random.next(), "a, b": random.next(), c: random.next() })),
    );
    expect(reckonJson(["train", commas, "--target", "a, b,c", "--epochs", "1"]).targets).toEqual([
      "a, b",
      "c",
    ]);
  });

  it.each([
    ["a large batch", "--hidden 256 --batch 200 --epochs 40 --patience 0"],
    ["folds", "--folds 4 --epochs 3"],
    ["auto's candidates", "--algorithm auto --epochs 5 --trees 30"],
  ])("give the same results on any number of threads for %s", (_, flags) => {
    const wide = save("wide.json", numberTable(500, 70, 3));
    const [one, three] = ["1", "3"].map((threads) => {
      const out = path(`threads${threads}.model`);
      const { metrics } = reckonJson([
        "train",
        wide,
        "--target",
        "y",
        ...flags.split(" "),
        "--threads",
        threads,
        "--out",
        out,
      ]);
      return JSON.stringify(metrics) + readFileSync(out, "utf8");
    });
    expect(one === three).toBe(true);
  });

  it("leave files alone when they fail", () => {
    expect(
      reckon(["train", data, ...SIZE, "--rate", "1e30", "--out", path("never.model")]).status,
    ).toBe(1);
    expect(existsSync(path("never.model"))).toBe(false);
    expect(reckon(["train", data, ...SIZE, "--out", data]).stderr).toMatch(/would replace/);
    expect(reckon(["train", data, ...SIZE, "--folds", "3", "--holdout", "0.1"]).status).toBe(2);
  });
});

it("trains on a file of which only a sample is in memory", async () => {
  const table = drawTable(6000, (random, row) => {
    const x = random.next();
    return {
      row,
      x,
      shade: row % 2 ? "dark" : "light",
      y: x > 0.5 === (row % 2 === 0) ? "a" : "b",
    };
  });
  const {
    rest,
    table: sample,
    notices,
  } = await sampleForTraining(await openDataSet(save("long.json", table)), { settings: {} }, 4000);
  expect(sample.rowCount).toBeLessThan(1200);
  expect(sample.rowCount + rest!.rowCount).toBe(6000);
  expect(notices[0].message).toMatch(/"row" counts the rows/);
  const result = await train({ table: sample, rest, settings: { targets: ["y"], epochs: 4 } });
  expect(result).toMatchObject({
    inputs: ["x", "shade"],
    metrics: { accuracy: expect.closeTo(1, 1) },
  });
});

describe.skipIf(lacks("shared"))("default settings on public data", () => {
  const metricsOn = (file: string, ...flags: string[]) =>
    reckonJson(["train", shared(`data/${file}`), ...flags]).metrics;

  it("classify penguins and occupancy", () => {
    expect(
      metricsOn("penguins.csv", "--target", "species", "--folds", "10").accuracy,
    ).toBeGreaterThanOrEqual(0.97);
    const test = shared("data/occupancy-test.txt");
    expect(
      metricsOn("occupancy-train.txt", "--target", "Occupancy", "--test", test).accuracy,
    ).toBeGreaterThanOrEqual(0.9);
  });

  it("predict the energy use of buildings", () => {
    expect(metricsOn("enb.arff", "--target", "Y1,Y2").r2).toBeGreaterThanOrEqual(0.97);
  });

  it("rank the labels of yeast and emotions", () => {
    const yeast = metricsOn("yeast.arff", "--folds", "10");
    expect(yeast.hammingLoss).toBeLessThanOrEqual(0.212);
    expect(yeast.rankingLoss).toBeLessThanOrEqual(0.176);
    expect(yeast.averagePrecision).toBeGreaterThanOrEqual(0.75);
    expect(
      metricsOn("yeast.arff", "--folds", "10", "--algorithm", "adam").averagePrecision,
    ).toBeGreaterThanOrEqual(0.755);
    const test = shared("data/emotions-test.arff");
    expect(
      metricsOn("emotions-train.arff", "--test", test).averagePrecision,
    ).toBeGreaterThanOrEqual(0.78);
  });
});
