import { afterEach, beforeEach, expect, test } from "vitest";
import { defaultSetup } from "../../../main/ipc/runSetupSchema";
import { copyItem } from "../../../main/store/copy";
import { loadRun } from "../../../main/store/models";
import { loadTable } from "../../../main/store/tables";
import { orchardCsv } from "../../support/orchard";
import { Project } from "../../support/project";
import { scratchFolder } from "../../support/scratch";

const scratch = scratchFolder();
let here, there, table, model;
let count = 0;

const rules = (variables: string) => ({
  body: { text: `ruleset R { variables { ${variables} } }` },
});
const names = (items) => items.map(({ name }) => name);
const textOf = ({ store }, name) =>
  store.readVersion(store.findItem("ruleset", name).version).body.text;

async function copy({ id }) {
  there.close();
  const made = await copyItem(here.store, id, there.path);
  there = new Project(there.path);
  return made;
}

async function trainIn(project, seed: number) {
  const table = await project.import(scratch.write("o.csv", orchardCsv(60, seed)), "orchard");
  const settings = { targets: ["fruit"], epochs: 1 };
  return [
    table,
    await project.work("networks.train", { table: table.version, settings, into: "fruit" }),
  ];
}

beforeEach(async () => {
  [here, there] = [count++, count++].map((name) => new Project(scratch.path(`${name}.reckon`)));
  [table, model] = await trainIn(here, 1);
});
afterEach(() => [here, there].forEach((project) => project.close()));

test("a model takes along the rows that it was trained on, and not what the table became", async () => {
  await here.work("data.edit", { item: table.id, edit: { kind: "deleteRows", rows: [0] } });
  const [copied] = await copy(model);
  expect(names(there.store.listItems())).toEqual(["fruit"]);
  const { data } = await loadRun(there.store, copied.version);
  expect(await loadTable(there.store, data.version)).toEqual(
    await loadTable(here.store, table.version),
  );
  expect(there.store.restoreSource(data.version)).toMatchObject({ id: data.item, name: "orchard" });
});

test("another model of the same name is left alone, and a second copy shares the first one's", async () => {
  const [, theirs] = await trainIn(there, 2);
  const ruleset = here.store.createItem("ruleset", "R", rules('Model m = new Model("fruit");'));
  here.store.setState(ruleset.id, "run", { ...defaultSetup(), table: table.id });
  const made = await copy(ruleset);
  expect(names(made)).toEqual(["orchard 2", "fruit 2", "R"]);
  expect(textOf(there, "R")).toContain('new Model("fruit 2")');
  expect(there.store.getState(made[2].id, "run").table).toBe(made[0].id);
  expect(there.store.findItem("model", "fruit")).toEqual(theirs);
  expect(names(await copy(ruleset))).toEqual(["R 2"]);
  expect(textOf(there, "R 2")).toBe(textOf(there, "R"));
});

test("a name that is worked out in the run counts as a use, and is not rewritten", async () => {
  const content = rules('String wanted = "fruit"; Model m = new Model(wanted);');
  const ruleset = here.store.createItem("ruleset", "R", content);
  expect(names(await copy(ruleset))).toEqual(["fruit", "R"]);
  here.store.renameItem(model.id, "other");
  expect(textOf(here, "R")).toBe(content.body.text);
});

test("a rename reaches a ruleset that has errors", () => {
  here.store.createItem("ruleset", "R", rules("Model m = new Model( 'fruit' ); Double = = ;"));
  here.store.renameItem(model.id, "other");
  expect(textOf(here, "R")).toContain('new Model( "other" )');
});

test("a pattern memory and a result table need nothing, and a copy has no result of its own", async () => {
  const body = { format: "reckon-patterns", patterns: [[1, 0, 1]] };
  const [memory] = await copy(here.store.createItem("spiking", "Bars", { body }));
  expect(there.store.readVersion(memory.version).body).toEqual(body);

  const input = { model: model.version, table: table.version, name: "scored", outOfFold: false };
  const { item } = await here.work("networks.score", input);
  const [scored, ...others] = await copy(item);
  expect([there.store.readVersion(scored.version).sources, others]).toEqual([[], []]);
  expect(await loadTable(there.store, scored.version)).toEqual(
    await loadTable(here.store, item.version),
  );

  const ruleset = here.store.createItem("ruleset", "R", rules(""));
  here.store.setState(ruleset.id, "runResult", {
    from: table.id,
    item: item.id,
    version: item.version,
  });
  expect(here.store.getState(here.store.duplicateItem(ruleset.id).id, "runResult")).toBeUndefined();
});

test("a project that is open elsewhere is refused", async () => {
  await expect(copyItem(here.store, model.id, there.path)).rejects.toThrow(/open in another/);
});
