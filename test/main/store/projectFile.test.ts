import {
  existsSync,
  readdirSync,
  readFileSync,
  renameSync,
  statSync,
  writeFileSync,
} from "node:fs";
import Database from "better-sqlite3";
import { expect, test } from "vitest";
import { packContent, readContent } from "../../../main/store/content";
import { MIGRATIONS } from "../../../main/store/migrations";
import { closeProjectFile, openProjectFile } from "../../../main/store/projectFile";
import { Store } from "../../../main/store/store";
import { storeError } from "../../../main/store/storeError";
import { scratchFolder } from "../../support/scratch";

const [PAGE, HEADER] = [4096, 100];

const scratch = scratchFolder();

function projectWithRules(name: string) {
  const path = scratch.path(name);
  const database = openProjectFile(path, { create: true });
  new Store(database).createItem("ruleset", "Rules", { body: { text: "kept" } });
  closeProjectFile(database);
  return path;
}

function expectRefusedUntouched(path: string, message: RegExp) {
  const before = readFileSync(path);
  expect(() => openProjectFile(path)).toThrow(message);
  expect(readFileSync(path).equals(before)).toBe(true);
}

function tamper(path: string, sql: string) {
  new Database(path).exec(sql).close();
  return path;
}

test("a closed project is one file that opens again", () => {
  const path = projectWithRules("whole.reckon");
  expect(readdirSync(scratch.folder).filter((name) => name.startsWith("whole"))).toEqual([
    "whole.reckon",
  ]);
  const database = openProjectFile(path);
  const store = new Store(database);
  expect(store.readVersion(store.listItems()[0].version).body).toEqual({ text: "kept" });
  closeProjectFile(database);
});

test("a project from a newer version is refused untouched", () => {
  const path = tamper(projectWithRules("newer.reckon"), "PRAGMA user_version = 99");
  expectRefusedUntouched(path, /newer\.reckon: This project was saved by a newer Reckon/);
});

test("files that are no projects are refused untouched", () => {
  expectRefusedUntouched(scratch.write("empty.reckon", ""), /not a Reckon project/);
  expectRefusedUntouched(scratch.write("text.reckon", "a,b\n1,2\n"), /not a Reckon project/);
  expectRefusedUntouched(
    tamper(scratch.path("other.reckon"), "CREATE TABLE t (x)"),
    /not a Reckon project/,
  );
});

test("a missing project is not created by opening it", () => {
  expect(() => openProjectFile(scratch.path("missing.reckon"))).toThrow(/no such file/);
  expect(existsSync(scratch.path("missing.reckon"))).toBe(false);
});

test("a truncated project is called damaged and left as it is", () => {
  const path = projectWithRules("cut.reckon");
  writeFileSync(path, readFileSync(path).subarray(0, 6000));
  expectRefusedUntouched(path, /cut\.reckon: The project file is damaged/);
});

test.each([
  ["a trigger", "CREATE TRIGGER t AFTER INSERT ON states BEGIN DELETE FROM items; END"],
  ["an index on an expression", "CREATE INDEX i ON states (zeroblob(length(value)))"],
  ["a table missing", "DROP TABLE states"],
  ["a column missing", "ALTER TABLE versions DROP COLUMN note"],
  ["an item without a version", "DELETE FROM versions"],
  ["no format", "PRAGMA user_version = 0"],
])("a project with %s is refused untouched", (name, sql) => {
  expectRefusedUntouched(tamper(projectWithRules(`${name}.reckon`), sql), /damaged/);
});

test("a project that another program has vacuumed and analysed opens", () => {
  const database = openProjectFile(tamper(projectWithRules("tuned.reckon"), "ANALYZE; VACUUM"));
  expect(new Store(database).listItems()).toHaveLength(1);
  closeProjectFile(database);
});

test("whichever page is garbage, the damage is named and does not spread", async () => {
  const path = projectWithRules("pages.reckon");
  const values = Int32Array.from({ length: 3000 }, (_, at) => at);
  const database = openProjectFile(path);
  const store = new Store(database);
  store.createItem("table", "Numbers", await packContent(store, values));
  closeProjectFile(database);
  const whole = readFileSync(path);

  const outcomes = new Set<string>();
  for (let start = PAGE; start < whole.length; start += PAGE) {
    const damaged = Buffer.from(whole).fill("garbage", start, start + PAGE);
    writeFileSync(path, damaged);
    let opened;
    try {
      opened = openProjectFile(path);
      const reader = new Store(opened);
      expect(await readContent(reader, reader.getItem(2).version)).toEqual(values);
      outcomes.add("read");
    } catch (error) {
      expect(storeError(error, path).message).toMatch(/is damaged/);
      outcomes.add(opened ? "item lost" : "refused");
    }
    try {
      if (opened) closeProjectFile(opened);
    } catch (error) {
      expect(storeError(error, path).message).toMatch(/is damaged/);
    }
    // Opening counts as a change in the header.
    const from = opened ? HEADER : 0;
    expect(readFileSync(path).subarray(from).equals(damaged.subarray(from))).toBe(true);
  }
  expect([...outcomes].sort()).toEqual(["item lost", "read", "refused"]);
});

test("a project whose making was cut short is made again", () => {
  const path = scratch.write("begun.reckon", "");
  closeProjectFile(openProjectFile(path, { create: true }));
  closeProjectFile(openProjectFile(path));
});

