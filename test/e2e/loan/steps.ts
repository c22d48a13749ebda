import type { App } from "../app";
import { driverOf } from "../debugger/driver";

export const APPEAL = 'Appeal: if (risk >= 0.4 and latePayments == 0) then decision = "refer";';
const LIMIT = " and risk < 0.5";
const LIMIT_AT = APPEAL.indexOf(" and");
export const NARROWER = APPEAL.slice(0, LIMIT_AT) + LIMIT + APPEAL.slice(LIMIT_AT);

/** What docs/loan.md tells its reader to do in the example project, for its test and its pictures. */
export function loanSteps(app: App) {
  const user = driverOf(app);
  const { page, view, dialog } = app;
  const side = (name: string) =>
    view.getByRole("tablist", { name: "Side panel" }).getByRole("tab", { name }).click();

  return {
    async whyNot() {
      await app.sidebar.getByRole("button", { name: "Garden watch", exact: true }).waitFor();
      await app.openItem("Credit");
      await user.runOver("loans");
      await user.button("Why not? Large bet").click();
      await view.getByRole("spinbutton", { name: "Row" }).fill("224");
      await page.keyboard.press("Enter");
      await user.pane("Explanation of Large bet").getByText("33700").first().waitFor();
    },

    async changeOnlyTheAmount() {
      await user.button("What would it take?").click();
      for (const name of ["income", "purpose", "latePayments"])
        await view.getByRole("group", { name: "May change" }).getByLabel(name).uncheck();
    },

    async aimAt(test: string) {
      await view.getByLabel("Aim").fill(test);
      await page.keyboard.press("Enter");
    },

    async fix() {
      await user.show("Rules");
      await view.locator(".cm-content").focus();
      for (const keys of [
        "Control+End",
        "ArrowUp",
        "ArrowUp",
        "ArrowUp",
        "ArrowUp",
        "End",
        "Enter",
      ])
        await page.keyboard.press(keys);
      await page.keyboard.insertText(APPEAL);
      await user.button("Run").click();
    },

    async guarantee() {
      await side("Tests");
      await user.button("Add a guarantee…").click();
      await dialog.getByLabel("Name").fill("NoLongShots");
      const when = dialog.getByRole("group", { name: "Whenever" });
      await when.getByLabel("Variable").selectOption("risk");
      await when.getByLabel("Test").selectOption("is at least");
      await when.getByLabel("Value").fill("50%");
      const then = dialog.getByRole("group", { name: "The rules must end with" });
      await then.getByLabel("Variable").selectOption("decision");
      await then.getByLabel("Value").fill("decline");
      await user.confirm("Add");
    },

    async narrow() {
      await app.openItem("Credit");
      await user.word("Appeal:").click();
      await page.keyboard.press("Home");
      for (let at = 0; at < LIMIT_AT; at++) await page.keyboard.press("ArrowRight");
      await page.keyboard.insertText(LIMIT);
    },

    generate: () => user.button("Generate cases").click(),

    async backtest() {
      await user.button("Compare").click();
      const versions = view.getByLabel("Compare with");
      const first = versions.locator("option[value^=version]").last();
      await versions.selectOption(await first.getAttribute("value"));
      await user.button("Compare").click();
      await view.getByLabel("Output", { exact: true }).selectOption("decision");
      await view.getByLabel("Outcome", { exact: true }).selectOption("outcome");
    },
  };
}
