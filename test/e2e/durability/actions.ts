import type { App } from "../app";

/** Trains on the table `orchard` until `stopTraining`, and waits for the first epochs. */
export async function startEndlessTraining({ openItem, menu, view }: App) {
  await openItem("orchard");
  await view.getByRole("grid", { name: "Rows of orchard" }).waitFor();
  await menu("networks.train");
  await view.getByLabel("Predict", { exact: true }).selectOption("fruit");
  if (!(await view.getByLabel("Patience").isVisible()))
    await view.getByText("Advanced settings").click();
  await view.getByLabel("Patience").fill("0");
  await view.getByLabel("Most epochs").fill("9000000");
  await view.getByRole("button", { name: "Train", exact: true }).click();
  await view.getByText("of 9,000,000").waitFor();
}

export const stopTraining = ({ view }: App) => view.getByRole("button", { name: /^Stop/ }).click();

/** Letters that are typed at its end go into a comment, where nothing completes them. */
export const NOTES = "ruleset Notes {\n  void process() using Script { }\n}\n// ";

/** Opens a ruleset with the cursor at the end, and gives its last line. */
export async function editAtEnd({ openItem, view, page }: App, name: string) {
  await openItem(name);
  const lastLine = view.locator(".cm-line").last();
  await lastLine.click();
  await page.keyboard.press("ControlOrMeta+End");
  return lastLine;
}

export const sidebarEntry = ({ sidebar }: App, name: string) =>
  sidebar.getByRole("button", { name, exact: true });

/** Waits for an error that says `text`, and gives all that it says. */
export const alertWith = ({ page }: App, text: string | RegExp) =>
  page.getByRole("alert").filter({ hasText: text }).first().innerText();

export async function dismissMessages({ page }: App) {
  await page
    .getByRole("button", { name: "Dismiss" })
    .evaluateAll((buttons) => buttons.reverse().forEach((each) => (each as HTMLElement).click()));
}
