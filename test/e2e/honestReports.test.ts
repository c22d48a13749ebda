import { afterAll, afterEach, beforeAll, expect, test } from "vitest";
import { Random } from "../../core/base/random";
import { scratchFolder } from "../support/scratch";
import { type App, launchEmpty } from "./app";
import { inspect } from "./inspect";

const random = new Random(1);
const lines = Array.from({ length: 400 }, (_, row) => {
  const risk = new Random(row % 80).next();
  const fate = new Random(1000 + (row % 80)).next() < 0.7 * risk ? "bad" : "good";
  const noisy = (risk + random.next() / 20).toFixed(4);
  return [
    `C${row % 80}`,
    noisy,
    ["north", "south"][random.below(2)],
    1 + Math.floor(5 * risk),
    fate,
  ];
});
const scratch = scratchFolder();
const loans = scratch.write("loans.csv", ["customer,risk,region,rating,fate", ...lines].join("\n"));
let app: App;

const button = (name: string) => app.view.getByRole("button", { name, exact: true });
const region = (name: string) => app.view.getByRole("region", { name, exact: true });
const predict = (name: string) =>
  app.view.getByLabel("Predict", { exact: true }).selectOption(name);

beforeAll(async () => {
  app = await launchEmpty(scratch.folder);
  await app.importTable(loans);
  await app.menu("networks.train");
});
afterEach(() => expect(app.errors).toEqual([]));
afterAll(() => app?.quit());

test("the form asks whether a rating is a class, and keeps a customer's rows together", async () => {
  await predict("rating");
  await app.view.getByText("Is rating a class or a value?").waitFor();
  await expect.poll(() => button("Train").isDisabled()).toBe(true);
  await inspect(app, "honest-question");
  await button("A value").click();
  await region("Plan").getByText("Estimate rating").waitFor();
  await predict("fate");
  await region("Plan").getByText("Classify fate").waitFor();
  await button("Treat it as any other column").waitFor();
  await inspect(app, "honest-form");
  await button("Train").click();
  await region("Reliability").waitFor();
  await expect.poll(() => region("Figures").innerText()).toMatch(/Likely [\d.]+% to [\d.]+%/);
});

test("costs set the decision, are undone, and figures are broken down", async () => {
  const cost = region("Figures").getByRole("group", { name: "Cost", exact: true });
  await region("Costs").getByLabel("Amount").first().fill("50");
  await button("Decide by these costs").click();
  await cost.waitFor();
  await region("Cut-off").getByText("the costs decide").waitFor();
  await region("Figures").getByText("Worse than the baseline").first().waitFor();
  await app.view.getByLabel("Break down by").selectOption("region");
  await region("By column").getByRole("cell", { name: "south" }).waitFor();
  await inspect(app, "honest-report");
  await button("Remove the costs").click();
  await cost.waitFor({ state: "detached" });
  await app.menu("undo");
  await cost.waitFor();
});

test("the model's own table gets out-of-fold scores", async () => {
  await app.menu("networks.score");
  await app.dialog.getByRole("button", { name: "Score", exact: true }).click();
  await app.dialog.getByText("310 rows of its training table got out-of-fold scores").waitFor();
});
