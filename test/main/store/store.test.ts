import fc from "fast-check";
import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { selectRows, tableFromRows } from "../../../core/data";
import { packContent, readContent } from "../../../main/store/content";
import { closeProjectFile, openProjectFile } from "../../../main/store/projectFile";
import { Store } from "../../../main/store/store";
import { openTable } from "../../../main/store/tableBlocks";
import { loadTable, packTable } from "../../../main/store/tables";
import { scratchFolder } from "../../support/scratch";

const scratch = scratchFolder();
let database, store;
let count = 0;

beforeEach(() => {
  database = openProjectFile(scratch.path(`${count++}.reckon`), { create: true });
  store = new Store(database);
});
afterEach(() => {
  vi.useRealTimers();
  closeProjectFile(database);
});

const bodies = (item) => store.listVersions(item.id).map(({ id }) => store.readVersion(id).body);
const chunkCount = () => database.prepare("SELECT count(*) FROM chunks").pluck().get();

describe("items", () => {
  test("typing never replaces a version that was used or named", () => {
    const item = store.createItem("ruleset", "r", { body: 0 });
    const type = (body) => store.addVersion(item.id, { body, note: "Edited" }, { coalesce: true });
    [1, 2].forEach(type);
    for (const use of ["run", "tested", "run"]) store.keepVersion(item.id, use);
    type(3);
    store.labelVersion(type(4).version, "Agreed");
    const named = type(5).version;
    store.labelVersion(named, "By mistake");
    store.labelVersion(named, "");
    type(6);
    expect(bodies(item)).toEqual([6, 4, 2, 0]);
    const marks = store.listVersions(item.id).map(({ label, keptFor }) => label + keptFor);
    expect(marks).toEqual(["", "Agreed", "run tested", ""]);
  });

  test("a taken name gets a number, also when a deleted item comes back", () => {
    const name = `x"; DROP TABLE items; --`;
    const first = store.createItem("table", name, { body: 1 });
    store.deleteItem(first.id);
    expect(store.createItem("table", name, { body: 2 }).name).toBe(name);
    expect(store.createItem("model", name, { body: 3 }).name).toBe(name);
    expect(store.restoreItem(first.id).name).toBe(`${name} 2`);
    expect(() => store.renameItem(first.id, name)).toThrow(/is taken/);
  });

  test("undo selects the parent version, and a save on an outdated base is refused", () => {
    const item = store.createItem("table", "t", { body: "first" });
    const edited = store.addVersion(item.id, { body: "second" }, { base: item.version });
    expect(() => store.addVersion(item.id, { body: "late" }, { base: item.version })).toThrow(
      /changed meanwhile/,
    );
    expect(store.selectVersion(store.readVersion(edited.version).parent)).toEqual(item);
  });

  test("typing makes one version in five minutes, and never replaces the first", () => {
    vi.useFakeTimers();
    const item = store.createItem("ruleset", "r", { body: "a" });
    for (const body of ["ab", "abc", "abcd"]) {
      store.addVersion(item.id, { body }, { coalesce: true });
      vi.advanceTimersByTime(3 * 60_000);
    }
    expect(bodies(item)).toEqual(["abcd", "abc", "a"]);
  });

  test("typing never replaces a version that a result was made from", () => {
    const item = store.createItem("ruleset", "r", { body: "a" });
    const { version } = store.addVersion(item.id, { body: "ab" }, { coalesce: true });
    store.createItem("table", "result", { body: 0, sources: [{ role: "rules", version }] });
    for (const body of ["abc", "abcd"]) store.addVersion(item.id, { body }, { coalesce: true });
    expect(bodies(item)).toEqual(["abcd", "ab", "a"]);
  });

  test("an edit that arrives after the deletion is there when that is undone", () => {
    const { id } = store.createItem("ruleset", "r", { body: "early" });
    store.deleteItem(id);
    store.addVersion(id, { body: "late" });
    expect(store.listItems()).toEqual([]);
    expect(store.readVersion(store.restoreItem(id).version).body).toBe("late");
  });

  test("a state that is damaged counts as not set", () => {
    store.setState(null, "tabs", [1]);
    database.exec("UPDATE states SET value = '[1'");
    expect(store.getState(null, "tabs")).toBeUndefined();
  });

  test("an item whose content cannot be published does not appear", () => {
    expect(() => store.createItem("table", "t", { body: 1, chunks: [404] })).toThrow();
    expect(database.prepare("SELECT count(*) FROM items").pluck().get()).toBe(0);
  });
});

