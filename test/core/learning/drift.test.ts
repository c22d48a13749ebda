import { describe, expect, it } from "vitest";
import { countTo, sum } from "../../../core/base/numbers";
import { Random } from "../../../core/base/random";
import { tableFromRows } from "../../../core/data/rows";
import { fitInputs } from "../../../core/learning/dataset/fitInputs";
import { createPredictor, readyModel } from "../../../core/learning/model/answers";
import type { Model } from "../../../core/learning/model/model";
import { totalUnits } from "../../../core/learning/model/units";
import { deriveColumns } from "../../../core/usecases/deriveColumns";
import { predictTable } from "../../../core/usecases/predict";
import { runRules } from "../../../core/usecases/runRules";
import { chain, runInMemory } from "../../support/agents";

type Row = Record<string, number | string | null>;

const bell = (random: Random) => random.next() + random.next() + random.next() - 1.5;

function sales(count: number, seed: number, change = (row: Row): Row => row): Row[] {
  const random = new Random(seed);
  return Array.from({ length: count }, () =>
    change({
      heat: Math.round(150 + 140 * bell(random)) / 10,
      price: Math.exp(3 + 2 * bell(random)),
      plan: random.next() < 0.85 ? "basic" : "pro",
      age: random.next() < 0.1 ? null : 18 + random.below(60),
    }),
  );
}

function modelOf(rows: Row[], formulas = {}): Model {
  const { columns } = deriveColumns(tableFromRows(rows), formulas).table;
  const inputs = fitInputs(columns, countTo(rows.length));
  const weights = [new Array<number>(totalUnits(inputs) + 1).fill(1)];
  const output = { task: "regression", targets: [{ name: "y", center: 0, scale: 1 }] };
  const layers = [{ activation: "linear", weights }];
  return { format: "reckon-model", version: 2, algorithm: "adam", inputs, output, layers } as Model;
}

const shop = modelOf(sales(1000, 1));
const fahrenheit = (row: Row): Row => ({ ...row, heat: 32 + 1.8 * Number(row.heat) });

function open(model = shop) {
  const { encode, watch } = createPredictor(model);
  const opened = watch();
  const add = (rows: Row[]) => (rows.forEach((row) => opened.add(encode(row))), opened);
  return add;
}
const drifted = (rows: Row[], model?: Model) =>
  open(model)(rows)
    .notices()
    .map(({ drift }) => drift?.column);

