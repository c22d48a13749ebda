import * as fs from "node:fs";
import { join } from "node:path";
import { afterAll, afterEach, expect, it } from "vitest";
import type { Item, Use } from "../../main/store/types";
import { reckonJson } from "../support/cli";
import { filesIn } from "../support/projectFolder";
import { scratchFolder } from "../support/scratch";
import { seriousViolations } from "./accessibility";
import { launch } from "./app";
import { chores } from "./items";

const scratch = scratchFolder();
let app = await launch({ folder: scratch.folder });
await app.resize(1024, 700);
afterEach(() => expect(app.errors.splice(0)).toEqual([]));
afterAll(() => app.quit());

const said = (text: RegExp) => app.page.getByText(text).first().waitFor({ timeout: 120_000 });
const press = (name: string) => app.dialog.getByRole("button", { name, exact: true }).click();
const items = () => app.call<Item[]>("items.list");
const item = async (name: string) => (await items()).find((each) => each.name === name)!;
const textOf = async (name: string) =>
  (await app.call("items.read", { version: (await item(name)).version })).body.text as string;

async function work(name: string, input: object) {
  const request = { type: "work", name, input, process: "scene", task: -1 };
  const reply = await app.page.evaluate((request) => window.reckon.request(request), request);
  expect(reply).toHaveProperty("value");
}

async function look(name: string) {
  await app.screenshots(`folder-${name}`);
  expect.soft(await seriousViolations(app)).toEqual([]);
}

async function writeAs(name: string) {
  const path = scratch.path(name);
  fs.mkdirSync(path);
  await app.chooseFile(path);
  await app.menu("folder.writeAs");
  await said(new RegExp(`^Wrote \\d+ files to ${name}`));
  return path;
}

async function openFolder(path: string, project = `${path}.reckon`) {
  await app.electron.evaluate(
    ({ dialog }, [path, filePath]) => {
      dialog.showOpenDialog = async () => ({ canceled: false, filePaths: [path] });
      dialog.showSaveDialog = async () => ({ canceled: false, filePath });
    },
    [path, project],
  );
  await Promise.all([app.page.waitForEvent("load"), app.menu("project.openFolder")]);
}

/** The project as the window has it, without ids. */
async function contents() {
  const all = await items();
  const nameOf = (id: number) => all.find((each) => each.id === id)?.name;
  const uses = await app.call<Use[]>("items.uses");
  const bodies = [];
  for (const { kind, version } of all) {
    const { body } = await app.call("items.read", { version });
    bodies.push(kind === "agent" ? body.links : (body.columns ?? body.model ?? body));
  }
  return {
    items: all.map(({ kind, name, caption }) => [kind, name, caption]),
    uses: uses.map(({ user, used, how }) => [user.name, nameOf(used), how].join()).sort(),
    bodies,
  };
}

/** What `reckon build` makes. */
function build(path: string): string[] {
  return reckonJson(["build", path]).steps.flatMap(({ status, kind, name }) =>
    status === "made" ? `${kind} ${name}` : [],
  );
}

async function roundTrip(name: string) {
  const before = await contents();
  const path = await writeAs(name);
  await openFolder(path);
  await said(/^Took \d+ items/);
  expect(await contents()).toEqual(before);
  await app.menu("folder.write");
  await said(/^Nothing to write/);
  return path;
}

const TESTS = ["tests Survey", "tests Garden", "tests Credit"];
let folder: string;

it("takes the example to a folder and back, and leaves a build only its tests", async () => {
  await chores(app)
    .eventually(() => app.call("state.get", { item: null, key: "example" }))
    .toBe("filled");
  await look("start");
  const path = await roundTrip("example");
  expect(filesIn(await writeAs("again"))).toEqual(filesIn(path));
  expect(build(path)).toEqual(TESTS);
  expect(build(path)).toEqual([]);
}, 240_000);

