import { fileURLToPath } from "node:url";
import type { TrainingSettings } from "../../../core/learning";
import { newNetworkBody } from "../../../core/spiking";
import { readTable } from "../../files/readTable";
import { readText } from "../../files/readText";
import type { exampleCalls } from "../../ipc/calls/items";
import { defaultSetup } from "../../ipc/runSetupSchema";
import type { StoreClient } from "../../store/protocol";
import { packTable } from "../../store/tables";
import type { Item } from "../../store/types";
import type { Handlers } from "../context";
import { gardenAgent } from "./agents/gardenAgent";
import type { Context } from "./networks/openModels";
import { saveRun, trainRun } from "./networks/training";

const exampleFile = (name: string): string =>
  fileURLToPath(new URL(`../resources/example/${name}`, import.meta.url));

export const exampleHandlers: Handlers<typeof exampleCalls> = {
  async "example.fill"(_, context) {
    const { store } = context;
    const penguins = await addTable(store, "penguins", "generated/penguins.csv", "species");
    const sightings = await addTable(store, "sightings", "sightings.csv");
    const weather = await addTable(store, "weather", "generated/weather.csv", "weather");
    // A network, so that there are neurons and spikes to look at.
    await addModel(context, "species", penguins, { algorithm: "adam" });
    const sky = await addModel(context, "sky", weather, { ignore: ["date"], epochs: 60 });
    const survey = await addRuleset(store, "Survey", "survey.arl");
    await store.setState(survey.id, "run", {
      ...defaultSetup(),
      mode: "table",
      table: sightings.id,
    });
    const garden = await addRuleset(store, "Garden", "garden.arl");
    await store.setState(garden.id, "run", {
      ...defaultSetup(),
      inputs: Object.entries({
        precipitation: "0",
        temp_max: "29",
        temp_min: "15",
        wind: "2",
        drySpell: "true",
        prediction: "sun",
      }),
    });
    const loans = await addTable(store, "loans", "generated/loans.csv", "outcome");
    await addModel(context, "repayment", loans, { algorithm: "linear" });
    const requests = await addTable(store, "requests", "generated/requests.csv");
    const credit = await addRuleset(store, "Credit", "credit.arl");
    await store.setState(credit.id, "run", {
      ...defaultSetup(),
      mode: "table",
      table: requests.id,
    });
    if (!(await store.findItem("agent", "Garden watch"))) {
      const body = gardenAgent({ table: weather.id, model: sky.id, ruleset: garden.id });
      await store.createItem("agent", "Garden watch", { body, note: "Created" });
    }
    if (!(await store.findItem("spiking", "Sound direction"))) {
      const body = newNetworkBody(await readText(exampleFile("direction.json")));
      await store.createItem("spiking", "Sound direction", { body, note: "Created" });
    }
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

async function addModel(
  context: Context,
  name: string,
  table: Item,
  settings: TrainingSettings = {},
): Promise<Item> {
  const existing = await context.store.findItem("model", name);
  if (existing) return existing;
  return saveRun(context, await trainRun(context, { table: table.version, settings }), name);
}

async function addRuleset(store: StoreClient, name: string, file: string): Promise<Item> {
  const body = { text: await readText(exampleFile(file)) };
  return (
    (await store.findItem("ruleset", name)) ??
    store.createItem("ruleset", name, { body, note: "Created" })
  );
}
