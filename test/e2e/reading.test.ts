import { readdirSync, readFileSync } from "node:fs";
import { join, parse } from "node:path";
import { afterAll, afterEach, beforeAll, expect, it } from "vitest";
import { lacks, shared } from "../support/peers";
import { scratchFolder } from "../support/scratch";
import { type App, launchEmpty } from "./app";
import { inspect } from "./inspect";

const scratch = scratchFolder();
const PATIENT = { timeout: 45_000 };
const SALES = [
  "shop;opened;paid;2023;;2024;",
  ";;;kg;sum;kg;sum",
  "Quay;06/07/2023;09/08/2023;1,375;310;2;40",
  "Mill;02/01/2024;03/02/2024;0,5;95;3;41",
  "Park;09/03/2023;04/05/2023;2;480;4;42",
  "Total;;;3,875;885;9;123",
].join("\n");
let app: App;

beforeAll(async () => {
  app = await launchEmpty(scratch.folder);
  await app.resize(1280, 800);
});
afterEach(() => expect(app.errors).toEqual([]));
afterAll(() => app?.quit());

const cell = (row: number, column: number) =>
  app.view
    .getByRole("grid")
    .locator(`[aria-rowindex="${row + 2}"] > [aria-colindex="${column + 2}"]`);
const expectCell = (row: number, column: number, text: string) =>
  expect.poll(() => cell(row, column).innerText(), PATIENT).toBe(text);

it("the import dialog leaves totals out, and asks about dates that fit two orders", async () => {
  await app.drop(scratch.write("sales.csv", SALES));
  await app.dialog.getByText("3 rows, 7 columns").waitFor();
  await expect.poll(() => app.dialog.getByLabel("Type of 2023 kg").inputValue()).toBe("number");
  await inspect(app, "dates-asked");

  await app.dialog.getByLabel("Type of opened").selectOption("date");
  await app.dialog.getByText("Undo last change").waitFor();
  await expect
    .poll(() => app.dialog.getByRole("alert").innerText(), PATIENT)
    .toContain("month first");
  await app.dialog.getByRole("button", { name: /month first: 7 June 2023/ }).click();
  await expect.poll(() => app.dialog.getByLabel("Type of paid").inputValue(), PATIENT).toBe("date");
  await app.dialog.getByRole("button", { name: "Import", exact: true }).click();
  await expectCell(0, 1, "2023-06-07");
  await expectCell(0, 2, "2023-09-08");
});

it("a cell is edited and pasted into with its file's decimal comma", async () => {
  await cell(0, 3).dblclick();
  await expect.poll(() => app.view.getByLabel("2023 kg, row 0").inputValue()).toBe("1,375");
  await app.page.keyboard.press("Escape");
  await app.electron.evaluate(({ clipboard }) => clipboard.writeText("2,125"));
  await app.page.keyboard.press("Control+V");
  await expectCell(0, 3, "2,125");
});

it("dates that were left open can be settled above the rows, and that can be undone", async () => {
  await app.importTable(
    scratch.write("visits.csv", "day,n\n06/07/2023,1\n02/01/2024,2\n09/03/2023,3"),
  );
  await expectCell(0, 0, "06/07/2023");
  await inspect(app, "dates-open");
  const dayFirst = app.view.getByRole("button", { name: /Day first/ });
  await dayFirst.click();
  await expectCell(0, 0, "2023-07-06");
  await cell(0, 0).click();
  await app.page.keyboard.press("Control+Z");
  await dayFirst.waitFor();
});

it.skipIf(lacks("shared"))(
  "the dialog shows the files that other tools misread",
  { timeout: 300_000 },
  async () => {
    const folder = shared("cases/files");
    for (const name of readdirSync(folder).filter((each) => !each.endsWith(".json"))) {
      const rows = JSON.parse(readFileSync(join(folder, `${parse(name).name}.json`), "utf8"));
      await app.drop(join(folder, name));
      await app.dialog
        .getByText(`${rows.length} rows, ${Object.keys(rows[0]).length} column`)
        .waitFor();
      const cells = app.dialog.locator('[aria-rowindex="2"] > [aria-colindex]');
      await cells.nth(1).waitFor();
      const shown = await cells.allInnerTexts();
      const first = Object.values(rows[0]);
      const values = shown
        .slice(1)
        .map((text, at) => (typeof first[at] === "number" ? Number(text) : text));
      const expected = first.map((value) =>
        value === null
          ? expect.any(String)
          : typeof value === "string"
            ? value.replace(/(?<=\d)T/, " ")
            : value,
      );
      expect(values, name).toEqual(expected);
      await app.dialog.getByRole("button", { name: "Cancel" }).click();
      await app.dialog.waitFor({ state: "detached" });
    }
  },
);
