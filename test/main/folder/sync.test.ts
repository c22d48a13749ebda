import * as fs from "node:fs";
import { join } from "node:path";
import { afterEach, beforeEach, expect, test } from "vitest";
import { buildFolder } from "../../../main/folder/build/buildFolder";
import { takeChanges } from "../../../main/folder/sync/takeChanges";
import { writeChanges } from "../../../main/folder/sync/writeChanges";
import { defaultSetup } from "../../../main/ipc/runSetupSchema";
import { MADE_EXPORTS } from "../../../main/store/fileLinkSchema";
import { Project } from "../../support/project";
import { filesIn } from "../../support/projectFolder";
import { scratchFolder } from "../../support/scratch";

const scratch = scratchFolder();
const rules = (limit: number) => `ruleset Picking {
  variables { Double mass; Boolean big = false; }
  inputs { mass };
  outputs { big };
  void process() { Big: if (mass > ${limit}) then big = true; }
}
`;
const csv = (rows: number) =>
  `mass,kind\n${Array.from({ length: rows }, (_, row) => `${row + 0.5},${row > 30 === row % 7 > 0 ? "pear" : "plum"}\n`).join("")}`;
const source = scratch.write("fruit.csv", csv(60));
const CASE = { name: "heavy", set: { mass: 90 }, facts: {}, expect: { big: true } };
const NOTHING = { written: 0, removed: 0, waiting: 0 };
let count = 0;
let path: string;
let ann: ReturnType<typeof user>, bob: typeof ann;

/** Two of them share one folder, as if each write were pushed and pulled. */
function user() {
  const project = new Project(scratch.path(`${count++}.reckon`));
  const { store } = project;
  const context = { store, remember: async (_, __, make) => make() };
  const item = (name: string) => store.listItems().find((each) => each.name === name)!;
  return {
    project,
    store,
    item,
    write: (more = {}, onProgress = () => {}) =>
      writeChanges(context, { path, copied: [source], ...more }, onProgress),
    take: (more = {}) => takeChanges(context, { path, copied: [source], ...more }, () => {}),
    text: (name = "Picking") => store.readVersion(item(name).version).body.text,
    type: (limit: number) => store.addVersion(item("Picking").id, { body: { text: rules(limit) } }),
    setCases: (cases) =>
      store.setState(item("Picking").id, "tests", { version: 1, cases, table: null }),
    cases: (name = "Picking") => store.getState(item(name).id, "tests")?.cases,
    train: (into: string | number, settings = {}) =>
      project.work("networks.train", {
        table: item("fruit").version,
        settings: { targets: ["kind"], algorithm: "linear", ...settings },
        into,
      }),
  };
}

const put = (file: string, text: string) => fs.writeFileSync(join(path, file), text);
async function build() {
  const { ok, steps } = await buildFolder(path);
  expect(ok).toBe(true);
  return steps.flatMap(({ status, kind, name }) => (status === "made" ? `${kind} ${name}` : []));
}

beforeEach(async () => {
  fs.mkdirSync((path = scratch.path(`folder ${count}`)));
  [ann, bob] = [user(), user()];
  const fruit = await ann.project.import(source, "fruit");
  await ann.train("kind");
  const { id } = ann.store.createItem("ruleset", "Picking", { body: { text: rules(20) } });
  ann.store.setState(id, "run", { ...defaultSetup(), mode: "table", table: fruit.id });
  await ann.write();
  expect((await bob.take()).taken).toEqual(["fruit", "kind", "Picking"]);
});
afterEach(() => [ann, bob].forEach(({ project }) => project.close()));

test("a write leaves what changed outside, and an update what changed here", async () => {
  bob.type(30);
  bob.store.createItem("ruleset", "New", { body: { text: "// new\n" } });
  await bob.write();
  ann.setCases([CASE]);
  expect(await ann.write()).toEqual({ written: 1, removed: 0, waiting: 2 });
  expect(filesIn(path)).toMatchObject({
    "rules/Picking.arl": rules(30),
    "rules/New.arl": "// new\n",
  });

  bob.type(40);
  expect(await bob.take()).toMatchObject({ taken: ["Picking"], copies: [] });
  expect([bob.text(), bob.cases()]).toEqual([rules(40), [CASE]]);
  await bob.write();
  await ann.take();
  expect([ann.text(), ann.cases(), ann.text("New")]).toEqual([rules(40), [CASE], "// new\n"]);
  for (const each of [ann, bob]) expect(await each.write()).toEqual(NOTHING);

  ann.setCases([]);
  await ann.write();
  await bob.take();
  expect(bob.cases()).toBeUndefined();
});

