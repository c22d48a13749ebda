import { mkdtempSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Random } from "../../../core/base/random";
import { type App, launch, launchEmpty } from "../../e2e/app";
import { benchPath, type Figure, medianPair } from "../harness";

const COLUMNS = 104;
const EPOCHS = 1500;

function trainingCsv() {
  const random = new Random(1);
  const header = [...Array.from({ length: COLUMNS }, (_, at) => `x${at}`), "class"];
  const row = () => [
    ...Array.from({ length: COLUMNS }, () => random.next().toFixed(3)),
    `c${random.below(14)}`,
  ];
  return [header, ...Array.from({ length: 2400 }, row)].join("\n");
}

const request = (app: App, message: object) =>
  app.page.evaluate((each) => globalThis.reckon.request(each), message);

/** The training's own clock, with its tab in front or behind another. */
async function trainingSeconds(app: App, isWatched: boolean, name: string) {
  await app.openItem("wide");
  await app.menu("networks.train");
  await app.view.getByLabel("Predict", { exact: true }).selectOption("class");
  await app.view.getByText("Advanced settings").click();
  const fields = {
    "Name of the model": name,
    "Hidden layers": "24",
    Patience: "0",
    "Most epochs": `${EPOCHS}`,
  };
  for (const [label, value] of Object.entries(fields)) await app.view.getByLabel(label).fill(value);
  await app.view.getByRole("button", { name: "Train", exact: true }).click();
  if (!isWatched) await app.page.getByRole("button", { name: "Close Train a model" }).click();
  // Waiting on an event, since polling the page would cost as much as the dashboard.
  const version = await app.page.evaluate(
    (wanted) =>
      new Promise((resolve) =>
        globalThis.reckon.listen(
          ({ items = [] }) =>
            items.some((item) => item.name === wanted) && resolve(items.at(-1).version),
        ),
      ),
    name,
  );
  await app.page.waitForTimeout(1000);
  return (await request(app, { type: "call", name: "items.read", input: { version } })).value.body
    .run.report.seconds;
}

async function dashboardCost(folder: string): Promise<Figure> {
  const app = await launchEmpty(folder);
  writeFileSync(join(folder, "wide.csv"), trainingCsv());
  await app.drop(join(folder, "wide.csv"));
  await app.dialog.getByRole("button", { name: "Import", exact: true }).click();
  await app.view.getByRole("grid").waitFor();
  let count = 0;
  const [closed, open] = await medianPair(
    () => trainingSeconds(app, false, `model ${++count}`),
    () => trainingSeconds(app, true, `model ${++count}`),
  );
  await app.quit();
  const detail = `${open.toFixed(2)} s open, ${closed.toFixed(2)} s closed; adam on 104-24-14`;
  return {
    name: "cost of an open dashboard",
    value: 100 * (open / closed - 1),
    unit: "%",
    atMost: 10,
    detail,
  };
}

async function launchTime(folder: string): Promise<Figure> {
  const builder = await launchEmpty(folder);
  const random = new Random(2);
  const path = join(folder, "part.csv");
  const names = Array.from({ length: 50 }, (_, at) => `x${at}`);
  const lines = Array.from({ length: 500_000 }, () => names.map(() => random.below(100)).join(","));
  // Each part lacks one more row, so that no two share a chunk.
  for (let part = 0; part < 5; part++) {
    writeFileSync(path, [names.join(","), ...lines.slice(part)].join("\n"));
    await builder.drop(path);
    await builder.dialog.getByRole("button", { name: "Import", exact: true }).click();
    await builder.dialog.waitFor({ state: "detached", timeout: 200_000 });
  }
  await builder.page.keyboard.press("F1");
  await builder.view.getByLabel("Search the manual").waitFor();
  await builder.quit();

  let seconds = Infinity;
  for (let round = 0; round < 3; round++) {
    const start = performance.now();
    const app = await launch({ folder: builder.folder });
    await app.sidebar.getByRole("button", { name: "part 5", exact: true }).waitFor();
    seconds = Math.min(seconds, (performance.now() - start) / 1000);
    await app.quit();
  }
  const detail = `a project of ${(statSync(builder.project).size / 1e9).toFixed(2)} GB; includes the test driver's start`;
  return {
    name: "launch until the project's items show",
    value: seconds,
    unit: "s",
    atMost: 2,
    detail,
  };
}

export async function* measure(): AsyncIterable<Figure> {
  const folder = mkdtempSync(benchPath("window-"));
  try {
    yield await dashboardCost(folder);
    yield await launchTime(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
