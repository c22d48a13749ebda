import { copyFileSync, existsSync, mkdirSync, readdirSync, readFileSync } from "node:fs";
import { renameSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { afterEach, expect, test, vi } from "vitest";
import { backupsOf, listBackups, pruneBackups } from "../../../main/store/backups";
import { writeCleanCopy } from "../../../main/store/cleanCopy";
import { copyItem } from "../../../main/store/copy";
import { FILE_LINK } from "../../../main/store/fileLinkSchema";
import { GuardedProject } from "../../../main/store/guardedProject";
import { closeProjectFile, openProjectFile } from "../../../main/store/projectFile";
import { Store } from "../../../main/store/store";
import { scratchFolder } from "../../support/scratch";

const DAY = 86_400_000;
const scratch = scratchFolder();
const backups = scratch.path("backups");
let made = 0;

afterEach(() => vi.useRealTimers());

/** Uses a project and closes it. */
function within(path: string, action) {
  const database = openProjectFile(path, { create: true });
  try {
    return action(new Store(database), database);
  } finally {
    closeProjectFile(database);
  }
}

const add = (store, name: string) => store.createItem("ruleset", name, { body: name.repeat(3000) });
const namesIn = (path: string) =>
  within(path, (store, database) => {
    expect(database.pragma("integrity_check", { simple: true })).toBe("ok");
    for (const { name, version } of store.listItems())
      expect(store.readVersion(version).body).toBe(name.repeat(3000));
    return store.listItems().map(({ name }) => name);
  });

function project(...names: string[]) {
  mkdirSync(scratch.path(String(++made)));
  const path = scratch.path(`${made}/Work.reckon`);
  within(path, (store) => names.forEach((name) => add(store, name)));
  return path;
}

const WAYS = {
  "renamed over it": (bytes, path) => {
    writeFileSync(`${path}.new`, bytes);
    renameSync(`${path}.new`, path);
  },
  "written into it": (bytes, path) => writeFileSync(path, bytes),
};

test.each(Object.keys(WAYS))("another project %s costs neither side anything", async (way) => {
  const path = project("old");
  const theirs = readFileSync(project("theirs", "more of theirs"));
  const reopened = [];
  const open = await GuardedProject.open(path, false, backups, (now) => reopened.push(now));
  add(new Store(open.database), "settled");
  open.settle();
  add(new Store(open.database), "in the log");
  WAYS[way](theirs, path);
  open.check();
  add(new Store(open.database), "later");
  open.close();

  const copy = join(dirname(path), "Work (conflicted copy).reckon");
  expect(reopened).toEqual([copy]);
  expect(readdirSync(dirname(path))).toHaveLength(2);
  expect(readFileSync(path).equals(theirs)).toBe(true);
  expect(namesIn(copy)).toEqual(["old", "settled", "in the log", "later"]);
});

test.each(Object.keys(WAYS))("the same content %s is no conflict", async (way) => {
  const path = project("old");
  const open = await GuardedProject.open(path, false, backups, () => {});
  add(new Store(open.database), "settled");
  open.settle();
  add(new Store(open.database), "in the log");
  WAYS[way](readFileSync(path), path);
  utimesSync(path, 1000, 1000);
  open.check();
  add(new Store(open.database), "later");
  open.close();
  expect(readdirSync(dirname(path))).toEqual(["Work.reckon"]);
  expect(namesIn(path)).toEqual(["old", "settled", "in the log", "later"]);
});

test("without room for a backup, saving goes on, and so does the work after a swap", async () => {
  const path = project("old");
  const silenced = vi.spyOn(console, "error").mockImplementation(() => {});
  const open = await GuardedProject.open(path, false, scratch.write("no folder", ""), () => {});
  add(new Store(open.database), "mine");
  WAYS["renamed over it"](readFileSync(project("theirs")), path);
  open.close();
  silenced.mockRestore();
  expect(namesIn(open.database.name)).toEqual(["old", "mine"]);
  expect(namesIn(path)).toEqual(["theirs"]);
});

test("a backup has the work up to the closing, and three are kept", async () => {
  const path = project();
  for (const name of ["a", "b", "c", "d", "e"]) {
    const open = await GuardedProject.open(path, false, backups, () => {});
    add(new Store(open.database), name);
    open.close();
  }
  const kept = listBackups(backupsOf(backups, path)).map((backup) => namesIn(backup.path).join(""));
  expect(kept).toEqual(["abcde", "abcd", "a"]);
});

test("the third backup is the last of an earlier day", () => {
  const folder = scratch.path("days");
  mkdirSync(folder);
  [0, 1, 1, 2, 2, 2].forEach((day, at) => {
    const time = new Date(2024, 0, 1 + day, 12);
    utimesSync(scratch.write(`days/${at}.reckon`, ""), time, time);
  });
  pruneBackups(folder);
  expect(readdirSync(folder)).toEqual(["2.reckon", "4.reckon", "5.reckon"]);
});

/** The project as it was copied at three times, and the log that a crash then left. */
function crash() {
  const path = project("old");
  const closed = readFileSync(path);
  return within(path, (store, database) => {
    const open = readFileSync(path);
    for (let at = 0; at < 40; at++) add(store, `lost ${at}`);
    database.pragma("wal_checkpoint(TRUNCATE)");
    add(store, "last");
    return { closed, open, crashed: readFileSync(path), log: readFileSync(`${path}-wal`) };
  });
}

test.each(["closed", "open"])("a copy of the %s project opens beside a later log", (when) => {
  const files = crash();
  const path = scratch.write(`${when}.reckon`, files[when]);
  writeFileSync(`${path}-wal`, files.log);
  expect(namesIn(path)).toEqual(["old"]);
  expect(readFileSync(`${path}-wal.stale`).equals(files.log)).toBe(true);
});

test("a project's own log completes it", () => {
  const { crashed, log } = crash();
  const path = scratch.write("crashed.reckon", crashed);
  writeFileSync(`${path}-wal`, log);
  expect(namesIn(path).at(-1)).toBe("last");
  expect(readdirSync(scratch.folder).filter((name) => name.startsWith("crashed"))).toHaveLength(1);
});

test("one changed character in a ruleset is noticed", () => {
  const path = project();
  within(path, (store) => store.createItem("ruleset", "Loan", { body: "income > 50000" }));
  const bytes = readFileSync(path);
  bytes.write("9", bytes.indexOf("50000"));
  writeFileSync(path, bytes);
  expect(() => within(path, (store) => store.readVersion(1))).toThrow(/item is damaged/);
});

test("old versions thin out, except the first, each day's last, and those that are needed", () => {
  const path = project();
  vi.useFakeTimers({ now: new Date(2024, 0, 1, 12), toFake: ["Date"] });
  within(path, (store) => {
    const { id } = store.createItem("table", "Rows", { body: 0 });
    for (let edit = 1; edit < 800; edit++) {
      if (edit % 20 === 0) vi.setSystemTime(Date.now() + DAY);
      const chunks = store.putChunks([Buffer.alloc(10_000, `edit ${edit}.`)]);
      const { version } = store.addVersion(id, { body: edit, chunks });
      if (edit === 5) store.labelVersion(version, "Audited");
      if (edit === 6)
        store.createItem("model", "M", { body: 0, sources: [{ role: "rows", version }] });
    }
  });
  const range = (count, from, step) => Array.from({ length: count }, (_, at) => from + at * step);
  within(path, (store) => {
    const versions = store.listVersions(1).reverse();
    const bodies = versions.map(({ id }) => store.readVersion(id).body);
    expect(bodies).toEqual([0, 5, 6, ...range(25, 219, 20), ...range(100, 700, 1)]);
    const ids = [null, ...versions.map(({ id }) => id)];
    expect(versions.filter(({ parent }) => !ids.includes(parent))).toEqual([]);
  });
  expect(statSync(path).size).toBeLessThan(2_500_000);
});

test("the history of a project of format 1 is never thinned", () => {
  const path = scratch.path("first.reckon");
  copyFileSync("test/fixtures/formats/project-1-full.reckon", path);
  const [item, before] = within(path, (store) => {
    const longest = store
      .listItems()
      .map(({ id }) => [id, store.listVersions(id).map((version) => version.id)])
      .sort((a, b) => b[1].length - a[1].length)[0];
    for (let edit = 0; edit < 150; edit++) store.addVersion(longest[0], { body: edit });
    return longest;
  });
  expect(before.length).toBeGreaterThan(2);
  const after = within(path, (store) => store.listVersions(item).map(({ id }) => id));
  expect(after.slice(100)).toEqual(before);
});

test("a result that is out of date still is in a copy to send, and cannot be repeated", async () => {
  const database = openProjectFile(project());
  const store = new Store(database);
  const rules = store.createItem("ruleset", "Fees", { body: { text: "secret" } });
  const result = (name, version) =>
    store.createItem("table", name, { body: { ran: 1 }, sources: [{ role: "rules", version }] });
  const old = result("Old", rules.version);
  const fresh = result("Fresh", store.addVersion(rules.id, { body: { text: "new" } }).version);

  const sent = scratch.path("Stale.reckon");
  await writeCleanCopy(store, sent);
  expect(readFileSync(sent).includes("secret")).toBe(false);
  within(sent, (copy) => {
    expect(copy.listAll().stale).toEqual([old.id]);
    const [then, now] = [old, fresh].map(({ version }) => copy.readVersion(version));
    expect([then.body, now.body]).toEqual([{}, { ran: 1 }]);
    expect(copy.describeSources([...then.sources, ...now.sources])).toMatchObject([
      { item: { name: "Fees" }, status: "changed" },
      { item: { name: "Fees" }, status: "current" },
    ]);
  });
  closeProjectFile(database);
});

test("no copy of a ruleset is linked to its file", async () => {
  const database = openProjectFile(project());
  const store = new Store(database);
  const { id } = store.createItem("ruleset", "Fees", { body: { text: "" } });
  store.setState(id, FILE_LINK, { path: "/home/secret/fees.arl" });
  expect(store.getState(store.duplicateItem(id).id, FILE_LINK)).toBeUndefined();
  const [sent, other] = [scratch.path("Unlinked.reckon"), project()];
  await writeCleanCopy(store, sent);
  expect(await copyItem(store, id, other)).toHaveLength(1);
  for (const copy of [sent, other]) expect(readFileSync(copy).includes("secret")).toBe(false);
  closeProjectFile(database);
});

test("a copy to send has the items as they are, and no history, Trash or paths", async () => {
  const database = openProjectFile(project());
  const store = new Store(database);
  const origin = { path: "/home/secret/sales.csv" };
  const chunks = store.putChunks([Buffer.from("secret row")]);
  const table = store.createItem("table", "Sales", { body: { origin }, chunks });
  const { version } = store.addVersion(table.id, { body: { rows: 2, origin }, note: "secret" });
  const old = [{ role: "rows", version: table.version }];
  store.createItem("model", "Old", { body: 1, sources: old });
  const model = store.createItem("model", "New", { body: 2, sources: [{ role: "rows", version }] });
  const nodes = [
    { settings: { file: "C:\\secret\\a.log" } },
    { settings: { file: "/secret/b.csv" } },
  ];
  const agent = store.createItem("agent", "Watch", { body: { nodes } });
  store.setState(agent.id, "tests", ["kept"]);
  const gone = store.createItem("ruleset", "secret plan", { body: "secret" });
  store.setState(gone.id, "tests", ["secret"]);
  store.deleteItem(gone.id);

  const sent = scratch.path("Sent.reckon");
  await writeCleanCopy(store, sent);
  expect(readFileSync(sent).includes("secret")).toBe(false);
  expect(existsSync(`${sent}-wal`)).toBe(false);
  within(sent, (copy) => {
    expect(copy.listAll()).toMatchObject({ items: store.listItems(), trash: [] });
    expect(copy.listVersions(table.id)).toHaveLength(1);
    expect(copy.readVersion(version).body).toEqual({ rows: 2 });
    expect(copy.readVersion(model.version).sources).toEqual([{ role: "rows", version }]);
    const files = copy.readVersion(agent.version).body.nodes.map(({ settings }) => settings.file);
    expect(files).toEqual(["a.log", "b.csv"]);
    expect(copy.getState(agent.id, "tests")).toEqual(["kept"]);
  });
  expect(store.listTrash()).toHaveLength(1);
  closeProjectFile(database);
});
