// `npm run build -- command` leaves out the window's page.
import { buildAll } from "./build/all.js";
import { runScript } from "./setup/programs.js";

await runScript(() =>
  buildAll({ window: process.argv[2] !== "command", types: process.argv[2] === "package" }),
);