describe("drift", () => {
  it.each<[string, string, number, (row: Row) => Row]>([
    ["Fahrenheit", "heat", 6, fahrenheit],
    ["cents", "price", 10, (row) => ({ ...row, price: 100 * Number(row.price) })],
    ["hundreds", "price", 20, (row) => ({ ...row, price: Number(row.price) / 100 })],
    [
      "a shift within the range",
      "age",
      200,
      (row) => ({ ...row, age: row.age && Math.max(45, +row.age) }),
    ],
    [
      "upended shares",
      "plan",
      30,
      (row) => ({ ...row, plan: row.plan === "pro" ? "basic" : "pro" }),
    ],
    ["new categories", "plan", 20, (row) => ({ ...row, plan: "gold" })],
    ["a column gone missing", "age", 20, (row) => ({ ...row, age: null })],
    ["one absurd row", "heat", 1, (row) => ({ ...row, heat: 86 })],
  ])("is found for %s", (_, column, count, change) => {
    expect(drifted(sales(count, 2, change))).toEqual([column]);
  });

  it("is found for one absurd row among many, and for a few late ones", () => {
    const rows = sales(3000, 2);
    expect(drifted([...rows, { ...rows[0], heat: 9999 }])).toEqual(["heat"]);
    expect(drifted([...rows, ...sales(90, 3, fahrenheit)])).toEqual(["heat"]);
  });

  it("is not found in fresh rows, however few and however sorted", () => {
    for (let seed = 2; seed < 200; seed++)
      expect(open()(sales([1, 3, 12, 80][seed % 4], seed)).notices()).toEqual([]);
    expect(drifted(sales(5000, 2).sort((a, b) => Number(a.price) - Number(b.price)))).toEqual([]);
  });

  it("is not found in a stretch of a slow cycle, in later dates, or in a steady flow of new names", () => {
    const hours = (count: number, first: number): Row[] =>
      Array.from(countTo(count, first), (hour) => ({
        tide: Math.sin(hour / 300),
        when: new Date(hour * 3_600_000).toISOString().slice(0, 19),
        buyer: hour % 2 === 0 ? "regular" : `buyer ${hour}`,
      }));
    expect(drifted(hours(100, 1900), modelOf(hours(900, 1000).concat(hours(1000, 0))))).toEqual([]);
  });

  it("leaves the parts of a date alone, which are reasons of their own, but not an absurd date", () => {
    const days = Array.from(countTo(360), (day) => ({
      sold: new Date(Date.UTC(2023, 0, 1 + ((day * 97) % 360))).toISOString().slice(0, 10),
    }));
    const model = modelOf(days, { month: "month(sold)" });
    const june = { sold: "2026-06-03" };
    expect(drifted(new Array<Row>(200).fill(june), model)).toEqual([]);
    const { reasons } = createPredictor(model).explain(june);
    expect(reasons).toMatchObject([
      { column: "sold", value: june.sold },
      { column: "month", value: 6 },
    ]);
    expect(open(model)([{ sold: "1970-01-01" }]).notices()).toMatchObject([
      {
        message:
          '"sold" is 1970-01-01, far outside its training range of 2023-01-01 to 2023-12-26.',
      },
    ]);
  });

  it("says what was and what is", () => {
    const [{ message, drift }] = open()(sales(200, 2, fahrenheit)).notices();
    expect(message).toMatch(
      /^"heat" is above its training range of -\d.* in (99|100)% of 200 rows. Its mean was 1\d\.\d+, and is [56]\d/,
    );
    expect(sum(drift!.shares.map(({ was }) => was))).toBeCloseTo(1);
    expect(sum(drift!.shares.map(({ is }) => is))).toBeCloseTo(1);
    expect(drift!.shares.at(-1)).toMatchObject({
      label: expect.stringMatching(/^above 3/),
      was: 0,
    });
  });

  it("is silent through a long run, and is then told at once, and once", () => {
    const add = open();
    for (let seed = 2; seed < 500; seed++) expect(add(sales(20, seed)).alarms()).toEqual([]);
    const told = sales(100, 1, fahrenheit).map((row) => add([row]).alarms().length);
    expect([sum(told), told.indexOf(1) < 10]).toEqual([1, true]);
    expect(add([]).notices()).toEqual([]);
  });

  it("is found by the range of a model that has no distributions", () => {
    const old = {
      ...shop,
      inputs: shop.inputs.map((each) => ({ ...each, distribution: undefined })),
    };
    expect(drifted(sales(500, 2), old)).toEqual([]);
    expect(drifted(sales(20, 2, fahrenheit), old)).toEqual(["heat"]);
  });

  it("takes few notices when every input of a wide table has it", () => {
    const wide = (shift: number) =>
      sales(50, 1, ({ heat }) =>
        Object.fromEntries(Array.from(countTo(30), (at) => [`x${at}`, Number(heat) + shift])),
      );
    const notices = open(modelOf(wide(0)))(wide(100)).notices();
    expect(notices).toHaveLength(9);
    expect(notices[8].message).toMatch(/^22 more inputs have drifted/);
  });

  it("is told alike by predictions, rules and agents", async () => {
    const table = tableFromRows(sales(40, 2, fahrenheit));
    const { notices } = await predictTable(shop, table);
    expect(notices.map(({ code }) => code)).toEqual(["drift"]);
    const source = `ruleset R { variables { Double heat; Double price; String plan; Double age; Double y; Model m = new Model("m"); }
      inputs { heat, price, plan, age }; outputs { y };
      void process() { A: y = m.predict(this); B: heat = 10; C: y = m.score(this, "y"); } }`;
    const run = runRules({ source, rows: table, models: new Map([["m", readyModel(shop)]]) });
    expect(run.notices).toMatchObject([{ code: "drift", drift: notices[0].drift }]);
    const nodes = {
      rows: { type: "source", file: "table" },
      m: { type: "model", file: "shop" },
      rules: { type: "ruleset", file: "source" },
    };
    const agent = { version: 2, nodes, links: chain("rows", "m", "rules") };
    const { problems } = await runInMemory(agent, { table, shop, source }, { sizes: [7] });
    expect(problems).toEqual([0, 1].map(() => expect.stringContaining(notices[0].message)));
  });
});
