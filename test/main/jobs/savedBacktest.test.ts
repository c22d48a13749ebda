// A backtest's rows are saved a block at a time, and most blocks may have none of the chosen ones.
import { afterAll, beforeAll, expect, test } from "vitest";
import { digitsAt, rowAt } from "../../../core/data";
import { defaultSetup } from "../../../main/ipc/runSetupSchema";
import { loadTable } from "../../../main/store/tables";
import { Project } from "../../support/project";
import { scratchFolder } from "../../support/scratch";

const ROWS = 60_000;
const CHANGED = [30_000, 59_999];
const scratch = scratchFolder();
let project;

const rules = (isSpecial: string) => `ruleset Fees {
  variables { Integer n; Decimal fee; String band; Integer same; }
  inputs { n }; outputs { fee, band, same };
  void process() {
    Usual: { fee = n; same = 1; }
    Special: if (${isSpecial}) then { fee = fee + 0.000000000000000001; band = "odd"; }
  } }`;

async function save(output: string, choice: object) {
  const question = { output, costs: [] };
  const item = await project.work("backtest.saveTable", { question, choice, name: "saved" });
  return loadTable(project.store, item.version);
}

beforeAll(async () => {
  project = new Project(scratch.path("fees.reckon"));
  const lines = Array.from({ length: ROWS }, (_, n) => `${n},w${n % 7}`);
  const path = scratch.write("rows.csv", ["n,changed", ...lines].join("\n"));
  const table = await project.import(path, "rows");
  const { version } = project.store.createItem("ruleset", "fees", { body: { text: "" } });
  await project.work("backtest.run", {
    plugins: [],
    setup: { ...defaultSetup(), mode: "table", table: table.id },
    startedAt: 0,
    before: { text: rules("n < 0"), version },
    after: { text: rules(CHANGED.map((n) => `n == ${n}`).join(" or ")), version },
  });
});
afterAll(() => project.close());

test("the chosen rows keep their own cells, and their answers' digits", async () => {
  const saved = await save("fee", { changed: true });
  expect(saved.rowCount).toBe(2);
  const fee = saved.columns.find(({ name }) => name === "fee_after")!;
  CHANGED.forEach((n, row) => {
    const own = { n, changed: `w${n % 7}` };
    expect(rowAt(saved, row)).toMatchObject({ ...own, fee_before: n, rule_after: "Special" });
    expect(digitsAt(fee, row)).toBe(`${n}.000000000000000001`);
  });
});

test("a text that first comes in a late block is kept", async () => {
  const saved = await save("band", {});
  expect(saved.rowCount).toBe(ROWS);
  const bands = [0, ...CHANGED].map((row) => rowAt(saved, row).band_after);
  expect(bands).toEqual([null, "odd", "odd"]);
});

test("with no row chosen, the table has all the columns", async () => {
  const { rowCount, columns } = await save("same", { changed: true });
  expect(rowCount).toBe(0);
  expect(columns.slice(0, 4).map(({ name }) => name)).toEqual([
    "n",
    "changed",
    "same_before",
    "same_after",
  ]);
});
