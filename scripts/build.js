// `npm run build -- command` leaves out the window's page and the library's types.
import { buildAll } from "./build/all.js";
import { runScript } from "./setup/programs.js";

const isWhole = process.argv[2] !== "command";

await runScript(() => buildAll({ window: isWhole, types: isWhole }));