test("a project that cannot be made leaves no file", () => {
  const path = scratch.path("unmade.reckon");
  expect(() => openProjectFile(path, { create: true, migrations: ["nonsense"] })).toThrow();
  expect(readdirSync(scratch.folder).filter((name) => name.startsWith("unmade"))).toEqual([]);
});

test("a project that was moved away takes no change until it is back", () => {
  const [path, trash] = [projectWithRules("moved.reckon"), scratch.path("trash")];
  const database = openProjectFile(path);
  const store = new Store(database);
  renameSync(path, trash);
  expect(() => store.renameItem(1, "Lost")).toThrow(/moved or deleted/);
  renameSync(trash, path);
  expect(store.renameItem(1, "Kept").name).toBe("Kept");
  closeProjectFile(database);
});

test("a project cannot be opened twice", () => {
  const path = projectWithRules("twice.reckon");
  const first = openProjectFile(path);
  expect(() => openProjectFile(path)).toThrow(/open in another Reckon/);
  expect(new Store(first).renameItem(1, "Still mine").name).toBe("Still mine");
  closeProjectFile(first);
});

test("a full disk fails the change with a message, and the project goes on", () => {
  const path = projectWithRules("full.reckon");
  const database = openProjectFile(path);
  const store = new Store(database);
  database.pragma("max_page_count = 40");
  let message;
  try {
    store.createItem("ruleset", "Large", { body: "x".repeat(1_000_000) });
  } catch (error) {
    message = storeError(error, path).message;
  }
  expect(message).toMatch(/full\.reckon: The disk is full/);
  expect(store.listItems().map((item) => item.name)).toEqual(["Rules"]);
  expect(database.pragma("integrity_check", { simple: true })).toBe("ok");
  closeProjectFile(database);
});

test("a migration keeps the content and leaves a backup in the old format", () => {
  const path = projectWithRules("old.reckon");
  const migrations = [...MIGRATIONS, "ALTER TABLE items ADD COLUMN colour TEXT"];
  const database = openProjectFile(path, { migrations });
  expect(database.prepare("SELECT name, colour FROM items").all()).toEqual([
    { name: "Rules", colour: null },
  ]);
  closeProjectFile(database);
  const backup = openProjectFile(`${path}.format-${MIGRATIONS.length}.backup`);
  expect(new Store(backup).listItems()).toHaveLength(1);
  closeProjectFile(backup);
});

test("a migration that fails changes nothing", () => {
  const path = projectWithRules("stuck.reckon");
  expect(() =>
    openProjectFile(path, {
      migrations: [...MIGRATIONS, "DELETE FROM states; DROP TABLE items; nonsense"],
    }),
  ).toThrow();
  const database = openProjectFile(path);
  expect(new Store(database).listItems()).toHaveLength(1);
  closeProjectFile(database);
});

test("closing removes from the file what was emptied from the Trash", () => {
  const path = projectWithRules("purge.reckon");
  const database = openProjectFile(path);
  const store = new Store(database);
  const chunks = store.putChunks([Buffer.alloc(1 << 20, "secret")]);
  store.deleteItem(store.createItem("table", "Gone", { body: "secret", chunks }).id);
  store.emptyTrash(store.listTrash().map(({ id }) => id));
  closeProjectFile(database);
  expect(statSync(path).size).toBeLessThan(200_000);
  expect(readFileSync(path).includes("secret")).toBe(false);
});

function reopened(database) {
  closeProjectFile(database);
  return openProjectFile(database.name);
}

test("the Trash lasts, and emptying it spares only what another item was made from", () => {
  let database = openProjectFile(scratch.path("trash.reckon"), { create: true });
  let store = new Store(database);
  const table = store.createItem("table", "Rows", { body: "trained on" });
  const later = store.addVersion(table.id, { body: "added later" });
  const sources = [{ role: "rows", version: table.version }];
  const model = store.createItem("model", "Model", { body: 0, sources });
  store.setState(table.id, "time", 1);
  store.deleteItem(table.id);

  store = new Store((database = reopened(database)));
  expect(store.restoreItem(table.id)).toEqual(later);
  expect(store.getState(table.id, "time")).toBe(1);
  store.deleteItem(table.id);
  store.emptyTrash([table.id, model.id]);
  expect(() => store.restoreItem(table.id)).toThrow(/no longer in the project/);

  store = new Store((database = reopened(database)));
  expect([store.listItems(), store.listTrash()]).toEqual([[model], []]);
  expect(store.readVersion(table.version).body).toBe("trained on");
  expect(() => store.readVersion(later.version)).toThrow(/no longer in the project/);
  store.deleteItem(model.id);
  store.emptyTrash([model.id]);
  closeProjectFile(database);
  expect(readFileSync(database.name).includes("trained on")).toBe(false);
});

test("the models of a project of format 1 learn which rows they must keep", () => {
  const fixture = readFileSync("test/fixtures/formats/project-1-full.reckon");
  const database = openProjectFile(scratch.write("first.reckon", fixture));
  const store = new Store(database);
  const trained = store
    .listItems()
    .map(({ version }) => store.readVersion(version))
    .filter(({ body }) => body.run);
  expect(trained.length).toBeGreaterThan(2);
  for (const { body, sources } of trained)
    expect(sources).toContainEqual({ role: "rows", version: body.run.data.version });
  closeProjectFile(database);
});
