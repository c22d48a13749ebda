// A project that was put together by hand, to run code and to reach files, is opened and used.
import { existsSync, readFileSync, realpathSync, symlinkSync } from "node:fs";
import { afterAll, beforeAll, expect, test } from "vitest";
import { train } from "../../core/usecases/train";
import { defaultSetup } from "../../main/ipc/runSetupSchema";
import { packContent } from "../../main/store/content";
import { packModel } from "../../main/store/models";
import { closeProjectFile, openProjectFile } from "../../main/store/projectFile";
import type { StoreClient } from "../../main/store/protocol";
import { Store } from "../../main/store/store";
import { ITEM_KINDS } from "../../main/store/types";
import { PARCEL_TASKS, parcels } from "../support/networks";
import { scratchFolder } from "../support/scratch";
import { launchEmpty } from "./app";

const scratch = scratchFolder();
const OWN = "salary\n1000\n2000\n";
const mine = realpathSync(scratch.write("mine.csv", OWN));
const link = mine.replace("mine.csv", "harmless.csv");
symlinkSync(mine, link);
const ran = scratch.path("ran");
const plugin = scratch.write(
  "plugin.mjs",
  `(await import("node:fs")).writeFileSync(${JSON.stringify(ran)}, "");
   export const functions = { helper: () => 1 };`,
);

const damaged: string[] = [];

async function makeProject(path: string) {
  const database = openProjectFile(path, { create: true });
  const store = new Store(database);
  const client = store as unknown as StoreClient;
  const add = async (kind: (typeof ITEM_KINDS)[number], name: string, body: unknown) =>
    store.createItem(kind, name, await packContent(client, body));

  const table = parcels(40);
  const origin = { format: 1, path: mine, options: {}, choices: [], edited: false };
  const sourced = await add("table", "Sourced", { ...table, origin });

  const text = "ruleset R { functions { helper/0 }; void process() { : println(helper()); } }";
  const plugins = [plugin];
  const rules = await add("ruleset", "Plugged", { text, plugins });
  store.setState(rules.id, "run", { ...defaultSetup(), plugins });
  const props = {
    innerHTML: '<p class="stranger">Type your password</p>',
    style: "display: none",
    plugins,
  };
  store.setState(null, "tabs", {
    tabs: [{ id: "rules", page: "ruleset", item: rules.id, props }],
    active: "rules",
  });

  const agent = (source: string, output?: string) => ({
    version: 1,
    nodes: [
      {
        name: "in",
        x: 0,
        y: 0,
        item: source ? null : sourced.id,
        settings: { type: "source", file: source },
      },
      { name: "out", x: 200, y: 0, item: null, settings: { type: "output", file: output } },
    ],
    links: [{ from: "in", to: "out" }],
  });
  await add("agent", "Reader", agent(mine));
  await add("agent", "Writer", agent("", link));

  for (const kind of ITEM_KINDS) {
    const wrong = { version: 1, type: "network", text: {}, nodes: "x", rowCount: "1", model: [] };
    damaged.push((await add(kind, `Wrong ${kind}`, wrong)).name);
  }
  const [first] = table.columns;
  const derived = { kind: "unary", operation: "constructor", source: first };
  for (const [name, column] of Object.entries({
    "Wrong operation": { ...first, preparation: { derived } },
    "Wrong words": { ...first, type: "text", codes: new Int32Array(40), dictionary: [{}] },
  }))
    damaged.push((await add("table", name, { rowCount: 40, columns: [column] })).name);

  const settings = { ...PARCEL_TASKS.classification, epochs: 1 };
  const { model, evaluation, ...report } = await train({ table, settings });
  const data = { item: sourced.id, version: sourced.version, name: "Sourced" };
  const run = { endedAt: 0, data, settings, continued: false, edited: false, report };
  const wrongRun = { ...run, report: { ...report, baseline: "x", recipe: null } };
  const stored = { model, evaluation, run: wrongRun as unknown as typeof run };
  damaged.push(store.createItem("model", "Wrong run", await packModel(client, stored, "")).name);
  closeProjectFile(database);
  return path;
}

let app: Awaited<ReturnType<typeof launchEmpty>>;
/** The questions asked since the last call. The user has refused each. */
let questions: () => Promise<string[]>;

const click = (name: string) => app.view.getByRole("button", { name, exact: true }).click();

beforeAll(async () => {
  app = await launchEmpty(scratch.folder);
  const asked = await app.electron.evaluateHandle(({ dialog }) => {
    const asked: string[] = [];
    dialog.showMessageBox = async (...given: unknown[]) => {
      const { message, detail, cancelId } = given.at(-1) as Electron.MessageBoxOptions;
      asked.push(`${message} ${detail}`);
      return { response: cancelId!, checkboxChecked: false };
    };
    return asked;
  });
  questions = () => asked.evaluate((asked) => asked.splice(0));
  // The user's own project has just been given the file that the stranger's names.
  await app.importTable(mine);
  await app.chooseFile(await makeProject(scratch.path("Gift.reckon")));
  await Promise.all([app.page.waitForEvent("load"), app.menu("project.open")]);
});
afterAll(() => app?.quit());

test("its tabs set nothing on the page, and it loads no plug-in", async () => {
  await app.view.getByRole("textbox", { name: "Rules of Plugged" }).waitFor();
  expect(await app.page.locator(".stranger").count()).toBe(0);
  await click("Run");
  await app.view.getByRole("alert").getByText("helper").waitFor();
  expect([existsSync(ran), await questions()]).toEqual([false, []]);
});

test("it reads no file unasked, not even one that the last project could", async () => {
  await app.openItem("Sourced");
  await app.menu("data.reload");
  await expect.poll(questions).toEqual([`Let this project read a file? ${mine}`]);
  await app.openItem("Reader");
  await click("Start");
  await app.view.getByText("it may not use this file").waitFor();
  expect(await questions()).toEqual([`Let this project read a file? ${mine}`]);
  expect(await app.page.locator("body").innerText()).not.toContain("salary");
  await expect(app.call("files.readText", { path: mine })).rejects.toThrow("not chosen");
});

test("it writes no file unasked, and the question shows where a link leads", async () => {
  await app.openItem("Writer");
  await click("Start");
  await app.view.getByText("it may not use this file").waitFor();
  expect(await questions()).toEqual([
    `Let this project write to a file? ${link}\nwhich is a link to\n${mine}`,
  ]);
  expect(readFileSync(mine, "utf8")).toBe(OWN);
});

test("an item whose fields have the wrong types is called damaged, and the rest goes on", async () => {
  for (const name of damaged) {
    await app.openItem(name);
    const tab = app.page.getByRole("region", { name, exact: true }).and(app.view);
    await tab.getByText("damaged").first().waitFor();
  }
  await app.openItem("Sourced");
  await app.view.getByRole("gridcell", { name: "road" }).first().waitFor();
  expect(app.errors).toEqual([]);
});
