// An agent in the window keeps its place and its alerts, whatever becomes of its tab or the app.
import { spawn } from "node:child_process";
import { appendFileSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { afterAll, afterEach, beforeAll, expect, onTestFinished, test } from "vitest";
import { NODE, RECKON } from "../support/cli";
import { scratchFolder } from "../support/scratch";
import { seriousViolations } from "./accessibility";
import { type App, launch, launchEmpty } from "./app";

const { folder: parent, path, write } = scratchFolder();
const PATIENCE = { timeout: 45_000 };
const RULES = `ruleset Tank {
  variables { Double depth; Boolean alert; static Integer seen = 0; }
  inputs { depth }; outputs { alert, seen };
  void process() { : seen = seen + 1; High: alert = depth > 5; } }`;
const [log, output] = [path("tank's $log.csv"), path("high.csv")];
let app: App;
let folder: string;

beforeAll(async () => {
  ({ folder, ...app } = await launchEmpty(parent));
}, 180_000);
afterEach(() => expect(app.errors).toEqual([]));
afterAll(() => app?.quit());

const button = (name: string) => app.view.getByRole("button", { name, exact: true });
const node = (name: string) => app.view.locator(`[data-node="${name}"]`);
const shows = (text: string) => app.view.getByText(text).waitFor();
const alerts = () => app.view.getByRole("list", { name: "Alerts" }).getByRole("listitem");
const expectAlerts = (...texts: string[]) =>
  expect
    .poll(() => alerts().allInnerTexts(), PATIENCE)
    .toEqual(texts.map((text) => expect.stringContaining(text)));
const expectWritten = (...lines: string[]) =>
  expect.poll(() => readFileSync(output, "utf8").split("\n").slice(1, -1), PATIENCE).toEqual(lines);
const allowFiles = () =>
  app.electron.evaluate(({ dialog }) => {
    dialog.showMessageBox = async () => ({ response: 0, checkboxChecked: false });
  });
const WRITTEN = ["1,6,true,2", "2,7,true,3", "3,8,true,4", "4,9,true,5", "5,10,true,6"];

test("an agent goes on after Stop, runs without its tab, and leaving asks first", async () => {
  writeFileSync(log, "depth\n1\n6\n");
  const rules = await app.call("items.create", {
    kind: "ruleset",
    name: "Tank",
    body: { text: RULES },
  });
  const nodes = [
    { name: "log", item: null, settings: { type: "source", file: log } },
    { name: "rules", item: rules.id, settings: { type: "ruleset", file: "" } },
    { name: "out", item: null, settings: { type: "output", when: "alert", file: output } },
  ].map((each, at) => ({ ...each, x: 20 + 180 * at, y: 40 }));
  const links = [
    { from: "log", to: "rules" },
    { from: "rules", to: "out" },
  ];
  await app.call("items.create", {
    kind: "agent",
    name: "Watch",
    body: { version: 1, nodes, links },
  });
  await app.openItem("Watch");
  await allowFiles();
  await button("Start").click();
  await expectAlerts("depth: 6");
  await button("Stop").click();
  await button("Start over…").waitFor();
  appendFileSync(log, "7\n");
  await button("Start").click();
  await expectAlerts("depth: 7", "depth: 6");

  const close = app.page.getByRole("button", { name: "Close Watch" });
  await close.click();
  await close.waitFor({ state: "detached" });
  appendFileSync(log, "8\n");
  await app.page.getByText("Watch: 1 alert").first().waitFor();
  await expectWritten(...WRITTEN.slice(0, 3));

  const asked = await app.answerWith("Keep Running");
  await app.electron.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].close());
  await expect.poll(asked, PATIENCE).toEqual([expect.stringContaining("Watch is still running")]);
  await app.openItem("Watch");
  await button("Pause").waitFor();
}, 180_000);

test("its alerts and its place outlast the app, and an old alert opens in the debugger", async () => {
  await app.quit();
  appendFileSync(log, "9\n");
  renameSync(log, `${log}.1`);
  writeFileSync(log, "depth\n");
  app = await launch({ folder });
  await app.openItem("Watch");
  await expectAlerts("depth: 8", "depth: 7", "depth: 6");
  await app.screenshots("agent-stored");
  expect(await seriousViolations(app)).toEqual([]);
  await alerts().nth(1).getByRole("button").click();
  await shows('raised the alert in "out" at row 2');

  await app.openItem("Watch");
  await allowFiles();
  await button("Start").click();
  await expectWritten(...WRITTEN.slice(0, 4));
  await button("Stop").click();
}, 180_000);

test.skipIf(process.platform === "win32")(
  "the copied command runs as it is, from the same place",
  async () => {
    mkdirSync(path("exported"));
    await app.chooseFile(path("exported"));
    await button("Export").click();
    await app.page.getByRole("button", { name: "Copy the command" }).click();
    const copied = () => app.electron.evaluate(({ clipboard }) => clipboard.readText());
    await expect.poll(copied, PATIENCE).toContain("reckon watch");
    const script = `reckon() { exec "$NODE" "$RECKON" "$@"; }; ${await copied()}`;
    const child = spawn("sh", ["-c", script], { env: { ...process.env, NODE, RECKON } });
    onTestFinished(() => void child.kill("SIGKILL"));
    appendFileSync(log, "10\n");
    await expectWritten(...WRITTEN);
  },
  180_000,
);

test("a log with only its header can be watched, with the import's settings", async () => {
  const file = write("pump.csv", "day;flow\n");
  await app.chooseFile(file);
  await app.menu("agents.watch");
  await shows("pump.csv has no rows yet");
  await app.view.getByRole("combobox", { name: "Value" }).selectOption("flow");
  await app.view.getByRole("combobox", { name: "Test" }).selectOption("GT");
  await app.view.getByLabel("Number").fill("1.2");
  await node("log").press("Enter");
  await app.view.getByLabel("Date order").selectOption("mdy");
  await app.view.getByLabel("Decimal mark").selectOption(",");
  await app.screenshots("agent-read-settings");
  expect(await seriousViolations(app)).toEqual([]);
  await button("Start").click();
  await shows("0 rows, watching for more");
  appendFileSync(file, "01/02/2026;1,250\n");
  await expectAlerts("flow: 1.25 · day: 2026-01-02");
  await button("Stop").click();
}, 180_000);

test("alerting once shows on the card, and does not outlive the test that it was for", async () => {
  await app.chooseFile(write("heat.csv", "heat,state\n4.5,ok\n4.1,ok\n"));
  await app.menu("agents.watch");
  await shows("once when match");
  await app.view.getByRole("combobox", { name: "Value" }).selectOption("state");
  await expect.poll(() => node("alerts").innerText(), PATIENCE).not.toContain("once");
}, 180_000);
