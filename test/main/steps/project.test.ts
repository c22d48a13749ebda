import { readFileSync } from "node:fs";
import { afterEach, beforeEach, expect, test } from "vitest";
import { tableToRows } from "../../../core/data/rows";
import { writeCleanCopy } from "../../../main/store/cleanCopy";
import { copyItem } from "../../../main/store/copy";
import { loadTable } from "../../../main/store/tables";
import { Project } from "../../support/project";
import { scratchFolder } from "../../support/scratch";

const scratch = scratchFolder();
const SALES = "shop,price,name\na,1,x\nb,2,y\na,5,z\n";
let count = 0;
let project: Project, sales, shops, joined, totals;

const now = (item, within = project) => within.store.getItem(item.id);
const rowsOf = async (item, within = project) =>
  tableToRows(await loadTable(within.store, now(item, within).version));
const edit = (item, edit) => project.work("data.edit", { item: item.id, edit });
const rename = (item, column, name) => edit(item, { kind: "rename", column, name });
const reload = (text: string) =>
  project.import(scratch.write("sales.csv", text), "sales", now(sales).version);
const stale = (within = project) =>
  within.store.listAll().stale.map((id) => within.store.getItem(id).name);
const refresh = (item, within = project) => within.work("steps.refresh", { item: item.id });
const create = async (name, start, ...steps) =>
  (await project.work("steps.create", { name, recipe: { start, steps } })).item;
const bind = async (sql: string) =>
  (
    await project.work("steps.preview", {
      recipe: { start: { sql, names: [] }, steps: [] },
      binds: true,
    })
  ).recipe.start;
const doubled = (column: string) => ({
  kind: "derive",
  name: "twice",
  formula: { op: "multiply", args: [{ column }, 2] },
});

beforeEach(async () => {
  project = new Project(scratch.path(`steps-${count++}.reckon`));
  sales = await project.import(scratch.write("sales.csv", SALES), "sales");
  shops = await project.import(
    scratch.write("shops.csv", "code,name\na,North\nb,South\n"),
    "shops",
  );
  joined = await create(
    "joined",
    { table: sales.id },
    { kind: "join", table: shops.id, on: [["shop", "code"]] },
  );
  await edit(joined, doubled("price"));
  const summaries = [{ statistic: "sum", column: "twice" }];
  totals = await create(
    "totals",
    { table: joined.id },
    { kind: "group", by: ["name_2"], summaries },
  );
});
afterEach(() => project.close());

const totalsOf = async (item = totals, within = project) =>
  (await rowsOf(item, within)).map((row) => Object.values(row).join());

test("a refresh makes the dependants in order, keeps choices, offers the models, and can be undone", async () => {
  await edit(totals, { kind: "role", columns: ["sum_twice"], role: "output" });
  const rows = Array.from({ length: 40 }, (_, at) => `${"ab"[at % 2]},${at},x\n`).join("");
  await reload(SALES + rows);
  await refresh(totals);
  const settings = { targets: ["price"], ignore: ["twice"], algorithm: "linear" };
  await project.work("networks.train", { table: now(joined).version, settings, into: "price" });
  await reload(`${SALES}b,10,w\n`);
  project.restart();
  expect(stale()).toEqual(["joined"]);
  const before = now(joined).version;

  const { tables, models, notices } = await refresh(joined);
  expect([tables, models].map((items) => items.map(({ name }) => name))).toEqual([
    ["joined", "totals"],
    ["price"],
  ]);
  expect([await totalsOf(), stale(), notices]).toEqual([["North,12", "South,24"], [], []]);
  expect((await loadTable(project.store, now(totals).version)).columns[1].role).toBe("output");
  project.store.selectVersion(before);
  expect(stale()).toEqual(["joined", "totals"]);
});

test("a refresh that finds the same rows puts nothing out of date", async () => {
  await refresh(joined);
  expect(stale()).toEqual([]);
});

test("steps follow renamed tables and columns, also where a clash of names ends", async () => {
  project.store.renameItem(shops.id, "stores");
  await rename(shops, "code", "id");
  await rename(shops, "name", "region");
  await rename(sales, "price", "paid");
  const { steps } = await project.work("steps.read", { version: now(joined).version });
  expect(steps[0].on).toEqual([["shop", "id"]]);
  await refresh(totals);
  expect(Object.keys((await rowsOf(joined))[0])).toEqual([
    "shop",
    "paid",
    "name",
    "region",
    "twice",
  ]);
  expect(await rowsOf(totals)).toEqual([
    { region: "North", sum_twice: 12 },
    { region: "South", sum_twice: 4 },
  ]);
});

test("an append goes on pairing a column that one table has renamed", async () => {
  const more = await project.import(scratch.write("more.csv", "shop,price,name\nb,9,q\n"), "more");
  const both = await create("both", { table: sales.id }, { kind: "append", table: more.id });
  await rename(sales, "price", "paid");
  await refresh(both);
  expect((await rowsOf(both)).at(-1)).toEqual({ shop: "b", paid: 9, name: "q" });
});

