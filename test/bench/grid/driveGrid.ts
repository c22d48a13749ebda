// Drives the window over a long table and prints each figure as a line of JSON.
import { appendFileSync, existsSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { Random } from "../../../core/base/random";
import { launchEmpty } from "../../e2e/app";
import { benchPath, bestSeconds, type Figure } from "../harness";

const ROWS = Number(process.env.RECKON_GRID_ROWS ?? 1e6);
const MEASURES = ROWS > 1e6 ? 1 : 7;
const FRAMES = 240;
const report = (figure: Figure) => console.log(JSON.stringify(figure));

function tableFile() {
  const path = benchPath(`grid-${ROWS}.csv`);
  if (existsSync(path)) return path;
  const random = new Random(1);
  const measures = (make: (at: number) => string) =>
    Array.from({ length: MEASURES }, (_, at) => make(at));
  writeFileSync(`${path}.part`, `id,site,${measures((at) => `m${at}`)}\n`);
  for (let first = 0; first < ROWS; first += 100_000) {
    const lines = Array.from(
      { length: Math.min(100_000, ROWS - first) },
      (_, at) =>
        `${first + at},site ${random.below(40)},${measures(() => random.between(0, 100).toFixed(3))}\n`,
    );
    appendFileSync(`${path}.part`, lines.join(""));
  }
  renameSync(`${path}.part`, path);
  return path;
}

const file = tableFile();
const app = await launchEmpty(benchPath(""));
const { page, view, dialog } = app;
const grid = view.getByRole("grid");
const firstCell = (column: number) =>
  grid.locator(`[aria-rowindex="2"] > [aria-colindex="${column + 2}"]`);
const size = `${ROWS.toLocaleString("en-US")} rows, ${MEASURES + 2} columns`;

/** Does something, and waits until the first row's cell in `column` matches `text`. */
async function time(name: string, action: () => Promise<unknown>, column: number, text: RegExp) {
  const selector = `[data-active-tab] [aria-rowindex="2"] > [aria-colindex="${column + 2}"]`;
  const work = async () => {
    await action();
    await page.waitForFunction(
      ({ selector, text }) =>
        text.test(document.querySelector(selector)?.textContent?.trim() ?? ""),
      { selector, text },
    );
  };
  report({ name, value: await bestSeconds(work, 1), unit: "s", detail: size });
}

/** Scrolls by `pixels` in every frame. */
async function scroll(name: string, pixels: number) {
  const session = await page.context().newCDPSession(page);
  await session.send("Performance.enable", { timeDomain: "threadTicks" });
  const busySeconds = async () =>
    (await session.send("Performance.getMetrics")).metrics.find(
      ({ name }) => name === "TaskDuration",
    )!.value;
  const before = await busySeconds();
  const { seconds, moves } = await grid.evaluate(
    async (element, { pixels, frames }) => {
      const start = performance.now();
      const tops = new Set<string>();
      for (let frame = 0; frame < frames; frame++) {
        element.scrollTop += pixels;
        await new Promise(requestAnimationFrame);
        tops.add(element.querySelector("[role=rowheader]")!.textContent);
      }
      return { seconds: (performance.now() - start) / 1000, moves: tops.size };
    },
    { pixels, frames: FRAMES },
  );
  const value = (1000 * ((await busySeconds()) - before)) / FRAMES;
  const detail = `${Math.round(FRAMES / seconds)} frames a second; new rows in ${moves} of ${FRAMES} frames`;
  report({ name, value, unit: "ms of processor time a frame", atMost: 16, detail });
  await session.detach();
}

try {
  page.setDefaultTimeout(600_000);
  await app.resize(1440, 900);
  const importTable = async () => {
    await app.drop(file);
    await dialog.getByRole("button", { name: "Import", exact: true }).click();
  };
  await time("Import and show", importTable, 0, /^0$/);
  const rowsPerPixel = await grid.evaluate((element, rows) => rows / element.scrollHeight, ROWS);
  await scroll("Scroll 3 rows a frame", Math.max(1, Math.round(3 / rowsPerPixel)));
  await scroll("Drag the scroll bar", Math.floor(ROWS / rowsPerPixel / (FRAMES + 10)));
  await time("Sort by a number", () => grid.getByText("m0").click(), 2, /^0\.\d+$/);
  await time("Search", () => view.getByRole("searchbox").fill("site 39"), 1, /^site 39$/);
  await firstCell(0).click();
  await time("Edit a cell", () => page.keyboard.type("-5\n"), 0, /^-5$/);
  await time("Undo", () => page.keyboard.press("ControlOrMeta+Z"), 0, /^\d+$/);
} finally {
  await app.quit();
  rmSync(app.folder, { recursive: true });
}
