import { expect, it } from "vitest";
import { openWindow } from "./debugger/window";

const { app, user, look } = await openWindow("decisionTables");
const { button, show } = user;
const cell = (name: string) => app.view.getByRole("textbox", { name, exact: true });

async function type(name: string, text: string): Promise<void> {
  await cell(name).fill(text);
  await app.page.keyboard.press("Enter");
}

it("starts a decision table, and edits it without any code", async () => {
  await app.menu("rules.newTable");
  await app.dialog.getByRole("button", { name: "Create" }).click();

  await type("amount of Home small", "< 40");
  await app.view.getByRole("note", { name: /zone is "Home" and amount is 40/ }).waitFor();
  await type("amount of Near", "[50..600)");
  await expect.poll(() => app.view.getByRole("note", { name: /both match/ }).count()).toBe(2);
  await type("fee of Near", "free");
  await expect.poll(() => cell("fee of Near").getAttribute("aria-invalid")).toBe("true");
  await app.page.keyboard.press("ControlOrMeta+z");
  await expect.poll(() => cell("fee of Near").inputValue()).toBe("0");
  await app.view
    .getByRole("note", { name: /both match/ })
    .first()
    .waitFor();
  await look("gap");
  await app.view.getByRole("table").getByRole("button", { name: "Add the missing row" }).click();
  await expect.poll(() => cell("amount of delivery row 2").inputValue()).toBe("[40..50)");

  await cell("fee of delivery row 2").evaluate((input: HTMLElement) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", "2.50\tby bike\tNew in May\n");
    input.dispatchEvent(new ClipboardEvent("paste", { clipboardData, cancelable: true }));
  });
  await cell("zone of Near large").press("Alt+ArrowUp");
  await app.view.getByRole("combobox", { name: "Hit policy" }).selectOption("first");

  await app.view.getByRole("button", { name: /^fee/ }).click();
  await user.choose("Edit Column…");
  await app.dialog.getByLabel("Name").fill("charge");
  await user.confirm("Save");
  await button("Add…").click();
  await user.choose("Input Column…");
  await app.dialog.getByLabel("Name").fill("express");
  await app.dialog.getByLabel("Holds").selectOption("Yes or no");
  await user.confirm("Add");
  await type("Default of charge", "15");

  await button("Run").click();
  await app.view.getByTitle("Why did Europe small fire, or not?").click();
  await expect
    .poll(() => cell("amount of Europe small").getAttribute("title"))
    .toContain("amount < 50 was false");
  await look("why-not");

  await show("Rules");
  const text = (await app.view.getByRole("textbox", { name: /^Rules of/ }).textContent()).replace(
    / +/g,
    " ",
  );
  expect(text).toContain("Boolean express;");
  expect(text).toContain("| zone | amount | express | -> charge default 15 | -> service |");
  expect(text).toContain("| | Home | [40..50) | - | 2.50 | by bike | // New in May");
  expect(text).toMatch(/table delivery first .*Near large.*Near \|/);
  await look("text");
});
