import { afterAll, afterEach, beforeAll, expect, test } from "vitest";
import { orchardCsv } from "../support/orchard";
import { scratchFolder } from "../support/scratch";
import { type App, launchEmpty } from "./app";
import { inspect } from "./inspect";

const scratch = scratchFolder();
let app: App;

const button = (name: string) => app.view.getByRole("button", { name, exact: true });
const region = (name: string) => app.view.getByRole("region", { name, exact: true });

beforeAll(async () => {
  app = await launchEmpty(scratch.folder);
  await app.importTable(scratch.write("orchard.csv", orchardCsv(300)));
});
afterEach(() => expect(app.errors).toEqual([]));
afterAll(() => app?.quit());

test("the candidates learn side by side, pause and stop, and the report says what was kept", async () => {
  await app.menu("networks.train");
  await app.view.getByLabel("Predict", { exact: true }).selectOption("fruit");
  await region("Plan").getByText("candidates").waitFor();
  await app.view.getByText("Advanced settings").click();
  await inspect(app, "models-form");
  await app.view.getByRole("combobox", { name: "Algorithm" }).selectOption("auto");
  for (const label of ["Most epochs", "Patience"]) await app.view.getByLabel(label).fill("9000000");
  await button("Train").click();
  await region("Linear model").getByText("Done").waitFor();
  const status = region("Network").getByText(/Epoch [1-9].* of 9,000,000/);
  await status.waitFor();
  await button("Pause").click();
  await inspect(app, "models-live");
  const paused = await status.innerText();
  await app.page.waitForTimeout(600);
  await expect.poll(() => status.innerText()).toBe(paused);
  await button("Stop and keep").click();
  await region("Candidates")
    .getByText(/^Kept /)
    .waitFor();
  await expect
    .poll(() => region("Candidates").innerText())
    .toMatch(/Linear model.*Trees.*Network/s);
  await inspect(app, "models-report");
});

test("a linear model shows its coefficients, and offers a network for what needs one", async () => {
  await button("Train again").click();
  await app.view.getByText("Advanced settings").click();
  await button("Restore the defaults").click();
  await app.view.getByLabel("Penalty", { exact: true }).fill("1");
  await button("Train").click();
  await region("Coefficients").getByRole("cell", { name: "sugar", exact: true }).waitFor();
  await inspect(app, "models-linear");
  await app.menu("networks.continue");
  await button("Train a network…").click();
  await region("Plan").getByText("adam", { exact: true }).waitFor();
});
