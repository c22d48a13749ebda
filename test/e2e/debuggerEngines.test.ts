import { describe, test } from "vitest";
import * as Faults from "./debugger/plantedFaults";
import { textOf } from "./debugger/shown";
import { openWindow } from "./debugger/window";

const { app, user, shownIn, look } = await openWindow("debugger");
const { confirm } = user;

const candidates = () =>
  textOf(user.pane("Explanation").getByRole("list", { name: "Rules that could set it" }));

describe("finds a planted fault", () => {
  test("a Script loop that stops short, with every kind of breakpoint", async () => {
    await app.openRules("Packing", Faults.OFF_BY_ONE);
    await user.start();
    await user.clickGutter("void pack");
    await app.view.getByTitle("Breakpoint: pack is entered").waitFor();
    await user.press("F5", "Enter pack");
    await user.show("Breakpoints");
    await user.button("pack is entered").hover();
    await user.button("Remove pack is entered").click();
    for (const event of ["A fact is asserted", "A field changes", "A fact is retracted"]) {
      await user.button("Add breakpoint…").click();
      await app.dialog.getByLabel("Stop when").selectOption({ label: event });
      if (event === "A field changes")
        await app.dialog
          .getByLabel("Field", { exact: true })
          .selectOption({ label: "Crate.sealed" });
      await confirm("Add");
      await app.dialog.waitFor({ state: "detached" });
    }
    await user.press("F5", "Assert Crate");
    await user.press("F5", "sealed of Crate 1 = true");
    await user.press("F5", "Retract Crate");
    await user.press("Shift+F5", "sealed of Crate 1 = true");
    for (const name of ["Crate is asserted", "Crate.sealed changes", "Crate is retracted"])
      await app.view.getByLabel(`Stop at ${name}`).uncheck();
    await user.press("Shift+F11", "Count fires");
    await user.press("Shift+F11", "Enter pack");
    await user.press("Alt+Shift+F11", "Loop fires");

    await user.clickGutter("Count:", "right");
    await app.dialog.getByLabel("Hit count").fill("3");
    await confirm("Add");
    await app.view.getByTitle("Breakpoint: Count from hit 3").waitFor();
    await user.press("F5", "Count fires");
    await look("script");
    await user.show("Variables");
    await shownIn("Variables").toContain("packed 2");
    // There is no fourth hit.
    await user.press("F5", "The run ends");
    await user.show("Printed");
    await shownIn("Printed").toBe("3 of 4 packed");
  });

  test("a Policy rule that is judged before another has decided", async () => {
    await app.openRules("Glasshouse", Faults.JUDGED_TOO_EARLY);
    await user.start();
    await user.press("F5", "The run ends");
    await user.ask("spray");
    await candidates().toMatch(
      /Mist .*before any decision.*hot is unknown.*Dry .*season is "summer"/,
    );
    await look("policy");
    await user.button("unknown").click();
    await textOf(app.view.locator(".debug-test.warning")).toBe("hot");
    await shownIn("Variables").toContain("hot true");
  });

  test("a case that no Backward rule covers", async () => {
    await app.openRules("Tickets", Faults.UNCOVERED_CASE, { age: "18" });
    await user.start();
    await user.press("F5", "The run ends");
    await user.ask("price");
    await candidates().toMatch(/Half .*band is unknown.*Full .*band is unknown/);
    await user.ask("Full");
    await user.pane("Explanation").getByRole("button", { name: "Why is band unknown?" }).click();
    await candidates().toMatch(/Young .*age < 18 is false.*Grown .*age > 18 is false.*age is 18/);
    await look("backward");

    await user.retype("Grown:", 'Grown: if (age >= 18) then band = "adult";');
    await user.button("Replay").click();
    await shownIn("Replay").toMatch(/The runs first differ where Grown fires.*price unknown 8/);
    await look("backward-replay");
  });
});
