import { appendFileSync, mkdirSync, readFileSync } from "node:fs";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { reckonJson } from "../support/cli";
import { scratchFolder } from "../support/scratch";
import { seriousViolations } from "./accessibility";
import { type App, launch } from "./app";

const { folder, path, write } = scratchFolder();
const PATIENCE = { timeout: 45_000 };
let app: App;

const button = (name: string) => app.view.getByRole("button", { name, exact: true });
const node = (name: string) => app.view.locator(`[data-node="${name}"]`);
const alerts = () => app.view.getByRole("list", { name: "Alerts" }).getByRole("listitem");

beforeAll(async () => void (app = await launch({ folder })), 180_000);
afterAll(() => app.quit());

describe("agents in the window", { timeout: 240_000 }, () => {
  it("replays the example, exports it, and debugs an alert", async () => {
    await app.openItem("Garden watch");
    await app.view.getByLabel("Speed of the replay").selectOption({ label: "Full speed" });
    await app.screenshots("agent-ready");
    await button("Start").click();
    await button("Link garden to chores: 1,461").waitFor();
    await button("Start").waitFor();
    await app.screenshots("agent-replayed");
    expect(await seriousViolations(app)).toEqual([]);

    mkdirSync(path("exported"));
    await app.chooseFile(path("exported"));
    await button("Export").click();
    await app.page.getByText("Exported Garden watch").first().waitFor();
    const { events } = reckonJson(["watch", path("exported/Garden-watch/agent.json")]);
    await expect.poll(() => alerts().count()).toBe(events.length);

    const drought = events.findLast(
      ({ values }: { values: { chore: string } }) => values.chore === "water the beds",
    );
    await alerts().filter({ hasText: "water the beds" }).first().getByRole("button").click();
    await app.view.getByText(`raised the alert in "chores" at row ${drought.row}`).waitFor();
    await app.view.getByText(String(drought.values.temp_max)).first().waitFor();
    await app.screenshots("agent-alert");
    expect(await seriousViolations(app)).toEqual([]);
    expect(app.errors).toEqual([]);
  });

  it("wires a new agent, refusing wrong links, and follows a file", async () => {
    const file = write("tank.csv", "level,flow\n1,5\n2,6\n");
    await app.resize(1024, 700);
    await app.menu("agents.new");
    await button("Add a source").waitFor();
    expect(await seriousViolations(app)).toEqual([]);
    await button("Add a source").click();
    await app.view.getByText('"source" is not set up').waitFor();
    await expect.poll(() => button("Start").isDisabled()).toBe(true);
    await app.chooseFile(file);
    await button("Follow a file…").click();
    const add = async (name: string) => {
      await button("Add node").click();
      await app.choose(name);
    };
    await add("Window test");
    await app.view.getByRole("combobox", { name: "Value" }).selectOption("level");
    await app.view.getByRole("textbox", { name: "Window" }).fill("1");
    await app.view.getByLabel("Threshold").fill("5");
    await button("Link from window").dragTo(node("source"));
    await app.view.getByText("A source makes its own rows").waitFor();
    await app.screenshots("agent-wiring");
    expect(await seriousViolations(app)).toEqual([]);

    await add("Output");
    await expect.poll(() => app.view.getByText("A source makes its own rows").count()).toBe(0);
    await add("Filter");
    await add("Filter");
    const [added, canvas] = [
      node("filter2"),
      app.view.getByRole("group", { name: "Nodes and links" }),
    ];
    const rightOf = async (part: typeof added) => {
      const { x, width } = (await part.boundingBox())!;
      return x + width;
    };
    expect(await rightOf(added)).toBeLessThanOrEqual(await rightOf(canvas));
    for (const name of ["filter2", "filter"]) await node(name).press("Delete");
    await node("output").click();
    await app.view.getByRole("combobox", { name: "Alert when" }).selectOption("window");
    await app.chooseFile(path("high.csv"));
    await button("Add alerts to a file…").click();
    await app.view.getByText("Alerts are also added").waitFor();
    await button("Link window to output").press("Delete");
    await app.view.getByText('Nothing reaches "output"').waitFor();
    await button("Link from window").press("Enter");
    await node("output").press("Enter");

    await button("Start").click();
    await button("Link window to output: 2").waitFor();
    appendFileSync(file, "1,2,3\n20,7\n30,8\n");
    await button("Link window to output: 4").waitFor();
    await expect
      .poll(() => alerts().allInnerTexts(), PATIENCE)
      .toEqual([expect.stringContaining("level: 20")]);
    await expect.poll(() => node("output").innerText()).toContain("once when window");
    await app.view.getByRole("tab", { name: "Event log" }).click();
    await app.view.getByText("line 4: 3 fields").waitFor();
    await node("output").click();
    await app.screenshots("agent-following");
    expect(await seriousViolations(app)).toEqual([]);
    await button("Stop").click();
    await button("Start").waitFor();
    expect(readFileSync(path("high.csv"), "utf8")).toBe("row,level,flow,window\n2,20,7,true\n");
    expect(app.errors).toEqual([]);
  });

  it("asks about its files after a restart, pauses, and notifies", async () => {
    const [file, output] = [write("tank.csv", "level,flow\n1,5\n2,6\n"), path("high.csv")];
    await app.quit();
    app = await launch({ folder });
    const system = await app.electron.evaluateHandle(({ dialog, Notification }) => {
      const seen = { answers: [0, 1, 0], questions: [] as string[], notices: [] as string[] };
      dialog.showMessageBox = async (...given: unknown[]) => {
        const { message, detail } = given.at(-1) as { message: string; detail: string };
        seen.questions.push(`${message} ${detail}`);
        return { response: seen.answers.shift()!, checkboxChecked: false };
      };
      Notification.prototype.show = function () {
        seen.notices.push(`${this.title} / ${this.body}`);
      };
      return seen;
    });
    await app.openItem("Agent");
    await button("Start").click();
    await app.view.getByText("it may not use this file").waitFor();
    expect(await seriousViolations(app)).toEqual([]);
    await button("Start").click();
    await button("Link window to output: 2").waitFor();
    expect((await system.jsonValue()).questions).toEqual([
      `Let this project read a file? ${file}`,
      `Let this project write to a file? ${output}`,
      `Let this project write to a file? ${output}`,
    ]);

    await app.view.getByLabel("Notify").check();
    await button("Pause").click();
    await button("Resume").waitFor();
    // That nothing happens can only be seen by waiting: the file is polled every 50 ms.
    await app.page.waitForTimeout(500);
    appendFileSync(file, "40,7\n50,8\n");
    await app.page.waitForTimeout(1000);
    await expect.poll(() => button("Link window to output: 2").count()).toBe(1);
    await app.screenshots("agent-paused");
    await button("Resume").click();
    await button("Link window to output: 4").waitFor();
    await expect
      .poll(async () => (await system.jsonValue()).notices, PATIENCE)
      .toEqual(["Agent: 1 alert / level: 40 · flow: 7"]);
    await button("Pause").click();
    await button("Stop").click();
    await button("Start").waitFor();
    expect(readFileSync(output, "utf8")).toMatch(/2,20,7,true\n6,40,7,true\n$/);
    expect(app.errors).toEqual([]);
  });
});
