import { readFileSync } from "node:fs";
import type { Locator } from "playwright-core";
import { afterAll, afterEach, beforeAll, expect, test } from "vitest";
import { scratchFolder } from "../support/scratch";
import { PAIR } from "../support/spiking";
import { seriousViolations } from "./accessibility";
import { type App, launch } from "./app";

const scratch = scratchFolder();
let app: App;

beforeAll(async () => {
  app = await launch({ folder: scratch.folder });
  await app.resize(1024, 700);
});
afterEach(() => expect(app.errors).toEqual([]));
afterAll(() => app?.quit());

const button = (name: string | RegExp) => app.view.getByRole("button", { name, exact: true });
const shows = (text: string | RegExp) => app.view.getByText(text).first().waitFor();

async function type(label: string, text: string) {
  await app.view.getByLabel(label, { exact: true }).fill(text);
  await app.page.keyboard.press("Enter");
}

async function middleOf(part: Locator) {
  const { x, y, width, height } = (await part.boundingBox())!;
  return { x: x + width / 2, y: y + height / 2 };
}

async function drag(from: { x: number; y: number }, to: { x: number; y: number }) {
  await app.page.mouse.move(from.x, from.y);
  await app.page.mouse.down();
  await app.page.mouse.move(to.x, to.y, { steps: 4 });
  await app.page.mouse.up();
}

async function exported(command: string, name: string) {
  await app.chooseFile(scratch.path(name));
  await app.menu(command);
  await app.page.getByText(`Saved ${name}`).waitFor();
  return readFileSync(scratch.path(name), "utf8");
}

async function review(name: string) {
  await app.screenshots(name);
  expect.soft(await seriousViolations(app)).toEqual([]);
}

async function create(starter: string) {
  await app.menu("spiking.new");
  await app.dialog.getByText(starter).click();
  if (starter === "Ring") await review("spiking-new");
  await app.dialog.getByRole("button", { name: "Create" }).click();
}

test("a starter runs at once, and steps by event", async () => {
  await create("Ring");
  await shows("9 neuron spikes");
  await review("spiking-ring");
  await button("Next event").click();
  await shows("Event 1: start fires");
  await button("Next event").click();
  await shows("Event 2: the response to start reaches first");
  await button("Next event").click();
  await shows("Event 3: first fires");
  await shows("t = 1.5");
  await button("Play").click();
  await shows(/Event [1-9]\d: /);
  await button("Neuron second").click();
  await app.view.getByRole("img", { name: "Potential of second" }).waitFor();
  await review("spiking-neuron");
});

test("a network is built on the canvas and in its JSON, is kept, and exports", async () => {
  await app.drop(scratch.write("pair.json", JSON.stringify(PAIR)));
  await shows("1 neuron spike,");
  expect(await exported("spiking.exportSpikes", "pair.csv")).toMatch(/n,3\r?\n$/);
  expect(await exported("spiking.exportBrian", "pair.py")).toContain("import brian2");

  const peak = await middleOf(button(/^Corner 2: 4 at time 4/));
  await drag(peak, { x: peak.x, y: peak.y + 45 });
  await shows("0 neuron spikes");
  await button(/^Undo: Reshape/).click();
  await shows("1 neuron spike,");

  await button("Add a neuron").click();
  await type("Name", "echo");
  await type("Refractory time", "50");
  await drag(await middleOf(button("Link from n")), await middleOf(button("Neuron echo")));
  await shows("2 neuron spikes");
  await type("Delay", "-1");
  await shows("delay cannot be negative");
  await type("Delay", "2");
  await review("spiking-synapse");
  expect(await exported("spiking.exportSpikes", "echo.csv")).toMatch(/echo,6\r?\n$/);

  await app.page.reload();
  await shows("2 neuron spikes");
  await app.view.getByRole("tab", { name: "JSON" }).click();
  await shows('"echo"');
  await review("spiking-json");
  const editor = app.view.getByLabel("The network as JSON");
  await editor.fill(JSON.stringify({ neurons: { n: { threshold: 0, refractory: 0 } } }));
  await shows("fires without end");
  await review("spiking-fault");
  await editor.fill(JSON.stringify({ ...PAIR, neurons: { m: PAIR.neurons.n } }));
  await shows('unknown neuron "n"');
});

