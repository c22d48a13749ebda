import { beforeAll, expect, it } from "vitest";
import { deriveColumn } from "../../../../core/analytics/prepareTable";
import { Random } from "../../../../core/base/random";
import { tableFromRows, tableToRows } from "../../../../core/data/rows";
import type { Table } from "../../../../core/data/table";
import { sqlCheck } from "../../../../core/export/sql/check";
import { toSql } from "../../../../core/export/sql/query";
import type { TreesModel } from "../../../../core/learning/kinds/trees/body";
import type { Model } from "../../../../core/learning/model/model";
import type { TrainingSettings } from "../../../../core/learning/training/settings";
import { readFormula } from "../../../../core/rules/language/formulas/readFormula";
import { train } from "../../../../core/usecases/train";
import { numberTable, PARCEL_TASKS, parcels } from "../../../support/networks";
import {
  answersOf,
  checkedBy,
  expectPredictions,
  expectRuns,
  inEachDatabase,
  rulesOf,
} from "./support";

const { classification, regression, multilabel } = PARCEL_TASKS;
const COLUMNS = {
  weight: "double",
  length: "double",
  carrier: "string",
  sent: "date",
  floor: "integer",
} as const;

function dated(table: Table) {
  const random = new Random(1);
  return tableToRows(table).map((row) => ({
    ...row,
    carrier: row.carrier === "rail" ? "Öl 'rail'\\" : row.carrier,
    sent: new Date(1.7e12 + 1000 * Math.round(Number(row.price) * 1e4 + random.below(1e6)))
      .toISOString()
      .slice(0, 19),
    floor: random.below(3),
  }));
}

const PREPARATIONS = {
  weight: { missing: ["-999"] },
  carrier: { merges: [["plane", "air"]], missing: ["none"], mergeCase: true },
};
const raw = tableFromRows(dated(parcels()));
const plain: Table = {
  ...raw,
  columns: raw.columns.map((column) => ({
    ...column,
    preparation: PREPARATIONS[column.name],
    ...(column.name === "floor" && { kind: "categorical" }),
    ...(column.name === "sent" && { role: "input" }),
  })),
};
const FORMULAS = [
  "log(weight) / (length - 1000000050)",
  "weekday(sent)",
  'carrier == "air" ? "fast" : weight > 10 ? "slow" : null',
  "weight > 5",
];
const derived: Table = {
  ...plain,
  columns: [
    ...plain.columns,
    ...FORMULAS.map((text, at) =>
      deriveColumn(plain, `made${at}`, readFormula(text, plain.columns).formula!),
    ),
  ],
};

const usual = { weight: 3, length: 1e9, carrier: "air", sent: "2024-03-01", floor: 1 };
const ROWS = [
  ...dated(parcels(40, 99)).map((row) =>
    Object.fromEntries(Object.keys(COLUMNS).map((name) => [name, row[name]])),
  ),
  ...["ship", "plane", "none", "AIR", " air\t", "öL'RAIL' \\", "Zürich", "NA", "", null].map(
    (carrier) => ({ ...usual, carrier }),
  ),
  ...[-999, 0, 60, 1e30, null].map((weight) => ({ ...usual, weight })),
  { ...usual, length: null, sent: null, floor: null },
  { ...usual, floor: 7 },
];

const by = (algorithm: string, settings: TrainingSettings) => ({
  ...settings,
  algorithm,
  ...(algorithm === "trees" && { trees: 12 }),
});
const CASES: Record<string, [TrainingSettings, Table?]> = {
  "balanced classes by a linear model": [
    by("linear", { ...classification, balance: true, use: ["sent"] }),
  ],
  "two values by a linear model": [by("linear", regression)],
  "labels by a linear model": [by("linear", multilabel)],
  "derived columns": [by("linear", classification), derived],
  "classes with costs by trees": [
    by("trees", { ...classification, costs: ["large:medium=9", "small:small=-1"] }),
  ],
  "two numeric classes by trees": [by("trees", { ...classification, targets: ["flown"] })],
  "a value by trees": [by("trees", { ...regression, targets: ["price"] })],
  "labels by trees": [by("trees", multilabel)],
  "a cut-off and an embedding": [
    by("adam", { ...classification, positive: "large", cutoff: 0.1, hidden: [12], embedding: 2 }),
  ],
  "a value by two layers": [
    by("adam", {
      ...regression,
      targets: ["price"],
      hidden: [9, 5],
      activation: "tanh",
      embedding: 0,
    }),
  ],
  "shares by backprop": [by("backprop", classification)],
  "labels by bpmll": [by("bpmll", multilabel)],
};

const models = new Map<string, Model>();
const LINEAR = "balanced classes by a linear model";

