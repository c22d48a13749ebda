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
    "resources/example/generated/loans.csv": madeUpLoans(600, 2025),
    // New ones, which have no outcome yet.
    "resources/example/generated/requests.csv": madeUpLoans(60, 987654321).replace(/,\w+$/gm, ""),
  };
}

/**
 * Loans that go bad more often where they are large for the income, or follow late payments.
 * @param {number} count
 * @param {number} seed
 */
function madeUpLoans(count, seed) {
  let state = seed;
  const random = () => (state = (state * 48271) % 2147483647) / 2147483647;
  const lines = Array.from({ length: count }, () => {
    const income = 100 * Math.round(220 + 700 * random() * random() + 150 * random());
    const amount = 500 * Math.ceil(2 + 58 * random() ** 1.5);
    const purpose = ["car", "home", "business", "holiday"][Math.floor(4 * random())];
    const late = Math.floor(5 * random() ** 3);
    const odds = Math.exp(
      (5 * amount) / income + 0.8 * late + (purpose === "business" ? 0.6 : 0) - 4.2,
    );
    const outcome = random() < odds / (1 + odds) ? "defaulted" : "repaid";
    return `${income},${amount},${purpose},${late},${outcome}\n`;
  });
  return `income,amount,purpose,latePayments,outcome\n${lines.join("")}`;
}
