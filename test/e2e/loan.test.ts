// Follows docs/loan.md in the example project, and holds the page's figures to what the window shows.
import { readFileSync } from "node:fs";
import { afterAll, afterEach, expect, test } from "vitest";
import { scratchFolder } from "../support/scratch";
import { seriousViolations } from "./accessibility";
import { launch } from "./app";
import { driverOf } from "./debugger/driver";
import { textOf } from "./debugger/shown";
import { APPEAL, loanSteps, NARROWER } from "./loan/steps";

const scratch = scratchFolder();
const app = await launch({ folder: scratch.folder });
afterEach(() => expect(app.errors.splice(0)).toEqual([]));
afterAll(() => app.quit());
await app.resize(1024, 700);
const user = driverOf(app);
const steps = loanSteps(app);
const manual = readFileSync("docs/loan.md", "utf8").replace(/\s+/g, " ");
const shownIn = (pane: string) => textOf(user.pane(pane));

async function asTheManualSays(pane: string, text: string) {
  await shownIn(pane).toContain(text);
  expect(manual).toContain(text);
}

/** To the nearest hundred, since its last digits follow those of the model. */
async function findsAmount(result: string, about: string) {
  const answer = user.pane("Other inputs").getByText(`${result} if amount were`);
  const [, amount] = /were ([\d,]+)/.exec(await answer.innerText())!;
  expect((Math.round(+amount.replace(",", "") / 100) * 100).toLocaleString("en")).toBe(about);
  expect(manual).toContain(`${result} if amount were about ${about}`);
}

async function look(name: string) {
  await app.screenshots(`loan-${name}`);
  expect.soft(await seriousViolations(app)).toEqual([]);
}

test("the welcome page leads to a decision's reasons and to its export", async () => {
  await app.page.getByRole("button", { name: "Export…" }).click();
  await user.choose("The ruleset Credit…");
  await textOf(app.dialog).toContain("from credit import run");
  await user.confirm("Done");
  await app.page.getByRole("button", { name: "See a loan decision explain itself" }).click();
  await shownIn("Explanation").toMatch(/decision = "decline" by Too risky.*amount 27000/);
  await app.menu("tab.close");
});

test("why-not leads to the smallest change, which a real run bears out", async () => {
  await steps.whyNot();
  await asTheManualSays("Explanation of Large bet", "because risk is 0.4399");
  await steps.changeOnlyTheAmount();
  await findsAmount("would fire", "25,200");
  await steps.aimAt('decison == "accept"');
  await shownIn("Other inputs").toContain('Did you mean "decision"?');
  await steps.aimAt('decision == "accept"');
  await findsAmount("would be true", "14,700");
  await look("change");

  await user.button("Debug these inputs").click();
  await textOf(app.view).toContain('decision = "accept" by Safe');
  await user.ask("Small bet");
  await user.button("Make it fire").click();
  await shownIn("Other inputs").toMatch(/found .* amount \d{1,4} .*→ decision accept/);
});

test("a guarantee catches a fix that goes too far, and is proved once that is narrowed", async () => {
  expect(manual).toContain(APPEAL);
  expect(manual).toContain(NARROWER);
  await app.openItem("Credit");
  await steps.fix();
  await steps.guarantee();
  await asTheManualSays("Guarantees", 'risk >= 0.5 implies decision == "decline"');
  await shownIn("State of the guarantees").toContain("NoLongShots is broken");
  await look("broken");
  await user.button("Debug the counterexample").click();
  await textOf(app.view).toContain('decision = "refer" by Appeal');

  await steps.narrow();
  await asTheManualSays("State of the guarantees", "1 guarantee proved");
});

test("generated cases pass and fire every rule, are added once, and can be undone", async () => {
  await steps.generate();
  await shownIn("Generated cases").toMatch(/Added \d+ cases/);
  await user.button("Test").click();
  await shownIn("Tests").toMatch(/\d+ passed, 0 failed.*Rules covered 100\.0%/);
  await look("cases");
  await steps.generate();
  await shownIn("Generated cases").toContain("No case was found that the saved ones lack.");
  await user.button("Undo: Generate cases").click();
  await shownIn("Tests").toContain("A case is some inputs");
});

test("the backtest shows who moves, and the loan is among them", async () => {
  await steps.backtest();
  await textOf(app.view).toContain("decision changes in 8 of 600 rows");
  expect(manual).toContain("8 of 600");
  await shownIn("Who moves").toMatch(
    /decline refer 8 1\.3% 37\.5%.*decline stays 106 17\.7% 67\.9%/,
  );
  expect(manual).toMatch(/37\.5%.* 106 .*67\.9%/);
  await user.pane("Who moves").getByRole("button", { name: "8", exact: true }).click();
  await shownIn("Rows").toMatch(/224 decline .*?refer by Appeal/);
});

test("over facts, a search can be cancelled, and generated cases hold the facts", async () => {
  await app.importTable(scratch.write("orders.csv", "total\n50.5\n700\n"));
  await app.openRules(
    "Orders",
    `ruleset Orders {
      class Order { Decimal total; }
      variables { Decimal most; Integer over = 0; }
      inputs { most };
      outputs { over };
      void process() using PatternMatch {
        Over: when (Order o (o.total > most)) do { over = over + 1; }
      }
      guarantees { Few: over < 10; }
    }`,
  );
  await user.pane("Run").getByLabel("Order").selectOption("orders");
  await user.show("Tests");
  await user.pane("Guarantees").getByRole("button", { name: "Cancel" }).click();
  await shownIn("Guarantees").toMatch(/Few not checked.*This was cancelled/);
  await steps.generate();
  await shownIn("Generated cases").toMatch(/Added \d+ cases/);
  await user.button("Test").click();
  await shownIn("Tests").toMatch(/\d+ passed, 0 failed.*Rules covered 100\.0%/);
});
