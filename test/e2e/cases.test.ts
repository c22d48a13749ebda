import { expect, test } from "vitest";
import * as Faults from "./debugger/plantedFaults";
import { textOf } from "./debugger/shown";
import { openWindow } from "./debugger/window";

const { app, user, shownIn, look } = await openWindow("cases");
const field = (name: string) => app.dialog.getByLabel(name, { exact: true });

const SHOP = `ruleset Shop {
  class Customer { String name; Double credit; }
  class Order { Integer id; String status; Double total; }
  class Hold { Integer order; }
  variables { Double owed; }
  void init() {
    : wm.assert(new Customer("Bo", null));
    : wm.assert(new Order(1, "Closed", 10));
    : wm.assert(new Order(2, "OPEN", 300));
  }
  void process() using PatternMatch {
    Credit: when (Customer c () & Double t = sum(Order o (o.status == "Open"), o.total) (t > 100))
      do { c.credit = t; }
    Total: when (Double t = sum(Order o (), o.total)) do { owed = t; }
    Stop [9]: when (Order o (o.total > 0)) do { wm.assert(new Hold(o.id)); }
    Ship: when (Order o () & !Hold h (h.order == o.id)) do { println("shipped"); }
  }
}`;

async function expectTests(result: string) {
  await user.button("Test").click();
  await shownIn("Tests").toContain(result);
}

test("a case is written, refused, edited, accepted and undone", async () => {
  await app.openRules("Postage", Faults.WRONG_PRIORITY);
  await user.show("Tests");
  await user.button("New case…").click();
  await user.confirm("Save");
  await app.dialog.getByText("The case expects nothing.").waitFor();
  await field("kilos").fill("heavy");
  await field("service").fill("parcel");
  await user.confirm("Save");
  await app.dialog.getByText(/Inputs: .*kilos/).waitFor();
  await look("refused");
  await field("kilos").fill("2");
  await user.confirm("Save");
  await shownIn("Tests").toContain('kilos = 2 → service = "parcel"');
  // What it expects has a line of its own, which no inputs can push out of sight.
  await user.pane("Tests").getByText('→ service = "parcel"', { exact: true }).waitFor();
  await expectTests("1 passed, 0 failed");

  await user.button("Duplicate Case 1").click();
  await user.button("Edit Case 1 copy").click();
  await field("Name").fill("Case 1");
  await user.confirm("Save");
  await app.dialog.getByText("Another case has this name.").waitFor();
  await field("Name").fill("Card");
  await field("kilos").fill("0.1");
  await user.confirm("Save");
  await expectTests("1 passed, 1 failed");
  await look("failed");
  await user.button("Accept the result of Card").click();
  await shownIn("Tests").toMatch(/2 passed, 0 failed.*kilos = 0.1 → service = "letter"/);
  await app.menu("undo");
  await shownIn("Tests").toContain('kilos = 0.1 → service = "parcel"');
  await shownIn("Tests").not.toContain("2 passed");
});

test("explanations lead into a filter, to a blocker's rule and to each part of a sum", async () => {
  await app.openRules("Shop", SHOP);
  await user.start();
  await user.press("F5", "The run ends");
  await user.ask("Credit");
  const dropped = app.view.getByRole("list", { name: "Tests of Order 2" });
  await textOf(dropped).toMatch(/o.status == "Open".*"OPEN".*differs only in capitals/);
  await look("filter");
  const [explanation, agenda] = await Promise.all(
    ["Explanation", "Agenda"].map((name) => user.pane(name).boundingBox()),
  );
  expect(explanation!.height).toBeGreaterThan(5 * agenda!.height);
  await user.button('Why is o.status "OPEN"?').click();
  await shownIn("Explanation").toMatch(/^[^=]*status[^=]* = "OPEN"/);

  await user.press("F5", "The run ends");
  await user.ask("owed");
  await shownIn("Explanation").toMatch(/total of Order 1 = 10.*total of Order 2 = 300/);
  await look("sum");
  await user.ask("Ship");
  await shownIn("Explanation").toMatch(/^blocked Ship was ready/);
  await look("negation");
  await user.button("asserted by Stop").click();
  await shownIn("Explanation").toContain("Stop fired");
});

test("a saved case expects its facts, which can be edited", async () => {
  await app.openRules("Shop 2", SHOP);
  await user.show("Tests");
  await user.button("Save the present run as a case…").click();
  await user.confirm("Save");
  await expectTests("1 passed, 0 failed");
  await user.button("Edit Case 1").click();
  await look("facts");
  await field("total of Order 2").fill("301");
  await user.confirm("Save");
  await expectTests("In Order fact 2, total is 300, not 301");
  await user.button("Accept the result of Case 1").click();
  await shownIn("Tests").toContain("1 passed, 0 failed");
});
