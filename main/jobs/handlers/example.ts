import { fileURLToPath } from "node:url";
import { readTable } from "../../files/readTable";
import { readText } from "../../files/readText";
import type { exampleCalls } from "../../ipc/calls/example";
import { defaultSetup } from "../../ipc/runSetup";
import type { StoreClient } from "../../store/protocol";
import { packTable } from "../../store/tables";
import type { Item } from "../../store/types";
import type { Handlers } from "../context";
import { trainingHandlers } from "./networks/training";

const exampleFile = (name: string): string =>
  fileURLToPath(new URL(`../resources/example/${name}`, import.meta.url));

export const exampleHandlers: Handlers<typeof exampleCalls> = {
  async "example.fill"(_, context) {
    const { store } = context;
    const penguins = await addTable(store, "penguins", "generated/penguins.csv", "species");
    const sightings = await addTable(store, "sightings", "sightings.csv");
    await addTable(store, "weather", "generated/weather.csv", "weather");
    if (!(await store.findItem("model", "species"))) {
      const unwatched = { ...context, progress() {}, onControl() {} };
      await trainingHandlers["networks.train"](
        { table: penguins.version, settings: {}, into: "species" },
        unwatched,
      );
    }
    const survey = await addRuleset(store, "Survey", "survey.arl");
    await store.setState(survey.id, "run", {
      ...defaultSetup(),
      mode: "table",
      table: sightings.id,
    });
    await store.setState(null, "example", "filled");
  },
};

async function addTable(
  store: StoreClient,
  name: string,
  file: string,
  target?: string,
): Promise<Item> {
  const existing = await store.findItem("table", name);
  if (existing) return existing;
  const { rowCount, columns } = (await readTable(exampleFile(file))).table;
  const withRoles = columns.map((column) =>
    column.name === target ? { ...column, role: "output" as const } : column,
  );
  return store.createItem(
    "table",
    name,
    await packTable(store, { rowCount, columns: withRoles }, "Import"),
  );
}

async function addRuleset(store: StoreClient, name: string, file: string): Promise<Item> {
  const body = { text: await readText(exampleFile(file)) };
  return (
    (await store.findItem("ruleset", name)) ??
    store.createItem("ruleset", name, { body, note: "Created" })
  );
}