describe("content", () => {
  test("any JSON with arrays in it comes back the same", async () => {
    const leaf = fc.oneof(
      fc.string(),
      fc.integer(),
      fc.float64Array(),
      fc.int32Array(),
      fc.array(fc.string({ unit: "binary" }), { minLength: 257, maxLength: 600 }),
    );
    const key = fc.constantFrom("a", "__proto__", "constructor", "0");
    const value = fc.dictionary(key, fc.oneof(leaf, fc.array(leaf, { maxLength: 3 })), {
      noNullPrototype: true,
    });
    const property = fc.asyncProperty(value, async (original) => {
      const { version } = store.createItem("table", "t", await packContent(store, original));
      expect(Object.entries(await readContent(store, version))).toEqual(Object.entries(original));
    });
    await fc.assert(property, { seed: 1, numRuns: 30 });
  });

  test("editing a cell of a large table stores one more chunk", async () => {
    const values = Float64Array.from({ length: 400_000 }, (_, row) => row);
    const column = { name: "x", type: "number", kind: "continuous", role: "input", values };
    const table = { rowCount: values.length, columns: [column] };
    const item = store.createItem("table", "t", await packTable(store, table, "Imported"));
    expect([item.caption, chunkCount()]).toEqual(["400,000 rows", 4]);

    const edited = { ...table, columns: [{ ...column, values: values.with(200_000, NaN) }] };
    const { version } = store.addVersion(item.id, await packTable(store, edited, "Edited"));
    expect(chunkCount()).toBe(5);
    expect((await loadTable(store, version)).columns[0].values[200_000]).toBeNaN();
    expect((await loadTable(store, item.version)).columns[0].values[200_000]).toBe(200_000);
  });

  test("a chunk whose bytes changed on disk is noticed, and mended by storing it again", async () => {
    const item = store.createItem("table", "t", await packContent(store, [new Int32Array([1])]));
    database.exec("UPDATE chunks SET bytes = x'02000000'");
    await expect(readContent(store, item.version)).rejects.toThrow(/damaged/);
    await packContent(store, [new Int32Array([1])]);
    expect(await readContent(store, item.version)).toEqual([new Int32Array([1])]);
  });

  test.each([
    "body = '{'",
    "arrays = '['",
    "arrays = '{}'",
    "arrays = '[null]'",
    `arrays = '[{"path":[0],"type":"strings","count":1}]'`,
    `arrays = '[{"path":[0],"type":"Int32Array","count":-1}]'`,
    `arrays = '[{"path":[0],"type":"Int32Array","count":2}]'`,
  ])("a version with %s is called damaged", async (change) => {
    const item = store.createItem("table", "t", await packContent(store, [new Int32Array([10])]));
    database.exec(`UPDATE versions SET ${change}`);
    await expect(readContent(store, item.version)).rejects.toThrow(/item is damaged/);
  });

  test("a stored path cannot reach a prototype", async () => {
    const arrays = [{ path: ["__proto__", "toString"], type: "Uint8Array", count: 0 }];
    const item = store.createItem("table", "t", { body: {}, arrays });
    await expect(readContent(store, item.version)).rejects.toThrow(/damaged/);
  });
});

test("some rows of a stored table are written without loading it", async () => {
  const rowCount = 300_000;
  const table = tableFromRows(
    Array.from({ length: rowCount }, (_, n) => ({ n, word: n % 7 ? `w${n % 300}` : null })),
  );
  Object.assign(table.columns[0], { digits: Array.from({ length: rowCount }, (_, n) => `${n}`) });
  const save = async (content) =>
    store.createItem("table", "t", await packTable(store, content, "")).version;
  const stored = await openTable(store, await save(table));
  for (const rows of [[0, 7, 249_999, 250_000, 299_999], [3], []]) {
    const columns = await stored.select(Int32Array.from(rows));
    const found = await loadTable(store, await save({ rowCount: rows.length, columns }));
    expect(found.columns).toEqual(selectRows(table, rows).columns);
  }
});

test("an agent keeps its latest 10,000 alerts and 100 tapes", () => {
  const { id } = store.createItem("agent", "a", { body: {} });
  const record = (first, length) => {
    const alerts = Array.from({ length }, (_, at) => ({
      alert: { values: { n: first + at } },
      tape: `tape ${first}`,
    }));
    store.recordRun(id, { alerts, tapes: [{ key: `tape ${first}`, versions: [], body: "{}" }] });
  };
  const oldest = () => {
    const { alerts, alertCount } = store.listAlerts(id, 20_000);
    return [alertCount, alerts.at(-1).values.n, alerts.at(-1).canOpen];
  };
  for (let tape = 0; tape < 100; tape++) record(100 * tape, 100);
  expect(oldest()).toEqual([10_000, 0, true]);
  record(10_000, 1);
  expect(oldest()).toEqual([10_000, 1, false]);
});

test("a few huge texts stay out of the body, which is read often", async () => {
  const value = { words: ["x".repeat(2e6), "y"] };
  const content = await packContent(store, value);
  expect(content.body).toEqual({ words: null });
  expect(await readContent(store, store.createItem("table", "t", content).version)).toEqual(value);
});