beforeAll(async () => {
  const trained = async (settings: TrainingSettings, table = plain) =>
    (await train({ table, settings: { epochs: 15, ...settings } })).model;
  for (const [name, [settings, table]] of Object.entries(CASES))
    models.set(name, await trained(settings, table));
  const parts = [];
  for (const algorithm of ["linear", "trees", "adam"]) {
    const body = await trained(
      by(algorithm, { ...classification, ...(algorithm === "adam" && { hidden: [8] }) }),
    );
    parts.push({ algorithm, weight: 1 / 3, bodies: [body, body] });
  }
  models.set("a blend", { ...parts[0].bodies[0], algorithm: "auto", parts } as Model);
  // As the readers of other libraries' files make them.
  const own = models.get("a value by trees") as TreesModel;
  const random = new Random(1);
  const views = [
    { input: 0, reads: "whole" },
    { input: 0, reads: "nonzero" },
  ];
  const trees = Array.from({ length: 40 }, () => ({
    nodes: [
      2 * own.inputs.length + random.below(2),
      -1,
      2 * own.inputs.length + 2 + random.below(2),
      -1,
      -1,
    ],
    cuts: [[1, 3, 4 + random.below(9)], random.between(-1, 20)],
    values: [0, 1, 2].map(() => Math.fround(random.between(-0.2, 0.2))),
    covers: [1, 1, 1],
  }));
  models.set("XGBoost's sums", {
    ...own,
    views,
    trees,
    source: "XGBoost",
    link: { name: "exp", shifts: [1] },
  } as Model);
});

inEachDatabase((database) => {
  it.each([...Object.keys(CASES), "a blend", "XGBoost's sums"])("predicts %s", (name) =>
    expectPredictions(database, models.get(name)!, COLUMNS, ROWS),
  );

  it("reads a table that holds only text, and gives no answer for what it cannot read", async () => {
    const texts = Object.fromEntries(Object.keys(COLUMNS).map((name) => [name, "string" as const]));
    const rows = [
      ...[" 3.5 ", "1e1", "", "n/a", "-999"].map((weight) => ({ ...usual, weight })),
      ...["2024-03-01 10:30", "2024-03-01T10:30:05.25Z", "2024-03-01 23:30:00-05:30", "NULL"].map(
        (sent) => ({ ...usual, sent }),
      ),
    ];
    await expectPredictions(database, models.get(LINEAR)!, texts, rows);
    const bad = [
      { weight: "heavy" },
      { weight: "1,200" },
      { sent: "2023-02-29" },
      { sent: "1/2/2024" },
      { carrier: "ａｉｒ" },
    ];
    const found = await answersOf(
      database,
      { model: models.get(LINEAR)! },
      texts,
      bad.map((cells) => ({ ...usual, ...cells })),
    );
    expect(found.map(({ prediction, score_small }) => prediction ?? score_small)).toEqual(
      bad.map(() => null),
    );
    expect(found.map(({ reckon_error }) => reckon_error)).toEqual([
      ...Array(2).fill('"weight" needs a plain number.'),
      ...Array(2).fill('"sent" needs a date such as 2024-03-01.'),
      expect.stringContaining("another spelling of a category"),
    ]);
  });

  it("asks a model from rules", async () => {
    const source = `ruleset Ask {
      variables { Decimal weight; Double length; String carrier; Date sent; Integer floor; static Model sizes = new Model("sizes"); String size; Double odds; }
      inputs { weight, length, carrier, sent, floor };
      outputs { size, odds };
      void process() {
        Ask: size = (String) sizes.predict(this);
        Again: if (size != "small") then { floor = floor + 1; odds = sizes.score(this, "large"); }
      }
    }`;
    const rows = ROWS.filter(({ weight }) => weight !== 1e30).map((row) => ({
      ...row,
      weight: row.weight && Number(Number(row.weight).toFixed(2)),
    }));
    expect(
      await expectRuns(
        database,
        rulesOf(source, {}, new Map([["sizes", models.get(LINEAR)!]])),
        rows,
        1e-11,
      ),
    ).toBe(0);
  });

  it.each([LINEAR, "two values by a linear model", "labels by trees"])(
    "writes a check that tells another model from %s",
    async (name) => {
      const model = models.get(name)!;
      const rows = ROWS.map(checkedBy(model));
      const verdict = async () =>
        Object.values((await database.query(sqlCheck({ model }, database, rows)))[0]).map(Number);
      expect(await verdict()).toEqual([ROWS.length, 0, 0]);
      rows[4] = { ...rows[4], answer: rows.at(-1)!.answer };
      rows[6] = { ...rows[6], answer: null };
      expect(await verdict()).toEqual([ROWS.length, 2, 5]);
    },
  );
});

it("refuses a network past its limit, and names a format that takes it", async () => {
  const { model } = await train({
    table: numberTable(50, 4, 2),
    settings: { algorithm: "adam", hidden: [250, 250], epochs: 1 },
  });
  expect(() => toSql({ model }, { dialect: "duckdb" })).toThrow(
    /up to 50,000 weights.*format: "python"/,
  );
});
