import { beforeAll, expect, test } from "vitest";
import { openWindow } from "./debugger/window";

const { app, scratch, look } = await openWindow("fuzzy");

const SOURCE = `ruleset Watering {
  variables {
    Fuzzy moisture = new Fuzzy(0, 100) {
      Shoulder dry = new Shoulder(20, 45, ARL.Left);
      Triangle moist = new Triangle(25, 50, 75);
      Shoulder wet = new Shoulder(55, 80, ARL.Right);
    };
    Fuzzy heat = new Fuzzy(0, 40) {
      Sigmoid cool = new Sigmoid(8, 18, 28, ARL.Down);
      Complement warm = new Complement(cool);
    };
    Fuzzy minutes = new Fuzzy(0, 30) {
      Triangle brief = new Triangle(0, 5, 10);
      Gaussian usual = new Gaussian(15, 2);
      Trapezoid long = new Trapezoid(20, 24, 26, 30);
    };
  }
  inputs { moisture, heat };
  outputs { minutes };

  void process() using Fuzzy {
    Parched: if (moisture is dry and heat is warm) then minutes is long;
    Dry: if (moisture is dry and heat is cool) then minutes is usual;
    Warm: if (moisture is moist and heat is warm) then minutes is usual;
    Cool: if (moisture is moist and heat is cool) then minutes is brief;
    Wet: if (moisture is wet) then minutes is brief;
  }
}
`;

const editor = () => app.view.locator(".cm-content");
const source = () => editor().innerText();
const handle = (name: string) => app.view.getByRole("slider", { name });
const response = () => app.view.getByRole("region", { name: "Response" });

async function centreOf(name: string) {
  await handle(name).scrollIntoViewIfNeeded();
  const { x, y, width, height } = (await handle(name).boundingBox())!;
  return { x: x + width / 2, y: y + height / 2 };
}

/** Presses at a point and moves sideways, by units of moisture. The button stays down. */
async function dragBy(units: number, name: string, down = 0) {
  const unit =
    ((await centreOf("dry, end of slope")).x - (await centreOf("dry, start of slope")).x) / 25;
  const { x, y } = await centreOf(name);
  await app.page.mouse.move(x, y + down);
  await app.page.mouse.down();
  await app.page.mouse.move(x + units * unit, y + down, { steps: 3 });
}

beforeAll(async () => {
  await app.resize(1280, 800);
  await app.drop(scratch.write("watering.arl", SOURCE));
  await app.view.getByRole("tab", { name: /^Fuzzy/ }).click();
});

test("a block shows its surface, or a curve with the other input held", async () => {
  const surface = response().getByRole("group", { name: "Response surface of minutes" });
  await surface.waitFor();
  await app.screenshots("fuzzy-sets");
  await surface.scrollIntoViewIfNeeded();
  await response().locator("[tabindex='0']").focus();
  for (let step = 0; step < 20; step++) await app.page.keyboard.press("ArrowRight");
  await expect
    .poll(() => response().getByRole("status").innerText())
    .toBe("moisture 100, heat 20 → minutes 5");
  await look("surface");

  await response().getByLabel("Up").selectOption("");
  await response().getByRole("group", { name: "Response curve of minutes" }).waitFor();
  await response().getByLabel("heat").fill("40");
  await response().locator("[tabindex='0']").focus();
  await expect
    .poll(() => response().getByRole("status").innerText())
    .toBe("moisture 50 → minutes 15");
});

test("dragging a handle or a curve rewrites the source, and Escape or Undo takes it back", async () => {
  await dragBy(10, "moist, peak");
  await app.screenshots("fuzzy-dragging");
  await app.page.mouse.up();
  await expect.poll(source).toContain("Triangle(25, 60, 75)");

  await dragBy(-20, "moist, peak");
  await app.page.keyboard.press("Escape");
  await app.page.mouse.up();
  await dragBy(5, "moist, peak", 30);
  await app.page.mouse.up();
  await expect.poll(source).toContain("Triangle(30, 65, 80)");

  await app.page.keyboard.press("ControlOrMeta+z");
  await expect.poll(source).toContain("Triangle(25, 60, 75)");
  await expect.poll(() => handle("moist, peak").getAttribute("aria-valuenow")).toBe("60");
});

test("the keyboard moves a handle, and the response shows the gap that results", async () => {
  await handle("moist, left foot").focus();
  for (const key of [
    "Shift+ArrowRight",
    "Shift+ArrowRight",
    "Shift+ArrowRight",
    "ArrowLeft",
    "Alt+ArrowRight",
  ]) {
    await app.page.keyboard.press(key);
  }
  await expect.poll(source).toContain("Triangle(55, 61, 76)");
  const gap = response().getByText(/no rule concludes minutes for 1\d\.\d%/);
  await gap.scrollIntoViewIfNeeded();
  await app.resize(1024, 700);
  await gap.scrollIntoViewIfNeeded();
  await look("gap");
});

test("the curves are locked while the source has an error", async () => {
  await app.view.getByRole("button", { name: "wet", exact: true }).click();
  await app.page.keyboard.type("?");
  await app.view.getByText("Line 6 has an error.").waitFor();
  await expect.poll(() => handle("moist, peak").getAttribute("aria-disabled")).toBe("true");
  await look("locked");
});
