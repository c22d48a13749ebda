// One process of the app dies, and the others bring it back.
import { readFileSync } from "node:fs";
import { afterEach, beforeAll, beforeEach, expect, test } from "vitest";
import { orchardCsv } from "../support/orchard";
import { closeProjectFile, openProjectFile } from "../../main/store/projectFile";
import { scratchFolder } from "../support/scratch";
import { type App, launch, launchEmpty } from "./app";
import { alertWith, editAtEnd, NOTES, startEndlessTraining } from "./durability/actions";
import { inspectProject } from "./durability/contents";
import { killHelpers } from "./durability/processes";

const scratch = scratchFolder();
let app: App;
let folder: string;

/** Playwright cannot follow a page through a crash, so main reads it. */
const shownText = () =>
  app.electron.evaluate(({ BrowserWindow }) => {
    const { webContents } = BrowserWindow.getAllWindows()[0];
    return webContents.isCrashed() ? "" : webContents.executeJavaScript("document.body.innerText");
  });

const crashWindow = () =>
  app.electron.evaluate(async ({ BrowserWindow }) => {
    const { webContents } = BrowserWindow.getAllWindows()[0];
    const reloaded = new Promise((resolve) => webContents.once("did-finish-load", resolve));
    process.kill(webContents.getOSProcessId(), "SIGKILL");
    await reloaded;
  });

const jobPids = () =>
  app.electron.evaluate(({ app }) =>
    app.getAppMetrics().flatMap(({ name, pid }) => (name === "Reckon job" ? [pid] : [])),
  );

beforeAll(async () => {
  const first = await launchEmpty(scratch.folder);
  await first.openRules("Notes", NOTES);
  await first.importTable(scratch.write("orchard.csv", orchardCsv(300)));
  await first.quit();
  folder = first.folder;
});
beforeEach(async () => void (app = await launch({ folder })));
afterEach(() => app.quit());

test("a job whose process dies fails with a message, and open tables work again", async () => {
  await startEndlessTraining(app);
  await killHelpers(app, "Reckon job");
  await alertWith(app, "The process doing this work stopped");
  await app.page.getByRole("button", { name: "Close Train a model" }).click();
  await app.view.getByRole("gridcell").first().click();
  await app.page.keyboard.press("Control+End");
  await app.view
    .locator('[aria-rowindex="301"]')
    .getByText(/apple|pear|plum/)
    .waitFor();
});

test("the project comes back when its process dies, with the text that was not saved", async () => {
  await editAtEnd(app, "Notes");
  await app.electron.evaluate(({ app }) => {
    const store = app.getAppMetrics().find(({ name }) => name === "Reckon store")!;
    process.kill(store.pid, "SIGSTOP");
  });
  await app.page.keyboard.type("unsaved");
  await Promise.all([app.page.waitForEvent("load"), killHelpers(app, "Reckon store")]);
  await alertWith(app, "The process for saving stopped and was started again");
  await app.view.getByText("// unsaved").waitFor();
  await app.screenshots("recovery-store");
  await app.openItem("orchard");
  await app.view.getByRole("gridcell", { name: "plum" }).first().waitFor();
});

test("a window that crashes comes back, and the work that it had started ends", async () => {
  await app.view.getByRole("grid").waitFor();
  await startEndlessTraining(app);
  const before = await jobPids();
  await crashWindow();
  await expect.poll(shownText).toMatch(/The window stopped and was started again/);
  await expect.poll(shownText).toContain("300 rows");
  // One of them may be the spare.
  const stillThere = async () => (await jobPids()).filter((pid) => before.includes(pid)).length;
  expect(before.length).toBeGreaterThan(2);
  await expect.poll(stillThere).toBeLessThan(2);
});

test("a window that keeps crashing loses its tabs, and then its project", async () => {
  await app.openItem("orchard");
  // The crashes count as one run, however slow the machine.
  await app.electron.evaluate(() => {
    const now = Date.now();
    Date.now = () => now;
  });
  for (const expected of [
    /started again/,
    /started again/,
    /^(?=.*so the tabs were closed)(?=.*Bring in your data)/s,
    /^(?=.*so the project was closed)(?=.*No project is open)/s,
  ]) {
    await crashWindow();
    await expect.poll(shownText).toMatch(expected);
  }
});

test("a late save from one project does not reach the next", async () => {
  const next = scratch.write("Next.reckon", readFileSync("test/fixtures/formats/project-1.reckon"));
  closeProjectFile(openProjectFile(next)); // brings it to the current format
  const before = (await inspectProject(next)).contents;
  // As a save that is tried again would, at the worst moment.
  await app.page.evaluate(() => {
    const input = { item: 3, body: { text: "from the project before" } };
    addEventListener(
      "beforeunload",
      () => void globalThis.reckon.request({ type: "call", name: "items.save", input }),
    );
  });
  await app.chooseFile(next);
  await Promise.all([app.page.waitForEvent("load"), app.menu("project.open")]);
  await app.quit();
  expect((await inspectProject(next)).contents).toEqual(before);
});
