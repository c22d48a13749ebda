import { afterAll, afterEach, beforeAll, expect, test } from "vitest";
import { orchardCsv } from "../support/orchard";
import { scratchFolder } from "../support/scratch";
import { type App, launchEmpty } from "./app";
import { inspect } from "./inspect";

/** One tree in LightGBM's format: 120 up to a floor area of 50, and 340 above. */
const RENT = `tree
version=v4
num_tree_per_iteration=1
objective=regression
feature_names=floor_area
feature_infos=[20:90]

Tree=0
num_leaves=2
split_feature=0
threshold=50
decision_type=2
left_child=-1
right_child=-2
leaf_value=120 340
leaf_count=30 10

end of trees
`;

const scratch = scratchFolder();
let app: App;

beforeAll(async () => {
  app = await launchEmpty(scratch.folder);
});
afterEach(() => expect(app.errors).toEqual([]));
afterAll(() => app?.quit());

test("a LightGBM file that is dropped on the window predicts", async () => {
  await app.drop(scratch.write("rent.txt", RENT));
  await app.view.getByRole("tab", { name: "Predict" }).click();
  await app.view.getByText("120", { exact: true }).first().waitFor();
  await app.view.getByLabel("floor_area", { exact: true }).first().fill("70");
  await app.view.getByText("340", { exact: true }).first().waitFor();
  await inspect(app, "trees-imported");
});

test("a setting of trees trains trees", async () => {
  await app.importTable(scratch.write("orchard.csv", orchardCsv(300)));
  await app.menu("networks.train");
  await app.view.getByLabel("Predict", { exact: true }).selectOption("fruit");
  await app.view.getByText("Advanced settings").click();
  await app.view.getByLabel("Leaves", { exact: true }).fill("4");
  await app.page.keyboard.press("Tab");
  await app.view.getByText("up to 2,000 trees of 4 leaves").waitFor();
  await inspect(app, "trees-form");
  await app.view.getByRole("button", { name: "Train", exact: true }).click();
  await app.view.getByRole("tab", { name: "Report" }).waitFor();
  await app.view.getByText(/\d+ rounds in/).waitFor();
  await inspect(app, "trees-report");
});
