// Makes the pictures of docs/debugging.md from the built app:
//   npm run build && xvfb-run -a -s "-screen 0 1920x1200x24" npx tsx test/e2e/screenshots/debugging.ts
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { launchEmpty } from "../app";
import { driverOf } from "../debugger/driver";
import { LETTER_CASE, MISSING_INPUT, WRONG_PRIORITY } from "../debugger/plantedFaults";

const LOANS = `name,income,status
Ada,52000,employed
Ben,18000,student
Dee,91000,Employed
Eve,64000,employed
`;
const LENDING = `ruleset Lending {
  variables {
    Double income;
    String status;
    String decision;
  }
  inputs { income, status };
  outputs { decision };

  void process() using MutEx {
    Approve: if (income > 30000 and status == "employed")
      then decision = "yes";
    Otherwise [0]: if (true) then decision = "no";
  }
}`;

const folder = mkdtempSync(join(tmpdir(), "reckon-"));
const app = await launchEmpty(folder);
const user = driverOf(app);

/** Of the tab, once a pane shows the text. */
async function shoot(name: string, pane: string, text: string | RegExp) {
  await user.pane(pane).getByText(text).first().waitFor();
  await app.page.mouse.move(0, 0);
  await app.view.screenshot({ path: `docs/images/debugging-${name}.png` });
}

try {
  mkdirSync("docs/images", { recursive: true });
  await app.resize(1180, 780);
  await app.setTheme("light");

  writeFileSync(join(folder, "loans.csv"), LOANS);
  await app.importTable(join(folder, "loans.csv"));
  await app.openRules("Lending", LENDING);
  await user.runOver("loans");
  await user.button("Why not? Approve").click();
  await app.view.getByRole("searchbox", { name: "Find a row" }).fill("Dee");
  await shoot("results", "Explanation of Approve", '"Employed"');

  await app.openRules("Frost", MISSING_INPUT, { air: "1", wind: "8" });
  await user.clickGutter("Ice:");
  await app.view.getByTitle("Breakpoint: Ice").waitFor();
  await user.start();
  await shoot("breakpoint", "Explanation", "Ice fired once");
  await user.press("F11", "alert = ");
  await user.ask("alert");
  await shoot("why", "Explanation", "wind = 8");

  await app.openRules("Offers", LETTER_CASE);
  await user.start();
  await user.ask("Invite");
  await shoot("why-not", "Explanation", "pass 1 of 2 tests");
  await user.show("Picture");
  await app.resize(1480, 780);
  await shoot("network", "Picture", "join");
  await app.resize(1180, 780);

  await app.openRules("Sprinkler", readFileSync("resources/starters/Fuzzy.arl", "utf8"), {
    soil: "35",
  });
  await user.start();
  await user.press("F5", "The run ends");
  await user.show("Picture");
  await shoot("fuzzy", "Picture", /centroid \d/);

  writeFileSync(
    join(folder, "cases.csv"),
    "name,kilos,service\nBook,2,parcel\nCard,0.1,letter\nAnvil,25,freight\n",
  );
  await app.importTable(join(folder, "cases.csv"));
  await app.openRules("Postage", WRONG_PRIORITY);
  await user.show("Tests");
  await user.pane("Tests").getByLabel("Cases", { exact: true }).selectOption("cases");
  await user.button("Test").click();
  await shoot("tests", "Tests", "2 passed, 1 failed");
  await user.button("Debug Anvil").click();
  await user.ask("Parcel");
  await user.button("Switch this rule and replay").click();
  await app.choose("from the Start");
  await shoot("replay", "Replay", '"freight"');
} finally {
  await app.quit();
  rmSync(folder, { recursive: true, force: true });
}