test("a query follows renames, even a swap, and its SQL still runs", async () => {
  const start = await bind(
    "SELECT sum(price) AS total, max(shops.name) AS last FROM sales JOIN shops ON shop = code",
  );
  const made = await create("made", start);
  project.store.renameItem(sales.id, "orders");
  project.store.renameItem(shops.id, "sales");
  await rename(sales, "price", "paid");
  await rename(sales, "name", "price");
  await edit(sales, { kind: "cells", rows: [0], columns: ["paid"], texts: [["100"]] });
  await refresh(made);
  expect(await rowsOf(made)).toEqual([{ total: 107, last: "South" }]);
  const recipe = await project.work("steps.read", { version: now(made).version });
  const { sql } = await project.work("steps.preview", { recipe });
  expect(await rowsOf(await create("again", await bind(sql)))).toEqual(await rowsOf(made));
});

test("a faulty step or query, a circle and a source in the Trash change nothing", async () => {
  const before = project.store.listAll();
  const change = (start, ...steps) =>
    project.work("steps.change", {
      version: now(joined).version,
      note: "",
      recipe: { start, steps },
    });
  await expect(change({ table: sales.id }, { kind: "bin", column: "shop" })).rejects.toThrow(
    /Step 1.*no numbers/,
  );
  await expect(change({ sql: "SELECT nope", names: [] })).rejects.toThrow(/line 1, column 8/);
  await expect(change({ table: totals.id })).rejects.toThrow(/from itself/);
  expect(
    project.store
      .listUses()
      .filter(({ used }) => used === shops.id)
      .map(({ how }) => how),
  ).toEqual(["is made from it by steps"]);
  project.store.deleteItem(shops.id);
  await expect(refresh(joined)).rejects.toThrow(/"shops" is in the Trash/);
  project.store.restoreItem(shops.id);
  expect(project.store.listAll()).toEqual(before);
});

test("a dependant with edited cells is left as it is, with a notice", async () => {
  await edit(totals, { kind: "cells", rows: [0], columns: ["sum_twice"], texts: [["99"]] });
  await reload(`${SALES}b,10,w\n`);
  expect((await refresh(joined)).notices).toMatchObject([
    { code: "edited-cells", place: { file: "totals" } },
  ]);
  expect([await totalsOf(), stale()]).toEqual([["North,99", "South,4"], ["totals"]]);
});

test.each(["copied", "sent"])(
  "%s to another project, it is still out of date and refreshes there",
  async (how) => {
    await reload(`${SALES}b,10,w\n`);
    await rename(sales, "shop", "store");
    const path = scratch.path(`${how}.reckon`);
    if (how === "sent") await writeCleanCopy(project.store, path);
    else {
      const other = new Project(path);
      await other.import(scratch.write("unrelated.csv", "x\n1\n"), "sales");
      other.close();
      await copyItem(project.store, totals.id, path);
    }
    const other = new Project(path);
    const copy = other.store.findItem("table", "totals");
    expect(stale(other)).toEqual(["joined"]);
    await refresh(copy, other);
    expect([await totalsOf(copy, other), stale(other)]).toEqual([["North,12", "South,24"], []]);
    other.close();
  },
);

test("a table of many columns keeps its recipe", async () => {
  const names = Array.from({ length: 300 }, (_, at) => `c${at}`);
  const wide = await project.import(
    scratch.write("wide.csv", `${names}\n${names.map((_, at) => at)}\n`),
    "wide",
  );
  const made = await create("made", { table: wide.id }, { kind: "distinct", columns: names });
  expect((await refresh(made)).tables).toHaveLength(1);
});

test("the same steps and formulas apply to another table", async () => {
  const more = await project.import(scratch.write("more.csv", "shop,price,name\nb,9,q\n"), "more");
  const { version } = now(joined);
  const recipe = { ...(await project.work("steps.read", { version })), start: { table: more.id } };
  const { item } = await project.work("steps.create", {
    recipe,
    name: "more joined",
    like: version,
  });
  expect(await rowsOf(item)).toEqual([
    { shop: "b", price: 9, name: "q", name_2: "South", twice: 18 },
  ]);
});

