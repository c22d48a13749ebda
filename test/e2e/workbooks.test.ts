import { readFileSync, writeFileSync } from "node:fs";
import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import { expect, it } from "vitest";
import { openWindow } from "./debugger/window";

const { app, user, scratch, look } = await openWindow("workbooks");
const cell = (name: string) => app.view.getByRole("textbox", { name, exact: true });

async function exchange(entry: string, path: string): Promise<void> {
  await app.chooseFile(path);
  await user.button("Excel and DMN").click();
  await user.choose(entry);
}

function change(path: string, from: string, to: string): void {
  const parts = unzipSync(readFileSync(path));
  const sheet = strFromU8(parts["xl/worksheets/sheet1.xml"]);
  expect(sheet).toContain(from);
  parts["xl/worksheets/sheet1.xml"] = strToU8(sheet.replace(from, to));
  writeFileSync(path, zipSync(parts));
}

it("edits a pricing table in the grid, exports it, and takes the changed workbook back", async () => {
  await app.menu("rules.newTable");
  await app.dialog.getByRole("button", { name: "Create" }).click();
  await cell("fee of Near").fill("1.25");
  await app.page.keyboard.press("Enter");
  const workbook = scratch.path("prices.xlsx");
  await exchange("Tables as an Excel Workbook…", workbook);
  await app.page.getByText("Saved prices.xlsx").waitFor();

  change(workbook, "<v>1.25</v>", "<v>1.75</v>");
  await exchange("Take Back a Changed Workbook…", workbook);
  await app.dialog.getByText("1.75").waitFor();
  await look("changes");
  await user.confirm("Save as a new version");
  await expect.poll(() => cell("fee of Near").inputValue()).toBe("1.75");

  change(workbook, ">9.90<", ">8,50<");
  await app.drop(workbook);
  await user.confirm("Save as a new version");
  await expect.poll(() => cell("fee of Europe small").inputValue()).toBe("8.50");
  await app.page.keyboard.press("ControlOrMeta+z");
  await expect.poll(() => cell("fee of Europe small").inputValue()).toBe("9.90");
});

it("imports a dropped DMN model or CSV table as rules", async () => {
  const model = scratch.path("Shipping.dmn");
  await exchange("Tables as DMN…", model);
  await app.page.getByText("Saved Shipping.dmn").waitFor();
  writeFileSync(scratch.path("Bands.csv"), "score,-> band\n< 5,low\n-,high\n");
  for (const [file, name] of [
    [model, "Shipping"],
    [scratch.path("Bands.csv"), "Bands"],
  ]) {
    await app.drop(file);
    await app.view.getByRole("button", { name: "Debug" }).waitFor();
    await app.page.getByLabel(`Rules of ${name}`).waitFor({ state: "attached" });
  }
});