test("an empty network becomes a coincidence detector", async () => {
  await create("Empty network");
  await shows("Spikes and potentials show here");
  await review("spiking-empty");
  for (const times of ["1, 10", "1.2, 15"]) {
    await button("Add an input").click();
    await type("Spike times", times);
  }
  await button("Add a neuron").click();
  await type("Threshold", "3");
  for (const input of ["input 1", "input 2"]) {
    await drag(
      await middleOf(button(`Link from ${input}`)),
      await middleOf(button("Neuron neuron 1")),
    );
  }
  await shows("1 neuron spike, 17 events");
});

test("any part is edited and connected by keyboard alone", async () => {
  const { keyboard } = app.page;
  async function tabTo(target: Locator) {
    for (let left = 40; !(await target.evaluate((part) => part.matches(":focus"))); left--) {
      expect(left).toBeGreaterThan(0);
      await keyboard.press("Tab");
    }
  }
  await create("Ring");
  await shows("9 neuron spikes");
  await button("Neuron first").press("Enter");
  await tabTo(app.view.getByLabel("Name", { exact: true }));
  await expect.poll(() => app.view.getByLabel("Name", { exact: true }).inputValue()).toBe("first");
  await tabTo(button("Connect to"));
  await keyboard.press("Enter");
  await app.page.getByRole("menuitem", { name: "third" }).press("Enter");
  await app.afterChoice();
  await button("first excites third").press("Delete");
  await button("first excites third").waitFor({ state: "detached" });
});

test("a long simulation is cancelled, and leaves no older result in its place", async () => {
  await create("Ring");
  await shows("9 neuron spikes");
  await app.view.getByRole("tab", { name: "JSON" }).click();
  // Every neuron fires all the time at every other: the most events that the window allows.
  const names = Array.from({ length: 40 }, (_, at) => `n${at}`);
  const storm = {
    responses: { k: { times: [0, 1], gradients: [1, -1] } },
    neurons: Object.fromEntries(names.map((name) => [name, { threshold: 0, refractory: 0.001 }])),
    synapses: names.flatMap((from, a) =>
      names.slice(0, 8).map((to, b) => ({ from, to, delay: (8 * a + b) / 999, response: "k" })),
    ),
  };
  await app.view.getByLabel("The network as JSON").fill(JSON.stringify(storm));
  await button("Cancel").click();
  await shows("The simulation was cancelled");
  await review("spiking-cancelled");
});

test("a memory recalls a letter, and one that is drawn or imported", async () => {
  await create("Associative memory");
  await shows(/Equilibrium after \d+ iterations: it recalled pattern 1\./);
  await review("spiking-memory");
  await button("New pattern").click();
  const box = (await app.view.getByRole("application").boundingBox())!;
  await drag(
    { x: box.x + 5, y: box.y + 5 },
    { x: box.x + box.width - 5, y: box.y + box.height - 5 },
  );
  await app.view.getByLabel("row 10, column 10 is on").waitFor();
  await shows("it recalled pattern 7.");
  await app.chooseFile(scratch.write("bars.txt", "###\n...\n###\n\n#.#\n#.#\n#.#\n"));
  await button("Import…").click();
  await shows("2 patterns of 3 × 3 cells");
  for (const left of ["1 pattern of", "Nothing is stored"]) {
    await button("Delete pattern").click();
    await shows(left);
  }
  await review("spiking-memory-empty");
});

test("a trained model runs as spikes", async () => {
  await app.openItem("species");
  await app.menu("spiking.runModel");
  const answer = app.view.getByRole("row", { name: /Prediction/ });
  await answer.getByText("Adelie").nth(1).waitFor();
  await type("Row", "300");
  await answer.getByText("Gentoo").nth(1).waitFor();
  await review("spiking-model");
  await button("Next event").click();
  await answer.getByText("…").waitFor();
  await type("Row", "9999");
  await shows("The table has only 344 rows");
  await review("spiking-model-fault");
});
