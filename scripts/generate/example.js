import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../setup/paths.js";

const PENGUINS = "node_modules/vega-datasets/data/penguins.json";
const WEATHER = "node_modules/vega-datasets/data/seattle-weather.csv";

export const inputs = [PENGUINS, WEATHER];

/** The example project's data, with column names that rules can use without backquotes. */
export async function generate() {
  /** @type {Record<string, string | number | null>[]} */
  const penguins = JSON.parse(readFileSync(join(ROOT, PENGUINS), "utf8"));
  const lines = penguins.map((penguin) =>
    [
      penguin.Species,
      penguin.Island,
      penguin["Beak Length (mm)"],
      penguin["Beak Depth (mm)"],
      penguin["Flipper Length (mm)"],
      penguin["Body Mass (g)"],
      penguin.Sex === "." ? null : penguin.Sex?.toString().toLowerCase(),
    ].join(","),
  );
  const header = "species,island,beakLength,beakDepth,flipperLength,bodyMass,sex";
  return {
    "resources/example/generated/penguins.csv": `${[header, ...lines].join("\n")}\n`,
    "resources/example/generated/weather.csv": readFileSync(join(ROOT, WEATHER)),
  };
}
