import { execFileSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";
import { pathToFileURL } from "node:url";
import { build } from "esbuild";
import { throughEntries } from "../../scripts/build/entries.js";
import type { Figure } from "./harness";

const suites = readdirSync("test/bench/suites").map((file) => file.replace(/\.ts$/, ""));
const asked = process.argv.slice(2);

function formatFigure({ name, value, unit, atLeast, atMost, detail }: Figure) {
  const met = value >= (atLeast ?? -Infinity) && value <= (atMost ?? Infinity);
  const bound = atLeast !== undefined ? `≥ ${atLeast}` : atMost !== undefined ? `≤ ${atMost}` : "";
  const target = met ? bound : `${bound}, **missed**`;
  return `| ${name} | ${Number(value.toPrecision(3))} ${unit} | ${target} | ${detail} |`;
}

/** Bundles the suite as the product is bundled, so that both run at the same speed. */
async function runSuite(suite: string) {
  const outfile = `dist/node/${suite}.bench.js`;
  await build({
    entryPoints: [`test/bench/suites/${suite}.ts`],
    outfile,
    bundle: true,
    plugins: [throughEntries],
    packages: "external",
    format: "esm",
    platform: "node",
  });
  const { measure } = await import(pathToFileURL(outfile).href);
  console.log(
    `\n## ${suite}\n\n| figure | result | target | measured |\n| --- | --- | --- | --- |`,
  );
  for await (const figure of measure()) console.log(formatFigure(figure));
}

const unknown = asked.find((suite) => !suites.includes(suite));
if (unknown) {
  console.error(`There is no suite "${unknown}". Choose from ${suites.join(", ")}.`);
  process.exitCode = 2;
} else if (asked.length === 1) {
  await runSuite(asked[0]);
} else {
  console.log(`${cpus()[0].model}, ${availableParallelism()} cores, Node ${process.version}`);
  // A process for each suite: none inherits another's heap or compiled code.
  for (const suite of asked.length > 0 ? asked : suites) {
    execFileSync(process.execPath, [...process.execArgv, process.argv[1], suite], {
      stdio: "inherit",
    });
  }
}
