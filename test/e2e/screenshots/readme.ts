// Makes the README's pictures from the example project. After a build:
//   xvfb-run -a -s "-screen 0 1920x1200x24" npx tsx test/e2e/screenshots/readme.ts
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Locator } from "playwright-core";
import { launch } from "../app";
import { driverOf } from "../debugger/driver";

/** The example's loans as people keep them: under a title, with a stray word and a slip of the pen. */
function untidyLoans(): string {
  const lines = readFileSync("resources/example/generated/loans.csv", "utf8").split("\n");
  lines[3] = lines[3].replace(/^\d+/, "not given");
  lines[4] = lines[4].replace("car", "Car");
  return ["Loans paid out last year", "", ...lines].join("\n");
}

const folder = mkdtempSync(join(tmpdir(), "reckon-screenshot-"));
const app = await launch({ folder });
const { page, view, dialog } = app;
const user = driverOf(app);
const button = (name: string) => page.getByRole("button", { name, exact: true });

/** Of the window or a dialog, once it shows a part. */
async function shoot(name: string, part: Locator, frame: Locator = page.locator("body")) {
  await part.first().waitFor();
  await page.mouse.move(0, 0);
  await page.waitForTimeout(1000);
  // Round corners would show what lies behind a dialog.
  await frame.screenshot({
    style: ".popup { border-radius: 0 !important }",
    path: `docs/images/${name}.png`,
  });
}

try {
  await app.resize(1280, 820);
  await app.setTheme("light");
  await button("Garden watch").waitFor();

  await button("See a loan decision explain itself").click();
  const effects = user.pane("Explanation").getByText("Effect");
  await effects.waitFor();
  await user.line("table decide").evaluate((line) => line.scrollIntoView());
  await shoot("reckon", effects);
  await app.menu("tab.close");

  await app.resize(1024, 600);
  await button("Export…").click();
  await user.choose("The ruleset Credit…");
  await dialog.getByRole("combobox").selectOption({ label: "rows of requests" });
  await dialog.getByRole("combobox").blur();
  await shoot("export", dialog.getByRole("group", { name: /code$/ }), dialog);
  await user.confirm("Done");

  await app.resize(1100, 700);
  writeFileSync(join(folder, "last year.csv"), untidyLoans());
  await app.drop(join(folder, "last year.csv"));
  await dialog.getByText("600 rows").waitFor();
  await dialog.getByLabel("Name", { exact: true }).blur();
  await shoot("import", button("Make 2 fixes"), dialog);
  await user.confirm("Cancel");

  await app.resize(1280, 985);
  await app.openItem("loans");
  await user.button("Train a model").click();
  await user.pane("Plan").getByText("candidates").waitFor();
  await user.button("Train").click();
  await shoot("training", user.pane("Candidates"), view);
} finally {
  await app.quit();
  rmSync(folder, { recursive: true, force: true });
}
