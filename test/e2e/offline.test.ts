import { mkdtempSync } from "node:fs";
import { resolve } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { obtainElectron } from "../../scripts/setup/electron.js";
import { orchardCsv } from "../support/orchard";
import { lacks } from "../support/peers";
import { scratchFolder } from "../support/scratch";
import { loopbackServer, watchSockets } from "../support/sockets";
import { launch } from "./app";

const scratch = scratchFolder();

test("the example opens at first launch, and neither the page nor its session can reach a server", async () => {
  const { url, asked } = await loopbackServer();
  const app = await launch({ folder: scratch.folder });
  onTestFinished(app.quit);
  await app.openItem("Survey");
  await app.view.getByRole("button", { name: "Run", exact: true }).click();
  await app.view.getByText("call the vet", { exact: true }).waitFor();
  expect(app.errors).toEqual([]);

  const outcomes = [
    await app.page.evaluate(
      (url) =>
        fetch(`${url}/page`, { mode: "no-cors" }).then(
          () => "sent",
          () => "blocked",
        ),
      url,
    ),
    await app.electron.evaluate(
      ({ net }, url) =>
        net.fetch(`${url}/session`).then(
          () => "sent",
          () => "blocked",
        ),
      url,
    ),
  ];
  await fetch(`${url}/test`);
  expect([outcomes, asked]).toEqual([["blocked", "blocked"], ["/test"]]);
});

describe.skipIf(lacks("strace"))("with every process watched", () => {
  /** Playwright's ports for Node and for Chromium. */
  const QUIET = { listening: 2, attempts: [] };

  async function launchWatched() {
    const folder = mkdtempSync(scratch.path("watched-"));
    // Chromium's set-uid sandbox does not start under a tracer.
    const command = [(await obtainElectron()).executable, resolve("."), "--no-sandbox"];
    const { executable, networkUse } = watchSockets(`${folder}/reckon`, command);
    const app = await launch({ folder, executable });
    onTestFinished(app.quit);
    return { app, networkUse };
  }

  test("none touches a network, from first launch through a day's work to quitting", async () => {
    const { app, networkUse } = await launchWatched();
    const click = (name: string) => app.view.getByRole("button", { name, exact: true }).click();
    await app.openItem("Survey");
    await app.view.getByRole("textbox", { name: /^Rules of/ }).press("Control+End");
    await app.page.keyboard.type("// Mispeled wrods");
    await click("Run");
    await app.view.getByText("call the vet", { exact: true }).waitFor();

    await app.importTable(scratch.write("orchard.csv", orchardCsv(100)));
    await app.menu("networks.train");
    await app.view.getByLabel("Predict", { exact: true }).selectOption("fruit");
    await app.view.getByRole("region", { name: "Plan", exact: true }).waitFor();
    await click("Train");
    await app.view.getByRole("region", { name: "Figures", exact: true }).waitFor();

    await app.page.keyboard.press("F1");
    await app.view.getByRole("article").first().waitFor();
    await app.quit();
    expect(networkUse()).toEqual(QUIET);
  });

  test("the request that a plug-in makes from a job's process is seen", async () => {
    const { app, networkUse } = await launchWatched();
    const { port, asked, plugin } = await loopbackServer();
    await app.chooseFile(scratch.write("calling.mjs", plugin));
    await app.menu("rules.plugins");
    const load = app.dialog.getByRole("button", { name: "Load a plug-in…" });
    await load.waitFor();
    expect(networkUse()).toEqual(QUIET);

    await load.click();
    await app.dialog.getByText("called").waitFor();
    await app.quit();
    expect(asked).toEqual(["/plugin"]);
    expect(networkUse().attempts).toEqual([expect.stringContaining(`htons(${port})`)]);
  });
});
