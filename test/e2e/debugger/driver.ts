import type { App } from "../app";

/** What a user does with rules and in the debugger, for their tests and screenshots. */
export function driverOf(app: App) {
  const { page, view } = app;
  const pane = (name: string) => view.getByRole("region", { name, exact: true });
  const button = (name: string | RegExp) => view.getByRole("button", { name, exact: true });
  const step = view.getByRole("status", { name: "Current step" });
  const line = (text: string) => view.locator(".cm-line", { hasText: text }).first();
  /** Just inside the line's first word. */
  const word = (text: string) => line(text).locator("span").first();

  return {
    pane,
    button,
    step,
    line,
    word,
    show: (name: string) => view.getByRole("tab", { name: new RegExp(`^${name}`) }).click(),
    choose: app.choose,
    confirm: (name: string) => app.dialog.getByRole("button", { name, exact: true }).click(),
    ask: (label: string) => view.getByLabel("Ask about").selectOption({ label }),

    async runOver(table: string) {
      await pane("Run").getByLabel("What to run on").selectOption("table");
      await pane("Run").getByLabel("Table", { exact: true }).selectOption(table);
      await button("Run").click();
    },

    async start() {
      await button("Debug").click();
      await step.waitFor();
    },

    /** Presses a key, and waits for the step that it should lead to. */
    async press(keys: string, expected: string) {
      await page.keyboard.press(keys);
      await step.getByText(expected).waitFor();
    },

    async retype(old: string, text: string) {
      await word(old).click();
      for (const keys of ["Home", "Shift+End", "Shift+End"]) await page.keyboard.press(keys);
      await page.keyboard.insertText(text);
    },

    async clickGutter(text: string, button: "left" | "right" = "left") {
      await line(text).scrollIntoViewIfNeeded();
      const { y } = (await line(text).boundingBox())!;
      const { x } = (await view.locator(".debug-breakpoints").boundingBox())!;
      await page.mouse.click(x + 4, y + 10, { button });
    },
  };
}
