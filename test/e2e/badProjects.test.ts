// A project that cannot be used gets a clear message. It is not changed, and the open one stays.
import { execFile } from "node:child_process";
import { chmodSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { dirname } from "node:path";
import { promisify } from "node:util";
import Database from "better-sqlite3";
import { afterAll, afterEach, beforeAll, expect, test } from "vitest";
import { scratchFolder } from "../support/scratch";
import { type App, appCommand, launch } from "./app";
import { alertWith, dismissMessages, sidebarEntry } from "./durability/actions";

const scratch = scratchFolder();
const WHOLE = readFileSync("test/fixtures/formats/project-1.reckon");
const PAGE = 4096;
/** Without this capability, permission bits bind root as they do anyone. */
const AS_A_USER = process.getuid?.() === 0 ? "setpriv --bounding-set=-dac_override" : undefined;

const openOne = scratch.write("Open.reckon", WHOLE);
let app: App;

/** In a folder of its own, where anything left beside it shows. */
function project(name: string, bytes: Uint8Array = WHOLE, sql?: string) {
  mkdirSync(scratch.path(name));
  const path = scratch.write(`${name}/${name}.reckon`, bytes);
  if (sql) new Database(path).exec(sql).close();
  return path;
}

async function expectRefused(path: string, message: RegExp) {
  const snapshot = () => [readdirSync(dirname(path)), readFileSync(path).toString("base64")];
  const before = snapshot();
  await app.chooseFile(path);
  await app.menu("project.open");
  expect(await alertWith(app, path)).toMatch(message);
  expect(snapshot()).toEqual(before);
  expect(await app.call("items.rename", { item: 1, name: "orchard" })).toBeDefined();
  await app.page.getByText("Open.reckon").first().waitFor();
}

beforeAll(async () => {
  app = await launch({ folder: scratch.folder, files: [openOne], through: AS_A_USER });
  await app.resize(1024, 700);
});
afterEach(async () => {
  await dismissMessages(app);
  expect(app.errors).toEqual([]);
});
afterAll(() => app?.quit());

test.each([
  ["Truncated", WHOLE.subarray(0, WHOLE.length / 2), /project file is damaged\. Open a backup/],
  ["Garbled", Buffer.from(WHOLE).fill("garbage", PAGE, 8 * PAGE), /project file is damaged/],
  ["Headless", Buffer.from(WHOLE).fill(0, 0, PAGE), /not a Reckon project, or its beginning/],
  ["Empty", Buffer.alloc(0), /not a Reckon project/],
])("a damaged project: %s", async (name, bytes, message) => {
  await expectRefused(project(name, bytes), message);
});

test("a project or a model from a newer Reckon", async () => {
  const newer = project("Newer", WHOLE, "PRAGMA user_version = 99");
  await expectRefused(newer, /saved by a newer Reckon \(format 99.*Update Reckon/);
  await app.screenshots("refused-newer");
  await dismissMessages(app);

  const before = await app.call("items.list");
  const model = JSON.parse(readFileSync("test/fixtures/formats/model-1.json", "utf8"));
  await app.drop(scratch.write("newer.json", JSON.stringify({ ...model, version: 99 })));
  await alertWith(app, /newer\.json: The model has version 99, from a newer Reckon/);
  expect(await app.call("items.list")).toEqual(before);
});

test("a read-only file or folder", async ({ onTestFinished }) => {
  const message = /project or its folder is read-only/;
  const [locked, shelved] = [project("Locked"), project("Shelved")];
  chmodSync(locked, 0o444);
  chmodSync(dirname(shelved), 0o555);
  onTestFinished(() => chmodSync(dirname(shelved), 0o755));
  await expectRefused(locked, message);
  await expectRefused(shelved, message);
  await app.screenshots("refused-read-only");

  await app.chooseFile(scratch.path("Shelved/New.reckon"));
  await app.menu("project.new");
  expect(await alertWith(app, "New.reckon")).toMatch(message);

  await app.openItem("orchard");
  await app.chooseFile(scratch.path("Shelved/out.csv"));
  await app.menu("data.export");
  await app.dialog.getByRole("button", { name: "Export…" }).click();
  await alertWith(app, /out\.csv: Permission is denied/);
  await app.page.keyboard.press("Escape");
  expect(readdirSync(dirname(shelved))).toEqual(["Shelved.reckon"]);
});

test("a second launch hands over to the window that has the project open", async () => {
  symlinkSync(openOne, scratch.path("Link.reckon"));
  const files = [scratch.path("Link.reckon")];
  const { executablePath, args, env } = await appCommand({ folder: scratch.folder, files });
  await promisify(execFile)(executablePath, args, { env });
  await alertWith(app, "This project is already open in this window");
});

test("a Reckon with another profile is refused the open project", async ({ onTestFinished }) => {
  mkdirSync(scratch.path("other"));
  const other = await launch({ folder: scratch.path("other"), files: [openOne] });
  onTestFinished(other.quit);
  await alertWith(other, /Open\.reckon: This project is open in another Reckon.*Close it there/);
  await other.screenshots("refused-twice");
  await app.call("items.rename", { item: 1, name: "still mine" });
  await sidebarEntry(app, "still mine").waitFor();
});

test("damaged items say so, and the rest of their project works", async () => {
  const ofKind = (kind: string) => `(SELECT version FROM items WHERE kind = '${kind}')`;
  const path = project(
    "Patchy",
    WHOLE,
    `UPDATE chunks SET bytes = zeroblob(length(bytes))
       WHERE id IN (SELECT chunk FROM version_chunks WHERE version = ${ofKind("table")});
     UPDATE versions SET body = '{"model": 7}' WHERE id = ${ofKind("model")};
     UPDATE versions SET body = '{"text": "cut sho' WHERE id = ${ofKind("ruleset")};
     UPDATE states SET value = '{' WHERE key = 'tabs'`,
  );
  await app.chooseFile(path);
  await Promise.all([app.page.waitForEvent("load"), app.menu("project.open")]);
  for (const name of ["orchard", "fruit", "Sorter"]) {
    await app.openItem(name);
    const tab = app.view.and(app.page.getByLabel(name, { exact: true }));
    await tab.getByText("This item is damaged in the project file").first().waitFor();
    await app.screenshots(`damaged-${name}`);
  }
  await app.openItem("direction");
  await app.view.getByText("3 neuron spikes").waitFor();
});