it("does so with every kind of item, and asks once about source files", async () => {
  const source = scratch.write("rates.csv", "road,rate\nA,1\nB,2\n");
  await app.importTable(source);
  const [rates, requests] = [await item("rates"), await item("requests")];
  const steps = [{ kind: "filter", filters: [{ column: "road", test: "=", value: "A" }] }];
  await work("steps.create", { name: "main roads", recipe: { start: { table: rates.id }, steps } });
  const start = {
    sql: "SELECT sum(rate) AS n FROM rates",
    names: [{ name: "rates", table: rates.id }],
  };
  await work("steps.create", { name: "total", recipe: { start, steps: [] } });
  const model = (await item("repayment")).version;
  await work("networks.score", {
    model,
    table: requests.version,
    name: "scored",
    reasons: 1,
    outOfFold: false,
  });
  const { id } = await item("Credit");
  const setup = await app.call("state.get", { item: id, key: "run" });
  await work("runs.run", {
    item: id,
    text: await textOf("Credit"),
    plugins: [],
    setup,
    startedAt: 5,
  });
  const stored = { width: 2, height: 1, patterns: ["#."] };
  await app.call("items.create", {
    kind: "spiking",
    name: "Memory",
    body: { version: 1, type: "memory", stored },
  });

  const asked = await app.answerWith("Copy");
  await writeAs("first");
  await app.menu("folder.write");
  await said(/^Nothing to write/);
  expect(await asked()).toEqual([expect.stringContaining(source)]);
  folder = await roundTrip("everything");
  expect(filesIn(folder)["data/rates.csv"]).toBe("road,rate\nA,1\nB,2\n");
  // Only a build can tell that the file is still what was imported.
  expect(build(folder)).toEqual(["table rates", ...TESTS]);
  expect(build(folder)).toEqual([]);
}, 240_000);

it("remembers the folder, and never writes over a pull unasked", async () => {
  await app.quit();
  app = await launch({ folder: scratch.folder });
  await app.resize(1024, 700);
  const file = join(folder, "rules", "Garden.arl");
  const text = await textOf("Garden");
  await app.openItem("Garden");
  const editor = app.view.getByRole("textbox", { name: /^Rules of/ });
  await editor.press("Control+Home");
  await app.page.keyboard.insertText("// mine\n");
  fs.writeFileSync(file, `// theirs\n${text}`);
  await app.page.keyboard.press("Control+Shift+S");
  await app.dialog.getByText("rules/Garden.arl").waitFor();
  await look("clash");
  await press("Update from the folder");
  await app.dialog.getByText("Garden 2").waitFor();
  await press("Close");
  await editor.getByText("// theirs").waitFor();
  expect(await textOf("Garden 2")).toBe(`// mine\n${text}`);
  expect(fs.readFileSync(file, "utf8")).toBe(`// theirs\n${text}`);
  await app.call("items.delete", { item: (await item("Garden 2")).id });
}, 120_000);

it("shows an update in an open spiking network", async () => {
  await app.openItem("Sound direction");
  await app.view.getByLabel("Run until").waitFor();
  fs.writeFileSync(join(folder, "spiking", "Sound direction.spiking.json"), '{ "until": 77 }');
  await app.menu("folder.update");
  await chores(app)
    .eventually(() => app.view.getByLabel("Run until").inputValue())
    .toBe("77");
});

it("makes an export one of the folder's, and builds what a pull has added", async () => {
  await app.openItem("repayment");
  await app.menu("networks.export");
  await app.dialog.getByRole("radio", { name: /^Python/ }).check();
  await app.dialog.getByLabel("Rows of the check").selectOption({ label: "rows of requests" });
  await app.chooseFile(scratch.path("risk.py"));
  await press("Save…");
  await said(/Saved risk.py/);
  await press("Done");
  await app.openItem("total");
  await app.menu("data.export");
  await app.chooseFile(scratch.path("total.csv"));
  await app.dialog.locator("[type=submit]").click();
  await said(/^Saved total.csv/);
  await app.menu("folder.exports");
  await app.dialog.getByLabel("total.csv").check();
  await app.dialog.getByLabel("risk.py").check();
  await look("exports");
  await press("Write to the folder");
  await said(/^Wrote/);

  fs.writeFileSync(join(folder, "data", "rates.csv"), "road,rate\nA,10\nB,20\nC,5\n");
  fs.writeFileSync(join(folder, "tables", "dear.sql"), "SELECT * FROM rates WHERE rate > 7");
  await app.menu("folder.update");
  await app.dialog.getByText('The table "dear" has not been built.').waitFor();
  await press("Build");
  await said(/^Built everything/);
  expect((await item("dear")).caption).toBe("2 rows");
  await app.view.getByRole("gridcell", { name: "35", exact: true }).waitFor();
  for (const file of ["risk.py", "risk_check.py"])
    expect(filesIn(folder)[`exports/${file}`]).toBe(fs.readFileSync(scratch.path(file), "utf8"));
  expect(filesIn(folder)["exports/total.csv"]).toMatch(/^n\r?\n35\r?\n$/);
  expect(build(folder)).toEqual([]);

  fs.writeFileSync(join(folder, "tables", "dear.sql"), "SELECT price FROM rates");
  await app.menu("folder.build");
  await app.dialog.getByText("Failed: the table dear").waitFor();
  await look("failed");
  await press("Close");
}, 240_000);

it("names no folder that the user did not choose", async () => {
  const path = scratch.path("example");
  await expect(app.call("folderLink.keep", { path })).rejects.toThrow("not chosen by the user");
});