test("a model scores raw rows through its table's steps, with the lookups that it learnt from", async () => {
  const days = Array.from(
    { length: 80 },
    (_, at) => `${"abcd"[at % 4]},${at < 60 ? 1 : 2},${at % 7},${10 * (at % 4) + (at % 7)}\n`,
  );
  const raw = await project.import(
    scratch.write("days.csv", `shop,month,x,sold\n${days.join("")}`),
    "days",
  );
  await edit(raw, { kind: "rename", column: "shop", name: "store" });
  const means = await create(
    "means",
    { table: raw.id },
    { kind: "group", by: ["store"], summaries: [{ statistic: "mean", column: "sold" }] },
  );
  const ready = await create(
    "ready",
    { table: raw.id },
    { kind: "filter", filters: [{ column: "month", test: "=", value: "1" }] },
    { kind: "join", table: means.id, on: [["store", "store"]], keep: "matched" },
  );
  const settings = { targets: ["sold"], ignore: ["store", "month"], algorithm: "linear" };
  const model = (
    await project.work("networks.train", { table: ready.version, settings, into: "sold" })
  ).version;
  await edit(means, { kind: "cells", rows: [3], columns: ["mean_sold"], texts: [["-500"]] });

  const path = scratch.write("march.csv", "shop,month,x\nd,3,2\nnew,3,2\na,3,5\n");
  const table = (await project.import(path, "march")).version;
  const { item } = await project.work("networks.score", { model, table, name: "scored" });
  const predictions = (await rowsOf(item)).map(({ prediction }) => prediction as number);
  expect(predictions.map(Math.round)).toEqual([32, expect.any(Number), 5]);
  await project.work("networks.scoreFile", { model, path, out: scratch.path("scored.json") });
  expect(
    JSON.parse(readFileSync(scratch.path("scored.json"), "utf8")).map(
      ({ prediction }) => prediction,
    ),
  ).toEqual(predictions);
});

test("the tables that need a column are known before it is deleted, also after a rename", async () => {
  await create("dearest", await bind("SELECT max(price), count(*) FROM sales"));
  await create("all", await bind("FROM shops"));
  await rename(sales, "price", "paid");
  const readers = async (item, column) =>
    (await project.work("steps.readers", { item: item.id, column })).map(
      ({ user, how }) => `${user.name} ${how}`,
    );
  const loses = "takes it over, and loses it when it is refreshed";
  expect(await readers(sales, "paid")).toEqual([
    `joined ${loses}`,
    "dearest names it in its query",
  ]);
  expect(await readers(shops, "code")).toEqual(["joined reads it in step 1", `all ${loses}`]);
  expect(await readers(joined, "twice")).toEqual(["totals reads it in step 1"]);
  expect(await readers(joined, "name")).toEqual([]);
});

test("a group and a pivot point out keys that differ only by case or spaces", async () => {
  const said = async (step) =>
    (await project.work("steps.preview", { recipe: { start: { table: sales.id }, steps: [step] } }))
      .notices;
  const group = { kind: "group", by: ["shop"], summaries: [] };
  expect(await said(group)).toEqual([]);
  await reload(`${SALES}A,3,x\n`);
  const near = [{ code: "near-keys", message: expect.stringContaining('"A" and "a"') }];
  expect(await said(group)).toMatchObject(near);
  expect(await said({ kind: "pivot", by: [], across: "shop", statistic: "rows" })).toMatchObject(
    near,
  );
});

test("groups and pivots put bands from low to high, in their SQL too", async () => {
  const bin = { kind: "bin", column: "price", name: "band", edges: [2, 3, 10] };
  const bands = ["under 2", "2 to under 3", "3 to under 10", "10 and over"];
  await reload(`${SALES}a,12,x\n`);
  const recipe = {
    start: { table: sales.id },
    steps: [bin, { kind: "group", by: ["band"], summaries: [] }],
  };
  const { sql } = await project.work("steps.preview", { recipe });
  expect(await totalsOf(await create("bands", recipe.start, ...recipe.steps))).toEqual(bands);
  expect(await totalsOf(await create("by SQL", await bind(sql)))).toEqual(bands);
  const pivot = { kind: "pivot", by: [], across: "band", statistic: "rows" };
  expect(Object.keys((await rowsOf(await create("wide", recipe.start, bin, pivot)))[0])).toEqual(
    bands,
  );
});

test("rules start from a model with a formula, also after its source column was renamed", async () => {
  const rows = Array.from({ length: 40 }, (_, at) => `${"ab"[at % 2]},${at},x\n`).join("");
  await reload(SALES + rows);
  await edit(sales, doubled("price"));
  const settings = { targets: ["shop"], ignore: ["price", "name"], algorithm: "linear" };
  const model = await project.work("networks.train", {
    table: now(sales).version,
    settings,
    into: "m",
  });
  await rename(sales, "price", "paid");
  const table = now(sales).version;
  expect(await project.work("rulesets.modelsFor", { table })).toMatchObject([{ name: "m" }]);
  const text = await project.work("rulesets.startFor", {
    name: "R",
    table,
    model: { name: "m", version: model.version },
  });
  expect(text).toContain("inputs { paid, name };");
  expect(
    JSON.stringify(await project.work("rulesets.review", { text, engines: [] })),
  ).not.toContain("twice");
});
