// Sets up, builds and opens the window. Without a display, does the example's job in the terminal.
import { cpSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { buildAll } from "./build/all.js";
import { ROOT } from "./setup/paths.js";
import { run, runScript } from "./setup/programs.js";
import { hasDisplay } from "./setup/system.js";

const RECKON = join(ROOT, "dist/node/reckon.cjs");

const EXAMPLE_JOB = [
  "train penguins.csv --target species --out species.model.json",
  "run survey.arl --model species=species.model.json --data sightings.csv",
];

function runExampleInTerminal() {
  console.log("There is no display, so here is the example project's job on the command line.");
  const folder = mkdtempSync(join(tmpdir(), "reckon-example-"));
  try {
    for (const source of ["resources/example", "resources/example/generated"]) {
      cpSync(join(ROOT, source), folder, { recursive: true });
    }
    for (const line of EXAMPLE_JOB) {
      console.log(`\n$ reckon ${line}\n`);
      run(process.execPath, [RECKON, ...line.split(" ")], { cwd: folder });
    }
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

await runScript(async () => {
  await buildAll();
  if (!hasDisplay()) return runExampleInTerminal();
  const files = process.argv.slice(2).map((path) => resolve(process.env.INIT_CWD ?? ".", path));
  run(process.execPath, [RECKON, "open", ...files]);
});