test("a clash writes nothing, and leave to overwrite holds only for what was shown", async () => {
  ann.type(30);
  ann.setCases([CASE]);
  put("rules/Picking.arl", rules(40));
  const before = filesIn(path);
  const first = await ann.write();
  expect(first.clashes).toEqual([{ file: "rules/Picking.arl", isRemoved: false }]);
  expect(filesIn(path)).toEqual(before);
  put("rules/Picking.arl", rules(50));
  const second = await ann.write({ over: first.token });
  expect(second.clashes).toHaveLength(1);
  expect(await ann.write({ over: second.token })).toMatchObject({ written: 2 });
  expect(filesIn(path)["rules/Picking.arl"]).toBe(rules(30));
});

test("an update keeps both sides of a clash", async () => {
  ann.setCases([CASE]);
  await ann.write();
  bob.setCases([{ ...CASE, name: "bob's" }]);
  expect((await bob.take()).copies).toEqual(["Picking 2"]);
  expect([bob.cases()[0].name, bob.cases("Picking 2")[0].name]).toEqual(["heavy", "bob's"]);
});

test("what was deleted outside goes to the Trash, unless it was edited here", async () => {
  for (const name of ["kind", "Picking"]) ann.store.deleteItem(ann.item(name).id);
  await ann.write();
  bob.setCases([CASE]);
  expect((await bob.write()).clashes).toContainEqual({
    file: "rules/Picking.arl",
    isRemoved: true,
  });
  expect(await bob.take()).toMatchObject({ trashed: ["kind"], taken: [] });
  await bob.write();
  await ann.take();
  expect([ann.text(), ann.cases()]).toEqual([rules(20), [CASE]]);
});

test("a name that was edited in a file is followed", async () => {
  put("rules/Picking.setup.json", '{ "name": "Sorting?" }');
  expect(await ann.take()).toMatchObject({ taken: ["Sorting?"], trashed: ["Picking"] });
  expect(await ann.write()).toEqual(NOTHING);
});

test("the first build reads a source file without saying that it changed", async () => {
  const fruit = async () => (await buildFolder(path)).steps.find(({ name }) => name === "fruit");
  expect(await fruit()).toMatchObject({ status: "made", because: [] });
  expect(await fruit()).toMatchObject({ status: "current", because: [] });
  put("data/fruit.csv", csv(80));
  expect(await fruit()).toMatchObject({ status: "made", because: ["file data/fruit.csv"] });
});

test("next month's data is built, taken in as new versions, and never written over", async () => {
  expect(await build()).toEqual(["table fruit", "tests Picking"]);
  put("data/fruit.csv", csv(80));
  expect(await ann.write()).toEqual(NOTHING);
  expect(await build()).toEqual(["table fruit", "model kind", "tests Picking"]);
  const { id } = ann.item("fruit");
  expect(await ann.take()).toMatchObject({ taken: ["fruit", "kind"], copies: [] });
  expect(ann.item("fruit")).toMatchObject({ id, caption: "80 rows" });
  expect(ann.store.lineage().changed).toEqual([]);
  expect(await ann.write()).toEqual(NOTHING);
  expect(await build()).toEqual([]);
});

test("a model of last month's rows is not passed off as up to date", async () => {
  put("data/fruit.csv", csv(80));
  await build();
  await ann.train("second");
  await ann.write();
  expect(await build()).toEqual(["model second"]);
});

