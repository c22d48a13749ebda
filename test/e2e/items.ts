import { expect } from "vitest";
import type { App } from "./app";

/** What a user does with the sidebar's items and a table's columns. */
export function chores({ page, view, sidebar, dialog, openItem, menu, choose }: App) {
  async function itemMenu(name: string, entry: string) {
    await sidebar.getByRole("button", { name, exact: true }).click({ button: "right" });
    await choose(entry);
  }

  /** Answers a dialog that asks for a name. */
  async function type(name: string) {
    await dialog.getByLabel("Name").fill(name);
    await page.keyboard.press("Enter");
    await dialog.waitFor({ state: "detached" });
  }

  /** Starts the training that the form shows, and waits for its report. */
  async function startTraining() {
    await view.getByRole("button", { name: "Train", exact: true }).click();
    await view.getByText(/Trained on \d/).waitFor();
  }

  return {
    itemMenu,
    type,
    startTraining,
    eventually: <Value>(read: () => Promise<Value>) => expect.poll(read, { timeout: 45_000 }),
    outputs: () => view.getByRole("region", { name: "Outputs" }).locator("dd").allInnerTexts(),
    async rename(old: string, name: string) {
      await itemMenu(old, "Rename…");
      await type(name);
    },
    async columnMenu(column: string, entry: string) {
      await view.getByRole("button", { name: `Menu of ${column}`, exact: true }).click();
      await choose(entry);
    },
    async train(table: string, target: string, algorithm?: string) {
      await openItem(table);
      await menu("networks.train");
      await view.getByLabel("Predict", { exact: true }).selectOption(target);
      await view
        .getByRole("region", { name: "Plan" })
        .getByRole("heading", { name: target })
        .waitFor();
      if (algorithm) {
        await view.getByText("Advanced settings").click();
        await view.getByRole("combobox", { name: "Algorithm" }).selectOption(algorithm);
      }
      await startTraining();
    },
  };
}
