import { afterAll, beforeAll, expect, test } from "vitest";
import type { Item } from "../../main/store/types";
import { KIOSK_HEADER, KIOSK_RULES, kioskDays, trainKiosk } from "../support/kiosk";
import { scratchFolder } from "../support/scratch";
import { seriousViolations } from "./accessibility";
import { type App, launchEmpty } from "./app";

const scratch = scratchFolder();
let app: App;

const button = (name: string) => app.view.getByRole("button", { name, exact: true });

async function expectChart(name: string, within = app.view) {
  const chart = within.getByRole("table", { name: "heat in training and now" });
  await expect.poll(() => chart.getByRole("row", { name: /^above/ }).innerText()).toContain("100%");
  await app.screenshots(name);
  expect(await seriousViolations(app)).toEqual([]);
}

beforeAll(async () => {
  app = await launchEmpty(scratch.folder);
  await app.importTable(scratch.write("abroad.csv", KIOSK_HEADER + kioskDays(80, 2, "F")));
  await app.drop(trainKiosk(scratch));
}, 180_000);

afterAll(async () => {
  await app.quit();
  expect(app.errors).toEqual([]);
});

test("the what-if form gives reasons, and scoring adds them and shows drift", async () => {
  await app.view.getByRole("tab", { name: "Predict" }).click();
  const card = app.view.getByRole("region", { name: "Reasons" });
  const first = () => expect.poll(() => card.getByRole("listitem").first().innerText());
  await app.view.getByLabel("heat", { exact: true }).fill("2");
  await card.getByText("the log-odds of quiet").waitFor();
  await first().toMatch(/^heat 2\s+\+/);
  await card.getByLabel("Reasons for").selectOption("busy");
  await first().toMatch(/^heat 2\s+-/);
  await app.screenshots("reasons");
  expect(await seriousViolations(app)).toEqual([]);

  await button("Score a table…").click();
  await app.dialog.getByLabel("Reasons").selectOption({ label: "1 for each row" });
  await app.screenshots("reasons-score");
  await app.dialog.getByRole("button", { name: "Score", exact: true }).click();
  await expectChart("drift-scored", app.dialog);
  await app.dialog.getByRole("button", { name: "Done" }).click();
  await app.view.getByRole("columnheader", { name: /reason_1_effect/ }).waitFor();
});

test("a run of rules shows drift", async () => {
  await app.openRules("Stock", KIOSK_RULES, { heat: "86", place: "beach" });
  await button("Run").click();
  await app.view.getByText("busy because of heat (86)").first().waitFor();
  await expectChart("drift-run");
});

test("an agent shows drift", async () => {
  const items = await app.call<Item[]>("items.list");
  const nodes = [
    ["days", "source", "abroad"],
    ["kiosk", "model", "kiosk"],
  ].map(([name, type, item], at) => ({
    name,
    settings: { type, file: "" },
    item: items.find(({ name }) => name === item)!.id,
    x: 40 + 260 * at,
    y: 40,
  }));
  const body = { version: 1, nodes, links: [{ from: "days", to: "kiosk" }] };
  await app.call("items.create", { kind: "agent", name: "Watch", body });
  await app.openItem("Watch");
  await button("Start").click();
  await app.view.getByRole("tab", { name: /^Drift/ }).click();
  await expectChart("drift-agent");
});
