// Makes the README's picture from the example project. After a build:
//   xvfb-run -a -s "-screen 0 1920x1200x24" npx tsx test/e2e/screenshots/readme.ts
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { launch } from "../app";
import { driverOf } from "../debugger/driver";

const folder = mkdtempSync(join(tmpdir(), "reckon-screenshot-"));
const app = await launch({ folder });
const user = driverOf(app);
await app.resize(1280, 760);
await app.sidebar.getByRole("button", { name: "Garden watch", exact: true }).waitFor();
for (const name of ["sightings", "species", "Survey"]) await app.openItem(name);
await user.button("Run").click();
await user.button("Why not? Record").click();
await app.view.getByRole("spinbutton", { name: "Row" }).fill("6");
await app.page.keyboard.press("Enter");
await user.pane("Explanation of Record").getByText("37.6").waitFor();
await user.button("Open in the debugger").click();
await user.pane("Explanation").getByText("bodyMass is unknown").first().waitFor();
await app.view.locator(".cm-scroller").evaluate((text) => text.scrollTo(0, text.scrollHeight));
await app.page.mouse.move(0, 400);
await app.page.waitForTimeout(1500);
await app.page.screenshot({ path: "docs/images/reckon.png" });
await app.quit();
rmSync(folder, { recursive: true });
