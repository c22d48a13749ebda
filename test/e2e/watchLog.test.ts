// A new user's way from a growing log to an alert: no rules, and no manual.
import { appendFileSync } from "node:fs";
import { afterAll, afterEach, beforeAll, expect, test } from "vitest";
import { scratchFolder } from "../support/scratch";
import { seriousViolations } from "./accessibility";
import { type App, launchEmpty } from "./app";

const { folder, write } = scratchFolder();
const PATIENCE = { timeout: 45_000 };
let app: App;

beforeAll(async () => {
  app = await launchEmpty(folder);
  await app.resize(1024, 700);
}, 180_000);
afterEach(() => expect(app.errors).toEqual([]));
afterAll(() => app?.quit());

const button = (name: string) => app.view.getByRole("button", { name, exact: true });
const shows = (text: string) => app.view.getByText(text).waitFor();
const alerts = () => app.view.getByRole("list", { name: "Alerts" }).getByRole("listitem");

async function watch(file: string) {
  await app.chooseFile(file);
  await app.menu("agents.watch");
}

async function expectAlerts(...texts: string[]) {
  await expect
    .poll(() => alerts().allInnerTexts(), PATIENCE)
    .toEqual(texts.map((text) => expect.stringContaining(text)));
}

async function startOver() {
  await button("Start over…").click();
  await app.dialog.getByRole("button", { name: "Start over" }).click();
}

async function review(name: string) {
  await app.screenshots(name);
  expect.soft(await seriousViolations(app)).toEqual([]);
}

test("a dropped text log alerts on errors as it is, and on slow requests after two choices", async () => {
  const line = (second: number, text: string) => `2026-03-01 10:00:0${second},120 ${text}\n`;
  const file = write("shop.log", line(0, "INFO Started") + line(1, "INFO Order took 80 ms"));
  await app.drop(file);
  await shows("read as a text log");
  await review("log-ready");
  await button("Start").click();
  await shows("2 rows, watching for more");
  appendFileSync(file, line(2, "ERROR No <b>gateway</b>") + line(3, "INFO Order took 1.5 s"));
  await expectAlerts("ERROR · No <b>gateway</b>");
  await review("log-alert");

  await button("Stop").click();
  await app.view.locator('[data-node="match"]').click();
  await app.view.getByRole("combobox", { name: "Value" }).selectOption("took");
  await app.view.getByLabel("Number").fill("1000");
  await startOver();
  await expectAlerts("Order took 1.5 s");
  await button("Stop").click();
});

test("a CSV file alerts on a new high", async () => {
  const file = write("tank.csv", "at,depth\n2026-03-01 10:00,4.5\n2026-03-01 10:01,4.1\n");
  await watch(file);
  await shows("read as columns");
  await button("Start").click();
  await shows("2 rows, watching for more");
  appendFileSync(file, "2026-03-01 10:02,4.4\n2026-03-01 10:03,9\n2026-03-01 10:04,9.5\n");
  await shows("5 rows, watching for more");
  await expectAlerts("depth: 9");
  await button("Stop").click();
});

test("JSON Lines alert on new errors only, if the old rows are left out", async () => {
  const line = (level: string, msg: string) => `${JSON.stringify({ level, msg })}\n`;
  const file = write("api.jsonl", line("error", "old") + line("info", "fine"));
  await watch(file);
  await shows("read as JSON Lines");
  await app.view.locator('[data-node="log"]').press("Enter");
  await app.view.getByLabel("Only rows added after Start").check();
  await review("log-source");
  await button("Start").click();
  await shows("0 rows, watching for more");
  appendFileSync(file, line("info", "fine") + line("error", "new"));
  await expectAlerts("msg: new");
  await button("Stop").click();
});

test("an empty log is waited for, and a file without lines is refused with a way on", async () => {
  const file = write("new.log", "");
  await watch(file);
  await shows("new.log has no rows yet");
  await review("log-empty");
  await button("Start").click();
  appendFileSync(file, "Mar  1 10:00:07 web backup[7]: Copy failed\n");
  await expectAlerts("Copy failed");

  await watch(write("list.json", '[\n{"a": 1}\n]\n'));
  await app.page.getByText("with one row on each line").waitFor();
});
