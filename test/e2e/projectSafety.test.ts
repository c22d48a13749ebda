import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { orchardCsv } from "../support/orchard";
import { scratchFolder } from "../support/scratch";
import { launchEmpty } from "./app";
import { alertWith, dismissMessages, sidebarEntry } from "./durability/actions";

const scratch = scratchFolder();
const FULL = "test/fixtures/formats/project-1-full.reckon";
let app: Awaited<ReturnType<typeof launchEmpty>>;

const names = async () => (await app.call("items.list")).map(({ name }) => name);
const reloadedBy = async (command: string) => {
  await Promise.all([app.page.waitForEvent("load"), app.menu(command)]);
  await app.sidebar.waitFor();
};

beforeAll(async () => {
  app = await launchEmpty(scratch.folder);
});
afterAll(async () => {
  await app.quit();
  expect(app.errors).toEqual([]);
});

test("work goes on in a copy when the open file is overwritten", async () => {
  await app.importTable(scratch.write("orchard.csv", orchardCsv(50)));
  await app.openRules("Mine", "ruleset Mine { }");
  copyFileSync(FULL, app.project);
  expect(await alertWith(app, "replaced this file")).toContain("Test (conflicted copy).reckon");
  await app.page.getByText("in Test (conflicted copy).reckon", { exact: false }).last().waitFor();
  await app.screenshots("project-replaced");
  await dismissMessages(app);
  await app.call("items.rename", { item: 2, name: "Still mine" });
  await sidebarEntry(app, "Still mine").waitFor();
  expect(readFileSync(app.project).equals(readFileSync(FULL))).toBe(true);
});

test("a copy to send opens, and names no folder of this computer", async () => {
  const sent = join(app.folder, "Sent.reckon");
  await app.chooseFile(sent);
  await app.menu("project.sendCopy");
  await app.page.getByText("Saved Sent.reckon").waitFor();
  expect(readFileSync(sent).includes(scratch.folder)).toBe(false);
  await reloadedBy("project.open");
  await app.openItem("orchard");
  await app.view.getByRole("grid", { name: "Rows of orchard" }).waitFor();
});

test("a damaged project offers its backup, and dialogs start where the last ended", async () => {
  const damaged = join(app.folder, "Test (conflicted copy).reckon");
  writeFileSync(damaged, readFileSync(damaged).fill("garbage", 0, 20_000));
  const seen = await app.electron.evaluateHandle(({ dialog }, path) => {
    const seen = [];
    dialog.showOpenDialog = async (_, { defaultPath }) => {
      seen.push(defaultPath);
      return { canceled: false, filePaths: [path] };
    };
    dialog.showMessageBox = async (_, { message }) => (seen.push(message), { response: 0 });
    return seen;
  }, damaged);
  await reloadedBy("project.open");
  expect(await seen.jsonValue()).toEqual([app.folder, "Test (conflicted copy).reckon is damaged."]);
  expect(await names()).toEqual(["orchard", "Still mine"]);
  await app.page.getByText("(restored)").first().waitFor();
});
