import { writeFileSync } from "node:fs";
import { NODE, RECKON } from "../../support/cli";
import { manyRules } from "../../support/manyRules";
import { benchPath, bestSeconds, type Figure, timeProcess } from "../harness";

export async function* measure(): AsyncIterable<Figure> {
  for (const engine of ["Forward", "MutEx"]) {
    const file = benchPath(`many-${engine}.arl`);
    const text = manyRules(5000, engine);
    writeFileSync(file, text);
    yield {
      name: `reckon check, 5,000 ${engine} rules`,
      value: await bestSeconds(() => timeProcess(NODE, [RECKON, "check", file, "--json"]), 5),
      unit: "s",
      atMost: 1,
      detail: `the whole process, static checks included; ${Math.round(text.length / 1000)} kB of text`,
    };
  }
}
