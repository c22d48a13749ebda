import { afterAll, beforeAll, expect, test } from "vitest";
import { orchardCsv } from "../support/orchard";
import { scratchFolder } from "../support/scratch";
import { launch, launchEmpty } from "./app";

const scratch = scratchFolder();
let app: Awaited<ReturnType<typeof launchEmpty>>;

const killProcesses = (name: string) =>
  app.electron.evaluate(({ app }, name) => {
    for (const each of app.getAppMetrics())
      if (each.name === name) process.kill(each.pid, "SIGKILL");
  }, name);

async function startEndlessTraining() {
  await app.openItem("orchard");
  await app.menu("networks.train");
  await app.view.getByLabel("Predict", { exact: true }).selectOption("fruit");
  await app.view.getByText("Advanced settings").click();
  await app.view.getByLabel("Patience").fill("0");
  await app.view.getByLabel("Most epochs").fill("9000000");
  await app.view.getByRole("button", { name: "Train", exact: true }).click();
  await app.view.getByText("of 9,000,000").waitFor();
}

beforeAll(async () => {
  app = await launchEmpty(scratch.folder);
  await app.drop(scratch.write("orchard.csv", orchardCsv(300)));
  await app.dialog.getByRole("button", { name: "Import", exact: true }).click();
  await app.view.getByRole("grid").waitFor();
});
afterAll(() => app?.quit());

test("a job whose process dies fails with a message, and open tables work again", async () => {
  await startEndlessTraining();
  await killProcesses("Reckon job");
  expect(await app.view.getByRole("alert").innerText()).toContain(
    "The process doing this work stopped",
  );
  await app.page.getByRole("button", { name: "Close Train a model" }).click();
  await app.view.getByRole("gridcell").first().click();
  await app.page.keyboard.press("Control+End");
  await app.view
    .locator('[aria-rowindex="301"]')
    .getByText(/apple|pear|plum/)
    .waitFor();
});

test("the project comes back when the process that keeps it dies", async () => {
  await Promise.all([app.page.waitForEvent("load"), killProcesses("Reckon store")]);
  await app.openItem("orchard");
  await app.view.getByRole("gridcell", { name: "plum" }).first().waitFor();
});

test("an app that is killed in mid-training reopens with everything that was finished", async () => {
  await startEndlessTraining();
  const pids = await app.electron.evaluate(({ app }) => app.getAppMetrics().map(({ pid }) => pid));
  const closed = app.electron.waitForEvent("close");
  for (const pid of pids) process.kill(pid, "SIGKILL");
  await closed;
  app = { ...app, ...(await launch({ folder: app.folder })) };
  await app.openItem("orchard");
  await app.view.getByRole("gridcell", { name: "plum" }).first().waitFor();
  expect(await app.sidebar.getByRole("listitem").count()).toBe(1);
});

test("a window that crashes comes back", async () => {
  const text = await app.electron.evaluate(async ({ BrowserWindow }) => {
    const { webContents } = BrowserWindow.getAllWindows()[0];
    const reloaded = new Promise((resolve) => webContents.once("did-finish-load", resolve));
    process.kill(webContents.getOSProcessId(), "SIGKILL");
    await reloaded;
    for (;;) {
      const shown = await webContents.executeJavaScript("document.body.innerText");
      if (shown.includes("rows")) return shown;
      await new Promise((resolve) => setTimeout(resolve, 100));
    }
  });
  expect(text).toContain("300 rows");
});
