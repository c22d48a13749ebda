import { mkdirSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { afterAll, beforeAll, expect, test } from "vitest";
import { numberColumn, textColumn } from "../../../core/data";
import { newNetworkBody } from "../../../core/spiking";
import { readFolder } from "../../../main/folder/readFolder";
import { readRows, rowsText } from "../../../main/folder/rowsFile";
import { defaultSetup } from "../../../main/ipc/runSetupSchema";
import { gardenAgent } from "../../../main/jobs/handlers/agents/gardenAgent";
import { FILE_LINK } from "../../../main/store/fileLinkSchema";
import { loadStoredModel } from "../../../main/store/models";
import { loadTable } from "../../../main/store/tables";
import { Project } from "../../support/project";
import { filesIn, openFolder, writeAsFolder } from "../../support/projectFolder";
import { scratchFolder } from "../../support/scratch";

const scratch = scratchFolder();
const RULES = `ruleset Picking {
  variables { Double mass; static Model m = new Model("kind"); Boolean big = false; }
  inputs { mass };
  outputs { big };
  void process() { Big: if (mass > 20) then big = true; }
}
`;
const CSV = `mass,colour,kind\n${Array.from({ length: 60 }, (_, row) => `${row + 0.5},${["red", "green", "blue"][row % 3]},${row > 30 === row % 7 > 0 ? "pear" : "plum"}`).join("\n")}\n`;
const ODD_NAMES = ["CON", "con", "a/b:c*?", "../up", "Ünï 名", "x".repeat(200), "...", "v1.2"];
const opened: Project[] = [];
let here: Project, there: Project, folder: string;

async function reopen(path: string) {
  const { project, notices } = await openFolder(path, scratch.path(`${opened.length}.reckon`));
  opened.push(project);
  expect(notices).toEqual([]);
  return project;
}

beforeAll(async () => {
  opened.push((here = new Project(scratch.path("here.reckon"))));
  const { store } = here;
  const edit = (item, edit) => here.work("data.edit", { item: item.id, edit });
  const train = (table, into, more = {}) =>
    here.work("networks.train", {
      table: table.version,
      settings: { targets: ["kind"], algorithm: "linear", ...more },
      into,
    });
  let fruit = await here.import(scratch.write("fruit.csv", CSV), "fruit");
  fruit = await edit(fruit, { kind: "rename", column: "colour", name: "hue" });
  const model = await train(fruit, "kind");

  let changing = await here.import(scratch.path("fruit.csv"), "changing");
  await train(changing, "earlier", { ignore: ["colour"] });
  const steps = [{ kind: "filter", filters: [{ column: "colour", test: "=", value: "red" }] }];
  await here.work("steps.create", {
    name: "reds",
    recipe: { start: { table: changing.id }, steps },
  });
  changing = await edit(changing, { kind: "rename", column: "colour", name: "tint" });
  await edit(changing, { kind: "deleteRows", rows: [0] });
  const doomed = await here.import(scratch.path("fruit.csv"), "doomed");
  await train(doomed, "orphan");
  store.deleteItem(doomed.id);

  const start = {
    sql: "SELECT hue, count(*) AS n\nFROM fruit GROUP BY 1 ORDER BY 1",
    names: [{ name: "fruit", table: fruit.id }],
  };
  await here.work("steps.create", { name: "counts", recipe: { start, steps: [] } });
  await here.work("networks.score", {
    model: model.version,
    table: fruit.version,
    name: "scored",
    reasons: 1,
    outOfFold: false,
  });
  await here.work("data.import", {
    source: { text: "a\tb\n1\t=x\n" },
    options: {},
    name: "pasted",
    choices: [],
  });

  const rules = store.createItem("ruleset", "Picking", { body: { text: RULES } });
  const setup = { ...defaultSetup(), mode: "table", table: fruit.id, seed: 4, everyRow: [] };
  store.setState(rules.id, "run", setup);
  const { table } = await here.work("runs.run", {
    item: rules.id,
    text: RULES,
    plugins: [],
    setup,
    startedAt: 5,
  });
  store.setState(rules.id, "runResult", {
    from: fruit.id,
    item: table.item.id,
    version: table.item.version,
  });
  const cases = [
    {
      name: "heavy",
      set: { mass: { $decimal: "30.12345678901234567891" } },
      facts: {},
      expect: { big: true },
    },
    { name: "draft", set: {}, facts: {}, expect: {}, seed: 2 },
  ];
  store.setState(rules.id, "tests", { version: 1, cases, table: null });
  store.setState(rules.id, "debug", {
    version: 1,
    breakpoints: [{ kind: "rule", rule: "Big" }],
    text: RULES,
    watches: ["mass"],
  });
  store.setState(rules.id, "backtest", {
    table: fruit.id,
    ruleset: rules.id,
    outcome: "kind",
    by: "",
  });
  store.setState(fruit.id, "time", { tests: [{ column: "mass" }] });
  store.setState(null, "query", "SELECT 1");
  store.createItem("agent", "Watch", {
    body: gardenAgent({ table: fruit.id, model: model.id, ruleset: rules.id }),
  });
  store.createItem("spiking", "Net", {
    body: { ...newNetworkBody("{ half typed"), places: [["a", 1, 2]] },
  });
  store.createItem("spiking", "Memory", {
    body: { version: 1, type: "memory", stored: { width: 2, height: 1, patterns: ["#."] } },
  });
  for (const name of ODD_NAMES)
    store.createItem("ruleset", name, { body: { text: `// ${name}\r\n` } });

  await writeAsFolder(here, (folder = scratch.path("folder")));
  there = await reopen(folder);
}, 60_000);
afterAll(() => opened.forEach((project) => project.close()));

const pairs = (kind: string) =>
  here.store
    .listItems()
    .filter((item) => item.kind === kind)
    .map((item) => [item, there.store.findItem(item.kind, item.name)]);

test("the items come back in their order, and those that were out of date still are", () => {
  const listed = ({ store }) =>
    store.listItems().map(({ kind, name, caption }) => [kind, name, caption]);
  expect(listed(there)).toEqual(listed(here));
  const stale = ({ store }) => store.lineage().changed.map(({ user }) => store.getItem(user).name);
  expect(stale(there)).toEqual(["earlier", "reds"]);
  expect(stale(here)).toEqual(stale(there));
  const uses = ({ store }) =>
    store
      .listUses()
      .map(({ user, used, how }) => [user.name, store.getItem(used).name, how].join())
      .sort();
  expect(uses(there)).toEqual(uses(here));
});

test("tables come back with their rows and how they were made", async () => {
  for (const [mine, theirs] of pairs("table")) {
    const [a, b] = [
      await loadTable(here.store, mine.version),
      await loadTable(there.store, theirs.version),
    ];
    expect([b.columns, b.renames, b.scored, b.ran?.startedAt], mine.name).toEqual([
      a.columns,
      a.renames,
      a.scored,
      a.ran?.startedAt,
    ]);
    expect(b.origin).toEqual(a.origin && { ...a.origin, path: join(folder, "data", "fruit.csv") });
  }
  const reds = there.store.findItem("table", "reds");
  const again = await reopen(folder);
  expect((await again.work("steps.refresh", { item: reds.id })).tables[0].caption).toBe("19 rows");
});

test("models come back with their reports, and with the rows that they learnt from", async () => {
  for (const [mine, theirs] of pairs("model")) {
    const [a, b] = [
      await loadStoredModel(here.store, mine.version),
      await loadStoredModel(there.store, theirs.version),
    ];
    expect({ ...b, run: { ...b.run, data: 0 } }).toEqual({ ...a, run: { ...a.run, data: 0 } });
    expect((await loadTable(there.store, b.run.data.version)).columns).toEqual(
      (await loadTable(here.store, a.run.data.version)).columns,
    );
  }
  expect(JSON.parse(filesIn(folder)["models/earlier.training.json"]).settings.ignore).toEqual([
    "tint",
  ]);
});

test("rules, networks, agents and the window's states come back", () => {
  const body = ({ store }, { version }) => store.readVersion(version).body;
  for (const [mine, theirs] of [...pairs("ruleset"), ...pairs("spiking")])
    expect(body(there, theirs)).toEqual(body(here, mine));
  const ids = (kind, name) => there.store.findItem(kind, name).id;
  const [table, model, ruleset] = [
    ids("table", "fruit"),
    ids("model", "kind"),
    ids("ruleset", "Picking"),
  ];
  expect(body(there, there.store.findItem("agent", "Watch"))).toEqual(
    gardenAgent({ table, model, ruleset }),
  );
  const before = Object.fromEntries(
    here.store.statesToCopy(here.store.findItem("ruleset", "Picking").id),
  );
  expect(Object.fromEntries(there.store.statesToCopy(ruleset))).toEqual({
    ...before,
    run: { ...before.run, table, everyRow: undefined },
    backtest: { ...before.backtest, table, ruleset },
  });
  const result = there.store.findItem("table", "Picking on fruit");
  expect(there.store.getState(ruleset, "runResult")).toEqual({
    from: table,
    item: result.id,
    version: result.version,
  });
  expect(there.store.getState(table, "time")).toEqual({ tests: [{ column: "mass" }] });
  expect(there.store.getState(null, "query")).toBe("SELECT 1");
});

test("writing either project again changes no file, and no file has a path of this computer", async () => {
  const before = filesIn(folder);
  for (const project of [here, there])
    expect(await writeAsFolder(project, folder)).toEqual({ added: [], changed: [], removed: [] });
  expect(filesIn(folder)).toEqual(before);
  expect(JSON.stringify(before)).not.toContain(scratch.path(""));
  const rules = Object.keys(before).filter((file) => file.endsWith(".arl"));
  expect(rules.map((file) => file.slice("rules/".length, -".arl".length)).sort()).toEqual(
    ["CON_", "con_-2", "a-b-c", "up", "Ünï 名", "x".repeat(48), "item", "v1-2", "Picking"].sort(),
  );
});

test("a deleted item's files go, and other files stay", async () => {
  const other = scratch.path("other");
  const project = await reopen(folder);
  await writeAsFolder(project, other);
  writeFileSync(join(other, "rules", "notes.md"), "mine");
  project.store.deleteItem(project.store.findItem("spiking", "Net").id);
  expect(await writeAsFolder(project, other)).toEqual({
    added: [],
    changed: ["reckon.json"],
    removed: ["spiking/Net.spiking.json", "spiking/Net.network.json"],
  });
  expect(filesIn(other)["rules/notes.md"]).toBe("mine");
  rmSync(join(other, "reckon.json"));
  await expect(writeAsFolder(project, other)).rejects.toThrow("would be lost");
});

test.each([
  ["tables/t.table.json", '{"flie": "a.csv"}', 'There is no field "flie". Did you mean "file"?'],
  [
    "tables/t.table.json",
    '{"file": "a.csv", "steps": []}',
    '"steps" goes only with "from" or a query',
  ],
  ["tables/t.table.json", '{"file": "a.csv", "from": "b"}', 'both "file" and "from"'],
  [
    "tables/t.table.json",
    '{\n<<<<<<< HEAD\n"file": "a.csv"}',
    "line 2: A merge has left a conflict",
  ],
  ["models/m.training.json", '{"settings": {"folds": 1}}', '"settings.folds" is wrong'],
  ["rules/r.cases.json", "[]", "r.arl: There is no such file"],
  ["reckon.json", '{"version": 2}', "newer Reckon"],
])("%s holding %s is refused", async (file, text, message) => {
  const path = scratch.path(`bad ${Math.random()}`);
  mkdirSync(join(path, file, ".."), { recursive: true });
  writeFileSync(join(path, "reckon.json"), "{}");
  writeFileSync(join(path, file), text);
  await expect(readFolder(path)).rejects.toThrow(message);
});

test("a folder cannot link a ruleset to a file", async () => {
  const path = scratch.path("linking");
  mkdirSync(join(path, "rules"), { recursive: true });
  writeFileSync(join(path, "reckon.json"), "{}");
  writeFileSync(join(path, "rules/r.arl"), RULES);
  const saved = { [FILE_LINK]: { path: scratch.path("other.arl") }, fixedInputs: ["mass"] };
  writeFileSync(join(path, "rules/r.setup.json"), JSON.stringify({ saved }));
  const { store } = await reopen(path);
  const states = Object.keys(saved).map((key) => store.getState(store.listItems()[0].id, key));
  expect(states).toEqual([undefined, ["mass"]]);
});

test("links that lead out of a folder are neither read nor written through", async () => {
  const path = scratch.path("linked");
  mkdirSync(join(path, "rules"), { recursive: true });
  writeFileSync(join(path, "reckon.json"), "{}");
  symlinkSync(scratch.write("private.txt", "secret"), join(path, "rules", "Picking.arl"));
  await expect(readFolder(path)).rejects.toThrow("outside its folder");
  await expect(writeAsFolder(here, path)).rejects.toThrow(/outside its folder|only plain files/);
  expect(filesIn(path)["rules/Picking.arl"]).toBe("secret");
});

test("any cells come back from a file of rows", async () => {
  const row = fc.tuple(
    fc.double(),
    fc.option(fc.string({ unit: "binary" })),
    fc.oneof(
      fc.integer({ min: -8e15, max: 8e15 }),
      fc.integer({ min: -9e12, max: 9e12 }),
      fc.double(),
    ),
  );
  const property = fc.asyncProperty(fc.array(row), fc.boolean(), async (rows, hasSpare) => {
    const words = textColumn(
      "",
      rows.map((each) => each[1]),
    );
    if (hasSpare) words.dictionary.push("a spare category");
    const numbers = (name, at) =>
      numberColumn(
        name,
        Float64Array.from(rows, (each) => each[at]),
      );
    const columns = [numbers("name", 0), words, { ...numbers("__proto__", 2), type: "date" }];
    const table = { rowCount: rows.length, columns };
    expect(await readRows(scratch.write("t.jsonl", [...rowsText(table)].join("")))).toEqual(table);
  });
  await fc.assert(property, { seed: 1, numRuns: 100 });
});
