// Makes the pictures of docs/loan.md from the example project. After a build:
//   xvfb-run -a -s "-screen 0 1920x1200x24" npx tsx test/e2e/screenshots/loan.ts
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Locator } from "playwright-core";
import { launch } from "../app";
import { driverOf } from "../debugger/driver";
import { loanSteps } from "../loan/steps";

const folder = mkdtempSync(join(tmpdir(), "reckon-screenshot-"));
const app = await launch({ folder });
const user = driverOf(app);
const steps = loanSteps(app);

/** Of the tab, once it shows a part. */
async function shoot(name: string, part: Locator) {
  await part.first().waitFor();
  await app.page.mouse.move(0, 0);
  await app.page.waitForTimeout(500);
  await app.view.screenshot({ path: `docs/images/loan-${name}.png` });
}

try {
  await app.resize(1400, 800);
  await app.setTheme("light");
  await steps.whyNot();
  await steps.changeOnlyTheAmount();
  await steps.aimAt('decision == "accept"');
  await shoot("change", user.pane("Other inputs").getByText("would be true"));
  await steps.fix();
  await steps.guarantee();
  await shoot("guarantee", user.pane("Guarantees").getByText("broken", { exact: true }));
  await steps.narrow();
  await steps.backtest();
  await shoot("backtest", user.pane("Who moves").getByText("37.5%"));
} finally {
  await app.quit();
  rmSync(folder, { recursive: true, force: true });
}