test("recipes that are not built yet survive a write, and wait for a build", async () => {
  await build();
  put("tables/light.sql", "SELECT * FROM fruit WHERE mass < 10");
  put("rules/Picking.setup.json", '{ "run": { "table": "light" } }');
  const recipe = JSON.parse(filesIn(path)["models/kind.training.json"]);
  put(
    "models/kind.training.json",
    JSON.stringify({ ...recipe, settings: { ...recipe.settings, seed: 7 } }),
  );
  expect(await ann.take()).toMatchObject({ taken: [], unbuilt: [{}, {}] });
  expect((await ann.take({ takesPart: true })).taken).toEqual(["Picking"]);
  ann.type(30);
  expect(await ann.write()).toMatchObject({ removed: 0, waiting: 3 });
  expect(await build()).toEqual(["model kind", "table light", "tests Picking"]);
  expect(await ann.take()).toMatchObject({ copies: [], unbuilt: [] });
  expect(ann.store.getState(ann.item("Picking").id, "run").table).toBe(ann.item("light").id);
  expect(await ann.write()).toEqual(NOTHING);
});

test("a write that is cut short at any point is finished by the next", async () => {
  const whole = filesIn(path);
  for (let steps = 0, isCut = true; isCut; steps++) {
    fs.mkdirSync((path = scratch.path(`cut ${steps}`)));
    let left = steps;
    const cut = (fraction: number) => {
      if (fraction >= 1 / 3 && left-- === 0) throw new Error("cut");
    };
    isCut = await ann.write({}, cut).then(
      () => false,
      () => true,
    );
    expect(await ann.write()).toHaveProperty("written");
    expect(filesIn(path)).toEqual(whole);
  }
});

test("a folder with a merge's conflict is neither written nor taken", async () => {
  put("rules/Picking.cases.json", "[\n<<<<<<< HEAD\n]");
  ann.type(30);
  await expect(ann.write()).rejects.toThrow("line 2: A merge has left a conflict");
  await expect(ann.take()).rejects.toThrow("line 2: A merge has left a conflict");
  expect(filesIn(path)["rules/Picking.arl"]).toBe(rules(20));
});

test("exports follow a rename, and go with their item", async () => {
  const exports = () => JSON.parse(filesIn(path)["reckon.json"]).exports;
  ann.store.setState(null, MADE_EXPORTS, [
    { item: ann.item("kind").id, out: "a&b.mjs", format: "js" },
  ]);
  await ann.write({ exports: { add: ["a-b.mjs"], drop: [] } });
  ann.store.renameItem(ann.item("kind").id, "sort");
  await ann.write();
  expect(exports()).toEqual([{ model: "sort", out: "a-b.mjs", format: "js" }]);
  expect(await build()).toContain("export a-b.mjs");
  await bob.take();
  bob.store.deleteItem(bob.item("sort").id);
  await bob.write();
  expect(exports()).toBeUndefined();
});

test("a table keeps its recipe when the file that was copied is gone", async () => {
  fs.renameSync(source, `${source}.away`);
  const written = await ann.write().finally(() => fs.renameSync(`${source}.away`, source));
  expect(written).toEqual(NOTHING);
});

test("a source file that changed on both sides blocks a write only until an update", async () => {
  put("data/fruit.csv", csv(80));
  fs.writeFileSync(source, csv(70));
  expect((await ann.write()).clashes).toEqual([{ file: "data/fruit.csv", isRemoved: false }]);
  await ann.take();
  expect(await ann.write()).toEqual(NOTHING);
  fs.writeFileSync(source, csv(60));
  expect((await ann.write()).clashes).toHaveLength(1);
  expect(filesIn(path)["data/fruit.csv"]).toBe(csv(80));
});

test("rows that their recipe has not made are still due after a write", async () => {
  put("tables/light.sql", "SELECT * FROM fruit WHERE mass < 10");
  await build();
  put("tables/light.sql", "SELECT * FROM fruit WHERE mass < 5");
  await ann.take({ takesPart: true });
  const edit = { kind: "rename", column: "mass", name: "grams" };
  await ann.project.work("data.edit", { item: ann.item("light").id, edit });
  expect(await ann.write()).toMatchObject({ written: 3 });
  expect(await build()).toEqual(["table light"]);
  await ann.take();
  expect(ann.item("light").caption).toBe("5 rows");
});

test("a first write replaces no data that the folder has", async () => {
  fs.mkdirSync(join((path = scratch.path("used")), "data"), { recursive: true });
  put("data/fruit.csv", "mine");
  await expect(ann.write()).rejects.toThrow("data/fruit.csv in it would be lost");
  expect(filesIn(path)).toEqual({ "data/fruit.csv": "mine" });
});
